import { recoverConductivity, refineMesh, simulateConductivity } from 'wellposed';
import { conductivityDerivativeErrors } from '../../support/conductivity-derivatives.js';
import {
  asTensor,
  conductivityExample,
  DRIVES,
  square,
  tensorError,
} from '../../support/conductivity-examples.js';
import { centroidOf, HOLE, readBracket, trianglesOf } from '../../support/meshes.js';
import { median, randomVector, range } from '../../support/numbers.js';
import { atLeast, atMost, reported } from '../rows.js';

/** The example, its penalty, the published errors at no noise, 1 %, 5 % and 10 %, and the bars at none and 5 %. All are × 1e-3. */
const ADDED_PENALTIES = [
  [1, 'gradient', [0.35, 1.5, 4.2, 8.5], [0.35, 4.2]],
  [2, 'gradient', [1.5, 3.6, 8.5, 12.4], [2, 10]],
  [3, 'gradient', [2.7, 4.5, 12.6, 19.6], [7.5, 17]],
  [4, 'gradient', [5.5, 11.1, 20.7, 32.5], [11, 17]],
  [5, 'gradient', [null, null, 9.5, null], [6, 19]],
  [6, 'gradient', [2.5, 4, 10, 15.1], [6, 19]],
  [7, 'total-variation', [49.7, 49.7, 50.3, 52.8], [35, 50.3]],
];
/** The published errors and the bars, at no noise and 5 %. */
const PAPER_PENALTY = [
  [1, [0.35, 4.2], [4, 25]],
  [4, [5.5, 20.7], [28, 62]],
  [7, [49.7, 50.3], [60, 125]],
];

const errorOf = (example, share, seed, options) =>
  1e3 * example.errorOf(recoverConductivity(example.problemOf(share, seed), options).tensor);
const medianError = (example, options) =>
  median(range(10).map((seed) => errorOf(example, 0.05, seed, options)));

/** The truth only scores the rungs, after each. */
function bestRung(example, options) {
  const errors = new Map();
  const onProgress = ({ regularization, estimate }) =>
    void errors.set(regularization, example.errorOf(estimate()));
  recoverConductivity(example.problemOf(0), { ...options, regularization: 10 * 0.7 ** 35, onProgress });
  return 1e3 * Math.min(...errors.values());
}

/** Fibres that follow the bracket's bend. The readings come from a mesh twice as fine. */
async function bracketExample() {
  const mesh = await readBracket();
  const partsAt = (x, y) => [1 + (y - 1.5) ** 2 / 2, (-(x - 1.5) * (y - 1.5)) / 2, 1 + (x - 1.5) ** 2 / 2];
  const body = {
    parts: { [HOLE]: 'insulated' },
    elsewhere: { value: DRIVES.toSpliced(3, 1, ([x, y]) => x * x - y * y) },
  };
  const fine = refineMesh(mesh);
  const { flux } = simulateConductivity({
    ...body,
    mesh: fine,
    conductivity: asTensor(partsAt),
    sensors: { flux: { grid: { rows: 100, columns: 100, pixelSize: 0.02, center: [1, 1] } } },
  }).readings;
  const problemOf = (share, seed) => {
    const [x, y] = [flux.x, flux.y].map((exact, axis) => {
      const draws = randomVector(exact.data.length, 2 * seed + axis);
      return { ...exact, data: exact.data.map((own, index) => own * (1 + share * draws[index])) };
    });
    return { ...body, mesh, flux: { ...flux, x, y } };
  };
  return { problemOf, errorOf: (tensor) => tensorError(tensor, partsAt, trianglesOf(fine).map(centroidOf)) };
}

export const experiments = [
  ...ADDED_PENALTIES.map(([name, penalty, published, bars]) => ({
    name: `example ${name}, ${penalty}, error × 1000`,
    run() {
      const example = conductivityExample(name);
      return [
        atMost('exact data', errorOf(example, 0, 0, { penalty }), bars[0], published[0]),
        reported('1 %', errorOf(example, 0.01, 0, { penalty }), published[1]),
        atMost('5 %', medianError(example, { penalty }), bars[1], published[2]),
        reported('10 %', errorOf(example, 0.1, 0, { penalty }), published[3]),
      ];
    },
  })),
  ...PAPER_PENALTY.map(([name, published, bars]) => ({
    name: `example ${name}, the paper's penalty, error × 1000`,
    run() {
      const [example, options] = [conductivityExample(name, true), { penalty: 'l2' }];
      return [
        atMost('exact data, best of 36 rungs', bestRung(example, options), bars[0], published[0]),
        reported('exact data, the rung that it chooses', errorOf(example, 0, 0, options)),
        atMost('5 %, discrepancy', medianError(example, options), bars[1], published[1]),
        reported(
          "5 %, the paper's Newton method",
          errorOf(example, 0.05, 0, { ...options, method: 'newton' }),
        ),
      ];
    },
  })),
  {
    name: 'a bracket with an insulated hole, from Gmsh, error × 1000',
    async run() {
      const example = await bracketExample();
      return [atMost('exact data', errorOf(example, 0, 0), 11), atMost('5 %', medianError(example), 19)];
    },
  },
  {
    name: 'example 4, 5 %',
    quick: true,
    run() {
      const problem = conductivityExample(4).problemOf(0.05);
      const { least, greatest } = recoverConductivity(
        { ...problem, lower: 1.2, upper: 2.8 },
        { maxIterations: 4 },
      ).eigenvalues;
      return [
        atMost(
          'gradient against central differences',
          conductivityDerivativeErrors({ ...problem, mesh: square(6) }).gradient,
          1e-6,
        ),
        atLeast('least eigenvalue, with bounds that bind', Math.min(...least), 1.2),
        atMost('greatest eigenvalue', Math.max(...greatest), 2.8),
      ];
    },
  },
];
