import { polygon, recoverRobinPatches, simulateRobinPatches } from 'wellposed';
import { median, range } from '../../support/numbers.js';
import { patchDerivativeErrors } from '../../support/patch-derivatives.js';
import {
  bracketExample,
  DRIVE,
  patchError,
  patches,
  patchExample,
  square,
} from '../../support/patch-examples.js';
import { atLeast, atMost, reported, within } from '../rows.js';

const PAPER = { misfit: 'kohn-vogelius', massWeight: 4e-4 };
const SHARES = [1e-2, 1e-3];

/** Ten seeds, on linear elements of size 2/divisions. */
function resultsOf(example, share, divisions, options = {}, fields = {}) {
  const mesh = square(divisions);
  return range(10).map((seed) => {
    const problem = { ...example.problemOf(share, seed), mesh, ...fields };
    return recoverRobinPatches(problem, {
      order: 1,
      ...(problem.transient && { timeStep: 0.01 }),
      ...options,
    });
  });
}
const medianError = (results, { truth }) => median(results.map((result) => patchError(result, truth)));
const judged = (label, measured, bar, published) =>
  bar ? atMost(label, measured, bar, published) : reported(label, measured, published);

const STEP = patches(1, 0.2, 2);
const [opposite, transient] = [{ isOpposite: true }, { isTransient: true }];

/** The truth, its set-up, and at each noise: the published error, and the bars for least squares and Kohn–Vogelius. */
const KNOWN = {
  '4.1(i)': [STEP, {}, [8.7e-3, 6e-3, 1.6e-2], [8.34e-4, 7e-4, 1.5e-3]],
  '4.1(ii)': [STEP, opposite, [8.88e-2, 8.9e-2, 8.9e-2], [1e-2, 1e-2, 1e-2]],
  '4.1(iii)': [patches(1, 0.2, 2, 0.6, 1), {}, [1.98e-2, 3e-2], [1.83e-3, 5e-3]],
  '4.2(i)': [patches(1, 0, 2), transient, [6.52e-3, 6.5e-3], [8.45e-4, 8.5e-4]],
  '4.2(ii)': [patches(1, -0.2, 2, 0.2, 1), transient, [4.82e-2, 3.5e-2], [5.14e-3, 1e-2]],
};

const TWO = patches(1, -0.5, 1.5, -0.3, 1, 0.3, 1.5, 0.5, 1);
/** The truth, its set-up, the start, the published error and the bar. */
const UNKNOWN = {
  '4.3(i)': [patches(1, -0.3, 2, 0.3, 1), opposite, patches(1, -0.4, 1.5, 0.1, 1), 5.47e-2, 0.28],
  '4.3(ii)': [patches(1, -0.6, 2, 0.2, 2.5, 0.6, 1), {}, TWO, 9.74e-2, 0.25],
  '4.3(iii)': [patches(1, -0.6, 2, 0.6, 1), {}, patches(1, -0.4, 1.5, -0.1, 1.1, 0.3, 1), 6.75e-2, 0.17],
  '4.4(i)': [patches(1, -0.2, 2, 0.2, 1), transient, patches(1, -0.1, 1.5, 0.1, 1), 5.46e-2, 0.18],
  '4.4(ii)': [patches(1, -0.6, 2, -0.2, 1, 0.2, 2, 0.6, 1), transient, TWO, 8.28e-2, 0.25],
};

const startingFrom = ({ coefficient, breakpoints }) => ({
  breakpoints,
  start: coefficient,
  background: 1,
  free: { breakpoints: true, coefficient: coefficient.map((value) => value !== 1) },
});

function slopeOf(xs, ys) {
  const [x, y] = [xs, ys].map((own) => own.map(Math.log));
  const middle = x.reduce((sum, own) => sum + own, 0) / x.length;
  const moment = (values) => values.reduce((sum, own, at) => sum + own * (x[at] - middle), 0);
  return moment(y) / moment(x);
}

const SENSORS = range(21, 0.1, -1).flatMap((s) => [
  [-1, s],
  [0.99 * s, 1],
  [0.99 * s, -1],
]);
/** Far from steady: the body starts at 0, and is read at time 1. */
const COLD_START = { ...DRIVE, ...STEP, transient: { times: 1, initial: 0 } };

/** The share of the free parameters that lie within 1.96 standard errors of the truth. */
function coverageOf(results, { coefficient, breakpoints }) {
  const scores = results.flatMap(({ std, breakpoints: found, ...result }) => [
    ...coefficient.map((value, patch) => [result.coefficient[patch] - value, std[patch]]),
    ...breakpoints.map((value, index) => [found.positions[index] - value, found.std[index]]),
  ]);
  const free = scores.filter(([, std]) => std > 0);
  return free.filter(([error, std]) => Math.abs(error) <= 1.96 * std).length / free.length;
}

