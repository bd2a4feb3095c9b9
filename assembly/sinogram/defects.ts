// Missing readings, and cells that disagree with their neighbours.
import { at, get, set, setInt } from '../access';
import { median } from '../vector/order';

/** The median of the entries within `reach` of entry k, as far as they lie on both sides. */
@inline
function localMedian(x: usize, length: i32, k: i32, reach: i32, workspace: usize): f64 {
  const half = min(reach, min(k, length - 1 - k));
  return median(at(x, k - half), 2 * half + 1, 1, workspace);
}

/** outₖ is the median of the known entries within `reach` of xₖ. The workspace is 2·reach + 1 f64. */
export function runningMedian(out: usize, x: usize, length: i32, reach: i32, workspace: usize): void {
  for (let k = 0; k < length; k++) {
    const first = max(0, k - reach);
    set(out, k, median(at(x, first), min(length, k + reach + 1) - first, 1, workspace));
  }
}

/** How much the readings `distance` cells to either side differ: 0 past the ends, NaN if one is missing. */
@inline
function contrastAround(row: usize, cells: i32, k: i32, distance: i32): f64 {
  return k >= distance && k + distance < cells ? abs(get(row, k - distance) - get(row, k + distance)) : 0;
}

/**
 * For each cell: the share of its readings that are missing, and how far the others stand out on average. A reading
 * stands out by its distance from the median of five cells, less 3 times the contrast between its sides, which spares
 * the edges of an object centred on the axis. The workspace is 5 f64.
 */
export function cellHealth(
  missing: usize,
  deviation: usize,
  x: usize,
  views: i32,
  cells: i32,
  workspace: usize,
): void {
  for (let k = 0; k < cells; k++) {
    let total = 0.0;
    let known = 0;
    for (let view = 0; view < views; view++) {
      const row = at(x, view * cells);
      if (isNaN(get(row, k))) continue;
      const contrast = min(contrastAround(row, cells, k, 1), contrastAround(row, cells, k, 2));
      const excess = abs(get(row, k) - localMedian(row, cells, k, 2, workspace)) - 3 * contrast;
      if (excess > 0) total += excess;
      known++;
    }
    set(missing, k, 1 - <f64>known / views);
    set(deviation, k, known ? total / known : 0);
  }
}

export function maskCell(x: usize, views: i32, cells: i32, cell: i32): void {
  for (let view = 0; view < views; view++) set(x, view * cells + cell, NaN);
}

/**
 * Subtracts from each cell the median, over the views, of its excess over the cells within `reach`.
 * The workspace is cells + 2·views + 2·reach + 1 f64.
 */
export function suppressRings(x: usize, views: i32, cells: i32, reach: i32, workspace: usize): void {
  const excess = at(workspace, cells);
  const spare = at(excess, views);
  for (let k = 0; k < cells; k++) {
    for (let view = 0; view < views; view++) {
      const row = at(x, view * cells);
      set(excess, view, get(row, k) - localMedian(row, cells, k, reach, spare));
    }
    set(workspace, k, median(excess, views, 1, spare));
  }
  for (let view = 0; view < views; view++, x = at(x, cells)) {
    for (let k = 0; k < cells; k++) set(x, k, get(x, k) - get(workspace, k));
  }
}

/** Interpolates over the missing readings of each view, and notes in `isKnown` (i32) whether it has any. */
export function fillGaps(x: usize, views: i32, cells: i32, isKnown: usize): void {
  for (let view = 0; view < views; view++, x = at(x, cells)) {
    let previous = -1;
    for (let k = 0; k <= cells; k++) {
      if (k < cells && isNaN(get(x, k))) continue;
      const left = previous >= 0 ? get(x, previous) : k < cells ? get(x, k) : 0;
      const right = k < cells ? get(x, k) : left;
      for (let j = previous + 1; j < k; j++)
        set(x, j, left + ((right - left) * (j - previous)) / (k - previous));
      if (k < cells) previous = k;
    }
    setInt(isKnown, view, <i32>(previous >= 0));
  }
}
