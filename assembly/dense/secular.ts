// The eigenproblem of D + z·zᵀ, by the roots of the secular equation f(λ) = 1 + Σ zⱼ²/(dⱼ − λ).
// For singular values D holds squares, which are never formed: only differences (dⱼ − dᵢ)(dⱼ + dᵢ).
// Each root is found as an offset μ from its nearest pole, so that every dⱼ − λ has full relative accuracy.
import { at, get, getPair, getSome, plusProduct, set, setSome, sumOfPair } from '../access';
import { sum } from '../vector/reductions';

/** Far more than the three to six that roots take; bisection alone would be done by then. */
const MAX_ITERATIONS = 400;

/** outⱼ = pole j − pole `origin` − μ. May write one entry past `count`. */
function fillGaps(out: usize, poles: usize, count: i32, origin: i32, mu: f64, areSquared: bool): void {
  const centre = v128.load64_splat(at(poles, origin));
  const offset = f64x2.splat(mu);
  for (let j = 0; j < count; j += 2) {
    const pair = getPair(poles, j);
    const gap = f64x2.sub(pair, centre);
    v128.store(at(out, j), f64x2.sub(areSquared ? f64x2.mul(gap, f64x2.add(pair, centre)) : gap, offset));
  }
}

/** Σ weightⱼ/(gapⱼ − μ) over first ≤ j < end, and its derivative, as the two lanes. */
@inline
function poleSums(gaps: usize, weights: usize, first: i32, end: i32, mu: f64): v128 {
  const offset = f64x2.splat(mu);
  let values = f64x2.splat(0);
  let slopes = values;
  for (let j = first; j < end; j += 2) {
    const isPair = j + 1 < end;
    const inverse = f64x2.div(f64x2.splat(1), f64x2.sub(getSome(gaps, j, isPair), offset));
    const terms = f64x2.mul(isPair ? getPair(weights, j) : v128.load64_zero(at(weights, j)), inverse);
    values = f64x2.add(values, terms);
    slopes = plusProduct(slopes, terms, inverse);
  }
  return f64x2.replace_lane(f64x2.splat(sumOfPair(values)), 1, sumOfPair(slopes));
}

/** The root of c − p/μ + q/(g − μ) that lies between 0 and g or, for the last root, above 0 > g. */
@inline
function twoPoleRoot(c: f64, p: f64, q: f64, g: f64, isLast: bool): f64 {
  const a = c * g + p + q;
  const radical = (isLast ? -1 : 1) * sqrt(abs(a * a - 4 * c * p * g));
  return a * radical > 0 ? (2 * p * g) / (a + radical) : (a - radical) / (2 * c);
}

/**
 * Returns root i of at least two, and leaves its distances dⱼ − λ in `gaps`. Each step solves a model with the two
 * neighbouring poles, which keeps the nearest pole's weight or, where that stalls, matches the slope on each side
 * (R.-C. Li's fixed-weight method and middle way). A bracket guards the steps.
 */
function findRoot(gaps: usize, poles: usize, weights: usize, count: i32, i: i32, areSquared: bool): f64 {
  const isLast = i == count - 1;
  let origin = i;
  let other = isLast ? i - 1 : i + 1;
  fillGaps(gaps, poles, count, origin, 0, areSquared);
  let low = 0.0;
  let high = isLast ? sum(weights, count) : 0.5 * get(gaps, other);
  let mu = high;
  let previous = 0.0;
  let keepsWeight = true;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const before = poleSums(gaps, weights, 0, origin, mu);
    const after = poleSums(gaps, weights, origin + 1, count, mu);
    const own = -get(weights, origin) / mu;
    const rest = 1 + f64x2.extract_lane(before, 0) + f64x2.extract_lane(after, 0);
    const f = rest + own;
    const noise =
      4 * f64.EPSILON * (1 - f64x2.extract_lane(before, 0) + f64x2.extract_lane(after, 0) + abs(own));
    let next: f64;
    if (iteration == 0 && !isLast) {
      // The midpoint tells which pole is nearer. The first model takes all other poles for a constant.
      const constant = rest - get(weights, other) / (get(gaps, other) - mu);
      if (f < 0) {
        origin = i + 1;
        other = i;
        fillGaps(gaps, poles, count, origin, 0, areSquared);
        low = mu = -high;
        high = 0;
      }
      next = twoPoleRoot(constant, get(weights, origin), get(weights, other), get(gaps, other), false);
    } else {
      if (f < 0) low = mu;
      else high = mu;
      if (f * previous > 0 && abs(f) > 0.1 * abs(previous)) keepsWeight = !keepsWeight;
      previous = f;
      const ahead = f64x2.extract_lane(other > origin ? after : before, 1);
      const behind = f64x2.extract_lane(other > origin ? before : after, 1);
      const distance = get(gaps, other) - mu;
      const near = keepsWeight ? 0 : mu * behind;
      const far = distance * (keepsWeight ? ahead + behind : ahead);
      next = twoPoleRoot(
        rest + near - far,
        get(weights, origin) + mu * near,
        distance * far,
        get(gaps, other),
        isLast,
      );
    }
    const isInside = next > low && next < high;
    if (abs(f) <= noise || high - low <= f64.EPSILON * abs(mu)) {
      if (abs(next - mu) <= 16 * f64.EPSILON * abs(mu)) mu = next;
      break;
    }
    mu = isInside ? next : 0.5 * (low + high);
  }
  fillGaps(gaps, poles, count, origin, mu, areSquared);
  const pole = get(poles, origin);
  return areSquared ? sqrt(pole * pole + mu) : pole + mu;
}


@inline
function multiplyByRatio(products: usize, above: usize, below: usize, j: i32, isPair: bool): void {
  const ratio = f64x2.div(getSome(above, j, isPair), getSome(below, j, isPair));
  setSome(products, j, f64x2.mul(getSome(products, j, isPair), ratio), isPair);
}

/**
 * For distinct ascending poles and z without zeros, writes the roots, and dⱼ − λᵢ to row i of `gaps`, whose stride is
 * even. Overwrites z with the vector whose roots these are exactly (Gu and Eisenstat): the vectors zⱼ/(dⱼ − λᵢ) are
 * then orthogonal to working precision. The workspace is 3·stride f64.
 */
export function solveSecular(
  roots: usize,
  gaps: usize,
  stride: i32,
  poles: usize,
  z: usize,
  count: i32,
  areSquared: bool,
  workspace: usize,
): void {
  const weights = workspace;
  const products = at(weights, stride);
  const poleGaps = at(products, stride);
  for (let j = 0; j < count; j++) {
    set(weights, j, get(z, j) * get(z, j));
    set(products, j, 1);
  }
  if (count == 1) {
    set(roots, 0, areSquared ? abs(get(z, 0)) : get(poles, 0) + get(weights, 0));
    set(gaps, 0, -get(weights, 0));
    return;
  }
  for (let i = 0; i < count; i++, gaps = at(gaps, stride)) {
    set(roots, i, findRoot(gaps, poles, weights, count, i, areSquared));
    // zⱼ² = Πᵢ (λᵢ − dⱼ) / Πᵢ≠ⱼ (dᵢ − dⱼ)
    fillGaps(poleGaps, poles, count, i, 0, areSquared);
    set(poleGaps, i, -1);
    let j = 0;
    for (; j + 1 < count; j += 2) multiplyByRatio(products, gaps, poleGaps, j, true);
    if (j < count) multiplyByRatio(products, gaps, poleGaps, j, false);
  }
  for (let j = 0; j < count; j++) set(z, j, copysign(sqrt(abs(get(products, j))), get(z, j)));
}
