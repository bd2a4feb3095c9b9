// From layer potentials to the matrix of a boundary value problem.
import { at, get, getPair, getSome, plusProduct, set, setPair, setSome, subtractProduct } from '../access';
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

/**
 * For H·u − S·q, replaces q by cosine·q + Σ weight·u at some nodes. Each has a record of 8 numbers: its column, the first
 * column and the count of its weights, the cosine, and up to 4 weights. `left` is the column at which the matrices start.
 */
export function tiltColumns(
  double: usize,
  single: usize,
  stride: i32,
  rows: i32,
  left: i32,
  records: usize,
  count: i32,
): void {
  for (let i = 0; i < rows; i++, double = at(double, stride), single = at(single, stride)) {
    for (let k = 0, record = records; k < count; k++, record = at(record, 8)) {
      const column = i32(get(record, 0)) - left,
        first = i32(get(record, 1)) - left;
      const entry = f64x2.splat(get(single, column));
      set(single, column, get(single, column) * get(record, 3));
      setPair(double, first, subtractProduct(getPair(double, first), entry, getPair(record, 4)));
      if (get(record, 2) > 2)
        setPair(double, first + 2, subtractProduct(getPair(double, first + 2), entry, getPair(record, 6)));
    }
  }
}
