// The weight of each reading in a fit.
import { get, set } from '../access';
import { nextUniform } from '../random/generator';

export function countMissing(x: usize, length: i32): i32 {
  let missing = 0;
  for (let i = 0; i < length; i++) missing += <i32>isNaN(get(x, i));
  return missing;
}

/** Marks the readings without weight as missing. */
export function maskUnweighted(readings: usize, weights: usize, length: i32): void {
  for (let i = 0; i < length; i++) if (get(weights, i) == 0) set(readings, i, NaN);
}

/** Gives missing readings the value 0 and the weight 0. */
export function dropMissing(readings: usize, weights: usize, length: i32): void {
  for (let i = 0; i < length; i++) {
    if (!isNaN(get(readings, i))) continue;
    set(readings, i, 0);
    set(weights, i, 0);
  }
}

/** weightᵢ = (reference/noiseᵢ)² */
export function inverseVariances(weights: usize, noise: usize, reference: f64, length: i32): void {
  for (let i = 0; i < length; i++) set(weights, i, (reference / get(noise, i)) * (reference / get(noise, i)));
}

/** Moves the weight of one random reading in every `period` weighted ones to `heldOut`. Returns how many. */
export function holdOut(heldOut: usize, weights: usize, length: i32, period: i32, random: usize): i32 {
  let chosen = 0;
  let seen = 0;
  let count = 0;
  for (let i = 0; i < length; i++) {
    set(heldOut, i, 0);
    if (get(weights, i) == 0) continue;
    if (seen % period == 0) chosen = seen + <i32>(nextUniform(random) * period);
    if (seen++ != chosen) continue;
    set(heldOut, i, get(weights, i));
    set(weights, i, 0);
    count++;
  }
  return count;
}

/**
 * How much better `fitted` predicts the readings than `rival`, in standard errors of the paired differences of their
 * weighted squared misfits.
 */
export function predictionGain(
  fitted: usize,
  rival: usize,
  readings: usize,
  weights: usize,
  length: i32,
): f64 {
  let total = 0.0;
  let squares = 0.0;
  let count = 0;
  for (let i = 0; i < length; i++) {
    if (get(weights, i) == 0) continue;
    const own = get(fitted, i) - get(readings, i);
    const other = get(rival, i) - get(readings, i);
    const gain = get(weights, i) * (other * other - own * own);
    total += gain;
    squares += gain * gain;
    count++;
  }
  return total == 0 ? 0 : total / sqrt(max(0, squares - (total * total) / count));
}
