// node bench/full-covariance.js [size]: expectation propagation with the whole covariance, against the diagonal schedule.
// At the default of 128² pixels it needs over 2 GiB and minutes a sweep, so it is in no suite.
import { expectationPropagation, psnr } from 'wellposed';
import { headCounts } from '../test/support/emission-examples.js';
import { median, relativeDistance } from '../test/support/numbers.js';

const size = Number(process.argv[2] ?? 128);
const { problemOf, truth } = headCounts(size, 8);
const problem = problemOf();

/** @param {import('wellposed').PropagationSchedule} method */
function solve(method) {
  const [cpuStart, wallStart] = [process.cpuUsage(), performance.now()];
  const times = () => {
    const { user, system } = process.cpuUsage(cpuStart);
    return { cpuSeconds: (user + system) / 1e6, wallSeconds: (performance.now() - wallStart) / 1e3 };
  };
  const { mean, std, iterations, stopReason } = expectationPropagation(problem, {
    method,
    regularization: 3,
    maxMemory: 3 * 2 ** 30,
    onProgress: ({ iteration, change }) =>
      console.error(JSON.stringify({ method, iteration, change, ...times() })),
  });
  console.log({ method, ...times(), iterations, stopReason, decibels: psnr(mean, truth, { range: 1 }) });
  return { mean, std };
}

// At these sizes the parallel schedule starts from sweeps of the diagonal one.
const [diagonal, full] = [solve('diagonal'), solve('parallel')];
const ratios = diagonal.std.map((std, pixel) => std / full.std[pixel]).sort();
console.log({
  meanDistance: relativeDistance(diagonal.mean, full.mean),
  stdRatio: { least: ratios[0], median: median(ratios), greatest: ratios.at(-1) },
  processGiB: process.resourceUsage().maxRSS / 2 ** 20,
});
