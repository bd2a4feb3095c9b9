import { type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreMatrix } from './matrix.js';
import { solveTriangularInPlace } from './products.js';
import { CoreQr } from './qr.js';

/** The share of the longest column below which rounding errors of the factorisation hide what is left. */
export const defaultRankTolerance = (a: CoreMatrix): number =>
  Math.max(a.rows, a.columns, 8) * Number.EPSILON;

/** A[:, permutation] ≈ Q·R, stopped at the numerical rank. */
export class CorePivotedQr {
  constructor(
    /** Its R has as many rows as the rank. */
    readonly qr: CoreQr,
    /** Points to an integer for each column of R: the column of A that it stands for. */
    readonly permutation: number,
  ) {}

  /** Stops when no remaining column is longer than `tolerance` times the longest of A, or than `least`. Leaves A as it is. */
  static factor(scope: Scope, a: CoreMatrix, tolerance = defaultRankTolerance(a), least = 0): CorePivotedQr {
    const { rows, columns, field } = a;
    const w = a.clone(scope, 'transpose');
    const r = CoreMatrix.zeros(scope, Math.min(rows, columns), columns, a.isComplex);
    const permutation = scope.workspace(4 * columns);
    const rank = withScope((inner) =>
      inner.kernels.factorPivotedQr(
        w.pointer,
        w.stride,
        r.pointer,
        r.stride,
        permutation,
        columns,
        rows,
        tolerance,
        least,
        field,
        inner.workspace(16 * columns),
      ),
    );
    return new CorePivotedQr(
      new CoreQr(w.block(0, 0, rank, rows), r.block(0, 0, rank, columns)),
      permutation,
    );
  }

  get rank(): number {
    return this.qr.r.rows;
  }

  /** The X that minimises ‖A·X − B‖ with the chosen columns alone. It spares the second factorisation of `solve`. */
  solveBasic(scope: Scope, b: CoreMatrix): CoreMatrix {
    const { qr, rank } = this;
    const x = CoreMatrix.zeros(scope, qr.r.columns, b.columns, b.isComplex);
    if (rank === 0) return x;
    return withScope((inner) => {
      const head = qr.project(inner, b);
      solveTriangularInPlace(qr.r.block(0, 0, rank, rank), head, { triangle: 'upper' });
      return x.scatterRows(head, this.permutation);
    });
  }

  /** The shortest X that minimises ‖A·X − B‖, with A cut to its numerical rank. */
  solve(scope: Scope, b: CoreMatrix): CoreMatrix {
    const x = CoreMatrix.uninitialized(scope, this.qr.r.columns, b.columns, b.isComplex);
    return withScope((inner) => x.scatterRows(this.qr.solve(inner, b), this.permutation));
  }
}
