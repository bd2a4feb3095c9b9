import { ellipse, recoverRobinProfile, simulateRobinProfile } from 'wellposed';
import { largest, medians, norm, range, rowsOf } from '../../support/numbers.js';
import { coefficientError, ellipseExample } from '../../support/robin-examples.js';
import { coverage } from '../../support/walls.js';
import { atLeast, atMost, reported } from '../rows.js';

const PAPER = { discretization: 'trapezoid', nodes: 400 };

function forwardError(discretization, nodes) {
  const u = ([x, y]) => Math.exp(x) * Math.cos(y);
  const coefficient = ([, y]) => 1 + y / 0.4;
  const flux = ([x, y], [nx, ny]) =>
    Math.exp(x) * (nx * Math.cos(y) - ny * Math.sin(y)) + coefficient([x, y]) * u([x, y]);
  const { wall } = simulateRobinProfile(
    {
      domain: ellipse({ semiAxes: [1, 0.2], tag: 'all' }),
      hidden: 'all',
      parts: { all: { flux } },
      coefficient,
    },
    { discretization, nodes },
  );
  return largest(rowsOf(wall.points).map((point, node) => wall.value.data[node] - u(point)));
}

/** The paper's weight is on plain differences of its 120 unknowns, and its misfit is not weighted. */
function comparedSolvers() {
  const { problemOf, truth } = ellipseExample(0.2, 'B');
  const problem = { ...problemOf(1e-3, 0, false), lower: -Infinity };
  const { positions } = recoverRobinProfile(problem, PAPER);
  const length = positions[119] + (positions[119] - positions[118]) / 2;
  const regularization = 1e-4 / 120 / length ** 2;
  const solve = (method, maxIterations) => {
    const result = recoverRobinProfile(problem, {
      ...PAPER,
      method,
      maxIterations,
      regularization,
      ends: 'zero',
    });
    const [values, places] = [
      [0, ...result.coefficient, 0],
      [0, ...positions, length],
    ];
    const roughness = values
      .slice(1)
      .reduce(
        (sum, value, index) => sum + (value - values[index]) ** 2 / (places[index + 1] - places[index]),
        0,
      );
    const misfit = norm(result.fitted.value.map((value, index) => value - problem.value.readings[index]));
    return { ...result, objective: misfit ** 2 + regularization * length ** 3 * roughness };
  };
  const [newton, exact, linear] = [
    solve('gauss-newton'),
    solve('exact-conjugate-gradient', 500),
    solve('conjugate-gradient', 3000),
  ];
  return [
    atMost('Gauss–Newton steps', newton.iterations, 10),
    reported('Gauss–Newton error', coefficientError(newton, truth)),
    atMost("CG1 by 500 steps, objective over Gauss–Newton's", exact.objective / newton.objective, 1.01),
    atMost("CG2 by 3000 steps, objective over Gauss–Newton's", linear.objective / newton.objective, 1.01),
  ];
}

function errorOf({ problemOf, truth }, delta, isNoiseKnown, options = PAPER, bounds = {}) {
  const solve = (seed) =>
    recoverRobinProfile({ ...problemOf(delta, seed, isNoiseKnown), ...bounds }, options);
  return medians((seed) => [coefficientError(solve(seed), truth)])[0];
}

/** Each case is [noise, the discrepancy rule's bar, the marginal likelihood's]. */
const recovery = (name, b, profile, cases) => ({
  name: `example ${name}, profile ${profile}, relative error`,
  quick: name === 5.2,
  run() {
    const example = ellipseExample(b, profile);
    return cases.flatMap(([delta, known, unknown]) => [
      atMost(`noise ${delta}, discrepancy`, errorOf(example, delta, true), known),
      atMost(`noise ${delta}, marginal likelihood`, errorOf(example, delta, false), unknown),
    ]);
  },
});

function coverageOf(b, profile) {
  const { problemOf, truth } = ellipseExample(b, profile);
  const shares = range(50).map((seed) => {
    const { points, coefficient, std } = recoverRobinProfile(problemOf(1e-3, seed));
    return coverage(coefficient, std, rowsOf(points).map(truth));
  });
  return atLeast(`b = ${b}, profile ${profile}`, shares.reduce((sum, share) => sum + share) / 50, 0.85);
}

export const experiments = [
  {
    name: 'coverage of 95 % error bars over 50 seeds',
    run: () => [coverageOf(0.2, 'A'), coverageOf(0.2, 'B'), coverageOf(0.5, 'B')],
  },
  {
    name: 'forward problem, largest error',
    quick: true,
    run: () => [
      atMost("the paper's weights, 100 nodes", forwardError('trapezoid', 100), 1e-5),
      atMost("the paper's weights, 400 nodes", forwardError('trapezoid', 400), 2e-7),
      atMost('spectral weights, 100 nodes', forwardError('spectral', 100), 1e-11),
    ],
  },
  { name: 'example 5.1', run: comparedSolvers },
  recovery(5.2, 0.2, 'A', [[1e-3, 0.02, 0.06]]),
  recovery(5.2, 0.2, 'B', [[1e-3, 0.18, 0.11]]),
  {
    name: 'example 5.2, quadratic programme, relative error',
    run: () =>
      Object.entries({ A: 0.06, B: 0.13 }).map(([profile, bar]) => {
        const options = { ...PAPER, method: 'quadratic-program' };
        return atMost(
          `profile ${profile}`,
          errorOf(ellipseExample(0.2, profile), 1e-3, true, options, { upper: 1.2 }),
          bar,
        );
      }),
  },
  recovery(5.3, 0.1, 'A', [
    [1e-2, 0.08, 0.08],
    [1e-3, 0.015, 0.05],
    [1e-4, 0.004, 0.035],
  ]),
  recovery(5.3, 0.1, 'B', [
    [1e-2, 0.26, 0.14],
    [1e-3, 0.09, 0.085],
    [1e-4, 0.06, 0.065],
  ]),
  recovery(5.4, 0.5, 'A', [[1e-3, 0.08, 0.08]]),
  recovery(5.4, 0.5, 'B', [[1e-3, 0.48, 0.38]]),
];
