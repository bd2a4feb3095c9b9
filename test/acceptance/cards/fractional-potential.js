import { recoverReactionRate, refineMesh, simulateReactionRate } from 'wellposed';
import { HOLE, readBracket } from '../../support/meshes.js';
import { largest, median, norm, normalVector, range, relativeDistance } from '../../support/numbers.js';
import { evenTimes, rateError, RATES, reactionExample } from '../../support/reaction-examples.js';
import { atLeast, atMost, reported, within } from '../rows.js';

const ORDERS = [0.25, 0.5, 0.75];
const CAUSAL = { method: 'causal' };

const errorOf = (which, setting, options) =>
  rateError(recoverReactionRate(reactionExample(which, setting), options), RATES[which]);
const medianError = (which, setting, options) =>
  median(range(10).map((seed) => errorOf(which, { ...setting, seed }, options)));
const gapOf = (first, second) => largest(first.rate.map((rate, index) => rate - second.rate[index]));

/** Of the least-squares line through the errors' logarithms, as the step is halved. */
function slopeOf(errors) {
  const centred = errors.map((_, index) => index - (errors.length - 1) / 2);
  const total = (terms) => terms.reduce((sum, term) => sum + term);
  return (
    -total(errors.map((error, index) => centred[index] * Math.log2(error))) / total(centred.map((x) => x * x))
  );
}

const forEachRate = (name, rowOf) => ({
  name,
  run: () => range(3).flatMap((which) => rowOf(which, `rate ${which + 1}`)),
});

/** The errors of many solves in units of their own `std`. */
const scoresOf = (results, truth) =>
  results.flatMap(({ times, rate, std }) => [...rate.map((own, at) => (own - truth(times[at])) / std[at])]);
const coverageOf = (scores) => scores.filter((score) => Math.abs(score) <= 1.96).length / scores.length;

/** Fed through its hole and cooled at its back. The readings come from cubic elements of half the size. */
async function bracket(rate) {
  const mesh = await readBracket();
  const body = {
    fractionalOrder: 0.6,
    diffusivity: 0.5,
    parts: { [HOLE]: { value: 1 }, back: { coefficient: 1 } },
  };
  const sensors = { value: { points: [[1.2, 0.3]], times: evenTimes(256) } };
  const { value } = simulateReactionRate(
    { ...body, mesh: refineMesh(mesh), rate, sensors },
    { order: 3 },
  ).readings;
  const exact = value.readings.data;
  return (share, seed) => {
    const [draws, size] = [normalVector(exact.length, seed), share * largest(exact)];
    return { ...body, mesh, value: { ...value, readings: exact.map((own, at) => own + size * draws[at]) } };
  };
}

