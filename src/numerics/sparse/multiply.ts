import { type Scope, withScope } from '../../../bindings/scope.js';
import { checkBoolean, checkFields } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { Matrix, MatrixInput, SparseMatrix, SparseMatrixInput } from '../../common/shapes.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { readRightSide } from '../linalg/operands.js';
import { mapColumns } from '../linalg/results.js';
import { allocateSparse, downloadSparse, transposed } from './assemble.js';
import { type CoreSparse, isSparseInput, pointersOf, toSparse, uploadSparse } from './input.js';

export interface SparseMultiplyOptions {
  /** Multiplies by Aᵀ. Default false. */
  transpose?: boolean;
}

/** With sorted columns. */
function sparseProduct(scope: Scope, left: CoreSparse, right: CoreSparse): CoreSparse {
  if (left.columns !== right.rows) throw invalidInput(`B has ${right.rows} rows; expected ${left.columns}`);
  const workspace = scope.workspace(8 * right.columns);
  const multiply = (out: [number, number, number]): number =>
    scope.kernels.sparseProduct(
      ...out,
      left.rows,
      right.columns,
      ...pointersOf(left),
      ...pointersOf(right),
      workspace,
    );
  const product = allocateSparse(
    scope,
    left.rows,
    right.columns,
    multiply([scope.integers(left.rows + 1).pointer, 0, 0]),
  );
  multiply(pointersOf(product));
  return transposed(scope, transposed(scope, product));
}

/** The product of a sparse A and a sparse matrix, a dense matrix or a vector; the result is of B's kind. */
export function sparseMultiply(
  a: SparseMatrixInput,
  b: SparseMatrixInput,
  options?: SparseMultiplyOptions,
): SparseMatrix;
export function sparseMultiply(a: SparseMatrixInput, b: MatrixInput, options?: SparseMultiplyOptions): Matrix;
export function sparseMultiply(
  a: SparseMatrixInput,
  b: ArrayLike<number>,
  options?: SparseMultiplyOptions,
): Float64Array;
export function sparseMultiply(
  a: SparseMatrixInput,
  b: unknown,
  options: SparseMultiplyOptions = {},
): SparseMatrix | Matrix | Float64Array {
  const { transpose = false } = checkFields('options', options, ['transpose']);
  checkBoolean('options.transpose', transpose);
  const matrix = toSparse('A', a);
  return withScope((scope) => {
    const uploaded = uploadSparse(scope, 'A', matrix);
    const left = transpose ? transposed(scope, uploaded) : uploaded;
    if (isSparseInput(b))
      return downloadSparse(sparseProduct(scope, left, uploadSparse(scope, 'B', toSparse('B', b))));
    return mapColumns<Matrix | Float64Array>(scope, readRightSide('B', b, left.columns), false, (x) => {
      const out = CoreMatrix.uninitialized(scope, left.rows, x.columns);
      if (x.columns === 1)
        scope.kernels.sparseApply(...pointersOf(left), x.pointer, out.pointer, 0, left.rows);
      else
        scope.kernels.sparseApplyBlock(...pointersOf(left), x.pointer, x.columns, out.pointer, 0, left.rows);
      return out;
    });
  });
}
