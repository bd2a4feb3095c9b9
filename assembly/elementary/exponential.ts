// exp and log. Here and in the neighbouring files, a lane's result depends on that lane alone.
import { clampPair, plusProduct, subtractProduct } from '../access';
import { EXP, EXP_TERMS, LOG, LOG_TERMS, LOG_TWO_0, LOG_TWO_1 } from './coefficients';
import { polynomialPair } from './polynomial';

/** 1.5·2⁵². Adding it rounds to a whole number, and leaves that number in the low bits of the sum. */
export const ROUNDER: f64 = 6755399441055744.0;
const ROOT_HALF_BITS: i64 = 0x3fe6a09e667f3bcd;
const ONE_BITS: i64 = 0x3ff0000000000000;

/** Within 1 ulp, for any argument. */
@inline
export function expPair(argument: v128): v128 {
  // x = n ln 2 + r
  const x = clampPair(argument, f64x2.splat(-746), f64x2.splat(710));
  const rounded = plusProduct(f64x2.splat(ROUNDER), x, f64x2.splat(Math.LOG2E));
  const n = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const head = subtractProduct(x, n, f64x2.splat(LOG_TWO_0));
  const tail = f64x2.mul(n, f64x2.splat(LOG_TWO_1));
  const r = f64x2.sub(head, tail);
  const curve = f64x2.sub(f64x2.mul(f64x2.mul(r, r), polynomialPair(EXP, EXP_TERMS, r)), tail);
  const line = f64x2.add(f64x2.splat(1), head);
  const roundingOfLine = f64x2.add(f64x2.sub(f64x2.splat(1), line), head);
  const value = f64x2.add(line, f64x2.add(roundingOfLine, curve));
  // 2ⁿ comes as two factors, each of them normal, so that overflow and gradual underflow need no branch.
  const half = i32x4.shr_s(rounded, 1);
  const first = i64x2.add(i64x2.shl(half, 52), f64x2.splat(1));
  const second = i64x2.add(i64x2.shl(i32x4.sub(rounded, half), 52), f64x2.splat(1));
  return f64x2.mul(f64x2.mul(value, first), second);
}

/** value·2^twos·exp(x), with no overflow or underflow on the way. |twos| must be below 10⁶. */
export function timesExponentials(value: f64, twos: i32, x: f64): f64 {
  const bounded = min(max(x, -1e6), 1e6);
  const n = nearest(bounded * Math.LOG2E);
  return NativeMath.scalbn(value * Math.exp(bounded - n * LOG_TWO_0 - n * LOG_TWO_1), twos + <i32>n);
}

function scalarLogs(x: v128): v128 {
  return f64x2(Math.log(f64x2.extract_lane(x, 0)), Math.log(f64x2.extract_lane(x, 1)));
}

/** Within 1 ulp, for any argument: −∞ at 0 and NaN below it. */
@inline
export function logPair(x: v128): v128 {
  // The rare branch comes first, so that the arithmetic of successive calls can interleave.
  const isNormal = f64x2.eq(x, clampPair(x, f64x2.splat(f64.MIN_NORMAL_VALUE), f64x2.splat(f64.MAX_VALUE)));
  const unusual = i64x2.all_true(isNormal) ? x : scalarLogs(x);
  // x = 2ⁿ(1 + f) with 1 + f in [√½, √2), and ln(1 + f) = 2 artanh s with s = f/(2 + f).
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(ONE_BITS - ROOT_HALF_BITS)), 52);
  const n = f64x2.sub(v128.or(biased, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER + 1023));
  const one = f64x2.splat(1);
  const f = f64x2.sub(i64x2.sub(i64x2.add(x, one), i64x2.shl(biased, 52)), one);
  const s = f64x2.div(f, f64x2.add(f, f64x2.splat(2)));
  const z = f64x2.mul(s, s);
  // 2s = f − h + s·h with h = f²/2, which keeps the rounding of s out of the two largest terms.
  const h = f64x2.mul(f64x2.mul(f, f), f64x2.splat(0.5));
  const curve = f64x2.mul(s, plusProduct(h, z, polynomialPair(LOG, LOG_TERMS, z)));
  const small = f64x2.sub(plusProduct(curve, n, f64x2.splat(LOG_TWO_1)), h);
  const value = plusProduct(f64x2.add(f, small), n, f64x2.splat(LOG_TWO_0));
  return v128.bitselect(value, unusual, isNormal);
}

/** ln(1 + x). The quotient undoes the rounding of 1 + x. */
export function logOnePlus(x: f64): f64 {
  const sum = 1 + x;
  return sum == 1 ? x : Math.log(sum) * (x / (sum - 1));
}
