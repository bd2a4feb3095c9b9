import { kernels, type Scope, withScope } from '../../../../bindings/scope.js';
import type { Form } from './flags.js';
import { CoreMatrix, oneNorm } from './matrix.js';
import { solveTriangularInPlace } from './products.js';

const MAX_ESTIMATE_STEPS = 5;

/** P·A = L·U, with partial pivoting. */
export class CoreLu {
  constructor(
    /** L below its unit diagonal, and U. */
    readonly factors: CoreMatrix,
    /** Points to order + 1 integers: the row of A behind each row of L·U, then the sign of that permutation. */
    readonly permutation: number,
  ) {}

  /** Overwrites a square A. This succeeds for a singular matrix too: ask `lostPivot` before solving. */
  static factor(scope: Scope, a: CoreMatrix): CoreLu {
    return new CoreLu(a, scope.workspace(4 * (a.rows + 1))).refactor();
  }

  /** After a new matrix has been written to `factors`. */
  refactor(): this {
    const { pointer, stride, rows, field } = this.factors;
    withScope((scope) => {
      const workspace = scope.workspace(scope.kernels.luWorkspaceBytes(rows));
      scope.kernels.factorLu(pointer, stride, rows, this.permutation, field, workspace);
    });
    return this;
  }

  /** The first pivot that is zero, or drops abruptly to rounding error; −1 if there is none. */
  lostPivot(): number {
    const { pointer, stride, rows, field } = this.factors;
    return kernels().firstLostPivot(pointer, stride, rows, rows * Number.EPSILON, field);
  }

  /** Overwrites B with form(A)⁻¹·B. */
  solveInPlace(b: CoreMatrix, form: Form = 'plain'): void {
    const { factors, permutation } = this;
    withScope((scope) => {
      if (form === 'plain') b.gatherRows(b.clone(scope), permutation);
      else solveTriangularInPlace(factors, b, { triangle: 'upper', form });
      solveTriangularInPlace(factors, b, { triangle: 'lower', form, unitDiagonal: true });
      if (form === 'plain') solveTriangularInPlace(factors, b, { triangle: 'upper' });
      else b.scatterRows(b.clone(scope), permutation);
    });
  }

  /**
   * A lower bound on ‖size·A⁻¹‖₁, seldom below a third of it: Hager's ascent over unit vectors, with Higham's
   * alternating vector as a second opinion. With size = ‖A‖₁ this estimates the condition number.
   */
  estimateInverseNorm(size: number): number {
    const { rows: order, isComplex } = this.factors;
    return withScope((scope) => {
      const start = scope.uninitialized(order);
      const x = CoreMatrix.uninitialized(scope, order, 1, isComplex);
      const growth = (): number => {
        const startNorm = oneNorm(x.set(CoreMatrix.over(start)));
        this.solveInPlace(x.scale(size / startNorm));
        return scope.kernels.firstNonFinite(x.pointer, order * x.stride) < 0 ? oneNorm(x) : Infinity;
      };
      start.fill(1);
      let estimate = growth();
      for (let step = 0; step < MAX_ESTIMATE_STEPS; step++) {
        scope.kernels.keepPhases(x.pointer, x.stride, order, x.field);
        this.solveInPlace(x.scale(size), 'adjoint');
        start.fill(0).view()[scope.kernels.largestEntry(x.pointer, isComplex ? 1 : 0, x.stride, order)] = 1;
        const next = growth();
        if (next <= estimate) break;
        estimate = next;
      }
      start.set(start.view().map((_, index) => (index % 2 ? -1 : 1) * (1 + index / order)));
      return Math.max(estimate, growth());
    });
  }
}
