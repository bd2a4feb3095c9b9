import { withScope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import { CoreCholesky, notPositiveDefinite } from './core/cholesky.js';
import { KeptTriangle } from './kept.js';
import { describeSize, readRightSide, readSquare, upload, uploadHermitian } from './operands.js';
import { download, solveColumns } from './results.js';
import type { DenseInput, MatrixFor, ResultFor, RightSideInput } from './types.js';

/** A = `lower`·`lower`ᴴ. */
export interface Cholesky<A = number[][]> {
  readonly lower: MatrixFor<A>;
  /** The natural logarithm of the determinant of A. */
  readonly logDeterminant: number;
  /** The x with A·x = b. */
  solve<B extends RightSideInput>(b: B): ResultFor<A, B>;
  inverse(): MatrixFor<A>;
  /** The factorisation of A + x·xᴴ, in O(n²). This one stays as it is. */
  update<X extends RightSideInput>(x: X): Cholesky<A | X>;
  /** The factorisation of A − x·xᴴ, in O(n²). This one stays as it is. */
  downdate<X extends RightSideInput>(x: X): Cholesky<A | X>;
}

class CholeskyFactor<A> implements Cholesky<A> {
  readonly logDeterminant: number;
  readonly #triangle: KeptTriangle;
  #lower: MatrixFor<A> | undefined;

  constructor(factor: CoreCholesky) {
    this.logDeterminant = factor.logDeterminant();
    this.#triangle = new KeptTriangle(factor.lower);
  }

  get lower(): MatrixFor<A> {
    return (this.#lower ??= withScope((scope) => download<MatrixFor<A>>(this.#triangle.copy(scope))));
  }

  solve<B extends RightSideInput>(b: B): ResultFor<A, B> {
    const side = readRightSide('b', b, this.#triangle.order);
    return withScope((scope) => {
      const factor = new CoreCholesky(this.#triangle.open(scope));
      return solveColumns(scope, side, this.#triangle.isComplex, (x) => factor.solveInPlace(x));
    });
  }

  inverse(): MatrixFor<A> {
    return withScope((scope) => download(new CoreCholesky(this.#triangle.copy(scope)).invertInPlace()));
  }

  update<X extends RightSideInput>(x: X): Cholesky<A | X> {
    return this.#modify(x, 1);
  }

  downdate<X extends RightSideInput>(x: X): Cholesky<A | X> {
    return this.#modify(x, -1);
  }

  #modify<X>(value: X, sign: 1 | -1): Cholesky<A | X> {
    const x = readRightSide('x', value, this.#triangle.order);
    if (x.columns > 1)
      throw invalidInput(`${describeSize(x)}; expected a vector, so pass one column at a time`);
    const isComplex = this.#triangle.isComplex || x.isComplex;
    return withScope((scope) => {
      const factor = new CoreCholesky(this.#triangle.copy(scope, isComplex));
      const pivot = factor.update(upload(scope, x, isComplex), sign);
      if (pivot >= 0) throw notPositiveDefinite('A − x·xᴴ', pivot, 'x is too long to be taken out of A');
      return new CholeskyFactor(factor);
    });
  }
}

/** The Cholesky factorisation of a symmetric or Hermitian positive definite matrix. */
export function cholesky<A extends DenseInput>(A: A): Cholesky<A> {
  const a = readSquare('A', A);
  return withScope(
    (scope) =>
      new CholeskyFactor(
        CoreCholesky.factor(uploadHermitian(scope, a), 'A', 'add a multiple of the identity, or use lu'),
      ),
  );
}
