import { kernels, type Scope, withScope } from '../../../../bindings/scope.js';
import { UPPER } from './flags.js';
import { CoreMatrix } from './matrix.js';
import { solveTriangularInPlace } from './products.js';
import { reflectRows } from './reflectors.js';

/** Q's columns are formed this many at a time, each group by the reflectors that reach it. */
const FORMED_TOGETHER = 128;

/** A = Q·R by Householder reflectors, for A of any shape. R's diagonal may be negative or complex. */
export class CoreQr {
  constructor(
    /** One a row, each as long as a column of A. */
    readonly reflectors: CoreMatrix,
    /** As many rows as there are reflectors, with stored zeros below the diagonal. */
    readonly r: CoreMatrix,
  ) {}

  /** Leaves A as it is. */
  static factor(scope: Scope, a: CoreMatrix): CoreQr {
    return CoreQr.factorTransposed(scope, a.clone(scope, 'transpose'));
  }

  /** Takes Aᵀ, whose rows are the columns of A, and overwrites it. `room` is for R. */
  static factorTransposed(scope: Scope, columns: CoreMatrix, room?: CoreMatrix): CoreQr {
    const { pointer, stride, rows: count, columns: length, field } = columns;
    const r = room?.clear() ?? CoreMatrix.zeros(scope, Math.min(count, length), count, columns.isComplex);
    withScope((inner) => {
      const workspace = inner.workspace(inner.kernels.reflectorWorkspaceBytes(count));
      inner.kernels.factorQr(pointer, stride, r.pointer, r.stride, count, length, field, workspace);
    });
    return new CoreQr(columns.block(0, 0, r.rows, length), r);
  }

  /** The first column that lies in the span of those before it, as `CoreLu.lostPivot` judges; −1 if there is none. */
  lostPivot(): number {
    const { pointer, stride, rows, field } = this.r;
    const noise = Math.max(this.reflectors.columns, 8) * Number.EPSILON;
    return kernels().firstLostPivot(pointer, stride, rows, noise, field | UPPER);
  }

  /** Overwrites B, which has as many rows as A, with Q·B or Qᴴ·B for the square Q. */
  applyQ(b: CoreMatrix, form: 'plain' | 'adjoint' = 'plain'): void {
    withScope((scope) => {
      const vectors = b.clone(scope, 'transpose');
      reflectRows(vectors, this.reflectors, form);
      b.set(vectors, 'transpose');
    });
  }

  /** The leading columns of Q, as many as R has rows. */
  thinQ(scope: Scope): CoreMatrix {
    const { rows: count, columns: length, isComplex } = this.reflectors;
    const q = CoreMatrix.uninitialized(scope, length, count, isComplex);
    return withScope((inner) => {
      const vectors = CoreMatrix.identity(inner, count, length, isComplex);
      for (let first = 0; first < count; first += FORMED_TOGETHER) {
        const end = Math.min(first + FORMED_TOGETHER, count);
        reflectRows(vectors.block(first, 0, end - first, length), this.reflectors.block(0, 0, end, length));
      }
      return q.set(vectors, 'transpose');
    });
  }

  /** The leading rows of Qᴴ·B, as many as R has. */
  project(scope: Scope, b: CoreMatrix): CoreMatrix {
    const projection = CoreMatrix.uninitialized(scope, this.r.rows, b.columns, b.isComplex);
    return withScope((inner) => {
      const vectors = b.clone(inner, 'transpose');
      reflectRows(vectors, this.reflectors, 'adjoint');
      return projection.set(vectors.block(0, 0, b.columns, this.r.rows), 'transpose');
    });
  }

  /** The X that minimises ‖A·X − B‖, the shortest if A is wide. R must have full row rank. */
  solve(scope: Scope, b: CoreMatrix): CoreMatrix {
    const { r } = this;
    const x = CoreMatrix.zeros(scope, r.columns, b.columns, b.isComplex);
    withScope((inner) => {
      const head = x.block(0, 0, r.rows, b.columns).set(this.project(inner, b));
      if (r.rows === r.columns) return solveTriangularInPlace(r, head, { triangle: 'upper' });
      // R = Tᴴ·Zᴴ, from the QR factorisation of Rᴴ, has the shortest solution Z·T⁻ᴴ·head.
      const rowSpace = CoreQr.factorTransposed(inner, r.clone(inner).conjugate());
      solveTriangularInPlace(rowSpace.r, head, { triangle: 'upper', form: 'adjoint' });
      rowSpace.applyQ(x);
    });
    return x;
  }
}
