// Installs and builds whatever is missing or stale. Runs before anything is installed: Node's modules only.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installIfNeeded, modified } from './install.js';

installIfNeeded('.', '--ignore-scripts');

const sources = ['assembly', 'bindings', 'scripts', 'src'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
);
sources.push('package.json', 'package-lock.json', 'asconfig.json', 'tsconfig.json');
const built = existsSync('dist') ? modified('build/stamp') : 0;
if (sources.some((path) => modified(path) > built)) await import('./build.js');
