// Kernels that depend on the distance d alone. From d² each writes V = G and, if `hasSlope`, A = G′/d.
// All work on the workspace from w up to `end`, two sources at a time.
import { get, plusProduct, subtractProduct } from '../access';
import { expEntries, logEntries, sinCosEntries } from '../elementary/entries';
import { polynomialPair } from '../elementary/polynomial';
import { besselK01Entries, hankel01Entries } from '../special/bessel-zero-one';
import { A, B, EXPONENT, Kind, kindOf, PARAMETER, PLANE, S, SQUARE, V } from './layout';

/** (t·cos t − sin t)/t³ in powers of t², for t below ¼, where the closed form cancels. */
const SINC_SLOPE = memory.data<f64>([
  -1.0 / 3,
  1.0 / 30,
  -1.0 / 840,
  1.0 / 45360,
  -1.0 / 3991680,
  1.0 / 518918400,
]);

/** 1/4πd */
function laplace3(w: usize, end: usize, hasSlope: bool): void {
  for (; w < end; w += 16) {
    const g = f64x2.div(f64x2.splat(0.25 / Math.PI), f64x2.sqrt(v128.load(w, SQUARE)));
    v128.store(w, g, V);
    if (hasSlope)
      v128.store(w, f64x2.mul(f64x2.mul(g, g), f64x2.mul(g, f64x2.splat(-16 * Math.PI * Math.PI))), A);
  }
}

/** −ln(d/L)/2π */
function laplace2(w: usize, end: usize, length: f64, hasSlope: bool): void {
  const inverseArea = f64x2.splat(1 / (length * length));
  for (let p = w; p < end; p += 16) v128.store(p, f64x2.mul(v128.load(p, SQUARE), inverseArea), S);
  logEntries(w + S, <i32>((end - w) >> 3), w + V);
  for (; w < end; w += 16) {
    v128.store(w, f64x2.mul(f64x2.splat(-0.25 / Math.PI), v128.load(w, V)), V);
    if (hasSlope) v128.store(w, f64x2.div(f64x2.splat(-0.5 / Math.PI), v128.load(w, SQUARE)), A);
  }
}

/** Writes t = kd to S, kept off zero so that a knot may lie on its probe. Returns the count. */
function storePhases(w: usize, end: usize, k: f64): i32 {
  for (let p = w; p < end; p += 16) {
    const t = f64x2.mul(f64x2.splat(k), f64x2.sqrt(v128.load(p, SQUARE)));
    v128.store(p, f64x2.pmax(t, f64x2.splat(1e-100)), S);
  }
  return <i32>((end - w) >> 3);
}

/** (i/4)·H₀(kd), whose real part is −Y₀(kd)/4. */
function helmholtz2(w: usize, end: usize, k: f64, hasSlope: bool): void {
  hankel01Entries(w + S, storePhases(w, end, k), w + V + PLANE, w + V, w + A + PLANE, w + A);
  for (; w < end; w += 16) {
    v128.store(w, f64x2.mul(f64x2.splat(-0.25), v128.load(w, V)), V);
    v128.store(w, f64x2.mul(f64x2.splat(0.25), v128.load(w, V + PLANE)), V + PLANE);
    if (!hasSlope) continue;
    const factor = f64x2.div(f64x2.splat(0.25 * k * k), v128.load(w, S));
    v128.store(w, f64x2.mul(factor, v128.load(w, A)), A);
    v128.store(w, f64x2.neg(f64x2.mul(factor, v128.load(w, A + PLANE))), A + PLANE);
  }
}

/** K₀(kd)·exp(exponent)/2π */
function modified2(w: usize, end: usize, k: f64, exponent: f64, hasSlope: bool): void {
  const count = storePhases(w, end, k);
  besselK01Entries(w + S, count, true, w + V, w + A);
  for (let p = w; p < end; p += 16) v128.store(p, f64x2.sub(f64x2.splat(exponent), v128.load(p, S)), B);
  expEntries(w + B, count, w + B + PLANE);
  for (; w < end; w += 16) {
    const factor = f64x2.mul(f64x2.splat(0.5 / Math.PI), v128.load(w, B + PLANE));
    v128.store(w, f64x2.mul(factor, v128.load(w, V)), V);
    if (!hasSlope) continue;
    const slope = f64x2.div(f64x2.splat(-k * k), v128.load(w, S));
    v128.store(w, f64x2.mul(f64x2.mul(factor, slope), v128.load(w, A)), A);
  }
}

/** exp(ikd)/d */
function helmholtz3(w: usize, end: usize, k: f64, hasSlope: bool): void {
  sinCosEntries(w + S, storePhases(w, end, k), w + V + PLANE, w + V);
  for (const wavenumber = f64x2.splat(k); w < end; w += 16) {
    const inverse = f64x2.div(wavenumber, v128.load(w, S));
    const re = f64x2.mul(inverse, v128.load(w, V));
    const im = f64x2.mul(inverse, v128.load(w, V + PLANE));
    v128.store(w, re, V);
    v128.store(w, im, V + PLANE);
    if (!hasSlope) continue;
    v128.store(w, f64x2.neg(f64x2.mul(inverse, plusProduct(f64x2.mul(inverse, re), wavenumber, im))), A);
    v128.store(w, f64x2.mul(inverse, subtractProduct(f64x2.mul(wavenumber, re), inverse, im)), A + PLANE);
  }
}

