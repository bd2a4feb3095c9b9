import { type Scope, withScope } from '../../../bindings/scope.js';
import { checkFields } from '../../common/checks.js';
import { WellposedError } from '../../common/errors.js';
import type { Form } from './core/flags.js';
import { CoreLu } from './core/lu.js';
import { type CoreMatrix, diagonalProduct, oneNorm } from './core/matrix.js';
import { KeptMatrix } from './kept.js';
import { readForm, readRightSide, readSquare, upload } from './operands.js';
import { download, downloadIndices, refuseOverflow, solveColumns } from './results.js';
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

class LuFactors<A> implements Lu<A> {
  readonly permutation: Int32Array;
  readonly determinant: ScalarFor<A>;
  readonly logDeterminant: number;
  readonly #factors: KeptMatrix;
  readonly #pivoting: Int32Array;
  readonly #norm: number;
  readonly #lostPivot: number;
  #lower: MatrixFor<A> | undefined;
  #upper: MatrixFor<A> | undefined;

  /** Overwrites A. */
  constructor(scope: Scope, a: CoreMatrix) {
    this.#norm = oneNorm(a);
    const core = CoreLu.factor(scope, a);
    this.#factors = new KeptMatrix(scope, a);
    this.#pivoting = downloadIndices(scope, core.permutation, a.rows + 1);
    this.#lostPivot = core.lostPivot();
    this.permutation = this.#pivoting.slice(0, a.rows);
    const product = diagonalProduct(a);
    // Adding 0 turns −0 into 0.
    const [re, im] = [product.re, product.im].map((part) => this.#pivoting[a.rows] * part + 0);
    this.determinant = (a.isComplex ? { re, im } : re) as ScalarFor<A>;
    this.logDeterminant = product.logModulus;
  }

  get lower(): MatrixFor<A> {
    return (this.#lower ??= this.#extract((factors, scope) =>
      factors.clone(scope).clear(0).addToDiagonal(1),
    ));
  }

  get upper(): MatrixFor<A> {
    return (this.#upper ??= this.#extract((factors, scope) =>
      factors.clone(scope, 'transpose').clear(1).clone(scope, 'transpose'),
    ));
  }

  solve<B extends RightSideInput>(b: B, options: { form?: Form } = {}): ResultFor<A, B> {
    const form = readForm('options.form', checkFields('options', options, ['form']).form);
    const side = readRightSide('b', b, this.#factors.rows);
    refuseSingular(this.#lostPivot);
    return withScope((scope) => {
      const core = this.#open(scope);
      return solveColumns(scope, side, this.#factors.isComplex, (x) => core.solveInPlace(x, form));
    });
  }

  conditionEstimate(): number {
    if (this.#lostPivot >= 0) return Infinity;
    return withScope((scope) => this.#open(scope).estimateInverseNorm(this.#norm));
  }

  #open(scope: Scope): CoreLu {
    return new CoreLu(this.#factors.open(scope), scope.resident(this.#pivoting));
  }

  #extract(part: (factors: CoreMatrix, scope: Scope) => CoreMatrix): MatrixFor<A> {
    return withScope((scope) => download(part(this.#factors.open(scope), scope)));
  }
}

/** The LU factorisation of a square matrix, with partial pivoting. A singular matrix factors too, but does not solve. */
export function lu<A extends DenseInput>(A: A): Lu<A> {
  const a = readSquare('A', A, NOT_SQUARE);
  return withScope((scope) => new LuFactors(scope, upload(scope, a)));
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
