// Builds with esbuild and Vite, with no settings beyond those that name a platform.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import * as vite from 'vite';

/** For one import: the modules that must be in its bundle, and those that must not. */
const SHAKEN = [
  {
    name: 'reconstruct',
    from: 'wellposed',
    has: /solvers\/tomography/,
    lacks: /solvers\/(?!tomography)|src\/(io|cli)\/|fflate|phantom/,
  },
  {
    name: 'solveBiharmonic',
    from: 'wellposed',
    has: /forward\/biharmonic/,
    lacks: /solvers\/tomography|helmholtz|forward\/(potential|elasticity|measured)|src\/io\/|rays\//,
  },
  {
    name: 'solveLaplaceCauchy',
    from: 'wellposed',
    has: /cauchy\/laplace/,
    lacks: /solvers\/(?!cauchy)|voids\/|src\/io\//,
  },
  {
    name: 'findVoids',
    from: 'wellposed',
    has: /shapes\/voids/,
    lacks: /solvers\/(?!shapes)|biharmonic|src\/io\//,
  },
  {
    name: 'createProjector',
    from: 'wellposed',
    has: /rays\/projector/,
    lacks: /solvers\/|src\/io\/|fflate|numerics\/fft/,
  },
  {
    name: 'fft',
    from: 'wellposed/fft',
    has: /fft\/complex/,
    lacks: /solvers\/|discretization\/|src\/io\/|fft\/cosine/,
  },
  { name: 'solve', from: 'wellposed/linalg', has: /linalg\/lu/, lacks: /solvers\/|sparse\/|krylov\/|svd/ },
  {
    name: 'tikhonov',
    from: 'wellposed/regularize',
    has: /regularize\/linear/,
    lacks: /solvers\/|src\/io\/|levenberg|hybrid/,
  },
  {
    name: 'writeNpy',
    from: 'wellposed/io',
    has: /write-npy/,
    lacks: /solvers\/|hdf5|matlab|generated\/bytes/,
  },
];

export async function withEsbuild(app, entry, options) {
  const { warnings, ...built } = await esbuild.build({
    absWorkingDir: app,
    entryPoints: [entry],
    bundle: true,
    write: false,
    metafile: true,
    logLevel: 'silent',
    ...options,
  });
  assert.deepEqual(warnings, []);
  const { inputs } = Object.values(built.metafile.outputs)[0];
  return {
    code: built.outputFiles[0].text,
    modules: Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0),
  };
}

/** Any warning fails. The whole library in one chunk passes Vite's 500 kB, which no single import may. */
export async function withVite(app, build, { isWholeLibrary = false } = {}) {
  const warn = (message) => assert.ok(isWholeLibrary && message.includes('chunks are larger than'), message);
  const customLogger = { ...vite.createLogger('silent'), warn };
  const { output } = await vite.build({
    root: app,
    configFile: false,
    customLogger,
    logLevel: 'warn',
    // This warning tells how busy the machine is, and nothing of the package.
    build: { ...build, rolldownOptions: { ...build.rolldownOptions, checks: { bundlerTimings: false } } },
  });
  const modules = output.flatMap((chunk) => Object.entries(chunk.modules ?? {}));
  return { modules: modules.filter(([, { renderedLength }]) => renderedLength > 0).map(([path]) => path) };
}

export async function checkTreeShaking(app) {
  for (const { name, from, has, lacks } of SHAKEN) {
    const entry = join(app, `only-${name}.js`);
    writeFileSync(entry, `import { ${name} } from '${from}';\nconsole.log(${name});\n`);
    for (const { modules } of [
      await withEsbuild(app, entry),
      await withVite(app, { write: false, rolldownOptions: { input: entry } }),
    ]) {
      assert.ok(
        modules.some((path) => has.test(path)),
        `${name} is missing from its own bundle`,
      );
      assert.deepEqual(
        modules.filter((path) => lacks.test(path)),
        [],
        `importing ${name} bundles too much`,
      );
    }
  }
}

/** Does what an edge platform's bundler does: resolves its condition, and leaves the .wasm file to the runtime. */
export async function forEdge(app, entry, condition, options) {
  const { code, modules } = await withEsbuild(app, entry, { conditions: [condition], ...options });
  assert.ok(modules.some((path) => path.includes(`dist/${condition}/`)));
  assert.ok(!code.includes('AGFzbQ'), 'the bundle holds the inline bytes');
  return code;
}
