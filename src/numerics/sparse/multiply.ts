import { type Scope, withScope } from '../../../bindings/scope.js';
import { checkBoolean, checkFields } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { Matrix, MatrixInput, SparseMatrix, SparseMatrixInput } from '../../common/shapes.js';
import { readRightSide } from '../linalg/operands.js';
import { mapColumns } from '../linalg/results.js';
import { downloadSparse, transposed } from './assemble.js';
import { type CoreSparse, isSparseInput, toSparse, uploadSparse } from './input.js';
import { sparseProduct, sparseTimes } from './products.js';

export interface SparseMultiplyOptions {
  /** Multiplies by Aᵀ. Default false. */
  transpose?: boolean;
}

/** With sorted columns. */
function sortedProduct(scope: Scope, left: CoreSparse, right: CoreSparse): CoreSparse {
  if (left.columns !== right.rows) throw invalidInput(`B has ${right.rows} rows; expected ${left.columns}`);
  return transposed(scope, transposed(scope, sparseProduct(scope, left, right)));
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
      return downloadSparse(sortedProduct(scope, left, uploadSparse(scope, 'B', toSparse('B', b))));
    return mapColumns<Matrix | Float64Array>(scope, readRightSide('B', b, left.columns), false, (x) =>
      sparseTimes(scope, left, x),
    );
  });
}
