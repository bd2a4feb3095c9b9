// Quantiles of a mixture of normal laws on a grid: node k has its mean, its variance and a weight, and each of the scales,
// which have weights too, multiplies its deviation.
import { get } from '../access';
import { erfc } from '../special/error-function';

const NEGLIGIBLE_WEIGHT: f64 = 1e-12;
const MOST_STEPS = 100;
/** Newton's next error is the square of this step, in deviations. */
const LAST_STEP: f64 = 1e-4;

/** The probability below x, and the density there. */
function mixtureAt(
  x: f64,
  means: usize,
  variances: usize,
  weights: usize,
  nodes: i32,
  scales: usize,
  scaleWeights: usize,
  scaleCount: i32,
): v128 {
  let below = 0.0,
    density = 0.0;
  for (let k = 0; k < nodes; k++) {
    const width = sqrt(2 * get(variances, k));
    for (let j = 0; j < scaleCount; j++) {
      const weight = get(weights, k) * get(scaleWeights, j);
      if (weight < NEGLIGIBLE_WEIGHT) continue;
      const inverse = 1 / (width * get(scales, j)),
        t = (get(means, k) - x) * inverse;
      below += weight * erfc(t);
      density += weight * inverse * Math.exp(-t * t);
    }
  }
  return f64x2(below / 2, density / sqrt(Math.PI));
}

/** By Newton's method from `guess`, within a bracket. `std` is the mixture's own, and both sets of weights sum to 1. */
export function mixtureQuantile(
  probability: f64,
  guess: f64,
  std: f64,
  means: usize,
  variances: usize,
  weights: usize,
  nodes: i32,
  scales: usize,
  scaleWeights: usize,
  scaleCount: i32,
): f64 {
  let x = guess,
    low: f64 = -Infinity,
    high: f64 = Infinity;
  for (let count = 0; std > 0 && count < MOST_STEPS; count++) {
    const here = mixtureAt(x, means, variances, weights, nodes, scales, scaleWeights, scaleCount);
    const excess = f64x2.extract_lane(here, 0) - probability;
    if (excess > 0) high = x;
    else low = x;
    const reach = std * (1 + count),
      step = min(max(-excess / f64x2.extract_lane(here, 1), -reach), reach);
    if (abs(step) <= LAST_STEP * std) return x + step;
    if (x + step > low && x + step < high) x += step;
    else if (high - low < Infinity) x = (low + high) / 2;
    else break;
  }
  return x;
}
