// The memory of a fractional derivative, as a sum of exponentials.
//
// A rule is [c, α, terms] and then a ratio and a weight for each term. With increments v from the start,
// Dvⁿ = c·(vⁿ − α·vⁿ⁻¹ + Σ weight·state), and then state ← ratio·state + vⁿ⁻¹. A memory has rows of an even `width`: the last v,
// the sum that goes with the next, and then the states of each pair of columns.
import { at, get, getPair, plusProduct, setPair } from '../access';

/** Takes vⁿ in the first row of the memory, and leaves Dvⁿ⁺¹ − c·vⁿ⁺¹ in the second. */
export function advanceMemory(past: usize, width: i32, rule: usize): void {
  const terms = i32(get(rule, 2));
  for (let k = 0; k < width; k += 2) {
    const last = getPair(past, k);
    let total = f64x2.mul(last, f64x2.splat(-get(rule, 1)));
    for (
      let t = 0, state = at(past, 2 * width + k * terms), pair = at(rule, 3);
      t < terms;
      t++, state += 16, pair += 16
    ) {
      const own = v128.load(state);
      total = plusProduct(total, own, v128.load64_splat(pair, 8));
      v128.store(state, plusProduct(last, own, v128.load64_splat(pair)));
    }
    setPair(past, width + k, f64x2.mul(total, v128.load64_splat(rule)));
  }
}

/** Overwrites `steps` rows of v by Dv; or, if `isInverse`, rows of b by the v for which Dv + shift·v = b. */
export function applyDerivative(
  rows: usize,
  steps: i32,
  width: i32,
  past: usize,
  rule: usize,
  shift: f64,
  isInverse: bool,
): void {
  const diagonal = f64x2.splat(get(rule, 0) + shift);
  for (let n = 0; n < steps; n++, rows = at(rows, width)) {
    for (let k = 0; k < width; k += 2) {
      const given = getPair(rows, k),
        earlier = getPair(past, width + k);
      const v = isInverse ? f64x2.div(f64x2.sub(given, earlier), diagonal) : given;
      setPair(past, k, v);
      setPair(rows, k, isInverse ? v : plusProduct(earlier, diagonal, v));
    }
    advanceMemory(past, width, rule);
  }
}
