import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

// Tests reach into the package's modules, so they must get its entry points from those, and not from Node's bundle.
const { exports } = JSON.parse(readFileSync(join(import.meta.dirname, 'package.json'), 'utf8'));
const alias = Object.entries(exports)
  .filter(([, target]) => target.module)
  .map(([path, target]) => ({
    find: new RegExp(`^wellposed${path.slice(1)}$`),
    replacement: join(import.meta.dirname, target.module),
  }));

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    isolate: false,
    maxWorkers: '100%',
  },
});
