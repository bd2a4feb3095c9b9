// Operations on contiguous rows. `plane` is the distance to the imaginary parts, or 0 for a real row.
import { at, get, getSome, set, setSome } from '../access';
import { dot, largestMagnitude, powerOfTwoBelow } from '../vector/reductions';

/** Between these, a sum of squares has lost nothing that matters to underflow or overflow. */
const LEAST_SAFE_SUM = 1e-200;
const GREATEST_SAFE_SUM = 1e200;


@inline
export function isSafeSum(sum: f64): bool {
  return sum > LEAST_SAFE_SUM && sum < GREATEST_SAFE_SUM;
}


@inline
export function imaginaryPart(x: usize, plane: i32): f64 {
  return plane ? get(x, plane) : 0;
}


@inline
export function modulus(x: usize, plane: i32): f64 {
  return plane ? complexModulus(get(x, 0), get(x, plane)) : abs(get(x, 0));
}

export function complexModulus(re: f64, im: f64): f64 {
  const sum = re * re + im * im;
  return isSafeSum(sum) ? sqrt(sum) : Math.hypot(re, im);
}

/** The real part of xᴴy. */
export function realDot(x: usize, y: usize, plane: i32, length: i32): f64 {
  return dot(x, y, length) + (plane ? dot(at(x, plane), at(y, plane), length) : 0);
}

/** A power of two near the largest part of any entry. */
export function rowUnit(x: usize, plane: i32, length: i32): f64 {
  return powerOfTwoBelow(max(largestMagnitude(x, length), largestMagnitude(at(x, plane), length)));
}

/** The Euclidean norm, at any scale. */
export function rowNorm(x: usize, plane: i32, length: i32): f64 {
  let sum = realDot(x, x, plane, length);
  if (isSafeSum(sum)) return sqrt(sum);
  const unit = rowUnit(x, plane, length);
  sum = 0;
  for (let i = 0; i < length; i++) {
    const re = get(x, i) / unit;
    const im = imaginaryPart(at(x, i), plane) / unit;
    sum += re * re + im * im;
  }
  return unit * sqrt(sum);
}

export function clearRow(x: usize, plane: i32, length: i32): void {
  memory.fill(x, 0, (<usize>length) << 3);
  if (plane) memory.fill(at(x, plane), 0, (<usize>length) << 3);
}

export function copyRow(out: usize, outPlane: i32, x: usize, plane: i32, length: i32): void {
  memory.copy(out, x, (<usize>length) << 3);
  if (plane) memory.copy(at(out, outPlane), at(x, plane), (<usize>length) << 3);
}

/** outᵢ = conj(x[i·step]) */
export function gatherConjugates(
  out: usize,
  outPlane: i32,
  x: usize,
  plane: i32,
  step: i32,
  length: i32,
): void {
  for (let i = 0; i < length; i++) set(out, i, get(x, i * step));
  if (plane) for (let i = 0; i < length; i++) set(out, outPlane + i, -get(x, plane + i * step));
}


@inline
function swapSome(x: usize, y: usize, i: i32, isPair: bool): void {
  const held = getSome(x, i, isPair);
  setSome(x, i, getSome(y, i, isPair), isPair);
  setSome(y, i, held, isPair);
}

export function swapRows(x: usize, y: usize, plane: i32, length: i32): void {
  let i = 0;
  for (; i + 1 < length; i += 2) swapSome(x, y, i, true);
  if (i < length) swapSome(x, y, i, false);
  if (plane) swapRows(at(x, plane), at(y, plane), 0, length);
}

/** (x, y) = (c·x + s·y, c·y − s·x), for real entries `step` apart. */
export function rotate(x: usize, y: usize, step: i32, length: i32, c: f64, s: f64): void {
  for (let i = 0; i < length; i++, x = at(x, step), y = at(y, step)) {
    const first = get(x, 0);
    const second = get(y, 0);
    set(x, 0, c * first + s * second);
    set(y, 0, c * second - s * first);
  }
}
