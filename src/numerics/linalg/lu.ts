import { type Scope, withScope } from '../../../bindings/scope.js';
import { checkFields } from '../../common/checks.js';
import { WellposedError } from '../../common/errors.js';
import type { Form } from './core/flags.js';
import { CoreLu } from './core/lu.js';
import { diagonalProduct, oneNorm } from './core/matrix.js';
import { readForm, readRightSide, readSquare, upload } from './operands.js';
import { download, downloadIndices, keep, lazily, refuseOverflow, solveColumns } from './results.js';
import type { DenseInput, MatrixFor, ResultFor, RightSideInput, ScalarFor } from './types.js';

/** Row i of `lower`·`upper` is row `permutation[i]` of A. */
export interface Lu<A = number[][]> {
  /** With ones on its diagonal. */
  readonly lower: MatrixFor<A>;
  readonly upper: MatrixFor<A>;
  readonly permutation: Int32Array;
  /** Infinite or zero where it is out of range. */
  readonly determinant: ScalarFor<A>;
  /** The natural logarithm of the determinant's modulus, at any scale. */
  readonly logDeterminant: number;
  /** The x with A·x = b, or with the transpose or the adjoint of A. */
  solve<B extends RightSideInput>(b: B, options?: { form?: Form }): ResultFor<A, B>;
  /** A lower bound on ‖A‖₁·‖A⁻¹‖₁ that is seldom below a third of it; Infinity for a singular matrix. */
  conditionEstimate(): number;
}

const NOT_SQUARE = '; use leastSquares or qr for other shapes';

export function refuseSingular(pivot: number): void {
  if (pivot < 0) return;
  throw new WellposedError(
    'SINGULAR',
    `A is singular: column ${pivot} is zero or, within rounding, a combination of those before it; use leastSquares for the shortest solution`,
  );
}

/** The LU factorisation of a square matrix, with partial pivoting. A singular matrix factors too, but does not solve. */
export function lu<A extends DenseInput>(A: A): Lu<A> {
  const a = readSquare('A', A, NOT_SQUARE);
  const { rows: order, isComplex } = a;
  const { factors, pivoting, norm, lostPivot, product } = withScope((scope) => {
    const matrix = upload(scope, a);
    const norm = oneNorm(matrix);
    const core = CoreLu.factor(scope, matrix);
    const pivoting = downloadIndices(scope, core.permutation, order + 1);
    return {
      factors: keep(matrix),
      pivoting,
      norm,
      lostPivot: core.lostPivot(),
      product: diagonalProduct(matrix),
    };
  });
  const open = (scope: Scope): CoreLu => new CoreLu(factors(scope), scope.resident(pivoting));
  const lower = lazily((scope) =>
    download<MatrixFor<A>>(factors(scope).clone(scope).clear(0).addToDiagonal(1)),
  );
  const upper = lazily((scope) =>
    download<MatrixFor<A>>(factors(scope).clone(scope, 'transpose').clear(1).clone(scope, 'transpose')),
  );
  // Adding 0 turns −0 into 0.
  const [re, im] = [product.re, product.im].map((part) => pivoting[order] * part + 0);
  return {
    get lower() {
      return lower();
    },
    get upper() {
      return upper();
    },
    permutation: pivoting.slice(0, order),
    determinant: (isComplex ? { re, im } : re) as ScalarFor<A>,
    logDeterminant: product.logModulus,
    solve(b, options = {}) {
      const form = readForm('options.form', checkFields('options', options, ['form']).form);
      const side = readRightSide('b', b, order);
      refuseSingular(lostPivot);
      return withScope((scope) => {
        const core = open(scope);
        return solveColumns(scope, side, isComplex, (x) => core.solveInPlace(x, form));
      });
    },
    conditionEstimate: () =>
      lostPivot >= 0 ? Infinity : withScope((scope) => open(scope).estimateInverseNorm(norm)),
  };
}

/** The x with A·x = b, for a square A. */
export function solve<A extends DenseInput, B extends RightSideInput>(A: A, b: B): ResultFor<A, B> {
  const a = readSquare('A', A, NOT_SQUARE);
  const side = readRightSide('b', b, a.rows);
  return withScope((scope) => {
    const matrix = upload(scope, a);
    return solveColumns(scope, side, a.isComplex, (x) => {
      const core = CoreLu.factor(scope, matrix);
      refuseOverflow(matrix.pointer, matrix.rows * matrix.stride);
      refuseSingular(core.lostPivot());
      core.solveInPlace(x);
    });
  });
}
