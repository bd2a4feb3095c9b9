// Reductions of f64 vectors. The order of summation depends on the length alone.
import { get, getPair, sumOfPair } from '../access';

export function dot(x: usize, y: usize, length: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    even = f64x2.add(even, f64x2.mul(getPair(x, i), getPair(y, i)));
    odd = f64x2.add(odd, f64x2.mul(getPair(x, i + 2), getPair(y, i + 2)));
  }
  let total = sumOfPair(f64x2.add(even, odd));
  for (; i < length; i++) total += get(x, i) * get(y, i);
  return total;
}

export function sum(x: usize, length: i32): f64 {
  let pairs = f64x2.splat(0);
  let i = 0;
  for (; i + 1 < length; i += 2) pairs = f64x2.add(pairs, getPair(x, i));
  return sumOfPair(pairs) + (i < length ? get(x, i) : 0);
}

/** The largest |xᵢ|, ignoring NaN. */
export function largestMagnitude(x: usize, length: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    even = f64x2.pmax(even, f64x2.abs(getPair(x, i)));
    odd = f64x2.pmax(odd, f64x2.abs(getPair(x, i + 2)));
  }
  for (; i < length; i++) even = f64x2.pmax(even, f64x2.splat(abs(get(x, i))));
  even = f64x2.pmax(even, odd);
  return max(f64x2.extract_lane(even, 0), f64x2.extract_lane(even, 1));
}

/** The index of the first NaN or infinity, or −1. */
export function firstNonFinite(x: usize, length: i32): i32 {
  let i = 0;
  for (; i + 7 < length; i += 8) {
    // s − s is +0 only for finite s. A sum that merely overflows hands over to the exact loop below.
    const low = f64x2.add(getPair(x, i), getPair(x, i + 2));
    const total = f64x2.add(low, f64x2.add(getPair(x, i + 4), getPair(x, i + 6)));
    if (v128.any_true(f64x2.sub(total, total))) break;
  }
  for (; i < length; i++) if (!isFinite(get(x, i))) return i;
  return -1;
}

/** The power of two in (x/2, x], kept where its reciprocal is normal; 1 for 0. Scaling by it is exact. */
export function powerOfTwoBelow(x: f64): f64 {
  if (x == 0) return 1;
  const exponent = min<u64>(max<u64>((reinterpret<u64>(x) >> 52) & 0x7ff, 1), 2045);
  return reinterpret<f64>(exponent << 52);
}

/** The index of the first entry below `lowest` or above `highest`, or −1. NaN is neither. */
export function firstOutside(x: usize, length: i32, lowest: f64, highest: f64): i32 {
  for (let i = 0; i < length; i++) if (get(x, i) < lowest || get(x, i) > highest) return i;
  return -1;
}

/** The largest of sign·xᵢ, ignoring NaN. */
export function largestSigned(x: usize, length: i32, sign: f64): f64 {
  let most = -Infinity;
  for (let i = 0; i < length; i++) if (sign * get(x, i) > most) most = sign * get(x, i);
  return most;
}

/** ⟨a − b, c − d⟩ */
export function dotOfDifferences(a: usize, b: usize, c: usize, d: usize, length: i32): f64 {
  let pairs = f64x2.splat(0);
  let i = 0;
  for (; i + 1 < length; i += 2) {
    pairs = f64x2.add(
      pairs,
      f64x2.mul(f64x2.sub(getPair(a, i), getPair(b, i)), f64x2.sub(getPair(c, i), getPair(d, i))),
    );
  }
  return sumOfPair(pairs) + (i < length ? (get(a, i) - get(b, i)) * (get(c, i) - get(d, i)) : 0);
}

/** Σ weightᵢ·(xᵢ − yᵢ)² */
export function weightedSquaredDistance(x: usize, y: usize, weights: usize, length: i32): f64 {
  let total = 0.0;
  for (let i = 0; i < length; i++)
    total += get(weights, i) * (get(x, i) - get(y, i)) * (get(x, i) - get(y, i));
  return total;
}

/** The Euclidean norm, at any magnitude. */
export function safeNorm(x: usize, length: i32): f64 {
  const square = dot(x, x, length);
  if ((square > 1e-280 && square < Infinity) || isNaN(square)) return sqrt(square);
  const unit = powerOfTwoBelow(largestMagnitude(x, length));
  let total = 0.0;
  for (let i = 0; i < length; i++) total += (get(x, i) / unit) * (get(x, i) / unit);
  return unit * sqrt(total);
}
