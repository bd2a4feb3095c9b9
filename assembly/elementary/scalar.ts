// Elementary functions of one number. Being compiled into the core, they round alike in every engine.
import { expPair, logPair } from './exponential';
import { atan2Pair, cosPair, sinPair } from './trigonometric';

export function sin(x: f64): f64 {
  return f64x2.extract_lane(sinPair(f64x2.splat(x)), 0);
}

export function cos(x: f64): f64 {
  return f64x2.extract_lane(cosPair(f64x2.splat(x)), 0);
}

export function atan(x: f64): f64 {
  return Math.atan(x);
}

export function atan2(y: f64, x: f64): f64 {
  return f64x2.extract_lane(atan2Pair(f64x2.splat(y), f64x2.splat(x)), 0);
}

export function exp(x: f64): f64 {
  return f64x2.extract_lane(expPair(f64x2.splat(x)), 0);
}

export function log(x: f64): f64 {
  return f64x2.extract_lane(logPair(f64x2.splat(x)), 0);
}

export function pow(base: f64, exponent: f64): f64 {
  return Math.pow(base, exponent);
}

export function hypot(x: f64, y: f64): f64 {
  return Math.hypot(x, y);
}
