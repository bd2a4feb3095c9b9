// Series in time, between an even grid and any ascending places. Places are shares of the duration.
// Interpolation is linear in t^α, as subdiffusion is at first.
import { at, get, set } from '../access';
import { combine } from '../vector/arithmetic';

/** A place within this share of a step from the grid is on it. */
const ON_GRID = 1e-7;

function shareBetween(place: f64, from: f64, to: f64, order: f64): f64 {
  const share = (place - from) / (to - from);
  if (share < ON_GRID || share > 1 - ON_GRID) return share < ON_GRID ? 0 : 1;
  if (order == 1 || from > 1000 * (to - from)) return share;
  const start = Math.pow(from, order);
  return (Math.pow(place, order) - start) / (Math.pow(to, order) - start);
}

/** From `steps` + 1 rows on the grid, `stride` apart, to a contiguous row for each place. Null places are an even grid. */
export function sampleSeries(
  out: usize,
  places: usize,
  count: i32,
  rows: usize,
  stride: i32,
  columns: i32,
  steps: i32,
  order: f64,
): void {
  for (let i = 0; i < count; i++) {
    const place = places ? get(places, i) * steps : (f64(i) * steps) / (count - 1),
      n = min(i32(place), steps - 1);
    const share = shareBetween(place, n, n + 1, order),
      row = at(rows, n * stride),
      target = at(out, i * columns);
    if (columns > 1) combine(target, 1 - share, row, share, at(row, stride), columns);
    else
      set(target, 0, share == 1 ? get(row, stride) : get(row, 0) + share * (get(row, stride) - get(row, 0)));
  }
}

/** From values at places to the `steps` + 1 entries of the grid, `stride` apart. Past the last place they are `beyond`. */
export function gridSeries(
  out: usize,
  stride: i32,
  steps: i32,
  places: usize,
  values: usize,
  count: i32,
  order: f64,
  beyond: f64,
): void {
  for (let n = 0, i = 0; n <= steps; n++) {
    const place = f64(n) / steps;
    while (i < count && get(places, i) < place - ON_GRID / steps) i++;
    let value = i == count ? beyond : get(values, i);
    if (i > 0 && i < count)
      value +=
        (1 - shareBetween(place, get(places, i - 1), get(places, i), order)) * (get(values, i - 1) - value);
    set(out, n * stride, value);
  }
}

/** How far each value but the first and last is from the line through its neighbours, in standard deviations of that. */
export function roughnessOfSeries(out: usize, places: usize, values: usize, count: i32): void {
  for (let i = 1; i + 1 < count; i++) {
    const share = (get(places, i) - get(places, i - 1)) / (get(places, i + 1) - get(places, i - 1));
    const gap = get(values, i) - (1 - share) * get(values, i - 1) - share * get(values, i + 1);
    set(out, i - 1, abs(gap) / sqrt(1 + share * share + (1 - share) * (1 - share)));
  }
}

/** The mean square of fine − coarse over the fine steps, where a coarse value holds for the step that it ends. */
export function heldDistance(fine: usize, steps: i32, coarse: usize, coarseSteps: i32): f64 {
  let total = 0.0;
  for (let n = 1; n <= steps; n++) {
    const gap = get(fine, n) - get(coarse, i32(ceil((f64(n) * coarseSteps) / steps)));
    total += gap * gap;
  }
  return total / steps;
}

/** Σ(x − y)², or Σx² if y is null. NaN is left out. */
export function seriesEnergy(x: usize, y: usize, count: i32): f64 {
  let total = 0.0;
  for (let i = 0; i < count; i++) {
    const gap = y ? get(x, i) - get(y, i) : get(x, i);
    if (!isNaN(gap)) total += gap * gap;
  }
  return total;
}

export function clipSeries(values: usize, count: i32, lower: f64, upper: f64): void {
  for (let i = 0; i < count; i++) set(values, i, min(max(get(values, i), lower), upper));
}

/** Overwrites each place by the spread of its step's rate. A step's signals are its strength and its sensitivity. */
export function spreadOfRates(places: usize, count: i32, signals: usize, steps: i32, spread: f64): void {
  for (let i = 0; i < count; i++) {
    const step = max(1, i32(ceil(get(places, i) * steps - 1e-6))),
      sensitivity = get(signals, 2 * step + 1);
    set(places, i, get(signals, 2 * step) > 0 && sensitivity > 0 ? spread / sqrt(sensitivity) : Infinity);
  }
}
