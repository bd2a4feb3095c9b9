import { withScope } from '../../../../bindings/scope.js';
import { WellposedError } from '../../../common/errors.js';
import { type CoreMatrix, diagonalProduct } from './matrix.js';
import { solveTriangularInPlace, withProductWorkspace } from './products.js';

export function notPositiveDefinite(name: string, pivot: number, mend: string): WellposedError {
  return new WellposedError(
    'NOT_POSITIVE_DEFINITE',
    `${name} is not positive definite: its leading ${pivot + 1}×${pivot + 1} block has an eigenvalue that is negative, or zero within rounding; ${mend}`,
  );
}

/** A = L·Lᴴ. Every method works in place in the lower triangle, with no workspace that grows as the order squared. */
export class CoreCholesky {
  /** The entries above the diagonal of `lower` are never read. */
  constructor(readonly lower: CoreMatrix) {}

  /** Overwrites the lower triangle of A. Returns the index of the failing pivot if A is not positive definite. */
  static attempt(a: CoreMatrix): CoreCholesky | number {
    const pivot = withProductWorkspace((kernels, workspace) =>
      kernels.factorCholesky(a.pointer, a.stride, a.rows, a.field, workspace),
    );
    return pivot < 0 ? new CoreCholesky(a) : pivot;
  }

  /** The same, but throws NOT_POSITIVE_DEFINITE about the matrix called `name`. */
  static factor(a: CoreMatrix, name: string, mend = 'add a multiple of the identity'): CoreCholesky {
    const outcome = CoreCholesky.attempt(a);
    if (typeof outcome === 'number') throw notPositiveDefinite(name, outcome, mend);
    return outcome;
  }

  /** Overwrites B with A⁻¹·B. */
  solveInPlace(b: CoreMatrix): void {
    solveTriangularInPlace(this.lower, b, { triangle: 'lower' });
    solveTriangularInPlace(this.lower, b, { triangle: 'lower', form: 'adjoint' });
  }

  logDeterminant(): number {
    return 2 * diagonalProduct(this.lower.re).logModulus;
  }

  /** Overwrites the factor with the whole of A⁻¹, and returns that. */
  invertInPlace(): CoreMatrix {
    const { pointer, stride, rows, field } = this.lower;
    withProductWorkspace((kernels, workspace) =>
      kernels.invertCholesky(pointer, stride, rows, field, workspace),
    );
    return this.lower.mirrorLower();
  }

  /** Becomes the factor of A + sign·x·xᴴ for a column x. Returns −1, or the failing pivot; the factor is then spoilt. */
  update(x: CoreMatrix, sign: 1 | -1): number {
    const { pointer, stride, rows, field } = this.lower;
    return withScope((scope) => {
      const column = x.clone(scope);
      return scope.kernels.updateCholesky(
        pointer,
        stride,
        rows,
        column.pointer,
        column.stride,
        sign,
        field,
        scope.workspace(32 * rows),
      );
    });
  }
}
