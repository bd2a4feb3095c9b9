// npm run test:debug -- [vitest's arguments]: the tests, on a core with assertions and guard bytes.
import { spawnSync } from 'node:child_process';
import { installIfNeeded } from './install.js';

installIfNeeded('.', '--ignore-scripts');
process.env.WELLPOSED_DEBUG = '1';
await import('./build.js');
const words = ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, words, { stdio: 'inherit' }).status ?? 1;
