import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inTemporaryFolder, wellposed } from './support/command.js';

const checkout = join(import.meta.dirname, '..');
const read = (page) => readFileSync(join(checkout, page), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(checkout, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocksIn = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

describe('the examples in', () => {
  for (const page of pages) {
    const examples = blocksIn(page, 'js');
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

  it('docs/problem-files.md solve', () =>
    inTemporaryFolder((folder) => {
      wellposed(folder, 'example', 'recoverRobinGraded', '--out', '.');
      writeFileSync(join(folder, 'outline.csv'), 'x,y\n0,0\n40,0\n40,10\n0,10\n');
      writeFileSync(join(folder, 'own.json'), blocksIn('docs/problem-files.md', 'jsonc')[0]);
      expect(wellposed(folder, 'solve', 'own.json').stdout).toMatch(/\(discrepancy\)/);
    }));

  // The other commands there have tests of their own, with scans.
  it('docs/command-line.md that need no scan run', () =>
    inTemporaryFolder((folder) => {
      const lines = [
        ...blocksIn('docs/command-line.md', 'sh')[0].matchAll(/^wellposed ((?:list|example|solve)[^#\n]*)/gm),
      ];
      expect(lines.map(([, words]) => wellposed(folder, ...words.trim().split(' ')).status)).toEqual([
        0, 0, 0,
      ]);
    }));
});

it('every link in the manual leads to a file, and to a heading of it', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [
      ...read(page)
        .replace(/```.*?```|`.*?`/gs, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(checkout, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
