// Builds the static site from the package as npm would publish it.
import { execFileSync, execSync } from 'node:child_process';
import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { rolldown } from 'rolldown';

const checkout = join(import.meta.dirname, '../..');
const source = join(import.meta.dirname, 'site');
const SCRIPTS = { page: 'page/main.ts', studio: 'studio/worker.ts', race: 'benchmark/worker.ts' };
const STATIC_FILES = ['index.html', 'icon.svg', 'page.css', 'panel.css', 'benchmark.css'];
const LISTINGS = 'playground:listings';

/**
 * Makes `folder` a project that has the packed package. Its dependencies are found further up, in the checkout.
 * @param {string} folder
 */
function unpackInto(folder) {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  // Without a manifest of its own, 'wellposed' would mean the checkout.
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  const tarball = execSync(`npm pack "${checkout}" --ignore-scripts --silent`, {
    cwd: folder,
    encoding: 'utf8',
  });
  execFileSync('tar', ['-xzf', tarball.trim()], { cwd: folder });
  renameSync(join(folder, 'package'), join(folder, 'node_modules/wellposed'));
}

/**
 * Takes `wellposed` from that project, and offers the text of the experiments as a module.
 * @param {string} folder
 * @returns {import('rolldown').Plugin}
 */
function packedPackage(folder) {
  const experiments = join(source, 'experiments');
  const listings = readdirSync(experiments).map((name) => [
    basename(name, '.js'),
    readFileSync(join(experiments, name), 'utf8'),
  ]);
  return {
    name: 'packed-package',
    resolveId: {
      filter: { id: [/^wellposed($|\/)/, new RegExp(`^${LISTINGS}$`)] },
      handler(id) {
        return id === LISTINGS ? id : this.resolve(id, join(folder, 'package.json'));
      },
    },
    load: {
      filter: { id: new RegExp(`^${LISTINGS}$`) },
      handler: () => `export default ${JSON.stringify(Object.fromEntries(listings))};`,
    },
  };
}

/**
 * Bundles the site against the package in `folder`, and returns where it is.
 * @param {string} folder
 */
export async function bundleSite(folder) {
  const site = join(folder, 'site');
  rmSync(site, { recursive: true, force: true });
  const build = await rolldown({
    input: Object.fromEntries(Object.entries(SCRIPTS).map(([name, path]) => [name, join(source, path)])),
    platform: 'browser',
    tsconfig: false,
    plugins: [packedPackage(folder)],
    checks: { pluginTimings: false },
  });
  await build.write({ dir: site, format: 'es', minify: true, chunkFileNames: 'shared-[hash].js' });
  await build.close();
  for (const name of STATIC_FILES) copyFileSync(join(source, name), join(site, name));
  return site;
}

/** Returns the project that holds the package, and the folder of the site. */
export async function buildSite() {
  const project = join(checkout, 'build/playground');
  rmSync(project, { recursive: true, force: true });
  unpackInto(project);
  return { project, site: await bundleSite(project) };
}
