import { recoverRobinGraded, simulateRobinGraded } from 'wellposed';
import { medians, relativeDistance } from '../../support/numbers.js';
import { coefficientError, gradedExample } from '../../support/robin-examples.js';
import { robinJacobianError } from '../../support/wall-derivatives.js';
import { atMost } from '../rows.js';

const METHODS = {
  'Levenberg–Marquardt, L²': { method: 'levenberg-marquardt', metric: 'l2' },
  'BFGS, L²': { method: 'bfgs', metric: 'l2' },
  'marginal likelihood': {},
  'Levenberg–Marquardt, H¹': { method: 'levenberg-marquardt' },
  'BFGS, H¹': { method: 'bfgs' },
};

function forwardError(name, refinement) {
  const { body, truth, points, exact, resolution } = gradedExample(name, refinement);
  const { readings } = simulateRobinGraded(
    { ...body, coefficient: truth, sensors: { value: { points } } },
    resolution,
  );
  return relativeDistance(readings.value.readings, exact);
}

/** The bars are in the order of the methods. */
const recovery = (name, share, bars) => ({
  name: `case ${name}, ${share ? `${100 * share} % noise` : 'exact data'}, relative error`,
  quick: share === 0,
  run() {
    const { problemOf, truth, resolution } = gradedExample(name);
    return bars.map((bar, index) => {
      const [label, options] = Object.entries(METHODS)[index];
      const errorOf = (seed) => [
        coefficientError(recoverRobinGraded(problemOf(share, seed), { ...resolution, ...options }), truth),
      ];
      return atMost(label, medians(errorOf, share ? 10 : 1)[0], bar);
    });
  },
});

function stepsOf(method) {
  const { problemOf, resolution } = gradedExample(2);
  return recoverRobinGraded(problemOf(0), { ...resolution, method, metric: 'l2' }).iterations;
}

export const experiments = [
  {
    name: 'forward problem, relative error',
    quick: true,
    run: () => [
      atMost('case 1', forwardError(1, 1), 2e-4),
      atMost('case 1, doubled', forwardError(1, 2), 3e-5),
      atMost('case 2', forwardError(2, 1), 1e-5),
      atMost('case 2, doubled', forwardError(2, 2), 2e-6),
    ],
  },
  {
    name: 'Jacobian against central differences',
    quick: true,
    run: () =>
      [1, 2].map((name) =>
        atMost(
          `case ${name}`,
          robinJacobianError(gradedExample(name).problemOf(0.01, 0), gradedExample(name).resolution),
          1e-6,
        ),
      ),
  },
  recovery(1, 0, [0.05, 0.05, 0.05]),
  recovery(1, 0.01, [0.14, 0.14, 0.1]),
  recovery(1, 0.03, [0.21, 0.21, 0.21]),
  recovery(1, 0.05, [0.23, 0.27, 0.21]),
  recovery(2, 0, [0.012, 0.025, 0.005]),
  recovery(2, 0.001, [0.13, 0.14, 0.06, 0.05, 0.05]),
  recovery(2, 0.01, [0.25, 0.25, 0.14]),
  recovery(2, 0.05, [0.28, 0.28, 0.28]),
  {
    name: 'case 2, exact data, steps',
    run: () => [
      atMost('Levenberg–Marquardt', stepsOf('levenberg-marquardt'), 30),
      atMost('BFGS', stepsOf('bfgs'), 150),
    ],
  },
];
