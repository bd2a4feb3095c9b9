/**
 * Regularisation and fitting, for an inverse problem of your own.
 * @module wellposed/regularize
 */
export { brentMinimum, type BrentOptions, type BrentResult, brentRoot } from '../optimize/brent.js';
export type { Fit, FitOptions } from '../optimize/fit-types.js';
export {
  gaussNewton,
  type GaussNewtonEntry,
  type GaussNewtonOptions,
  type RegularizedFit,
} from '../optimize/gauss-newton.js';
export {
  type IteratedFit,
  type IteratedLinearProblem,
  landweber,
  nuMethod,
  type NuMethodOptions,
} from '../optimize/landweber.js';
export {
  type BoundedFit,
  type BoundedProblem,
  levenbergMarquardt,
  type LevenbergMarquardtOptions,
} from '../optimize/levenberg-marquardt.js';
export {
  lbfgs,
  type LbfgsOptions,
  type MinimizationEntry,
  type MinimizationOptions,
  type MinimizationProblem,
  type Minimum,
  nonlinearCg,
  type NonlinearCgOptions,
} from '../optimize/minimize.js';
export type { NonlinearProblem } from '../optimize/model.js';
export { type HybridEntry, hybridLsqr, type HybridOptions } from './hybrid-lsqr.js';
export { prepareInversion, tikhonov, truncatedSvd } from './linear.js';
export type * from './types.js';