export const experiments = [
  ...Object.entries(KNOWN).map(([name, [truth, setUp, ...figures]]) => ({
    name: `example ${name}`,
    quick: name === '4.1(ii)',
    run() {
      const example = patchExample(truth, setUp);
      return figures.flatMap(([published, bar, paperBar], level) => {
        const errorOf = (...rest) => medianError(resultsOf(example, SHARES[level], ...rest), example);
        const noise = `${100 * SHARES[level]} %`;
        return [
          // At h = 1/20, linear elements are off by a standard error at 0.1 %, so the default raises their order.
          ...(setUp.isTransient
            ? [
                atMost(`${noise}, least squares`, errorOf(40, { order: undefined }), bar, published),
                reported(`${noise}, least squares, held to linear elements`, errorOf(40), published),
              ]
            : [atMost(`${noise}, least squares`, errorOf(80), bar, published)]),
          judged(`${noise}, Kohn–Vogelius`, errorOf(40, PAPER), paperBar, published),
        ];
      });
    },
  })),
  {
    name: "example 4.1(i), the paper's choices",
    run() {
      const example = patchExample(STEP);
      const shares = [1e-2, 5e-3, 2e-3, 1e-3, 5e-4];
      const corners = [
        [1, -1],
        [1, 1],
        [-1, 1],
        [-1, -1],
      ];
      const fields = {
        mesh: undefined,
        domain: polygon({ points: corners, tags: ['right', 'top', 'left', 'bottom'] }),
      };
      const rule = { misfit: 'kohn-vogelius', atOnePercent: { size: 1 / 4, massWeight: 1.6e-4 } };
      const rateOf = (options) =>
        slopeOf(
          shares,
          shares.map((share) => medianError(resultsOf(example, share, 1, options, fields), example)),
        );
      const errorOf = (...rest) => medianError(resultsOf(example, 1e-2, 40, ...rest), example);
      return [
        atLeast('rate under its rule', rateOf(rule), 0.85, 1.03),
        atLeast(
          'the same on graded meshes',
          rateOf({ ...rule, grading: { points: corners.slice(0, 2) } }),
          0.85,
          1.03,
        ),
        atMost(
          '1 %, conjugate gradients from 1',
          errorOf({ ...PAPER, method: 'conjugate-gradient' }, { start: 1 }),
          1.6e-2,
          8.7e-3,
        ),
        reported('1 %, Kohn–Vogelius with the default α', errorOf({ misfit: 'kohn-vogelius' }), 8.7e-3),
      ];
    },
  },
  ...Object.entries(UNKNOWN).map(([name, [truth, setUp, start, published, bar]]) => ({
    name: `example ${name}, unknown breakpoints, 1 %`,
    quick: name === '4.3(i)',
    run() {
      const example = patchExample(truth, setUp);
      const [results, others] = [{}, PAPER].map((options) =>
        resultsOf(example, 1e-2, 40, options, startingFrom(start)),
      );
      const rows = [
        atMost('least squares', medianError(results, example), bar, published),
        reported('Kohn–Vogelius', medianError(others, example), published),
      ];
      if (name !== '4.3(i)') return rows;
      const isWarned = ({ warnings }) => warnings.some(({ code }) => code === 'UNDETERMINED');
      const excessErrors = results.map((result) => Math.abs(result.patches[1].excess.value / 0.6 - 1));
      return [
        ...rows,
        atLeast('seeds that warn', results.filter(isWarned).length, 10),
        atMost('error of the excess', median(excessErrors), 0.05),
      ];
    },
  })),
  {
    name: 'the Gmsh bracket, three patterns, 0.2 %',
    quick: true,
    async run() {
      const example = await bracketExample();
      const errorOf = (options, fields) =>
        medianError(
          range(5).map((seed) => recoverRobinPatches({ ...example.problemOf(seed), ...fields }, options)),
          example,
        );
      return [
        atMost('least squares', errorOf({}), 0.01),
        atMost('Kohn–Vogelius', errorOf({ misfit: 'kohn-vogelius' }), 0.01),
        atMost('unknown breakpoints', errorOf({}, example.guess), 0.17),
      ];
    },
  },
  {
    name: 'coverage of 95 % error bars, 200 seeds',
    async run() {
      const [step, bracket] = [patchExample(STEP), await bracketExample()];
      const mesh = square(20);
      const onSquare = (seed) => ({ ...step.problemOf(1e-2, seed), mesh });
      const unstated = ({ value, ...body }) => ({ ...body, value: { ...value, noise: undefined } });
      return [
        ['4.1(i)', step, onSquare],
        ['4.1(i), Kohn–Vogelius', step, onSquare, PAPER],
        ['the bracket', bracket, bracket.problemOf],
        ['the bracket, noise not given', bracket, (seed) => unstated(bracket.problemOf(seed))],
        [
          'the bracket, unknown breakpoints',
          bracket,
          (seed) => ({ ...bracket.problemOf(seed), ...bracket.guess }),
        ],
      ].map(([label, { truth }, problemOf, options]) => {
        const results = range(200).map((seed) => recoverRobinPatches(problemOf(seed), options));
        return within(label, coverageOf(results, truth), 0.95, 0.03);
      });
    },
  },
  {
    name: 'from 0, read at time 1',
    quick: true,
    run() {
      const { coefficient, ...body } = COLD_START;
      const sensors = { value: { points: SENSORS, noise: 1e-3 } };
      const { readings } = simulateRobinPatches({ ...COLD_START, mesh: square(25), sensors });
      const problem = { ...body, ...readings, mesh: square(16) };
      const result = recoverRobinPatches(problem);
      const { gradient } = patchDerivativeErrors(
        { ...problem, start: [1.4, 0.8], breakpoints: [0.93], free: { breakpoints: true } },
        { misfit: 'kohn-vogelius', massWeight: 3, timeStep: 0.02 },
      );
      const errors = coefficient.map(
        (value, patch) => Math.abs(result.coefficient[patch] - value) / result.std[patch],
      );
      return [
        atMost('largest error, in standard errors', Math.max(...errors), 3),
        atMost('gradient against central differences, α = 3', gradient, 1e-6),
      ];
    },
  },
];
