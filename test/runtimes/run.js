// npm run test:runtimes: the packed package gives the same bits in every runtime.
import assert from 'node:assert/strict';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installIfNeeded } from '../../scripts/install.js';
import { checkCommand, checkManifest, checkTypes, installFromGit, installPacked } from './installs.js';
import { execute, tool } from './tools.js';

installIfNeeded(import.meta.dirname);
// These import what was just installed.
const { inBrowser } = await import('./browsers.js');
const { checkTreeShaking, withEsbuild, withVite } = await import('./bundlers.js');
const { inEdgeLight, inWorkerd } = await import('./edge.js');
const { checkEdgeExample, checkQueueExample } = await import('./servers.js');

const POOLED = 'ABORTED,true,true';
const tally = { passed: 0, failed: 0 };

async function check(name, work) {
  try {
    await work();
    tally.passed++;
    console.log(`ok    ${name}`);
  } catch (error) {
    tally.failed++;
    console.log(`FAIL  ${name}\n${error.stack}`);
  }
}

const root = realpathSync(mkdtempSync(join(tmpdir(), 'wellposed-runtimes-')));
try {
  const app = installPacked(root);
  const printed = (program, ...words) => {
    const { stdout, stderr } = execute(app, program, ...words);
    assert.equal(stderr, '');
    return stdout;
  };
  const expected = JSON.parse(printed(process.execPath, 'print.js'));
  console.log(`${Object.keys(expected).length} cases, compared with Node ${process.version} by import`);
  const expectSame = (hashes) => assert.deepEqual(JSON.parse(hashes), expected);
  const compare = (name, work) => check(name, async () => expectSame(await work()));

  await compare(`Node ${process.version}, require`, () => printed(process.execPath, 'required.cjs'));
  await compare('Node 24, import', () => printed(tool('node'), 'print.js'));
  await compare('Node 24, require', () => printed(tool('node'), 'required.cjs'));
  await compare('Deno', () => printed(tool('deno'), 'run', '--no-lock', '--quiet', 'print.js'));
  await compare('Bun', () => printed(tool('bun'), 'print.js'));
  await compare('workerd', () => inWorkerd(app));
  await compare('edge-light', () => inEdgeLight(app));
  await compare('an esbuild bundle', async () => {
    writeFileSync(join(root, 'bundle.mjs'), (await withEsbuild(app, 'print.js', { format: 'esm' })).code);
    return printed(process.execPath, join(root, 'bundle.mjs'));
  });
  const programs = {
    Node: [process.execPath],
    'Node 24': [tool('node')],
    Deno: [tool('deno'), 'run', '--no-lock', '--quiet'],
    Bun: [tool('bun')],
  };
  for (const [name, words] of Object.entries(programs))
    await check(`a pool in ${name}`, () => assert.equal(printed(...words, 'print-pooled.js').trim(), POOLED));
  await check('a pool in an esbuild bundle', async () => {
    writeFileSync(
      join(root, 'pooled.mjs'),
      (await withEsbuild(app, 'print-pooled.js', { format: 'esm', minify: true })).code,
    );
    assert.equal(printed(process.execPath, join(root, 'pooled.mjs')).trim(), POOLED);
  });
  await check('a Vite site builds', () => withVite(app, {}, { isWholeLibrary: true }));
  for (const browser of ['Chromium', 'Firefox']) {
    await check(`${browser}, page, Web Worker and pool`, async () => {
      const { page, worker, pool } = await inBrowser(browser, join(app, 'dist'));
      [page, worker].forEach(expectSame);
      assert.equal(pool, POOLED);
    });
  }
  await check('one import leaves the rest out', () => checkTreeShaking(app));
  await check('publint', () => checkManifest(app));
  await check('types', () => checkTypes(app));
  await check('the command', () => checkCommand(app));
  await check('the edge example, in workerd', () => checkEdgeExample(app));
  await check('the queue example, on Redis, with a worker killed', () => checkQueueExample(app));
  await check('library and command from a git URL', () => {
    const fromGit = installFromGit(root);
    checkCommand(fromGit);
    execute(
      fromGit,
      process.execPath,
      '--input-type=module',
      '--eval',
      "import { sheppLogan, phantomImage } from 'wellposed'; phantomImage(sheppLogan(), { rows: 8 });",
    );
  });
} finally {
  rmSync(root, { recursive: true, force: true });
}
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed === 0 ? 0 : 1;