export const experiments = [
  forEachRate('exact data', (which, label) => {
    const expected = [5.9e-2, 3.9e-2, 8.3e-2][which];
    return ['fixed-point', 'causal'].map((method) =>
      within(
        `${label}, ${method}`,
        errorOf(which, {}, { method }),
        expected,
        Number((expected / 10).toFixed(4)),
      ),
    );
  }),
  {
    name: 'the fixed point',
    quick: true,
    run() {
      const problem = reactionExample(0, { dataSteps: 2048 });
      const [limit, settled] = ['causal', 'fixed-point'].map((method) =>
        recoverReactionRate(problem, { method }),
      );
      const early = recoverReactionRate(problem, { method: 'fixed-point', maxIterations: 5 });
      return [
        atMost('gap to the limit after 5 sweeps', gapOf(early, limit), 1e-4),
        atMost('gap to the causal pass when it stops', gapOf(settled, limit), 1e-6),
        reported('sweeps', settled.iterations, 5),
      ];
    },
  },
  forEachRate('causal, 0.1 %', (which, label) =>
    atMost(label, medianError(which, { share: 1e-3 }, CAUSAL), [7e-2, 5e-2, 9.5e-2][which]),
  ),
  forEachRate('corrected, exact data', (which, label) =>
    atMost(label, errorOf(which, {}, { method: 'corrected' }), [4e-3, 3e-3, 9e-2][which]),
  ),
  forEachRate('smoothed, exact data', (which, label) => reported(label, errorOf(which))),
  forEachRate('smoothed, 0.1 %', (which, label) =>
    atMost(label, medianError(which, { share: 1e-3 }), [4e-3, 1e-2, 9e-2][which]),
  ),
  forEachRate('smoothed, 1 %', (which, label) =>
    atMost(label, medianError(which, { share: 1e-2 }), [1.6e-2, 3.6e-2, 9e-2][which]),
  ),
  {
    name: "order in space, with the paper's data at the inversion's 800 steps",
    quick: true,
    run() {
      const errors = [8, 16, 32, 64].map((divisions) =>
        errorOf(0, { divisions, steps: 800, dataSteps: 800 }, CAUSAL),
      );
      return [atLeast('from h = 1/8 to 1/64', slopeOf(errors), 1.8, 2), reported('error at 1/64', errors[3])];
    },
  },
  {
    name: 'order in time, from 32 to 1024 steps',
    run: () =>
      ORDERS.flatMap((order) => {
        const slopeAt = (place) =>
          slopeOf(range(6).map((k) => errorOf(0, { order, place, steps: 32 << k }, CAUSAL)));
        return [
          reported(`α = ${order}, probe at 0`, slopeAt(0), 0.5),
          atLeast(`α = ${order}, probe at 0.25`, slopeAt(0.25), 0.45, 0.5),
        ];
      }),
  },
  {
    name: 'the step as regulariser, 2048 samples at 0.1 %',
    run: () =>
      ORDERS.flatMap((order, index) => {
        const errorAt = (steps) => medianError(0, { order, steps: 2048, share: 1e-3 }, { ...CAUSAL, steps });
        const errors = range(9).map((k) => errorAt(8 << k));
        const best = Math.min(...errors);
        return [
          reported(`α = ${order}, best steps`, 8 << errors.indexOf(best), [1024, 512, 256][index]),
          reported(`α = ${order}, their error`, best),
          atMost(`α = ${order}, balancing`, errorAt('balancing'), [1.5e-2, 8e-2, 0.23][index]),
        ];
      }),
  },
  {
    name: 'the source (u − 1)(u − 3)',
    run() {
      const setting = { isNonlinear: true, duration: 5, steps: 1024, divisions: 50 };
      const swept = recoverReactionRate(reactionExample(0, setting), { method: 'fixed-point' });
      return [
        atMost('sweeps', swept.converged ? swept.iterations : Infinity, 60, 60),
        atMost('fixed point, exact data', rateError(swept, RATES[0]), 0.12),
        atMost('causal, exact data', errorOf(0, setting, CAUSAL), 0.12),
        atMost('causal, 0.1 %', medianError(0, { ...setting, share: 1e-3 }, CAUSAL), 0.15),
        reported('smoothed, 0.1 %', errorOf(0, { ...setting, share: 1e-3 })),
      ];
    },
  },
  {
    name: 'the 95 % band over 20 seeds at 1 %',
    run: () =>
      [
        [0, 'smoothed'],
        [1, 'smoothed'],
        [0, 'corrected'],
      ].flatMap(([which, method]) => {
        const results = range(20).map((seed) =>
          recoverReactionRate(reactionExample(which, { share: 1e-2, seed }), { method }),
        );
        const [scores, label] = [scoresOf(results, RATES[which]), `rate ${which + 1}, ${method}`];
        return [
          atLeast(`${label}, coverage`, coverageOf(scores), 0.9),
          atLeast(`${label}, error over std`, norm(scores) / Math.sqrt(scores.length), 0.5),
        ];
      }),
  },
  {
    name: 'a bracket with a hole, from Gmsh',
    async run() {
      const truth = (time) => 1.5 + Math.sin(6 * time);
      const problemOf = await bracket(truth);
      const relativeError = ({ times, rate }) => relativeDistance(rate, times.map(truth));
      const results = range(10).map((seed) => recoverReactionRate(problemOf(1e-2, seed)));
      return [
        atMost('relative error, exact data', relativeError(recoverReactionRate(problemOf(0, 0))), 0.03),
        atMost('relative error, 1 %', median(results.map(relativeError)), 0.06),
        atLeast('coverage of the 95 % band, 1 %', coverageOf(scoresOf(results, truth)), 0.9),
      ];
    },
  },
];
