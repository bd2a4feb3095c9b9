// Bessel functions of orders 0 and 1, fused. Two neighbours share a vector when they fall in the same range, and
// otherwise go one by one through the same arithmetic, so an entry's bits do not depend on its neighbour.
import { at, get, getSome, plusProduct, setSome, subtractProduct } from '../access';
import { expPair, logPair } from '../elementary/exponential';
import { polynomialPair } from '../elementary/polynomial';
import {
  quarterTurns,
  reducedAngle,
  reducedCosine,
  reducedSine,
  turnedCosine,
  turnedSine,
} from '../elementary/trigonometric';
import * as fit from './coefficients';

const MIDDLE_START = 4;
const MIDDLE_END = 16;

/** Keeps the product of ln x with a zero finite at x = 0, where 1/x gives the limit. */
@inline
function floored(logarithm: v128): v128 {
  return f64x2.pmax(logarithm, f64x2.splat(-1000));
}

/** Power series around the logarithm. */
@inline
function nearCylinder(
  argument: v128,
  i: i32,
  isPair: bool,
  j0: usize,
  y0: usize,
  j1: usize,
  y1: usize,
): void {
  const x = f64x2.abs(argument);
  const twoOverPi = f64x2.splat(2 / Math.PI);
  const logarithm = f64x2.mul(twoOverPi, logPair(argument));
  const z = f64x2.mul(x, x);
  const t = f64x2.sub(z, f64x2.splat(8));
  const even = plusProduct(f64x2.splat(1), z, polynomialPair(fit.NEAR_J0, fit.NEAR_J0_TERMS, t));
  setSome(j0, i, even, isPair);
  setSome(y0, i, plusProduct(polynomialPair(fit.NEAR_Y0, fit.NEAR_Y0_TERMS, t), logarithm, even), isPair);
  const odd = f64x2.mul(
    x,
    plusProduct(f64x2.splat(0.5), z, polynomialPair(fit.NEAR_J1, fit.NEAR_J1_TERMS, t)),
  );
  setSome(j1, i, odd, isPair);
  const regular = f64x2.mul(x, polynomialPair(fit.NEAR_Y1, fit.NEAR_Y1_TERMS, t));
  setSome(y1, i, f64x2.sub(plusProduct(regular, floored(logarithm), odd), f64x2.div(twoOverPi, x)), isPair);
}

/** One argument, with J and Y in the lanes: H₀ is a polynomial on each unit interval, and H₁ = −H₀′. */
@inline
function middleCylinder(x: f64, i: i32, j0: usize, y0: usize, j1: usize, y1: usize): void {
  const start = floor(x);
  const piece = fit.MIDDLE + <usize>((<i32>start - MIDDLE_START) * fit.MIDDLE_TERMS * 16);
  const t = f64x2.splat(x - start - 0.5);
  const z = f64x2.mul(t, t);
  // H₀ = even(z) + t·odd(z): with their slopes, four short chains in place of two long ones.
  let term = piece + <usize>(fit.MIDDLE_TERMS - 4) * 16;
  let evenSlope = v128.load(term, 32);
  let oddSlope = v128.load(term, 48);
  let even = plusProduct(v128.load(term), evenSlope, z);
  let odd = plusProduct(v128.load(term, 16), oddSlope, z);
  do {
    term -= 32;
    evenSlope = plusProduct(even, evenSlope, z);
    oddSlope = plusProduct(odd, oddSlope, z);
    even = plusProduct(v128.load(term), even, z);
    odd = plusProduct(v128.load(term, 16), odd, z);
  } while (term != piece);
  const h0 = plusProduct(even, t, odd);
  const h1 = f64x2.neg(plusProduct(odd, f64x2.add(t, t), plusProduct(evenSlope, t, oddSlope)));
  v128.store64_lane(at(j0, i), h0, 0);
  v128.store64_lane(at(y0, i), h0, 1);
  v128.store64_lane(at(j1, i), h1, 0);
  v128.store64_lane(at(y1, i), h1, 1);
}

