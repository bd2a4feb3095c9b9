import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inTemporaryFolder } from './support/command.js';

const checkout = join(import.meta.dirname, '..');
const pages = [
  'README.md',
  ...readdirSync(join(checkout, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

describe('the examples in', () => {
  for (const page of pages) {
    const examples = [...readFileSync(join(checkout, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms)].map(
      ([, code]) => code,
    );
    if (examples.length === 0) continue;
    it(`${page} run against the built package`, () =>
      inTemporaryFolder((folder) => {
        mkdirSync(join(folder, 'node_modules'));
        symlinkSync(checkout, join(folder, 'node_modules/wellposed'), 'junction');
        examples.forEach((code, index) => writeFileSync(join(folder, `example-${index}.mjs`), code));
        writeFileSync(
          join(folder, 'all.mjs'),
          examples.map((_, index) => `await import('./example-${index}.mjs');`).join('\n'),
        );
        const { status, stderr } = spawnSync(process.execPath, ['all.mjs'], {
          cwd: folder,
          encoding: 'utf8',
        });
        expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      }));
  }
});
