// How long the slowest refusal takes, and whether a long run of mixed calls leaves memory flat.
import { getHeapCodeStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const table = () => import('../../test/robustness/trial.js');

async function refusals() {
  const { calls, trialOf } = await table();
  const refused = [];
  for (const name of Object.keys(calls))
    for await (const { field, kind, outcome, ms } of trialOf(name))
      if (outcome.startsWith('refused')) refused.push({ ms, which: `${name}: ${field}, ${kind}` });
  const { ms, which } = refused.reduce((slowest, own) => (own.ms > slowest.ms ? own : slowest));
  return {
    case: 'the slowest refusal',
    refusals: refused.length,
    ms,
    which,
    bar: '≤ 1000 ms',
    pass: ms <= 1000,
  };
}

async function soak() {
  const { calls, exported } = await table();
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const rows = Object.keys(calls).map((name) => {
    const { call = exported[name.split(' ')[0]], ...given } = calls[name]();
    return () => call(...Object.values(given));
  });
  /** In MiB, after some rounds of every call. `external` has the core's memory and the typed arrays. */
  async function heldAfter(rounds) {
    for (let round = 0; round < rounds; round++) for (const row of rows) await row();
    for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setImmediate(resolve, collect()));
    const { heapUsed, external } = process.memoryUsage();
    // V8 goes on optimising for thousands of calls, and keeps that code on the heap.
    const { code_and_metadata_size: code } = getHeapCodeStatistics();
    return [heapUsed - code, external, code].map((bytes) => bytes / 2 ** 20);
  }
  // The first rounds fill the core's cache of resident copies, which holds 48 MiB.
  const [[heapBefore, coreBefore, codeBefore], [heapAfter, coreAfter, codeAfter]] = [
    await heldAfter(100),
    await heldAfter(100),
  ];
  return {
    case: `${100 * rows.length} mixed calls, after as many`,
    heapBefore,
    heapAfter,
    coreBefore,
    coreAfter,
    codeGrowth: codeAfter - codeBefore,
    bar: 'growth ≤ 2 MiB',
    pass: heapAfter + coreAfter - heapBefore - coreBefore <= 2,
  };
}

export const cases = [refusals, soak];
