// What a Tikhonov fit believes beforehand: a centre, a measure of the distance from it, and perhaps bounds.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { CoreCholesky } from '../linalg/core/cholesky.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { product, solveTriangularInPlace } from '../linalg/core/products.js';
import type { OperatorSource } from '../operator.js';
import type { Bounds } from '../optimize/bounds.js';
import { safeNorm } from '../vector.js';
import { type PenaltyBasis, penaltyBasis } from './decomposition.js';

/** The norm ‖Cx‖ of a positive definite matrix CᵀC. */
export class Metric {
  /** Cᵀ */
  readonly lower: CoreMatrix;
  /** C⁻¹ */
  readonly basis: PenaltyBasis;

  /** Overwrites the matrix, of which it reads the lower triangle. */
  constructor(scope: Scope, gram: CoreMatrix) {
    this.lower = CoreCholesky.factor(gram, 'the metric').lower.clear(1);
    const columns = CoreMatrix.identity(scope, gram.rows, gram.rows);
    solveTriangularInPlace(this.lower, columns, { triangle: 'lower', form: 'adjoint' });
    this.basis = { columns, rank: gram.rows };
  }

  /** C·X */
  toStandard(scope: Scope, x: CoreMatrix): CoreMatrix {
    return product(scope, this.lower, x, 'adjoint');
  }

  sizeOf(x: CoreArray): number {
    return withScope((scope) =>
      safeNorm(scope.over(this.toStandard(scope, CoreMatrix.over(x)).pointer, x.length)),
    );
  }
}

export interface Prior {
  center: CoreArray;
  /** Absent for the plain norm. */
  basis?: PenaltyBasis;
  sizeOf(offset: CoreArray): number;
  /** Set if the penalty leaves no direction free. */
  metric?: Metric;
  /** They need a metric. */
  bounds?: Bounds;
}

export function metricPrior(metric: Metric, center: CoreArray, bounds?: Bounds): Prior {
  return { center, basis: metric.basis, sizeOf: (offset) => metric.sizeOf(offset), metric, bounds };
}

/** With the penalty ‖L(x − center)‖², for any L; by default the identity. */
export function penaltyPrior(scope: Scope, penalty: OperatorSource | undefined, center: CoreArray): Prior {
  if (!penalty) return { center, sizeOf: safeNorm };
  const basis = penaltyBasis(scope, penalty, false);
  const [roughness, rough] = [penalty.open(scope), scope.uninitialized(penalty.rows)];
  const sizeOf = (offset: CoreArray): number => {
    roughness.apply(offset, rough);
    return safeNorm(rough);
  };
  return { center, basis, sizeOf };
}
