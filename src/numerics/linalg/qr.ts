import { type Scope, withScope } from '../../../bindings/scope.js';
import { WellposedError } from '../../common/errors.js';
import { leastSquaresOf } from './core/least-squares.js';
import type { CoreMatrix } from './core/matrix.js';
import { CorePivotedQr } from './core/pivoted-qr.js';
import { CoreQr } from './core/qr.js';
import { KeptMatrix } from './kept.js';
import { type RankOptions, readTolerance } from './least-squares.js';
import { readMatrix, readRightSide, upload } from './operands.js';
import { download, downloadIndices, mapColumns } from './results.js';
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

class QrFactors<A> implements Qr<A> {
  readonly #reflectors: KeptMatrix;
  readonly #triangle: KeptMatrix;
  #q: MatrixFor<A> | undefined;
  #r: MatrixFor<A> | undefined;

  constructor(scope: Scope, { reflectors, r }: CoreQr) {
    this.#reflectors = new KeptMatrix(scope, reflectors);
    this.#triangle = new KeptMatrix(scope, r);
  }

  get q(): MatrixFor<A> {
    return (this.#q ??= withScope((scope) => download<MatrixFor<A>>(this.#open(scope).thinQ(scope))));
  }

  get r(): MatrixFor<A> {
    return (this.#r ??= withScope((scope) => download<MatrixFor<A>>(this.#triangle.open(scope))));
  }

  solve<B extends RightSideInput>(b: B): ResultFor<A, B> {
    const side = readRightSide('b', b, this.#reflectors.columns);
    return withScope((scope) => {
      const factor = this.#open(scope);
      return mapColumns(scope, side, factor.r.isComplex, (columns) => this.solveWith(scope, factor, columns));
    });
  }

  protected solveWith(scope: Scope, factor: CoreQr, b: CoreMatrix): CoreMatrix {
    // The diagonal of a wide R says nothing about its rank.
    if (factor.r.rows < factor.r.columns) return leastSquaresOf(scope, factor.r, factor.project(scope, b));
    const pivot = factor.lostPivot();
    if (pivot < 0) return factor.solve(scope, b);
    throw new WellposedError(
      'SINGULAR',
      `A is rank-deficient: column ${pivot} is zero or, within rounding, a combination of those before it; use pivotedQr or leastSquares`,
    );
  }

  #open(scope: Scope): CoreQr {
    return new CoreQr(this.#reflectors.open(scope), this.#triangle.open(scope));
  }
}

class PivotedQrFactors<A> extends QrFactors<A> implements PivotedQr<A> {
  readonly rank: number;
  readonly permutation: Int32Array;
  readonly #pivoting: Int32Array;

  constructor(scope: Scope, pivoted: CorePivotedQr) {
    super(scope, pivoted.qr);
    this.#pivoting = downloadIndices(scope, pivoted.permutation, pivoted.qr.r.columns);
    this.rank = pivoted.rank;
    this.permutation = this.#pivoting.slice();
  }

  protected override solveWith(scope: Scope, factor: CoreQr, b: CoreMatrix): CoreMatrix {
    return new CorePivotedQr(factor, scope.integersOf(this.#pivoting).pointer).solve(scope, b);
  }
}

/** The QR factorisation of a matrix of any shape, by Householder reflectors. */
export function qr<A extends DenseInput>(A: A): Qr<A> {
  const a = readMatrix('A', A);
  return withScope((scope) => new QrFactors(scope, CoreQr.factor(scope, upload(scope, a))));
}

/** The QR factorisation that takes the longest remaining column first, and stops at the numerical rank. */
export function pivotedQr<A extends DenseInput>(A: A, options: RankOptions = {}): PivotedQr<A> {
  const tolerance = readTolerance(options);
  const a = readMatrix('A', A);
  return withScope(
    (scope) => new PivotedQrFactors(scope, CorePivotedQr.factor(scope, upload(scope, a), tolerance)),
  );
}
