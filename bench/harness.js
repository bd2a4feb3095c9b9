// The benchmark method: contenders alternate in one process, and ratios are medians of per-round ratios.
import { median } from '../test/support/numbers.js';

/** @typedef {{ name: string, case: string, [figure: string]: string | number | boolean | null }} Row */

/**
 * Milliseconds per call.
 * @param {() => unknown} work
 */
export function time(work, calls = 1) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) work();
  return (performance.now() - start) / calls;
}

/**
 * Times each contender's first call, warms it up, then alternates them in batches of at least 20 ms.
 * @param {Record<string, () => unknown>} contenders
 * @returns {Record<string, { firstMs: number, warmMs: number, samples: number[] }>}
 */
export function race(contenders, { rounds = 15, warmUpMs = 300 } = {}) {
  const entries = Object.entries(contenders).map(([name, work]) => {
    const firstMs = time(work);
    let latestMs = firstMs;
    for (let spent = firstMs; spent < warmUpMs; spent += latestMs) latestMs = time(work);
    return { name, work, firstMs, calls: Math.ceil(20 / Math.max(latestMs, 1e-4)), samples: [] };
  });
  for (let round = 0; round < rounds; round++) {
    for (const { work, calls, samples } of entries) samples.push(time(work, calls));
  }
  return Object.fromEntries(
    entries.map(({ name, firstMs, samples }) => [name, { firstMs, warmMs: median(samples), samples }]),
  );
}

/**
 * Races `ours` against the peers, and reports the speed-up over the fastest of them against a bar.
 * @param {{ case: string, ours: () => unknown, peers: Record<string, () => unknown>, bar?: number, rounds?: number }} contest
 */
export function compare({ case: label, ours, peers, bar, rounds }) {
  const { ours: own, ...others } = race({ ours, ...peers }, { rounds });
  const [peer, fastest] = Object.entries(others).sort(([, a], [, b]) => a.warmMs - b.warmMs)[0];
  const ratio = median(fastest.samples.map((sample, round) => sample / own.samples[round]));
  return {
    case: label,
    firstMs: own.firstMs,
    warmMs: own.warmMs,
    peer,
    peerMs: fastest.warmMs,
    ratio,
    ...(bar === undefined ? {} : { bar: `≥ ${bar}`, pass: ratio >= bar }),
  };
}
