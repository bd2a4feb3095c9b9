// Builds dist/: the core, the types, and the JavaScript once for each way of loading the core.
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { rollup } from 'rollup';

/** @type {{ exports: Record<string, string | { default: string, workerd?: string }> }} */
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** How each edge platform spells the import of a compiled module. */
const wasmSpecifiers = { workerd: './core.wasm', 'edge-light': './core.wasm?module' };

/** @param {string} published */
const compiled = (published) => published.replace(/^(\.\/)?dist\/default\//, 'build/js/');

/** @param {string[]} command */
function node(...command) {
  if (spawnSync(process.execPath, command, { stdio: ['ignore', 2, 2] }).status !== 0) process.exit(1);
}

/**
 * @param {import('rollup').InputOptions} input
 * @param {import('rollup').OutputOptions} output
 */
async function bundle(input, output) {
  const build = await rollup({
    external: (id) => !id.startsWith('.') && !id.startsWith('build/') && !isAbsolute(id),
    onwarn(warning) {
      throw new Error(warning.message);
    },
    ...input,
  });
  await build.write({ format: 'es', hoistTransitiveImports: false, ...output });
  await build.close();
}

/**
 * Replaces the loader that compiles inline bytes by the one that imports the .wasm file.
 * @param {string} specifier
 * @returns {import('rollup').Plugin}
 */
function importedCore(specifier) {
  return {
    name: 'imported-core',
    resolveId(id, importer) {
      if (id === './load-inline.js') return this.resolve('./load-imported.js', importer);
      return id === './core.wasm' ? { id: specifier, external: true } : null;
    },
  };
}

for (const folder of ['dist', 'build/js', 'build/stamp']) rmSync(folder, { recursive: true, force: true });
node('scripts/build-core.js');
node('node_modules/typescript/bin/tsc');
node('scripts/build-worker.js', 'build/js');
node('scripts/build-schema.js');

const targets = Object.entries(manifest.exports).flatMap(([path, target]) =>
  typeof target === 'string' ? [] : [{ name: path.slice(2) || 'index', ...target }],
);
const edgeEntries = Object.fromEntries(
  targets.filter(({ workerd }) => workerd).map((target) => [target.name, compiled(target.default)]),
);
const entries = {
  ...Object.fromEntries(targets.map((target) => [target.name, compiled(target.default)])),
  command: 'build/js/src/cli/main.js',
};

// One file a module, so that any bundler can drop what a program does not import.
await bundle(
  { input: Object.values(entries) },
  { dir: 'dist/default', preserveModules: true, preserveModulesRoot: 'build/js' },
);

// Node takes most of a millisecond to load a module, so it gets a few large ones.
await bundle({ input: entries }, { dir: 'dist/node', chunkFileNames: 'shared-[hash].js' });
chmodSync('dist/node/command.js', 0o755);

for (const [condition, specifier] of Object.entries(wasmSpecifiers)) {
  await bundle(
    { input: edgeEntries, plugins: [importedCore(specifier)], makeAbsoluteExternalsRelative: false },
    { dir: `dist/${condition}`, chunkFileNames: 'shared-[hash].js' },
  );
  copyFileSync('build/core.wasm', `dist/${condition}/core.wasm`);
}
// Without the stamp, the next command builds again.
if (!process.env.WELLPOSED_DEBUG && !process.env.WELLPOSED_PROFILE) writeFileSync('build/stamp', '');
