// Products of a row-major matrix, whose rows are `stride` entries apart, with a vector. Four rows share each pass.
import { at, get, getSome, set, setSome, getPair, sumOfPair } from '../access';
import { combine } from '../vector/arithmetic';
import { dot } from '../vector/reductions';

/** out += factor·Ax */
export function addMatrixVector(
  out: usize,
  factor: f64,
  a: usize,
  stride: i32,
  rows: i32,
  columns: i32,
  x: usize,
): void {
  let i = 0;
  for (; i + 3 < rows; i += 4, a = at(a, 4 * stride)) {
    const second = at(a, stride);
    const third = at(second, stride);
    const fourth = at(third, stride);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let j = 0;
    for (; j + 1 < columns; j += 2) {
      const pair = getPair(x, j);
      sum0 = f64x2.add(sum0, f64x2.mul(getPair(a, j), pair));
      sum1 = f64x2.add(sum1, f64x2.mul(getPair(second, j), pair));
      sum2 = f64x2.add(sum2, f64x2.mul(getPair(third, j), pair));
      sum3 = f64x2.add(sum3, f64x2.mul(getPair(fourth, j), pair));
    }
    const isOdd = j < columns;
    set(out, i, get(out, i) + factor * (sumOfPair(sum0) + (isOdd ? get(a, j) * get(x, j) : 0)));
    set(out, i + 1, get(out, i + 1) + factor * (sumOfPair(sum1) + (isOdd ? get(second, j) * get(x, j) : 0)));
    set(out, i + 2, get(out, i + 2) + factor * (sumOfPair(sum2) + (isOdd ? get(third, j) * get(x, j) : 0)));
    set(out, i + 3, get(out, i + 3) + factor * (sumOfPair(sum3) + (isOdd ? get(fourth, j) * get(x, j) : 0)));
  }
  for (; i < rows; i++, a = at(a, stride)) set(out, i, get(out, i) + factor * dot(a, x, columns));
}


@inline
function addFourRows(
  out: usize,
  a: usize,
  stride: i32,
  j: i32,
  y0: v128,
  y1: v128,
  y2: v128,
  y3: v128,
  isPair: bool,
): void {
  const upper = f64x2.add(
    f64x2.mul(y0, getSome(a, j, isPair)),
    f64x2.mul(y1, getSome(at(a, stride), j, isPair)),
  );
  const lower = f64x2.add(
    f64x2.mul(y2, getSome(at(a, 2 * stride), j, isPair)),
    f64x2.mul(y3, getSome(at(a, 3 * stride), j, isPair)),
  );
  setSome(out, j, f64x2.add(getSome(out, j, isPair), f64x2.add(upper, lower)), isPair);
}

/** out += factor·Aᵀy */
export function addTransposedVector(
  out: usize,
  factor: f64,
  a: usize,
  stride: i32,
  rows: i32,
  columns: i32,
  y: usize,
): void {
  let i = 0;
  for (; i + 3 < rows; i += 4, a = at(a, 4 * stride)) {
    const y0 = f64x2.splat(factor * get(y, i));
    const y1 = f64x2.splat(factor * get(y, i + 1));
    const y2 = f64x2.splat(factor * get(y, i + 2));
    const y3 = f64x2.splat(factor * get(y, i + 3));
    let j = 0;
    for (; j + 1 < columns; j += 2) addFourRows(out, a, stride, j, y0, y1, y2, y3, true);
    if (j < columns) addFourRows(out, a, stride, j, y0, y1, y2, y3, false);
  }
  for (; i < rows; i++, a = at(a, stride)) combine(out, 1, out, factor * get(y, i), a, columns);
}
