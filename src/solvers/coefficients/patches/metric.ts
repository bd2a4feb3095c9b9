// How the gap between readings and predictions becomes a residual R·gap, whose norm is the misfit.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { scaleColumns } from '../../../numerics/regularize/scaling.js';
import { multiplyEntries } from '../../../numerics/vector.js';
import type { Span } from './wall.js';

/** Vectors are the rows of contiguous matrices, which a method may overwrite. R may depend on the coefficient. */
export interface Metric {
  /** Of a residual. */
  readonly length: number;
  /** Returns false if the coefficient is impossible. */
  measure(spans: readonly Span[], gap: CoreArray, out: CoreArray): boolean;
  /** From the derivatives of the predictions along some changes to those of minus the last residual. */
  differentiate(scope: Scope, changes: readonly Span[], slopes: CoreMatrix): CoreMatrix;
  /** Rᵀ, for the last coefficient. */
  adjoint(scope: Scope, vectors: CoreMatrix): CoreMatrix;
}

export const leastSquares = (weights: CoreArray): Metric => ({
  length: weights.length,
  measure(_, gap, out) {
    multiplyEntries(out, gap, weights);
    return true;
  },
  differentiate: (_, __, slopes) => scaleColumns(slopes, weights),
  adjoint: (_, vectors) => scaleColumns(vectors, weights),
});
