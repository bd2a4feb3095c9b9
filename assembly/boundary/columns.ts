// From layer potentials to the matrix of a boundary value problem.
import { at, getSome, plusProduct, set, setSome } from '../access';
import { sum } from '../vector/reductions';

/** out = A·diag(a) + B·diag(b), where `out` may be A or B. */
export function blendColumns(
  out: usize,
  outStride: i32,
  first: usize,
  firstStride: i32,
  a: usize,
  second: usize,
  secondStride: i32,
  b: usize,
  rows: i32,
  columns: i32,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j += 2) {
      const isPair = j + 1 < columns;
      const part = f64x2.mul(getSome(first, j, isPair), getSome(a, j, isPair));
      setSome(out, j, plusProduct(part, getSome(second, j, isPair), getSome(b, j, isPair)), isPair);
    }
    out = at(out, outStride);
    first = at(first, firstStride);
    second = at(second, secondStride);
  }
}

/** Sets the diagonal of a square matrix so that each row sums to 0. */
export function balanceRows(matrix: usize, stride: i32, order: i32): void {
  for (let i = 0; i < order; i++, matrix = at(matrix, stride)) {
    set(matrix, i, 0);
    set(matrix, i, -sum(matrix, order));
  }
}
