// Subdiffusion by cosine series and direct history sums, which owe nothing to the library; and the paper's examples.
import { intervalMesh } from 'wellposed';
import { largest, randomVector, range } from './numbers.js';

export const evenTimes = (steps, duration = 1) => range(steps, 1, 1).map((step) => (step * duration) / steps);

/** The Taylor coefficients of (1 − ξ)^α. */
export function weightsOf(order, steps) {
  const weights = new Float64Array(steps + 1).fill(1);
  for (let j = 1; j <= steps; j++) weights[j] = weights[j - 1] * (1 - (order + 1) / j);
  return weights;
}

/**
 * Marches modes with eigenvalues `values` from `starts`, and returns their sum with the weights `readout` at every step.
 * `loadsOf(amplitudes, time)` gives the source's modes from the last amplitudes.
 */
export function modalTrace({ order, duration, steps, rate, values, starts, loadsOf, readout }) {
  const [weights, leading] = [weightsOf(order, steps), (duration / steps) ** -order];
  const increments = values.map(() => new Float64Array(steps + 1));
  const read = (amplitudes) => amplitudes.reduce((sum, own, mode) => sum + own * readout[mode], 0);
  const trace = [read(starts)];
  for (let n = 1, amplitudes = starts; n <= steps; n++) {
    const time = (n * duration) / steps;
    const [loads, own] = [loadsOf(amplitudes, time), rate(time)];
    amplitudes = increments.map((past, mode) => {
      const shift = values[mode] + own;
      past[n] =
        (loads[mode] - shift * starts[mode] - leading * historyOf(weights, past, n)) / (leading + shift);
      return starts[mode] + past[n];
    });
    trace.push(read(amplitudes));
  }
  return trace;
}

function historyOf(weights, past, n) {
  let [even, odd, j] = [0, 0, 1];
  for (; j < n; j += 2) {
    odd += weights[j] * past[n - j];
    even += weights[j + 1] * past[n - j - 1];
  }
  return even + odd;
}

const quarterOf = (time) => Math.min(3, Math.floor(8 * time + 1e-9));
export const RATES = [
  (time) => Math.exp(Math.cos(5 * time)),
  (time) => 2.7 - 2 * Math.abs(((8 * time) % 2) - 1),
  (time) => [1, 2.5, 1.5, 2][quarterOf(time)],
];

const BODY = { initial: ([x]) => 2 + Math.cos(2 * Math.PI * x), lower: 0, upper: 10 };
const SOURCE = ([x]) => 1 + 20 * x * x * (1 - x) * (1 - x);
/** Those of cos 2πkx. The modes beyond are steady, and sum to under 1e-6. */
const MODES = range(8);
const traces = new Map();

function paperTrace(which, { order, place, dataSteps, isNonlinear, duration }) {
  const steady = MODES.map((k) => (k === 0 ? 1 + 20 / 30 : -60 / (Math.PI * k) ** 4));
  const cosines = MODES.map((k) => range(32, 1 / 32).map((x) => Math.cos(2 * Math.PI * k * x)));
  const quadratic = (amplitudes) => {
    const values = range(32).map((at) => amplitudes.reduce((sum, own, k) => sum + own * cosines[k][at], 0));
    return cosines.map(
      (row, k) => values.reduce((sum, u, at) => sum + (u - 1) * (u - 3) * row[at], 0) / (k === 0 ? 32 : 16),
    );
  };
  return modalTrace({
    order,
    duration,
    steps: dataSteps,
    rate: RATES[which],
    values: MODES.map((k) => (2 * Math.PI * k) ** 2),
    starts: MODES.map((k) => [2, 1][k] ?? 0),
    loadsOf: isNonlinear ? quadratic : () => steady,
    readout: MODES.map((k) => Math.cos(2 * Math.PI * k * place)),
  });
}

/** The paper's problem for one of `RATES`. `share` of the largest reading bounds the uniform noise. */
export function reactionExample(which, { steps = 256, divisions = 100, share = 0, seed = 0, ...rest } = {}) {
  const physics = { order: 0.5, place: 0, dataSteps: 2 ** 14, isNonlinear: false, duration: 0.5, ...rest };
  const { order, place, dataSteps, isNonlinear, duration } = physics;
  const key = JSON.stringify([which, physics]);
  if (!traces.has(key)) traces.set(key, paperTrace(which, physics));
  const exact = range(steps, dataSteps / steps, dataSteps / steps).map((step) => traces.get(key)[step]);
  const [noise, size] = [randomVector(steps, seed), share * largest(exact)];
  return {
    ...BODY,
    ...(isNonlinear ? { nonlinearSource: [3, -4, 1] } : { source: SOURCE }),
    mesh: intervalMesh({ divisions }),
    fractionalOrder: order,
    value: {
      points: [[place]],
      times: evenTimes(steps, duration),
      readings: exact.map((reading, step) => reading + size * noise[step]),
    },
  };
}

/** (τΣ(ρⁿ − ρ(tₙ))²)^½ over the result's steps, or over its times if there are fewer of those. */
export function rateError({ times, rate, steps }, truth) {
  const stride = Math.max(1, times.length / steps);
  const indices = range(times.length / stride, stride, stride - 1);
  const total = indices.reduce((sum, index) => sum + (rate[index] - truth(times[index])) ** 2, 0);
  return Math.sqrt((total * times.at(-1)) / indices.length);
}
