import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EdgeRuntime } from 'edge-runtime';
import { forEdge } from './bundlers.js';
import { execute, tool } from './tools.js';

const coreFile = (app, condition) => join(app, `node_modules/wellposed/dist/${condition}/core.wasm`);

export async function inWorkerd(app) {
  mkdirSync(join(app, 'workerd'));
  writeFileSync(
    join(app, 'workerd/worker.js'),
    await forEdge(app, 'workerd.js', 'workerd', { format: 'esm', external: ['*.wasm'] }),
  );
  copyFileSync(coreFile(app, 'workerd'), join(app, 'workerd/core.wasm'));
  const { stdout, stderr } = execute(app, tool('workerd'), 'test', 'workerd.capnp');
  return /\{.*\}/.exec(stdout + stderr)[0];
}

/** Vercel's runtime gets each `.wasm?module` import as a compiled module in a global. */
export async function inEdgeLight(app) {
  const wasmModules = {
    name: 'wasm-modules',
    setup(build) {
      build.onResolve({ filter: /core\.wasm\?module$/ }, ({ path }) => ({ path, namespace: 'wasm' }));
      build.onLoad({ filter: /./, namespace: 'wasm' }, () => ({
        contents: 'export default globalThis.compiledCore;',
      }));
    },
  };
  const initialCode = await forEdge(app, 'imported.js', 'edge-light', {
    globalName: 'app',
    plugins: [wasmModules],
  });
  assert.match(initialCode, /compiledCore/);
  const compiledCore = new WebAssembly.Module(readFileSync(coreFile(app, 'edge-light')));
  return new EdgeRuntime({
    initialCode,
    extend: (context) => Object.assign(context, { compiledCore }),
  }).evaluate('app.run()');
}
