// Sine, cosine and arctangent. A kernel that needs sin x and cos x together shares the work, as `sinCosEntries` does.
import { plusProduct, subtractProduct } from '../access';
import { complex } from '../complex';
import {
  ARCTANGENT,
  ARCTANGENT_TERMS,
  COSINE,
  COSINE_TERMS,
  HALF_PI_0,
  HALF_PI_1,
  HALF_PI_2,
  HALF_PI_3,
  QUARTER_PI_0,
  QUARTER_PI_1,
  SINE,
  SINE_TERMS,
} from './coefficients';
import { ROUNDER } from './exponential';
import { reduceLargeAngle } from './large-angle';
import { polynomialPair } from './polynomial';

/** 2²⁴. Up to here the parts of π/2 reduce an angle. */
const REDUCIBLE: f64 = 16777216.0;


@inline
function isLarge(x: v128): v128 {
  return f64x2.gt(f64x2.abs(x), f64x2.splat(REDUCIBLE));
}

/** `usual`, except in the lanes with a large angle, which get their turns or their rest. */
function withLargeAngles(x: v128, usual: v128, wantsTurns: bool): v128 {
  const large = v128.bitselect(x, f64x2.splat(1), isLarge(x));
  const first = reduceLargeAngle(f64x2.extract_lane(large, 0));
  const second = reduceLargeAngle(f64x2.extract_lane(large, 1));
  const turns = f64x2.add(v128.shuffle<f64>(first, second, 1, 3), f64x2.splat(ROUNDER));
  return v128.bitselect(wantsTurns ? turns : v128.shuffle<f64>(first, second, 0, 2), usual, isLarge(x));
}

/** The n of x = r + n·π/2, right up to whole turns, plus `ROUNDER`. */
@inline
export function quarterTurns(x: v128): v128 {
  const turns = plusProduct(f64x2.splat(ROUNDER), x, f64x2.splat(2 / Math.PI));
  return v128.any_true(isLarge(x)) ? withLargeAngles(x, turns, true) : turns;
}

/** The r of x = r + n·π/2, in [−π/4, π/4]. The first two subtractions are exact. */
@inline
export function reducedAngle(x: v128, turns: v128): v128 {
  const n = f64x2.sub(turns, f64x2.splat(ROUNDER));
  const head = subtractProduct(subtractProduct(x, n, f64x2.splat(HALF_PI_0)), n, f64x2.splat(HALF_PI_1));
  const r = subtractProduct(subtractProduct(head, n, f64x2.splat(HALF_PI_2)), n, f64x2.splat(HALF_PI_3));
  return v128.any_true(isLarge(x)) ? withLargeAngles(x, r, false) : r;
}


@inline
export function reducedSine(r: v128): v128 {
  const z = f64x2.mul(r, r);
  const sine = plusProduct(r, f64x2.mul(r, z), polynomialPair(SINE, SINE_TERMS, z));
  // The sum loses the sign of −0.
  return v128.or(sine, v128.and(r, f64x2.splat(-0.0)));
}


@inline
export function reducedCosine(r: v128): v128 {
  const z = f64x2.mul(r, r);
  const drop = subtractProduct(
    f64x2.mul(z, f64x2.splat(0.5)),
    f64x2.mul(z, z),
    polynomialPair(COSINE, COSINE_TERMS, z),
  );
  return f64x2.sub(f64x2.splat(1), drop);
}

/** sin x, from its quarter turns and the sine and cosine of its reduced angle. */
@inline
export function turnedSine(turns: v128, sine: v128, cosine: v128): v128 {
  const isOdd = i64x2.neg(v128.and(turns, i64x2.splat(1)));
  return v128.xor(v128.bitselect(cosine, sine, isOdd), v128.and(i64x2.shl(turns, 62), f64x2.splat(-0.0)));
}

/** cos x, likewise. */
@inline
export function turnedCosine(turns: v128, sine: v128, cosine: v128): v128 {
  return turnedSine(i64x2.add(turns, i64x2.splat(1)), sine, cosine);
}

/** Within 2 ulp, for any finite argument. */
@inline
export function sinPair(x: v128): v128 {
  const turns = quarterTurns(x);
  const r = reducedAngle(x, turns);
  return turnedSine(turns, reducedSine(r), reducedCosine(r));
}

/** Within 2 ulp, for any finite argument. */
@inline
export function cosPair(x: v128): v128 {
  const turns = quarterTurns(x);
  const r = reducedAngle(x, turns);
  return turnedCosine(turns, reducedSine(r), reducedCosine(r));
}

/** (cos πx, sin πx), with exact zeros at multiples of ½. */
export function halfTurns(x: f64): v128 {
  const withinTurn = x - 2 * nearest(x / 2);
  const quarters = nearest(2 * withinTurn);
  const angle = Math.PI * (withinTurn - quarters / 2);
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  const turned = (<i32>quarters) & 1 ? complex(-sine, cosine) : complex(cosine, sine);
  return (<i32>quarters) & 2 ? f64x2.neg(turned) : turned;
}

/** The angle of (x, y) in [−π, π], within 2 ulp, for finite arguments. Zeros count by their signs, as in IEEE 754. */
@inline
export function atan2Pair(y: v128, x: v128): v128 {
  const signBit = f64x2.splat(-0.0);
  const isSteep = f64x2.gt(f64x2.abs(y), f64x2.abs(x));
  const low = f64x2.pmin(f64x2.abs(x), f64x2.abs(y));
  const high = f64x2.pmax(f64x2.abs(x), f64x2.abs(y));
  // Above ½, atan(low/high) = π/4 + atan((low − high)/(low + high)). Halving large terms keeps their sum finite.
  const isFolded = f64x2.gt(f64x2.add(low, low), high);
  const isHalved = v128.and(isFolded, f64x2.gt(high, f64x2.splat(2)));
  const scale = f64x2.sub(f64x2.splat(1), v128.and(isHalved, f64x2.splat(0.5)));
  const a = f64x2.mul(low, scale);
  const b = f64x2.pmax(f64x2.mul(high, scale), f64x2.splat(f64.MIN_VALUE));
  const t = f64x2.div(f64x2.sub(a, v128.and(b, isFolded)), f64x2.add(b, v128.and(a, isFolded)));
  const z = f64x2.mul(t, t);
  const arc = plusProduct(t, f64x2.mul(t, z), polynomialPair(ARCTANGENT, ARCTANGENT_TERMS, z));
  // The angle is eighths·π/4 ± arc, after reflections in the diagonal and in the y axis.
  const isLeft = i64x2.neg(i64x2.shr_u(x, 63));
  const flip = v128.and(v128.xor(isSteep, isLeft), signBit);
  const axis = v128.bitselect(f64x2.splat(2), v128.and(isLeft, f64x2.splat(4)), isSteep);
  const eighths = f64x2.add(axis, v128.xor(v128.and(isFolded, f64x2.splat(1)), flip));
  const rest = plusProduct(v128.xor(arc, flip), eighths, f64x2.splat(QUARTER_PI_1));
  return v128.or(plusProduct(rest, eighths, f64x2.splat(QUARTER_PI_0)), v128.and(y, signBit));
}
