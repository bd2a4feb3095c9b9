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
export { createProjector, type ProjectorOptions } from './discretization/rays/projector.js';
export type * from './discretization/sensors/types.js';
export { psnr, type QualityOptions, relativeError, ssim } from './numerics/image-quality.js';
export type { ArrayOperator } from './numerics/operator.js';
export type * from './solvers/bayes/posterior/types.js';
export * from './solvers/cauchy/helmholtz.js';
export * from './solvers/cauchy/laplace.js';
export type * from './solvers/cauchy/types.js';
export * from './solvers/coefficients/conductivity.js';
export type * from './solvers/coefficients/conductivity/types.js';
export type * from './solvers/coefficients/robin/types.js';
export * from './solvers/coefficients/robin-graded.js';
export * from './solvers/coefficients/robin-profile.js';
export * from './solvers/forward/biharmonic.js';
export * from './solvers/forward/elasticity.js';
export type { Incident, PointSource } from './solvers/forward/emitters.js';
export * from './solvers/forward/exterior-helmholtz.js';
export * from './solvers/forward/interior-helmholtz.js';
export * from './solvers/forward/potential.js';
export * from './solvers/forward/simulate-biharmonic.js';
export * from './solvers/forward/simulate-voids.js';
export type * from './solvers/forward/types.js';
export * from './solvers/shapes/biharmonic-boundary.js';
export type * from './solvers/shapes/boundary-types.js';
export type * from './solvers/shapes/corrosion/types.js';
export * from './solvers/shapes/polygonal-boundary.js';
export type * from './solvers/shapes/void-types.js';
export { findVoids } from './solvers/shapes/voids.js';
export * from './solvers/shapes/wall-loss.js';
export { reconstruct, reconstructStack } from './solvers/tomography/reconstruct.js';
export type * from './solvers/tomography/types.js';
