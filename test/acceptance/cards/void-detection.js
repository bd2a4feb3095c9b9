import { findVoids } from 'wellposed';
import { medians, range } from '../../support/numbers.js';
import { areaError, voidExamples, voidProblems, wallCoverage } from '../../support/void-examples.js';
import { atLeast, atMost, reported, within } from '../rows.js';

const PATTERNS = [(_, t) => Math.cos(t), (_, t) => Math.sin(t)];
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function errorsOf(example) {
  const problemOf = voidProblems(example);
  const errorOf = (noise, voids, options) =>
    medians(
      (seed) => [areaError(findVoids({ ...problemOf(noise, seed), voids }, options), example.voids)],
      noise > 0 ? 10 : 1,
    )[0];
  return { problemOf, errorOf };
}

/** The bars are those of the paper's functional, exact and noisy, and then of the default method. */
function experimentsOf(name, firstSlope, [paperExact, paperNoisy, exact, noisy]) {
  const example = voidExamples[name];
  const { starts, noise, nodes, radius } = example;
  const paper = (regularization) => ({
    method: 'radii',
    penalty: 'open-shape',
    lengthUnit: 1,
    nodes,
    regularization,
  });
  return [
    {
      name: `example ${name}, exact data, area error in %`,
      quick: name === 1 || name === 4,
      run() {
        const { problemOf, errorOf } = errorsOf(example);
        return [
          within('the flux at angle 0', problemOf().normalDerivative.readings[0][0], firstSlope, 1e-4),
          atMost("the paper's functional", errorOf(0, starts, paper(1e-6)), paperExact),
          atMost('default method', errorOf(0, starts), exact),
          atMost('default method, no start, type or count', errorOf(0), exact),
        ];
      },
    },
    {
      name: `example ${name}, ${100 * noise} % noise, area error in %`,
      run() {
        const { errorOf } = errorsOf(example);
        return [
          atMost(
            "the paper's functional",
            errorOf(noise, starts, paper(radius === 1 ? 1e-2 : 1e-4)),
            paperNoisy,
          ),
          atMost('default method', errorOf(noise, starts), noisy),
          atMost('default method, no start, type or count', errorOf(noise), noisy),
        ];
      },
    },
  ];
}

/** The docs say that one pattern does not give honest error bars for a cavity, so those rows have no bar. */
function coverageOf(name, drives) {
  const example = { ...voidExamples[name], ...(drives && { drives }) };
  const problemOf = voidProblems(example);
  const shares = range(50).map((seed) =>
    mean(
      findVoids({ ...problemOf(example.noise, seed), voids: example.starts }).voids.map((found) =>
        wallCoverage(found, example.voids),
      ),
    ),
  );
  const label = `example ${name}, ${drives ? 'two patterns' : 'one pattern'}`;
  return drives || name === 1 || name > 4
    ? atLeast(label, mean(shares), 0.85)
    : reported(label, mean(shares));
}

export const experiments = [
  ...experimentsOf(1, 3, [0.5, 11, 0.2, 3]),
  ...experimentsOf(2, -0.26884, [11, 17, 2, 16]),
  ...experimentsOf(3, -0.40031, [16, 30, 5, 35]),
  ...experimentsOf(4, -0.10915, [9, 17, 5, 18]),
  ...experimentsOf(5, -0.02823, [8, 19, 16, 20]),
  ...experimentsOf(6, 0.0946, [11, 27, 9, 34]),
  {
    name: 'two patterns, area error in %',
    quick: true,
    run: () =>
      [
        [3, 10],
        [4, 4],
      ].map(([name, bar]) => {
        const example = { ...voidExamples[name], drives: PATTERNS };
        return atMost(`example ${name}`, errorsOf(example).errorOf(example.noise, example.starts), bar);
      }),
  },
  {
    name: 'coverage of 95 % error bars over 50 seeds',
    run: () => [
      ...range(6, 1, 1).map((name) => coverageOf(name)),
      ...[2, 3, 4].map((name) => coverageOf(name, PATTERNS)),
    ],
  },
];
