import { type Scope, withScope } from '../../../bindings/scope.js';
import { WellposedError } from '../../common/errors.js';
import { leastSquaresOf } from './core/least-squares.js';
import { CorePivotedQr } from './core/pivoted-qr.js';
import { CoreQr } from './core/qr.js';
import { type RankOptions, readTolerance } from './least-squares.js';
import { readMatrix, readRightSide, upload } from './operands.js';
import { download, downloadIndices, keep, lazily, mapColumns } from './results.js';
import type { CoreMatrix } from './core/matrix.js';
import type { DenseInput, MatrixFor, ResultFor, RightSideInput } from './types.js';

/** A = `q`·`r`, thin. */
export interface Qr<A = number[][]> {
  /** With orthonormal columns. It is formed when first read; solving does not need it. */
  readonly q: MatrixFor<A>;
  /** Upper triangular. Its diagonal may be negative or complex. */
  readonly r: MatrixFor<A>;
  /** The x that minimises ‖A·x − b‖; the shortest, where there are many. */
  solve<B extends RightSideInput>(b: B): ResultFor<A, B>;
}

/** Column j of `q`·`r` is column `permutation[j]` of A, to within the tolerance. */
export interface PivotedQr<A = number[][]> extends Qr<A> {
  /** The columns of `q`, and the rows of `r`. */
  readonly rank: number;
  readonly permutation: Int32Array;
}

/** `prepare` may ask for resident data, so it runs before the right-hand side is allocated. */
function publish<A>(
  factor: CoreQr,
  prepare: (scope: Scope, qr: CoreQr) => (b: CoreMatrix) => CoreMatrix,
): Qr<A> {
  const { columns: rows, isComplex } = factor.reflectors;
  const reflectors = keep(factor.reflectors);
  const triangle = keep(factor.r);
  const open = (scope: Scope): CoreQr => new CoreQr(reflectors(scope), triangle(scope));
  const q = lazily((scope) => download<MatrixFor<A>>(open(scope).thinQ(scope)));
  const r = lazily((scope) => download<MatrixFor<A>>(triangle(scope)));
  return {
    get q() {
      return q();
    },
    get r() {
      return r();
    },
    solve: (b) =>
      withScope((scope) =>
        mapColumns(scope, readRightSide('b', b, rows), isComplex, prepare(scope, open(scope))),
      ),
  };
}

function solveUnpivoted(scope: Scope, factor: CoreQr, b: CoreMatrix): CoreMatrix {
  // The diagonal of a wide R says nothing about its rank.
  if (factor.r.rows < factor.r.columns) return leastSquaresOf(scope, factor.r, factor.project(scope, b));
  const pivot = factor.lostPivot();
  if (pivot < 0) return factor.solve(scope, b);
  throw new WellposedError(
    'SINGULAR',
    `A is rank-deficient: column ${pivot} is zero or, within rounding, a combination of those before it; use pivotedQr or leastSquares`,
  );
}

/** The QR factorisation of a matrix of any shape, by Householder reflectors. */
export function qr<A extends DenseInput>(A: A): Qr<A> {
  const a = readMatrix('A', A);
  return withScope((scope) =>
    publish(
      CoreQr.factor(scope, upload(scope, a)),
      (inner, factor) => (b) => solveUnpivoted(inner, factor, b),
    ),
  );
}

/** The QR factorisation that takes the longest remaining column first, and stops at the numerical rank. */
export function pivotedQr<A extends DenseInput>(A: A, options: RankOptions = {}): PivotedQr<A> {
  const tolerance = readTolerance(options);
  const a = readMatrix('A', A);
  return withScope((scope) => {
    const pivoted = CorePivotedQr.factor(scope, upload(scope, a), tolerance);
    const permutation = downloadIndices(scope, pivoted.permutation, a.columns);
    const published = publish<A>(pivoted.qr, (inner, factor) => {
      const core = new CorePivotedQr(factor, inner.resident(permutation));
      return (b) => core.solve(inner, b);
    });
    return Object.assign(published, { rank: pivoted.rank, permutation: permutation.slice() });
  });
}