/** Hₙ = (Pₙ + iQₙ)(−i)ⁿ(u + iv), with u + iv = √(2/πx)·exp(i(x − π/4)). The phase x − π/4 is never rounded. */
@inline
function farCylinder(x: v128, i: i32, isPair: bool, j0: usize, y0: usize, j1: usize, y1: usize): void {
  const turns = quarterTurns(x);
  const r = reducedAngle(x, turns);
  const sineOfRest = reducedSine(r);
  const cosineOfRest = reducedCosine(r);
  const sine = turnedSine(turns, sineOfRest, cosineOfRest);
  const cosine = turnedCosine(turns, sineOfRest, cosineOfRest);
  const inverse = f64x2.div(f64x2.splat(1), x);
  const amplitude = f64x2.sqrt(f64x2.mul(inverse, f64x2.splat(1 / Math.PI)));
  const u = f64x2.mul(amplitude, f64x2.add(sine, cosine));
  const v = f64x2.mul(amplitude, f64x2.sub(sine, cosine));
  const z = f64x2.mul(inverse, inverse);
  const p0 = polynomialPair(fit.FAR_P0, fit.FAR_P0_TERMS, z);
  const q0 = f64x2.mul(inverse, polynomialPair(fit.FAR_Q0, fit.FAR_Q0_TERMS, z));
  setSome(j0, i, subtractProduct(f64x2.mul(p0, u), q0, v), isPair);
  setSome(y0, i, plusProduct(f64x2.mul(p0, v), q0, u), isPair);
  const p1 = polynomialPair(fit.FAR_P1, fit.FAR_P1_TERMS, z);
  const q1 = f64x2.mul(inverse, polynomialPair(fit.FAR_Q1, fit.FAR_Q1_TERMS, z));
  setSome(j1, i, plusProduct(f64x2.mul(p1, v), q1, u), isPair);
  setSome(y1, i, subtractProduct(f64x2.mul(q1, v), p1, u), isPair);
}

/**
 * H₀ = J₀ + iY₀ and H₁ = J₁ + iY₁ of each finite x ≥ 0. A negative x gives NaN for Y. Any one output may be x
 * itself, and unwanted outputs may share an array.
 */
export function hankel01Entries(x: usize, length: i32, j0: usize, y0: usize, j1: usize, y1: usize): void {
  for (let i = 0; i < length;) {
    const first = get(x, i);
    const hasNext = i + 1 < length;
    let isPair = false;
    if (first >= MIDDLE_END) {
      isPair = hasNext && get(x, i + 1) >= MIDDLE_END;
      farCylinder(getSome(x, i, isPair), i, isPair, j0, y0, j1, y1);
    } else if (first >= MIDDLE_START) {
      middleCylinder(first, i, j0, y0, j1, y1);
    } else {
      isPair = hasNext && get(x, i + 1) < MIDDLE_START;
      nearCylinder(getSome(x, i, isPair), i, isPair, j0, y0, j1, y1);
    }
    i += 1 + <i32>isPair;
  }
}

/** K₀ and K₁ of each finite x ≥ 0, times eˣ if scaled. A negative x gives NaN. Either output may be x itself. */
export function besselK01Entries(x: usize, length: i32, isScaled: bool, k0: usize, k1: usize): void {
  const one = f64x2.splat(1);
  for (let i = 0; i < length;) {
    const isFar = get(x, i) > 1;
    const isPair = i + 1 < length && get(x, i + 1) > 1 == isFar;
    const argument = getSome(x, i, isPair);
    let zeroth: v128, first: v128;
    if (isFar) {
      const root = f64x2.sqrt(argument);
      const t = f64x2.sub(f64x2.div(one, f64x2.add(root, f64x2.splat(0.75))), f64x2.splat(0.25));
      const u = f64x2.div(one, root);
      zeroth = f64x2.mul(u, polynomialPair(fit.FAR_K0, fit.FAR_K0_TERMS, t));
      first = f64x2.mul(u, polynomialPair(fit.FAR_K1, fit.FAR_K1_TERMS, t));
    } else {
      const logarithm = logPair(argument);
      const z = f64x2.mul(argument, argument);
      const i0 = polynomialPair(fit.NEAR_I0, fit.NEAR_I0_TERMS, z);
      const i1 = polynomialPair(fit.NEAR_I1, fit.NEAR_I1_TERMS, z);
      zeroth = subtractProduct(polynomialPair(fit.NEAR_K0, fit.NEAR_K0_TERMS, z), logarithm, i0);
      const regular = plusProduct(polynomialPair(fit.NEAR_K1, fit.NEAR_K1_TERMS, z), floored(logarithm), i1);
      first = plusProduct(f64x2.div(one, f64x2.abs(argument)), argument, regular);
    }
    // The far fits are of the scaled functions, and the near ones of the plain.
    const factor = isFar == isScaled ? one : expPair(isFar ? f64x2.neg(argument) : argument);
    setSome(k0, i, f64x2.mul(zeroth, factor), isPair);
    setSome(k1, i, f64x2.mul(first, factor), isPair);
    i += 1 + <i32>isPair;
  }
}
