// Series and continued fractions that the ordinary and the modified Bessel functions share. An order is ν = μ + steps,
// with |μ| ≤ ½; `sign` is −1 for J and Y, and +1 for I and K. See Temme, J. Comput. Phys. 19 (1975) and 21 (1976).
import { complex, times } from '../complex';
import { halfTurns } from '../elementary/trigonometric';
import { reciprocalGamma, reciprocalGammaOddSlope } from './gamma';

/** The series serve up to this argument, and the continued fractions above it. */
export const SERIES_END: f64 = 2;
/** A term that cannot change a sum of size 1. */
export const NEGLIGIBLE: f64 = 1e-17;
/** At `SERIES_END` the terms fall like 1/(k!)², which is negligible by then. */
const SERIES_TERMS: f64 = 14;

/** (x/2)^μ, without halving a subnormal x. */
function powerOfHalf(x: f64, mu: f64): f64 {
  return x < 1e-300 ? Math.pow(x, mu) * Math.pow(0.5, mu) : Math.pow(x / 2, mu);
}

/** J or I of order μ + steps, by its power series. */
export function regularSeries(mu: f64, steps: f64, x: f64, sign: f64): f64 {
  let leading = powerOfHalf(x, mu) * reciprocalGamma(mu);
  for (let k: f64 = 1; k <= steps && leading != 0; k++) leading = (leading * x) / (2 * (mu + k));
  const z = (sign * x * x) / 4;
  let total: f64 = 1;
  for (let k = SERIES_TERMS; k > 0; k--) total = 1 + total * (z / (k * (mu + steps + k)));
  return leading * total;
}

/** sinh(σ)/σ, given exp σ. */
function sinhOverArgument(sigma: f64, exponential: f64): f64 {
  if (abs(sigma) > 1) return (exponential - 1 / exponential) / (2 * sigma);
  let total: f64 = 1;
  for (let k: f64 = 18; k > 0; k -= 2) total = 1 + total * ((sigma * sigma) / (k * (k + 1)));
  return total;
}

/** Y or K of orders (μ, μ + 1), by Temme's series, which stays accurate as μ tends to 0. */
export function singularSeries(mu: f64, x: f64, sign: f64): v128 {
  const logarithm = Math.LN2 - Math.log(x);
  const power = powerOfHalf(x, -mu);
  const above = reciprocalGamma(mu);
  const below = reciprocalGamma(-mu);
  const evenPart = ((above + below) / 2) * logarithm * sinhOverArgument(mu * logarithm, power);
  const oddPart = (reciprocalGammaOddSlope(mu) * (power + 1 / power)) / 2;
  // Γ(1 + μ)Γ(1 − μ) = πμ/sin πμ
  let f = (evenPart - oddPart) / (above * below);
  let p = power / (2 * above);
  let q = 1 / (2 * power * below);
  const halfSine = f64x2.extract_lane(halfTurns(mu / 2), 1);
  const coupling = sign > 0 || mu == 0 ? 0 : 2 * halfSine * (halfSine / mu);
  let weight = sign > 0 ? 1 : -2 / Math.PI;
  let lower: f64 = 0;
  let upper: f64 = 0;
  for (let k: f64 = 0; k < SERIES_TERMS;) {
    const g = f + coupling * q;
    lower += weight * g;
    upper += weight * (p - k * g);
    k++;
    f = (k * f + p + q) / (k * k - mu * mu);
    p /= k - mu;
    q /= k + mu;
    weight *= (sign * x * x) / (4 * k);
  }
  return f64x2(lower, (2 * upper) / x);
}


@inline
function reciprocal(z: v128): v128 {
  const re = f64x2.extract_lane(z, 0);
  const im = f64x2.extract_lane(z, 1);
  return f64x2.div(complex(re, -im), f64x2.splat(re * re + im * im));
}

/**
 * √(2z/π)·exp(z)·K(z) of orders μ and μ + 1, where z is x for K and −ix for the Hankel function. Stores the two
 * complex numbers at `out`. Tricomi's U(μ + ½ + n, 2μ + 1, 2z) recurs backwards, and a sum rule normalises it.
 */
export function storeEnvelopes(mu: f64, x: f64, sign: f64, out: usize): void {
  // Further out the envelopes are 1 to the last bit, and |z|² could overflow.
  const size = min(x, 1 / NEGLIGIBLE);
  const z = sign > 0 ? complex(size, 0) : complex(0, -size);
  const one = complex(1, 0);
  let ratio = complex(0, 0);
  let total = one;
  for (let n = 9 + floor((sign > 0 ? 220 : 400) / x); n > 0; n--) {
    const denominator = f64x2.sub(f64x2.add(f64x2.add(z, z), complex(2 * n, 0)), ratio);
    ratio = f64x2.mul(f64x2.splat((n - 0.5 - mu) * (n - 0.5 + mu)), reciprocal(denominator));
    total = f64x2.add(one, times(total, f64x2.div(ratio, f64x2.splat(n))));
  }
  const lower = reciprocal(total);
  const growth = times(f64x2.sub(complex(mu + 0.5, 0), ratio), reciprocal(z));
  v128.store(out, lower);
  v128.store(out, f64x2.add(lower, times(lower, growth)), 16);
}

/** J or I of order ν + 1 over that of order ν, by the continued fraction. J needs ν ≥ x. */
export function regularRatio(order: f64, x: f64, sign: f64): f64 {
  // Cutting the fraction where its denominators reach d leaves an error of about 1/d².
  let depth: f64 = 0;
  for (let previous: f64 = 0, current: f64 = 1; current < 1e10;) {
    const next = ((2 * (order + ++depth)) / x) * current + sign * previous;
    previous = current;
    current = next;
  }
  let ratio: f64 = 0;
  for (; depth > 0; depth--) ratio = 1 / ((2 * (order + depth)) / x + sign * ratio);
  return ratio;
}

/**
 * Takes the pairs at `state`, of orders μ and μ + 1, up by `steps` orders, and returns the power of two by which they
 * were divided on the way. The second lanes, Y or K, set that scale.
 */
export function recurUpwards(state: usize, mu: f64, steps: f64, x: f64, sign: f64): i32 {
  let lower = v128.load(state);
  let upper = v128.load(state, 16);
  let twos = 0;
  for (let k: f64 = 1; k <= steps; k++) {
    const size = abs(f64x2.extract_lane(upper, 1));
    if (size == Infinity) {
      lower = upper;
      break;
    }
    if (size > 1e18) {
      const exponent = <i32>(reinterpret<u64>(size) >> 52) - 1024;
      const scale = f64x2.splat(reinterpret<f64>((<u64>(1023 - exponent)) << 52));
      lower = f64x2.mul(lower, scale);
      upper = f64x2.mul(upper, scale);
      twos += exponent;
    }
    // Dividing afresh keeps the rounding of 1/x from adding up over the steps.
    const next = f64x2.add(
      f64x2.mul(f64x2.splat((2 * (mu + k)) / x), upper),
      f64x2.mul(f64x2.splat(sign), lower),
    );
    lower = upper;
    upper = next;
  }
  v128.store(state, lower);
  v128.store(state, upper, 16);
  return twos;
}
