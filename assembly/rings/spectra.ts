// Entrywise work on the spectra of rings. Complex arrays are split.
import { get, getSome, set, setSome } from '../access';
import { productIm, productRe } from '../complex';
import { cosPair, sinPair } from '../elementary/trigonometric';

/** out = a·b, or out += a·b. `out` may be a or b. */
export function multiplyComplex(
  outRe: usize,
  outIm: usize,
  aRe: usize,
  aIm: usize,
  bRe: usize,
  bIm: usize,
  count: i32,
  adds: bool,
): void {
  for (let i = 0; i < count; i += 2) {
    const isPair = i + 1 < count;
    const a = getSome(aRe, i, isPair),
      b = getSome(aIm, i, isPair),
      c = getSome(bRe, i, isPair),
      d = getSome(bIm, i, isPair);
    const re = productRe(a, b, c, d),
      im = productIm(a, b, c, d);
    setSome(outRe, i, adds ? f64x2.add(getSome(outRe, i, isPair), re) : re, isPair);
    setSome(outIm, i, adds ? f64x2.add(getSome(outIm, i, isPair), im) : im, isPair);
  }
}

/** Multiplies entry i by exp(2πi·m·shift/total), where m is first + i·step, less `total` if it is past the half. */
export function shiftModes(
  re: usize,
  im: usize,
  count: i32,
  first: i32,
  step: i32,
  total: i32,
  shift: f64,
): void {
  const whole = f64x2.splat(<f64>total),
    half = f64x2.splat(0.5 * <f64>total);
  const unit = f64x2.splat((2 * Math.PI * shift) / <f64>total);
  let modes = f64x2(<f64>first, <f64>(first + step));
  for (let i = 0; i < count; i += 2, modes = f64x2.add(modes, f64x2.splat(2 * <f64>step))) {
    const isPair = i + 1 < count;
    const angle = f64x2.mul(unit, f64x2.sub(modes, v128.and(whole, f64x2.gt(modes, half))));
    const cosine = cosPair(angle),
      sine = sinPair(angle),
      a = getSome(re, i, isPair),
      b = getSome(im, i, isPair);
    setSome(re, i, productRe(a, b, cosine, sine), isPair);
    setSome(im, i, productIm(a, b, cosine, sine), isPair);
  }
}

/** The largest real or imaginary part of a − b in size, or of a if b is null; Infinity if one is NaN. */
export function largestGap(aRe: usize, aIm: usize, bRe: usize, bIm: usize, count: i32, stride: i32): f64 {
  let most = 0.0;
  for (let i = 0; i < count * stride; i += stride) {
    const re = abs(get(aRe, i) - (bRe ? get(bRe, i) : 0)),
      im = abs(get(aIm, i) - (bRe ? get(bIm, i) : 0));
    if (!(re <= most && im <= most)) most = re + im == re + im ? max(most, max(re, im)) : Infinity;
  }
  return most;
}

/**
 * Adds `count` strided complex numbers to others, times `factor`, or times i·factor·turn where `odd` (f64 flags, or
 * null) is set. The conjugates are added if `conjugates`.
 */
export function addTurned(
  outRe: usize,
  outIm: usize,
  outStride: i32,
  re: usize,
  im: usize,
  stride: i32,
  count: i32,
  factor: f64,
  odd: usize,
  turn: f64,
  conjugates: bool,
): void {
  for (let i = 0; i < count; i++) {
    const a = factor * get(re, i * stride),
      b = (conjugates ? -factor : factor) * get(im, i * stride);
    const isOdd = odd != 0 && get(odd, i) != 0;
    set(outRe, i * outStride, get(outRe, i * outStride) + (isOdd ? -turn * b : a));
    set(outIm, i * outStride, get(outIm, i * outStride) + (isOdd ? turn * a : b));
  }
}

/** out[i] = x[count − 1 − i] */
export function reverseInto(out: usize, x: usize, count: i32): void {
  for (let i = 0; i < count; i++) set(out, i, get(x, count - 1 - i));
}
