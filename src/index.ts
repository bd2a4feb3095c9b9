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
export { psnr, type QualityOptions, relativeError, ssim } from './numerics/image-quality.js';
export type { ArrayOperator } from './numerics/operator.js';
export { reconstruct, reconstructStack } from './solvers/tomography/reconstruct.js';
export type * from './solvers/tomography/types.js';
