// Single variates from a caller-owned state. A rejection loop accepts three tries in four or more.
import { logOnePlus } from '../elementary/exponential';
import { logGamma, STIRLING_START, stirlingRemainder } from '../special/gamma';
import { nextUniform } from './generator';

/** The mean from which Hörmann's rejection method is valid. */
const REJECTION_START: f64 = 10;

/** Two independent standard normal variates, by Marsaglia's polar method. */
@inline
export function nextNormalPair(state: usize): v128 {
  let x: f64, y: f64, square: f64;
  do {
    x = 2 * nextUniform(state) - 1;
    y = 2 * nextUniform(state) - 1;
    square = x * x + y * y;
  } while (square >= 1 || square == 0);
  return f64x2.mul(f64x2(x, y), f64x2.splat(sqrt((-2 * Math.log(square)) / square)));
}

export function nextNormal(state: usize): f64 {
  return f64x2.extract_lane(nextNormalPair(state), 0);
}

/** Gamma of scale 1 (Marsaglia and Tsang, ACM TOMS 26). NaN unless the shape is positive and finite. */
export function nextGamma(state: usize, shape: f64): f64 {
  if (!(shape > 0 && shape < Infinity)) return NaN;
  if (shape < 1) return nextGamma(state, shape + 1) * Math.exp(Math.log(1 - nextUniform(state)) / shape);
  const d = shape - 1.0 / 3;
  const c = 1 / (3 * sqrt(d));
  while (true) {
    // The candidate is d(1 + w)³. Written in w, the test keeps its accuracy for large shapes.
    const x = nextNormal(state);
    const w = c * x;
    if (w <= -1) continue;
    const u = nextUniform(state);
    const square = x * x;
    if (
      u < 1 - 0.0331 * square * square ||
      Math.log(u) < square / 2 + d * (3 * logOnePlus(w) - w * (3 + w * (3 + w)))
    ) {
      return d * ((1 + w) * (1 + w) * (1 + w));
    }
  }
}

/** The logarithm of a Poisson probability. For large counts, the terms of size count·ln(count) cancel on paper. */
function logPoisson(count: f64, mean: f64): f64 {
  if (count <= STIRLING_START) return count * Math.log(mean) - mean - logGamma(count + 1);
  const excess = count - mean;
  return (
    excess - count * logOnePlus(excess / mean) - Math.log(2 * Math.PI * count) / 2 - stirlingRemainder(count)
  );
}

/** Counts the arrivals of a unit-rate process until `mean`. */
function poissonByArrivals(state: usize, mean: f64): f64 {
  const threshold = Math.exp(-mean);
  let count: f64 = 0;
  for (let product = nextUniform(state); product > threshold; product *= nextUniform(state)) count++;
  return count;
}

/** Poisson, by transformed rejection (Hörmann, Insurance Math. Econom. 12). NaN unless 0 ≤ mean ≤ 10¹⁵. */
export function nextPoisson(state: usize, mean: f64): f64 {
  if (!(mean >= 0 && mean <= 1e15)) return NaN;
  if (mean < REJECTION_START) return poissonByArrivals(state, mean);
  const b = 0.931 + 2.53 * sqrt(mean);
  const a = 0.02483 * b - 0.059;
  const whole = floor(mean);
  while (true) {
    const u = nextUniform(state) - 0.5;
    const v = nextUniform(state);
    const margin = 0.5 - abs(u);
    const count = whole + floor(((2 * a) / margin + b) * u + (mean - whole + 0.43));
    if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
    if (count < 0 || (margin < 0.013 && v > margin)) continue;
    const hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
    if (Math.log(v * hat) <= logPoisson(count, mean)) return count;
  }
}
