import { findWallLoss } from 'wellposed';
import {
  dish,
  halfPipeExample,
  levelLineExample,
  notch,
  stripExample,
} from '../../support/corrosion-examples.js';
import { medians, range, rowsOf } from '../../support/numbers.js';
import { wallLossJacobianError } from '../../support/wall-derivatives.js';
import { coverage } from '../../support/walls.js';
import { atLeast, atMost, reported } from '../rows.js';

const { PI } = Math;
const PAPER = { method: 'linearized', knots: 20 };

const errorsOf = (example, delta, options) =>
  medians((seed) => example.errorsOf(findWallLoss(example.problemOf(delta, seed), options)));

/** The bars and the published figures are in H¹ and in L². */
const recovery = (name, exampleOf, delta, bars, published = []) => ({
  name: `example ${name}, noise ${delta}`,
  quick: name.includes('0.99)'),
  run() {
    const example = exampleOf();
    const [paper, preferred] = [PAPER, {}].map((options) => errorsOf(example, delta, options));
    return [
      atMost('H¹ error', paper[0], bars[0], published[0]),
      atMost('L² error', paper[1], bars[1], published[1]),
      reported('L² error of the default method', preferred[1]),
    ];
  },
});

function coverageOf(label, example, delta) {
  const shares = range(50).map((seed) => {
    const { points, displacement, std } = findWallLoss(example.problemOf(delta, seed));
    return coverage(
      displacement.slice(1, -1),
      std.slice(1, -1),
      rowsOf(points).slice(1, -1).map(example.displacement),
    );
  });
  return atLeast(label, shares.reduce((sum, share) => sum + share) / 50, 0.85);
}

export const experiments = [
  {
    name: 'coverage of 95 % error bars over 50 seeds',
    run: () => [
      coverageOf('a notch', stripExample(10, notch), 1e-5),
      coverageOf('a dish', stripExample(10, dish(30 * PI)), 1e-5),
      coverageOf('a half pipe', halfPipeExample(0.9), 1e-4),
    ],
  },
  {
    name: 'example 4',
    quick: true,
    run: () => [
      atMost(
        'derivative against central differences',
        wallLossJacobianError(halfPipeExample(0.99).problemOf(1e-5, 0), 0),
        1e-3,
      ),
    ],
  },
  recovery('1 (γ = 0.9999)', () => levelLineExample(0.9999), 1e-8, [0.0023, 9.1e-5], [0.0012, 9.1e-5]),
  recovery('1 (γ = 0.999)', () => levelLineExample(0.999), 1e-6, [0.012, 6.5e-4], [0.008, 6.1e-4]),
  recovery('1 (γ = 0.99)', () => levelLineExample(0.99), 1e-5, [0.058, 4.8e-3], [0.0438, 3.8e-3]),
  recovery('1 (γ = 0.95)', () => levelLineExample(0.95), 1e-4, [0.19, 0.034], [0.148, 0.031]),
  recovery('2 (γ = 1)', () => stripExample(1, notch), 1e-7, [0.005, 3.6e-4], [0.0031, 3.6e-4]),
  recovery('2 (γ = 10)', () => stripExample(10, notch), 1e-7, [0.005, 4e-4], [0.003, 2.6e-4]),
  recovery('3 (h = 30π, γ = 1)', () => stripExample(1, dish(30 * PI)), 1e-5, [0.016, 7e-3], [0.0079, 3.4e-3]),
  recovery(
    '3 (h = 30π, γ = 10)',
    () => stripExample(10, dish(30 * PI)),
    1e-5,
    [0.0032, 8e-4],
    [0.0016, 4.3e-4],
  ),
  recovery(
    '3 (h = 90π, γ = 1)',
    () => stripExample(1, dish(90 * PI)),
    1e-7,
    [0.0046, 1.7e-3],
    [0.0027, 1.3e-3],
  ),
  recovery(
    '3 (h = 90π, γ = 10)',
    () => stripExample(10, dish(90 * PI)),
    1e-7,
    [8e-4, 1.3e-4],
    [6.3e-4, 1.3e-4],
  ),
  recovery('4 (γ = 0.99)', () => halfPipeExample(0.99), 1e-5, [0.0065, 1e-3], [0.0057, 2.8e-3]),
  recovery('4 (γ = 0.9)', () => halfPipeExample(0.9), 1e-4, [0.071, 0.014], [0.071, 0.038]),
  recovery(
    '3 (h = 30π, γ = 1), two fluxes',
    () => stripExample(1, dish(30 * PI), { waves: [1, 2] }),
    1e-5,
    [0.0035, 1.1e-3],
  ),
  {
    name: 'a pit a quarter of the wall deep, L² error',
    quick: true,
    run() {
      const example = stripExample(2, (x) => -0.25 * Math.sin(x) ** 4);
      const passes = { knots: 20, regularization: 'balancing', ends: 'zero', maxIterations: 4 };
      return [
        reported('one linearisation', errorsOf(example, 1e-4, PAPER)[1]),
        atMost('four passes', errorsOf(example, 1e-4, passes)[1], 0.04),
        atMost('default method', errorsOf(example, 1e-4, {})[1], 0.04),
      ];
    },
  },
];
