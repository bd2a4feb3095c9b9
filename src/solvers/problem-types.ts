// Problems and results that name their solver.
import type { expectationPropagation } from './bayes/expectation-propagation.js';
import type { layeredGaussian } from './bayes/layered-gaussian.js';
import type { variationalBayes } from './bayes/variational-bayes.js';
import type { solveHelmholtzCauchy } from './cauchy/helmholtz.js';
import type { solveLaplaceCauchy } from './cauchy/laplace.js';
import type { recoverConductivity } from './coefficients/conductivity.js';
import type { imageFromElectrodes } from './coefficients/electrode-image.js';
import type { recoverReactionRate } from './coefficients/reaction-rate.js';
import type { recoverRobinGraded } from './coefficients/robin-graded.js';
import type { recoverRobinPatches } from './coefficients/robin-patches.js';
import type { recoverRobinProfile } from './coefficients/robin-profile.js';
import type { solveBiharmonic } from './forward/biharmonic.js';
import type { solveAxisymmetricElasticity } from './forward/elasticity.js';
import type { solveExteriorHelmholtz } from './forward/exterior-helmholtz.js';
import type { solveInteriorHelmholtz } from './forward/interior-helmholtz.js';
import type { solveAxisymmetricPotential } from './forward/potential.js';
import type { findBiharmonicBoundary } from './shapes/biharmonic-boundary.js';
import type { findPolygonalBoundary } from './shapes/polygonal-boundary.js';
import type { findVoids } from './shapes/voids.js';
import type { findWallLoss } from './shapes/wall-loss.js';
import type { reconstruct, reconstructStack } from './tomography/reconstruct.js';

export interface Solvers {
  reconstruct: typeof reconstruct;
  reconstructStack: typeof reconstructStack;
  variationalBayes: typeof variationalBayes;
  expectationPropagation: typeof expectationPropagation;
  layeredGaussian: typeof layeredGaussian;
  recoverRobinProfile: typeof recoverRobinProfile;
  recoverRobinGraded: typeof recoverRobinGraded;
  recoverRobinPatches: typeof recoverRobinPatches;
  recoverConductivity: typeof recoverConductivity;
  recoverReactionRate: typeof recoverReactionRate;
  imageFromElectrodes: typeof imageFromElectrodes;
  findWallLoss: typeof findWallLoss;
  findPolygonalBoundary: typeof findPolygonalBoundary;
  findBiharmonicBoundary: typeof findBiharmonicBoundary;
  findVoids: typeof findVoids;
  solveLaplaceCauchy: typeof solveLaplaceCauchy;
  solveHelmholtzCauchy: typeof solveHelmholtzCauchy;
  solveAxisymmetricPotential: typeof solveAxisymmetricPotential;
  solveAxisymmetricElasticity: typeof solveAxisymmetricElasticity;
  solveExteriorHelmholtz: typeof solveExteriorHelmholtz;
  solveInteriorHelmholtz: typeof solveInteriorHelmholtz;
  solveBiharmonic: typeof solveBiharmonic;
}

export type SolverName = keyof Solvers;

/** The ways to call a solver, of which there are at most two. */
export type Calls<Name extends SolverName> = Solvers[Name] extends {
  (problem: infer FirstProblem, options: infer FirstOptions): infer FirstResult;
  (problem: infer Problem, options: infer Options): infer Result;
}
  ? [
      { problem: FirstProblem; options: FirstOptions; result: FirstResult },
      { problem: Problem; options: Options; result: Result },
    ]
  : never;

export type ProblemOf<Name extends SolverName> = Calls<Name>[number]['problem'];
export type OptionsOf<Name extends SolverName> = NonNullable<Calls<Name>[number]['options']>;
export type ResultOf<Name extends SolverName> = Calls<Name>[number]['result'];

export type ProblemFile<Name extends SolverName = SolverName> = {
  [Own in Name]: {
    $schema?: string;
    version: 1;
    solver: Own;
    problem: ProblemOf<Own>;
    options?: OptionsOf<Own>;
  };
}[Name];

export type ResultFile<Name extends SolverName = SolverName> = {
  [Own in Name]: { version: 1; solver: Own; result: ResultOf<Own> };
}[Name];
