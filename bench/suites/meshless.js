// The meshless inverse solvers on their cards' examples, against the cards' NumPy times.
import {
  findBiharmonicBoundary,
  findVoids,
  prepareLaplaceCauchy,
  solveHelmholtzCauchy,
  solveLaplaceCauchy,
} from 'wellposed';
import { asSeries, cornerExamples, cornerProblems } from '../../test/support/corner-examples.js';
import { laplaceExamples, laplaceProblem } from '../../test/support/laplace-examples.js';
import { paperSources, plateExamples, plateProblem } from '../../test/support/plate-examples.js';
import { voidExamples, voidProblems } from '../../test/support/void-examples.js';
import { onCurve, polar } from '../../test/support/walls.js';
import { timedSolve } from '../solves.js';

const maxMemory = 64e6;

const timed = (label, numpyMs, make) => timedSolve(label, make, numpyMs, numpyMs && numpyMs / 2);

const laplace = (name, noise, options) => () => {
  const problem = laplaceProblem(laplaceExamples[name], noise);
  return () => solveLaplaceCauchy(problem, { ...options, maxMemory });
};

const corner = (example, options) => () => {
  const problem = cornerProblems(example)(1);
  return () => solveHelmholtzCauchy(problem, { ...options, maxMemory });
};

const plate =
  (options, count = 31) =>
  () => {
    const { problem } = plateProblem({ ...plateExamples[1], count }, [1]);
    return () => findBiharmonicBoundary(problem, { ...options, maxMemory });
  };

const voids = (name, hasStarts, options) => () => {
  const example = voidExamples[name];
  const problem = { ...voidProblems(example)(example.noise), voids: hasStarts ? example.starts : undefined };
  return () => findVoids(problem, { ...options, maxMemory });
};

const alternating = { method: 'alternating', sources: laplaceExamples[1].sources };

export const cases = [
  timed('Laplace, 1000 alternating iterations', 80, laplace(1, [1, 0], { ...alternating, floor: 1e-6 })),
  timed('Laplace, the same at each of three floors', 240, laplace(1, [1, 0], alternating)),
  timed('Laplace, default method', null, laplace('pole', [1, 1])),
  timed('Laplace, default method, prepared', null, () => {
    const { value, normalDerivative, ...space } = laplaceProblem(laplaceExamples.pole, [1, 1]);
    const [sensors, others] = [value, normalDerivative].map(({ points, noise }) => ({ points, noise }));
    const { solve } = prepareLaplaceCauchy(
      { ...space, value: sensors, normalDerivative: others },
      { maxMemory },
    );
    return () => solve({ value: value.readings, normalDerivative: normalDerivative.readings });
  }),
  timed('Laplace, default method, ten times the sensors', null, () => {
    const problem = laplaceProblem(
      { ...laplaceExamples.pole, known: onCurve(polar(1), 0, 1.5 * Math.PI, 600) },
      [1, 1],
    );
    return () => solveLaplaceCauchy(problem, { maxMemory });
  }),
  timed('Helmholtz, default method', null, corner(asSeries(cornerExamples[2]))),
  timed(
    'Helmholtz, side conditions',
    null,
    corner(cornerExamples[2], { method: 'side-conditions', sources: cornerExamples[2].sources }),
  ),
  timed('biharmonic boundary, default method', null, plate()),
  timed('biharmonic boundary, ten times the sensors and lines', null, plate({}, 310)),
  timed(
    'biharmonic boundary, joint',
    null,
    plate({ method: 'joint', sources: paperSources, regularization: 1e-3 }),
  ),
  timed('a void, the whole path of weights', 200, voids(4, true)),
  timed('two voids, with their count, types and starts', null, voids(6, false)),
];
