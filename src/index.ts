/**
 * The solvers, with their geometry and meshes.
 * @module wellposed
 */
export { type ErrorCode, type Warning, WellposedError } from './common/errors.js';
export type * from './common/shapes.js';
export type {
  HistoryEntry,
  Progress,
  Regularization,
  SolverOptions,
  SolverResult,
  StopReason,
} from './common/solver.js';
export type * from './discretization/bem/types.js';
export { cylinder, revolve, sphere, spheroid, torus } from './discretization/geometry/bodies.js';
export {
  arc,
  circle,
  ellipse,
  parametricCurve,
  type ParametricOptions,
  path,
  polygon,
  polyline,
  spline,
  type ThroughPoints,
} from './discretization/geometry/curves.js';
export { evaluate } from './discretization/evaluate.js';
export type { MeshEvaluation } from './discretization/fem/field.js';
export type * from './discretization/fem/types.js';
export type * from './discretization/geometry/types.js';
export * from './discretization/mesh/index.js';
export { type BoundaryPoints, boundaryPoints } from './discretization/mfs/boundary-points.js';
export type * from './discretization/mfs/condition-types.js';
export type { EvaluateOptions, Evaluation, PolarGrid } from './discretization/mfs/evaluate.js';
export { type FarField, farField } from './discretization/mfs/far-field.js';
export type { Field } from './discretization/mfs/field.js';
export type { SourceOptions } from './discretization/mfs/source-options.js';
export type {
  FanGeometry,
  Geometry,
  Grid,
  ParallelGeometry,
  RayGeometry,
} from './discretization/rays/geometry.js';
export {
  type PhantomEllipse,
  phantomImage,
  type PhantomImageOptions,
  phantomSinogram,
  type PhantomSinogramOptions,
  sheppLogan,
} from './discretization/rays/phantom.js';
export type { ForwardOperator, ProjectorInput } from './discretization/rays/operator-input.js';
export { createProjector, type Projector, type ProjectorOptions } from './discretization/rays/projector.js';
export type * from './discretization/sensors/electrode-types.js';
export type * from './discretization/sensors/types.js';
export { type Formula, formula } from './numerics/formula.js';
export { psnr, type QualityOptions, relativeError, ssim } from './numerics/image-quality.js';
export type { ArrayOperator } from './numerics/operator.js';
export { expectationPropagation, simulateCounts } from './solvers/bayes/expectation-propagation.js';
export { layeredGaussian, sampleLayeredPrior } from './solvers/bayes/layered-gaussian.js';
export type * from './solvers/bayes/layered/types.js';
export type * from './solvers/bayes/posterior/types.js';
export type * from './solvers/bayes/propagation/types.js';
export {
  prepareVariationalBayes,
  simulateHiddenWall,
  variationalBayes,
} from './solvers/bayes/variational-bayes.js';
export type * from './solvers/bayes/variational/types.js';
export {
  prepareHelmholtzCauchy,
  simulateHelmholtzCauchy,
  solveHelmholtzCauchy,
} from './solvers/cauchy/helmholtz.js';
export { prepareLaplaceCauchy, simulateLaplaceCauchy, solveLaplaceCauchy } from './solvers/cauchy/laplace.js';
export type * from './solvers/cauchy/types.js';
export { recoverConductivity, simulateConductivity } from './solvers/coefficients/conductivity.js';
export type * from './solvers/coefficients/conductivity/types.js';
export { imageFromElectrodes, prepareElectrodeImage } from './solvers/coefficients/electrode-image.js';
export { simulateElectrodes } from './solvers/coefficients/electrodes/simulate.js';
export type * from './solvers/coefficients/electrodes/types.js';
export type * from './solvers/coefficients/patches/types.js';
export {
  fractionalDerivative,
  recoverReactionRate,
  simulateReactionRate,
  streamReactionRate,
} from './solvers/coefficients/reaction-rate.js';
export type * from './solvers/coefficients/reaction/types.js';
export { recoverRobinPatches, simulateRobinPatches } from './solvers/coefficients/robin-patches.js';
export type * from './solvers/coefficients/robin/types.js';
export {
  prepareRobinGraded,
  recoverRobinGraded,
  simulateRobinGraded,
} from './solvers/coefficients/robin-graded.js';
export {
  prepareRobinProfile,
  recoverRobinProfile,
  simulateRobinProfile,
} from './solvers/coefficients/robin-profile.js';
export {
  type BiharmonicLoad,
  type BiharmonicProblem,
  type BiharmonicOptions,
  prepareBiharmonic,
  solveBiharmonic,
} from './solvers/forward/biharmonic.js';
export {
  type ElasticMaterial,
  type ElasticityProblem,
  type ElasticityOptions,
  prepareAxisymmetricElasticity,
  solveAxisymmetricElasticity,
} from './solvers/forward/elasticity.js';
export type { Incident, PointSource } from './solvers/forward/emitters.js';
export {
  type ExteriorLoad,
  type ExteriorHelmholtzProblem,
  type HolographyProblem,
  type ExteriorHelmholtzOptions,
  prepareExteriorHelmholtz,
  solveExteriorHelmholtz,
} from './solvers/forward/exterior-helmholtz.js';
export {
  type InteriorLoad,
  type InteriorHelmholtzProblem,
  type MeasuredInteriorProblem,
  type InteriorHelmholtzOptions,
  prepareInteriorHelmholtz,
  solveInteriorHelmholtz,
} from './solvers/forward/interior-helmholtz.js';
export {
  type PotentialProblem,
  type MeasuredPotentialProblem,
  type PotentialOptions,
  type PotentialResult,
  prepareAxisymmetricPotential,
  solveAxisymmetricPotential,
} from './solvers/forward/potential.js';
export {
  type BiharmonicSimulation,
  type SimulatedBiharmonic,
  simulateBiharmonicBoundary,
} from './solvers/forward/simulate-biharmonic.js';
export {
  type VoidSimulation,
  type VoidSimulationOptions,
  type SimulatedVoids,
  simulateVoids,
} from './solvers/forward/simulate-voids.js';
export type * from './solvers/forward/types.js';
export { findBiharmonicBoundary, prepareBiharmonicBoundary } from './solvers/shapes/biharmonic-boundary.js';
export type * from './solvers/shapes/biharmonic/types.js';
export type * from './solvers/shapes/corrosion/types.js';
export { findPolygonalBoundary, simulatePolygonalBoundary } from './solvers/shapes/polygonal-boundary.js';
export type * from './solvers/shapes/voids/types.js';
export { findVoids } from './solvers/shapes/voids.js';
export { findWallLoss, prepareWallLoss, simulateWallLoss } from './solvers/shapes/wall-loss.js';
export { reconstruct, reconstructStack } from './solvers/tomography/reconstruct.js';
export type * from './solvers/tomography/types.js';
export { solveProblem } from './solvers/catalogue.js';
export type {
  OptionsOf,
  ProblemFile,
  ProblemOf,
  ResultFile,
  ResultOf,
  SolverName,
} from './solvers/problem-types.js';
