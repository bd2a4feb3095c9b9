// The gamma function and its logarithm, for finite arguments.
import { logOnePlus } from '../elementary/exponential';
import { polynomial } from '../elementary/polynomial';
import { halfTurns } from '../elementary/trigonometric';
import {
  GAMMA_EVEN,
  GAMMA_EVEN_TERMS,
  GAMMA_ODD,
  GAMMA_ODD_TERMS,
  STIRLING,
  STIRLING_TERMS,
} from './coefficients';

/** Stirling's formula serves above this. Up to it, products give the factorials exactly. */
export const STIRLING_START: f64 = 23;
/** Beyond ± this, Γ has overflowed or underflowed. */
const OUT_OF_RANGE: f64 = 200;

/** (1/Γ(1 + μ) − 1/Γ(1 − μ))/2μ, for |μ| ≤ ½. */
export function reciprocalGammaOddSlope(mu: f64): f64 {
  return polynomial(GAMMA_ODD, GAMMA_ODD_TERMS, mu * mu);
}

/** (1/Γ(1 + μ) − 1)/μ, for |μ| ≤ ½. */
function reciprocalGammaSlope(mu: f64): f64 {
  return reciprocalGammaOddSlope(mu) + mu * polynomial(GAMMA_EVEN, GAMMA_EVEN_TERMS, mu * mu);
}

/** 1/Γ(1 + μ), for |μ| ≤ ½. */
export function reciprocalGamma(mu: f64): f64 {
  return 1 + mu * reciprocalGammaSlope(mu);
}

/** ln Γ(x) − (x − ½) ln x + x − ½ ln 2π, from `STIRLING_START` up. */
export function stirlingRemainder(x: f64): f64 {
  return polynomial(STIRLING, STIRLING_TERMS, 1 / (x * x)) / x;
}

/** Γ(x)·Γ(−x) */
function reflection(x: f64): f64 {
  return -Math.PI / (x * f64x2.extract_lane(halfTurns(x), 1));
}

/** ±∞ at ±0, and NaN at the other poles. */
export function gamma(x: f64): f64 {
  const whole = nearest(x);
  if (x < 0 && x == whole) return NaN;
  if (abs(x) > STIRLING_START) {
    // Γ(s) = root·rest, split so that neither factor overflows.
    const s = min(abs(x), OUT_OF_RANGE);
    const root = Math.pow(s, (s - 0.5) / 2);
    const rest = root * Math.exp(-s) * sqrt(2 * Math.PI) * Math.exp(stirlingRemainder(s));
    return x > 0 ? root * rest : reflection(x) / rest / root;
  }
  const mu = x - whole;
  let numerator: f64 = 1;
  let denominator = reciprocalGamma(mu);
  for (let k: f64 = 1; k < whole; k++) numerator *= x - k;
  for (let k: f64 = 0; k <= -whole; k++) denominator *= k == 0 ? x : x + k;
  return numerator / denominator;
}

/** ln |Γ(x)|; +∞ at the poles. */
export function logGamma(x: f64): f64 {
  const whole = nearest(x);
  if (x <= 0 && x == whole) return Infinity;
  if (x > STIRLING_START) {
    return (x - 0.5) * (Math.log(x) - 1) + ((Math.log(2 * Math.PI) - 1) / 2 + stirlingRemainder(x));
  }
  if (x < -STIRLING_START) return Math.log(abs(reflection(x))) - logGamma(-x);
  if (whole < 0 || whole > 2) return Math.log(abs(gamma(x)));
  // These forms keep their relative accuracy at the zeros 1 and 2.
  const mu = x - whole;
  const slope = reciprocalGammaSlope(mu);
  if (whole == 2) return logOnePlus((mu * (1 - slope)) / (1 + mu * slope));
  return (whole == 0 ? -Math.log(abs(x)) : 0) - logOnePlus(mu * slope);
}
