// The transform T of a prior exp(−λΣ|Tx|ʳ), as compressed rows whose columns are distinct.
import { at, get, getInt, getPair, getSome, set, setSome, sumOfPair } from '../access';
import { expPair, logPair } from '../elementary/exponential';
import { dot } from '../vector/reductions';

/** The lower triangle of A += Tᵀ·diag(weights)·T. */
export function addWeightedGram(
  a: usize,
  stride: i32,
  starts: usize,
  indices: usize,
  values: usize,
  rows: i32,
  weights: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const first = getInt(starts, row),
      end = getInt(starts, row + 1);
    for (let k = first; k < end; k++) {
      const i = getInt(indices, k),
        factor = get(weights, row) * get(values, k);
      for (let l = first; l <= k; l++) {
        const j = getInt(indices, l),
          place = max(i, j) * stride + min(i, j);
        set(a, place, get(a, place) + factor * get(values, l));
      }
    }
  }
}

/** The diagonal of T·C·Tᵀ, for a symmetric C. */
export function transformedVariances(
  out: usize,
  c: usize,
  stride: i32,
  starts: usize,
  indices: usize,
  values: usize,
  rows: i32,
): void {
  for (let row = 0; row < rows; row++) {
    const first = getInt(starts, row),
      end = getInt(starts, row + 1);
    let total = 0.0;
    for (let k = first; k < end; k++) {
      const line = at(c, getInt(indices, k) * stride);
      let before = 0.0;
      for (let l = first; l < k; l++) before += get(line, getInt(indices, l)) * get(values, l);
      total += get(values, k) * (2 * before + get(line, getInt(indices, k)) * get(values, k));
    }
    set(out, row, max(total, 0));
  }
}

function sumOfMagnitudes(x: usize, length: i32): f64 {
  let total = f64x2.splat(0),
    i = 0;
  for (; i + 1 < length; i += 2) total = f64x2.add(total, f64x2.abs(getPair(x, i)));
  return sumOfPair(total) + (i < length ? abs(get(x, i)) : 0);
}

/**
 * Σv^(r/2) for v = rough² + variances; null variances are zeros. The quadratic that touches each term there has the
 * curvature r·v^(r/2 − 1), whose logarithm goes to `logCurvatures` unless that is null. It is 0 where v is.
 */
export function powerSum(
  logCurvatures: usize,
  rough: usize,
  variances: usize,
  length: i32,
  exponent: f64,
): f64 {
  if (exponent == 2 && !variances && !logCurvatures) return dot(rough, rough, length);
  if (exponent == 1 && !variances && !logCurvatures) return sumOfMagnitudes(rough, length);
  const logExponent = f64x2.splat(Math.log(exponent));
  let total = 0.0;
  for (let i = 0; i < length; i += 2) {
    const isPair = i + 1 < length;
    let v = f64x2.mul(getSome(rough, i, isPair), getSome(rough, i, isPair));
    if (variances) v = f64x2.add(v, getSome(variances, i, isPair));
    const logs = logPair(v);
    const powers = exponent == 1 ? f64x2.sqrt(v) : expPair(f64x2.mul(logs, f64x2.splat(exponent / 2)));
    total += isPair ? sumOfPair(powers) : f64x2.extract_lane(powers, 0);
    if (!logCurvatures) continue;
    const own = f64x2.add(logExponent, f64x2.mul(logs, f64x2.splat(exponent / 2 - 1)));
    setSome(logCurvatures, i, v128.and(own, f64x2.gt(v, f64x2.splat(0))), isPair);
  }
  return total;
}
