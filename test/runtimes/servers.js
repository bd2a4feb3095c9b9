// The two examples that need a server: a Worker in workerd, and BullMQ on Redis. Both listen on the loopback address.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { forEdge } from './bundlers.js';
import { checkout, compile, execute, tool } from './tools.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Runs `work` with a way to start programs, and kills them all afterwards. */
async function withPrograms(folder, work) {
  const children = [];
  const start = (program, words, env = {}, stdio = ['ignore', 'pipe', 'inherit']) => {
    const child = spawn(program, words, { cwd: folder, env: { ...process.env, ...env }, stdio });
    const pipe = child.stdio.at(stdio.lastIndexOf('pipe'));
    const own = { child, text: '', ended: once(child, 'close') };
    pipe.on('data', (chunk) => (own.text += chunk));
    children.push(own);
    const printed = async (pattern) => {
      for (let wait = 0; !pattern.test(own.text); wait++) {
        assert.ok(
          child.exitCode === null && wait < 24_000,
          `${program} did not print ${pattern}: ${own.text}`,
        );
        await Promise.race([setTimeout(5), own.ended]);
      }
    };
    return Object.assign(own, { printed });
  };
  try {
    await work(start);
  } finally {
    for (const { child } of children.reverse()) child.kill('SIGKILL');
    await Promise.allSettled(children.map(({ ended }) => ended));
  }
}

const command = (app, ...words) => execute(app, join(app, 'node_modules/.bin/wellposed'), ...words);

export async function checkEdgeExample(app) {
  mkdirSync(join(app, 'edge'));
  copyFileSync(join(checkout, 'examples/edge/worker.js'), join(app, 'edge/source.js'));
  writeFileSync(
    join(app, 'edge/worker.js'),
    await forEdge(app, 'edge/source.js', 'workerd', { format: 'esm', external: ['*.wasm'] }),
  );
  copyFileSync(join(app, 'node_modules/wellposed/dist/workerd/core.wasm'), join(app, 'edge/core.wasm'));
  command(app, 'example', 'solveInteriorHelmholtz', '--out', 'duct');
  const problem = readFileSync(join(app, 'duct/problem.json'), 'utf8');
  const expected = command(app, 'solve', 'duct/problem.json', '--json').stdout;

  await withPrograms(app, async (start) => {
    const port = await freePort();
    const words = ['serve', 'edge.capnp', `--socket-addr=http=127.0.0.1:${port}`, '--control-fd=3'];
    await start(tool('workerd'), words, {}, ['ignore', 'inherit', 'inherit', 'pipe']).printed(/listen/);
    const post = (body) => fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body, duplex: 'half' });
    const refused = async (body, status, pattern) => {
      const response = await post(body);
      assert.equal(response.status, status);
      assert.match((await response.json()).message, pattern);
    };
    const changed = (fields) => JSON.stringify({ ...JSON.parse(problem), ...fields });
    await refused(problem.replace('wavenumber', 'wavenumbr'), 400, /did you mean 'wavenumber'/);
    await refused(changed({ problem: { domain: { file: 'duct.json' } } }), 400, /no files can be opened/);
    await refused(changed({ options: { nodes: 5000, maxMemory: 1e12 } }), 413, /maxMemory/);
    assert.equal((await (await post(problem)).text()).trim(), expected.trim());
    assert.equal((await fetch(`http://127.0.0.1:${port}/`)).status, 405);
    await refused(new Blob([problem.padEnd(2 ** 20 + 1)]).stream(), 413, /over 1048576 bytes/);
  });
}

export async function checkQueueExample(app) {
  // Within the app, so that the example finds the packed package one folder up.
  const folder = join(app, 'queue');
  cpSync(join(checkout, 'examples/queue'), folder, {
    recursive: true,
    filter: (path) => !path.endsWith('node_modules'),
  });
  execute(folder, 'npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline');
  const types = ['--typeRoots', join(checkout, 'node_modules/@types'), '--types', 'node', '--skipLibCheck'];
  compile(folder, '--checkJs', ...types, 'send.js', 'worker.js');
  command(app, 'example', 'reconstructStack', '--out', 'queue/stack');
  command(app, 'solve', 'queue/stack/problem.json', '--out', 'queue/expected.npy');

  await withPrograms(folder, async (start) => {
    const port = await freePort();
    await start('redis-server', ['--port', String(port), '--bind', '127.0.0.1', '--save', '']).printed(
      /Ready to accept/,
    );
    const env = { REDIS_URL: `redis://127.0.0.1:${port}`, LOCK_MS: '2000', THREADS: '1' };
    const node = (...words) => start(process.execPath, words, env);
    const [sender, doomed] = [node('send.js', 'stack/problem.json', 'found.npy'), node('worker.js')];
    await doomed.printed(/started slice 1/);
    doomed.child.kill('SIGKILL');
    const others = [node('worker.js'), node('worker.js')];
    await sender.printed(/wrote 4 slices/);
    await doomed.ended;
    const lost = doomed.text.match(/started slice \d+/g).at(-1);
    assert.ok(
      others.some(({ text }) => text.includes(lost)),
      `no other worker ${lost}`,
    );
    assert.deepEqual(readFileSync(join(folder, 'found.npy')), readFileSync(join(folder, 'expected.npy')));
  });
}
