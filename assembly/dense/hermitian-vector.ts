// The product of a row vector with a Hermitian matrix, reading each entry of the upper triangle once.
import { at, get, getPair, plusProduct, set, setPair, sumOfPair } from '../access';
import { entry, imaginary } from './layout';

/** Four rows of `length` entries, an even number: outⱼ += Σᵢ factor·xᵢ·sᵢⱼ and outᵢ += mirrored·Σⱼ sᵢⱼ·xⱼ, j ≥ 4. */
function addBand(out: usize, factor: f64, mirrored: f64, s: usize, stride: i32, x: usize, length: i32): void {
  const second = at(s, stride),
    third = at(second, stride),
    fourth = at(third, stride);
  const x0 = f64x2.splat(factor * get(x, 0)),
    x1 = f64x2.splat(factor * get(x, 1));
  const x2 = f64x2.splat(factor * get(x, 2)),
    x3 = f64x2.splat(factor * get(x, 3));
  let sum0 = f64x2.splat(0),
    sum1 = sum0,
    sum2 = sum0,
    sum3 = sum0;
  for (let j = 4; j < length; j += 2) {
    const pair = getPair(x, j);
    const s0 = getPair(s, j),
      s1 = getPair(second, j);
    sum0 = plusProduct(sum0, s0, pair);
    sum1 = plusProduct(sum1, s1, pair);
    const upper = plusProduct(f64x2.mul(x0, s0), x1, s1);
    const s2 = getPair(third, j),
      s3 = getPair(fourth, j);
    sum2 = plusProduct(sum2, s2, pair);
    sum3 = plusProduct(sum3, s3, pair);
    setPair(out, j, f64x2.add(getPair(out, j), f64x2.add(upper, plusProduct(f64x2.mul(x2, s2), x3, s3))));
  }
  set(out, 0, get(out, 0) + mirrored * sumOfPair(sum0));
  set(out, 1, get(out, 1) + mirrored * sumOfPair(sum1));
  set(out, 2, get(out, 2) + mirrored * sumOfPair(sum2));
  set(out, 3, get(out, 3) + mirrored * sumOfPair(sum3));
}

/** out += factor·xᵀS for a real S with sⱼᵢ = sign·sᵢⱼ. */
function addMirrored(out: usize, factor: f64, s: usize, stride: i32, order: i32, x: usize, sign: f64): void {
  // Single rows lead until the rest is a whole number of bands; within a band they cover its triangle.
  const lead = order & 3;
  for (let i = 0; i < order; i++) {
    const end = i < lead ? order : lead + ((i - lead) | 3) + 1;
    const row = at(s, i * stride);
    const weight = factor * get(x, i);
    let sum = sign > 0 ? get(row, i) * get(x, i) : 0;
    for (let j = i + 1; j < end; j++) {
      sum += get(row, j) * get(x, j);
      set(out, j, get(out, j) + weight * get(row, j));
    }
    set(out, i, get(out, i) + sign * factor * sum);
  }
  for (let i = lead; i + 4 < order; i += 4) {
    addBand(at(out, i), factor, sign * factor, entry(s, stride, i, i), stride, at(x, i), order - i);
  }
}

/** out += xᵀS, for rows `out` and x whose imaginary parts are `plane` entries on (0 if all is real). */
export function addHermitianProduct(
  out: usize,
  x: usize,
  plane: i32,
  s: usize,
  stride: i32,
  order: i32,
): void {
  addMirrored(out, 1, s, stride, order, x, 1);
  if (!plane) return;
  addMirrored(at(out, plane), 1, s, stride, order, at(x, plane), 1);
  addMirrored(at(out, plane), 1, imaginary(s, stride), stride, order, x, -1);
  addMirrored(out, -1, imaginary(s, stride), stride, order, at(x, plane), -1);
}
