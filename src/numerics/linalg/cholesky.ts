import { type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import { CoreCholesky, notPositiveDefinite } from './core/cholesky.js';
import { CoreMatrix } from './core/matrix.js';
import { describeSize, readRightSide, readSquare, upload, uploadHermitian } from './operands.js';
import { download, keep, lazily, solveColumns } from './results.js';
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

function publish<A>(factor: CoreCholesky): Cholesky<A> {
  const { rows: order, isComplex } = factor.lower;
  const kept = keep(factor.lower);
  const lower = lazily((scope) => download<MatrixFor<A>>(kept(scope).clone(scope).clear(1)));
  const copy = (scope: Scope, asComplex: boolean): CoreCholesky => {
    const source = kept(scope);
    return new CoreCholesky(CoreMatrix.uninitialized(scope, order, order, asComplex).set(source));
  };
  const modify = <Result>(value: unknown, sign: 1 | -1): Cholesky<Result> => {
    const x = readRightSide('x', value, order);
    if (x.columns > 1)
      throw invalidInput(`${describeSize(x)}; expected a vector, so pass one column at a time`);
    return withScope((scope) => {
      const modified = copy(scope, isComplex || x.isComplex);
      const pivot = modified.update(upload(scope, x, modified.lower.isComplex), sign);
      if (pivot >= 0) throw notPositiveDefinite('A − x·xᴴ', pivot, 'x is too long to be taken out of A');
      return publish(modified);
    });
  };
  return {
    get lower() {
      return lower();
    },
    logDeterminant: factor.logDeterminant(),
    solve: (b) =>
      withScope((scope) => {
        const core = new CoreCholesky(kept(scope));
        return solveColumns(scope, readRightSide('b', b, order), isComplex, (x) => core.solveInPlace(x));
      }),
    inverse: () => withScope((scope) => download(copy(scope, isComplex).invertInPlace())),
    update: (x) => modify(x, 1),
    downdate: (x) => modify(x, -1),
  };
}

/** The Cholesky factorisation of a symmetric or Hermitian positive definite matrix. */
export function cholesky<A extends DenseInput>(A: A): Cholesky<A> {
  const a = readSquare('A', A);
  return withScope((scope) =>
    publish(CoreCholesky.factor(uploadHermitian(scope, a), 'A', 'add a multiple of the identity, or use lu')),
  );
}
