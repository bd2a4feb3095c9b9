// What the diagonal of a triangular factor tells about its matrix.
import { at, get, set } from '../access';
import { powerOfTwoBelow } from '../vector/reductions';
import { entry, planeOf, UPPER } from './layout';
import { complexModulus, imaginaryPart, modulus } from './rows';

/** A pivot this far below all earlier ones marks a drop in rank, where ill-conditioning would decay by steps. */
const RANK_GAP = 1e-8;

/**
 * The first pivot that is zero, or that drops abruptly to `noise` times the terms that cancelled in it; or −1.
 * Takes the factors L and U in one matrix or, with UPPER, the R of a QR factorisation. Other flags: COMPLEX.
 */
export function firstLostPivot(a: usize, stride: i32, order: i32, noise: f64, flags: i32): i32 {
  const plane = planeOf(stride, flags);
  let least = Infinity;
  for (let j = 0; j < order; j++) {
    const pivot = modulus(entry(a, stride, j, j), plane);
    if (pivot <= RANK_GAP * least) {
      let terms = 0.0;
      for (let k = 0; k < j; k++) {
        terms +=
          (flags & UPPER ? 1 : modulus(entry(a, stride, j, k), plane)) *
          modulus(entry(a, stride, k, j), plane);
      }
      if (pivot <= noise * terms) return j;
    }
    least = min(least, pivot);
  }
  return -1;
}

/**
 * Writes the product of the diagonal entries to `out` as (re, im), and returns the logarithm of its modulus. The
 * exponent is carried apart, so the logarithm is right even where the product is out of range. Flags: COMPLEX.
 */
export function diagonalProduct(out: usize, a: usize, stride: i32, order: i32, flags: i32): f64 {
  const plane = planeOf(stride, flags);
  let re = 1.0;
  let im = 0.0;
  let exponent = 0;
  for (let i = 0; i < order; i++, a = at(a, stride + 1)) {
    const unit = unitOf(get(a, 0), imaginaryPart(a, plane));
    const entryRe = get(a, 0) / unit;
    const entryIm = imaginaryPart(a, plane) / unit;
    const turned = re * entryRe - im * entryIm;
    im = re * entryIm + im * entryRe;
    const growth = unitOf(turned, im);
    re = turned / growth;
    im /= growth;
    exponent += exponentOf(unit) + exponentOf(growth);
  }
  set(out, 0, NativeMath.scalbn(re, exponent));
  set(out, 1, NativeMath.scalbn(im, exponent));
  return Math.log(complexModulus(re, im)) + exponent * Math.LN2;
}


@inline
function unitOf(re: f64, im: f64): f64 {
  return powerOfTwoBelow(max(abs(re), abs(im)));
}


@inline
function exponentOf(powerOfTwo: f64): i32 {
  return <i32>(reinterpret<u64>(powerOfTwo) >> 52) - 1023;
}