/** J₀(kd) */
function regular2(w: usize, end: usize, k: f64, hasSlope: bool): void {
  hankel01Entries(w + S, storePhases(w, end, k), w + V, w + B, w + A, w + B);
  for (; hasSlope && w < end; w += 16)
    v128.store(w, f64x2.div(f64x2.mul(f64x2.splat(-k * k), v128.load(w, A)), v128.load(w, S)), A);
}

/** sin(kd)/kd */
function regular3(w: usize, end: usize, k: f64, hasSlope: bool): void {
  sinCosEntries(w + S, storePhases(w, end, k), w + V, w + A);
  for (; w < end; w += 16) {
    const t = v128.load(w, S);
    const sinc = f64x2.div(v128.load(w, V), t);
    v128.store(w, sinc, V);
    if (!hasSlope) continue;
    const square = f64x2.mul(t, t);
    const closed = f64x2.div(f64x2.sub(v128.load(w, A), sinc), square);
    const slope = v128.bitselect(
      polynomialPair(SINC_SLOPE, 6, square),
      closed,
      f64x2.lt(t, f64x2.splat(0.25)),
    );
    v128.store(w, f64x2.mul(f64x2.splat(k * k), slope), A);
  }
}

/** Both biharmonic kernels around one logarithm ℓ = ln(d/L): −ℓ/2π and −d²ℓ/8πL². */
function plate(w: usize, end: usize, length: f64, hasSlope: bool): void {
  const inverseArea = 1 / (length * length);
  // The floor lets a plate be read under a point load.
  for (let p = w; p < end; p += 16)
    v128.store(
      p,
      f64x2.pmax(f64x2.mul(v128.load(p, SQUARE), f64x2.splat(inverseArea)), f64x2.splat(1e-200)),
      S,
    );
  logEntries(w + S, <i32>((end - w) >> 3), w + V);
  for (; w < end; w += 16) {
    const ratio = v128.load(w, S);
    const first = f64x2.mul(f64x2.splat(-0.25 / Math.PI), v128.load(w, V));
    v128.store(w, first, V);
    v128.store(w, f64x2.mul(f64x2.mul(ratio, f64x2.splat(0.25)), first), V + PLANE);
    if (!hasSlope) continue;
    v128.store(w, f64x2.div(f64x2.splat((-0.5 / Math.PI) * inverseArea), ratio), A);
    v128.store(
      w,
      f64x2.mul(f64x2.splat(0.5 * inverseArea), f64x2.sub(first, f64x2.splat(0.25 / Math.PI))),
      A + PLANE,
    );
  }
}

/** d⁴/64, whose bilaplacian is 1. */
function quartic(w: usize, end: usize): void {
  for (; w < end; w += 16) {
    const eighth = f64x2.mul(v128.load(w, SQUARE), f64x2.splat(0.125));
    v128.store(w, f64x2.mul(eighth, eighth), V);
    v128.store(w, f64x2.mul(eighth, f64x2.splat(0.5)), A);
  }
}

export function storeRadial(w: usize, end: usize, basis: usize, hasSlope: bool): void {
  const kind = kindOf(basis);
  const parameter = get(basis, PARAMETER);
  if (kind == Kind.Helmholtz2 || kind == Kind.Standing2) helmholtz2(w, end, parameter, hasSlope);
  else if (kind == Kind.Laplace2) laplace2(w, end, parameter, hasSlope);
  else if (kind == Kind.Modified2) modified2(w, end, parameter, get(basis, EXPONENT), hasSlope);
  else if (kind == Kind.Helmholtz3) helmholtz3(w, end, parameter, hasSlope);
  else if (kind == Kind.Regular2) regular2(w, end, parameter, hasSlope);
  else if (kind == Kind.Regular3) regular3(w, end, parameter, hasSlope);
  else if (kind == Kind.Plate) plate(w, end, parameter, hasSlope);
  else if (kind == Kind.Quartic) quartic(w, end);
  else laplace3(w, end, hasSlope);
}

/** S = (G″ − G′/d)/d² of the outgoing Helmholtz kernels and those of the plate, after `storeRadial`. */
export function storeCurvatures(w: usize, end: usize, basis: usize): void {
  const kind = kindOf(basis);
  const square = f64x2.splat(get(basis, PARAMETER) * get(basis, PARAMETER));
  const dimension = f64x2.splat(kind == Kind.Helmholtz3 ? 3 : 2);
  for (; w < end; w += 16) {
    const inverse = f64x2.div(f64x2.splat(-1), v128.load(w, SQUARE));
    const first = f64x2.mul(dimension, v128.load(w, A));
    if (kind == Kind.Quartic) {
      v128.store(w, f64x2.splat(0.125), S);
      v128.store(w, f64x2.splat(0), S + PLANE);
    } else if (kind == Kind.Plate) {
      v128.store(w, f64x2.mul(first, inverse), S);
      v128.store(w, f64x2.div(first, f64x2.mul(f64x2.splat(4), square)), S + PLANE);
    } else {
      const second = f64x2.mul(dimension, v128.load(w, A + PLANE));
      v128.store(w, f64x2.mul(inverse, plusProduct(first, square, v128.load(w, V))), S);
      v128.store(w, f64x2.mul(inverse, plusProduct(second, square, v128.load(w, V + PLANE))), S + PLANE);
    }
  }
}
