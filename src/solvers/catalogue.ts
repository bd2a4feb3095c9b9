// Every solver as a task, for problems that name theirs.
import { finish, type Task } from '../common/driver.js';
import { withFormulas } from '../numerics/formula.js';
import { expectationPropagationTask } from './bayes/expectation-propagation.js';
import { layeredGaussianTask } from './bayes/layered-gaussian.js';
import { variationalBayesTask } from './bayes/variational-bayes.js';
import { helmholtzCauchyTask } from './cauchy/helmholtz.js';
import { laplaceCauchyTask } from './cauchy/laplace.js';
import { conductivityTask } from './coefficients/conductivity.js';
import { electrodeImageTask } from './coefficients/electrode-image.js';
import { reactionRateTask } from './coefficients/reaction-rate.js';
import { robinGradedTask } from './coefficients/robin-graded.js';
import { robinPatchesTask } from './coefficients/robin-patches.js';
import { robinProfileTask } from './coefficients/robin-profile.js';
import { biharmonicTask } from './forward/biharmonic.js';
import { elasticityTask } from './forward/elasticity.js';
import { exteriorHelmholtzTask } from './forward/exterior-helmholtz.js';
import { interiorHelmholtzTask } from './forward/interior-helmholtz.js';
import { potentialTask } from './forward/potential.js';
import { biharmonicBoundaryTask } from './shapes/biharmonic-boundary.js';
import { polygonalBoundaryTask } from './shapes/polygonal-boundary.js';
import { voidsTask } from './shapes/voids.js';
import { wallLossTask } from './shapes/wall-loss.js';
import { reconstructTask, stackTask } from './tomography/reconstruct.js';
import { checkProblemFile, FILE_VERSION } from './names.js';
import type { ProblemFile, ResultFile, SolverName } from './problem-types.js';

const TASKS: Record<SolverName, (problem: never, options: never) => Task<unknown>> = {
  reconstruct: reconstructTask,
  reconstructStack: stackTask,
  variationalBayes: variationalBayesTask,
  expectationPropagation: expectationPropagationTask,
  layeredGaussian: layeredGaussianTask,
  recoverRobinProfile: robinProfileTask,
  recoverRobinGraded: robinGradedTask,
  recoverRobinPatches: robinPatchesTask,
  recoverConductivity: conductivityTask,
  recoverReactionRate: reactionRateTask,
  imageFromElectrodes: electrodeImageTask,
  findWallLoss: wallLossTask,
  findPolygonalBoundary: polygonalBoundaryTask,
  findBiharmonicBoundary: biharmonicBoundaryTask,
  findVoids: voidsTask,
  solveLaplaceCauchy: laplaceCauchyTask,
  solveHelmholtzCauchy: helmholtzCauchyTask,
  solveAxisymmetricPotential: potentialTask,
  solveAxisymmetricElasticity: elasticityTask,
  solveExteriorHelmholtz: exteriorHelmholtzTask,
  solveInteriorHelmholtz: interiorHelmholtzTask,
  solveBiharmonic: biharmonicTask,
};

export const taskOf = (solver: SolverName, problem: unknown, options: unknown = {}): Task<unknown> =>
  TASKS[solver](withFormulas('problem', problem) as never, withFormulas('options', options) as never);

/** Runs the solver that a problem names. It brings every solver into a bundle. */
export function solveProblem<Name extends SolverName>(file: ProblemFile<Name>): ResultFile<Name> {
  const { solver, problem, options } = checkProblemFile(file as ProblemFile);
  return {
    version: FILE_VERSION,
    solver,
    result: finish(taskOf(solver, problem, options)),
  } as ResultFile<Name>;
}
