// What the library costs before it has solved anything: its first call, the core's size, and an import's share of a bundle.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { rolldown } from 'rolldown';
import { plainCopy } from '../../dist/default/src/common/plain.js';
import { SOLVER_NAMES } from '../../dist/default/src/solvers/names.js';
import { median, range } from '../../test/support/numbers.js';

const checkout = join(import.meta.dirname, '../..');
const kilobytes = (content) => gzipSync(content, { level: 9 }).length / 1000;

/** The problem is made here, and solved in processes that have not yet touched the core. */
async function firstCall(solver) {
  const { solverCalls } = await import('../../test/robustness/calls/solvers.js');
  const { writeJson } = await import('wellposed/io');
  const input = writeJson({ version: 1, solver, ...plainCopy(solver, solverCalls[solver]()) });
  const script = join(import.meta.dirname, '../first-call.js');
  const runs = range(5).map(() => JSON.parse(execFileSync(process.execPath, [script], { input })));
  const times = Object.fromEntries(
    Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]),
  );
  const addedMs = times.firstMs - times.warmMs;
  return { case: `first call of ${solver}`, ...times, addedMs, bar: '< 30 ms', pass: addedMs < 30 };
}

function coreSize() {
  const gzippedKb = kilobytes(readFileSync(join(checkout, 'dist/workerd/core.wasm')));
  return { case: 'the core', gzippedKb, bar: '< 150 KB', pass: gzippedKb < 150 };
}

async function bundleOf(name, from = 'wellposed') {
  const entry = join(checkout, 'entry.js');
  const code = `export { ${name} } from '${from}';`;
  const plugin = {
    name: 'entry',
    resolveId: (id) => (id === entry ? id : null),
    load: (id) => (id === entry ? code : null),
  };
  const build = await rolldown({ input: entry, plugins: [plugin], platform: 'browser', tsconfig: false });
  const { output } = await build.generate({ minify: true });
  await build.close();
  return {
    case: `a bundle of ${name}`,
    minifiedKb: Buffer.byteLength(output[0].code) / 1000,
    gzippedKb: kilobytes(output[0].code),
  };
}

export const cases = [
  coreSize,
  () =>
    Promise.all([
      bundleOf('exp', 'wellposed/special'),
      ...SOLVER_NAMES.map((name) => bundleOf(name)),
      bundleOf('createPool', 'wellposed/workers'),
    ]),
  ...SOLVER_NAMES.map((solver) => () => firstCall(solver)),
];
