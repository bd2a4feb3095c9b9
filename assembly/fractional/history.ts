// The memory of a fractional derivative, as a sum of exponentials.
//
// Backward Euler's convolution quadrature is Dvⁿ = c·Σⱼ bⱼ(vⁿ⁻ʲ − vⁿ⁻ʲ⁻¹), with c = τ^(−α), b₀ = 1 and otherwise
// bⱼ = (sin πα/π)·∫ exp(−jx)·(eˣ − 1)^(α−1) dx over x > 0. Each node of a quadrature for that integral is one exponential in j.
//
// A rule is [c, terms], and then a ratio and a weight for each term.
// A memory follows `width` sequences that start from 0, where the width is a multiple of 4. Its rows are the next v, the last v,
// the part of the next Dv that is not c·v, and then `terms` states for each four columns.
import { at, get, getPair, plusProduct, set, setPair } from '../access';
import { exp, sin } from '../elementary/scalar';
import { combine, scale } from '../vector/arithmetic';

/** Of the trapezoidal rule in s, where x = exp(s − exp(−s))/horizon. Each bⱼ is then right to 1e-9. */
const SPACING = 0.4;
/** An exponent beyond this leaves nothing that counts. */
const FADED = 25.0;

/** Writes the rule for up to `horizon` steps, unless it is null, and returns its terms. */
export function fractionalRule(rule: usize, order: f64, c: f64, horizon: f64): i32 {
  const factor = (SPACING * sin(Math.PI * min(order, 1 - order))) / Math.PI;
  if (rule) setPair(rule, 0, f64x2(c, 0));
  if (order == 1) return 0;
  // The first term gathers those that never fade.
  let terms = 1,
    lasting = 0.0;
  for (let s = -Math.log(FADED / order); ; s += SPACING) {
    const logarithm = s - exp(-s) - Math.log(horizon),
      x = exp(logarithm);
    if (x > FADED) break;
    const shape = x > 0 ? Math.pow(Math.expm1(x) / x, order - 1) : 1;
    const weight = factor * (1 + exp(-s)) * exp(order * logarithm - x) * shape;
    if (x * horizon < 1e-10) lasting += weight;
    else {
      if (rule) setPair(rule, 2 + 2 * terms, f64x2(exp(-x), weight));
      terms++;
    }
  }
  if (rule) {
    set(rule, 1, terms);
    setPair(rule, 2, f64x2(1, lasting));
  }
  return terms;
}

/** Takes the first row as vⁿ in the first `columns`, and leaves there the guess 2vⁿ − vⁿ⁻¹. */
export function advanceMemory(past: usize, width: i32, columns: i32, rule: usize): void {
  const c = v128.load64_splat(rule),
    end = at(rule, 2 + 2 * i32(get(rule, 1)));
  let state = at(past, 3 * width);
  for (let k = 0; k < columns; k += 4) {
    const left = getPair(past, k),
      right = getPair(past, k + 2);
    const leftStep = f64x2.sub(left, getPair(past, width + k)),
      rightStep = f64x2.sub(right, getPair(past, width + k + 2));
    let leftSum = f64x2.neg(left),
      rightSum = f64x2.neg(right);
    for (let term = at(rule, 2); term < end; term += 16, state += 32) {
      const ratio = v128.load64_splat(term),
        weight = v128.load64_splat(term, 8);
      const first = plusProduct(f64x2.mul(weight, leftStep), ratio, v128.load(state)),
        second = plusProduct(f64x2.mul(weight, rightStep), ratio, v128.load(state, 16));
      v128.store(state, first);
      v128.store(state, second, 16);
      leftSum = f64x2.add(leftSum, first);
      rightSum = f64x2.add(rightSum, second);
    }
    setPair(past, k, f64x2.add(left, leftStep));
    setPair(past, k + 2, f64x2.add(right, rightStep));
    setPair(past, width + k, left);
    setPair(past, width + k + 2, right);
    setPair(past, 2 * width + k, f64x2.mul(c, leftSum));
    setPair(past, 2 * width + k + 2, f64x2.mul(c, rightSum));
  }
}

/** Overwrites values by their derivative, which is 0 at the first. The memory is empty, and 4 wide. */
export function differentiateSeries(values: usize, count: i32, past: usize, rule: usize): void {
  const first = get(values, 0);
  for (let n = 0; n < count; n++) {
    set(past, 0, get(values, n) - first);
    set(values, n, get(rule, 0) * get(past, 0) + get(past, 8));
    advanceMemory(past, 4, 1, rule);
  }
}

/**
 * For each hat of `intervals` + 1 even knots, finds the y of one mode for which Dy + shift·y = load·hat, and adds readout·y to that
 * hat's column for each probe. A probe has `steps` + 1 rows of `width` in `out`. The memory is empty.
 */
export function addHatResponses(
  out: usize,
  width: i32,
  intervals: i32,
  readouts: usize,
  probes: i32,
  loads: usize,
  shifts: usize,
  steps: i32,
  past: usize,
  rule: usize,
): void {
  for (let n = 1; n <= steps; n++) {
    const place = (f64(n) * intervals) / steps,
      knot = min(i32(place), intervals - 1);
    // Later hats have not begun.
    const begun = knot + 2,
      inverse = 1 / (get(rule, 0) + get(shifts, n));
    scale(past, -inverse, at(past, 2 * width), begun);
    set(past, knot, get(past, knot) + inverse * get(loads, n) * (knot + 1 - place));
    set(past, knot + 1, get(past, knot + 1) + inverse * get(loads, n) * (place - knot));
    for (let p = 0; p < probes; p++) {
      const row = at(out, (p * (steps + 1) + n) * width);
      combine(row, 1, row, get(readouts, p), past, begun);
    }
    advanceMemory(past, width, begun, rule);
  }
}
