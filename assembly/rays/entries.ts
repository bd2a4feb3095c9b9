// The projector's matrix, from its traces. See walk.ts for the weights, and sheet.ts for the cells.
import { getInt, set, setInt } from '../access';
import { bump, countsToStarts, rewindStarts } from '../sparse/integers';
import { MARGIN, sheetStride } from './sheet';
import { TARGETS, Trace, TRACE_BYTES } from './trace';

/** Cell (r, c) of a sheet with `width` columns is pixel first + r·down + c·across. Returns the next free place. */
function listTrace(
  indices: usize,
  values: usize,
  place: i32,
  trace: Trace,
  start: i32,
  width: i32,
  first: i32,
  down: i32,
  across: i32,
  gain: f64,
): i32 {
  const drift = <f64>trace.halfDrift,
    weight = gain * <f64>trace.weight;
  for (let r = trace.firstRow; r < trace.endRow; r++) {
    const position = trace.origin + trace.step * r;
    const left = <i32>(position >>> 32) - start - r * sheetStride(width) - MARGIN;
    const offset = <f64>min(max((<i32>position) ^ i32.MIN_VALUE, -trace.halfDrift), trace.halfDrift);
    for (let c = left, share = drift - offset; c < left + 2; c++, share = drift + offset) {
      if (share == 0 || <u32>c >= <u32>width) continue;
      if (values) {
        setInt(indices, place, first + r * down + c * across);
        set(values, place, weight * share);
      }
      place++;
    }
  }
  return place;
}

/**
 * Appends each ray's entries at its place in `places`, and advances that. With null `values` it only advances, and so
 * counts. Returns the number of entries.
 */
export function listRayEntries(
  places: usize,
  indices: usize,
  values: usize,
  traces: usize,
  count: i32,
  lanes: i32,
  rows: i32,
  columns: i32,
  gain: f64,
): f64 {
  const upright = rows * sheetStride(columns),
    last = columns - 1;
  let total = 0.0;
  for (; count > 0; count--, traces += TRACE_BYTES) {
    const trace = changetype<Trace>(traces);
    const isTransposed = <i32>((trace.origin + trace.step * trace.firstRow) >>> 32) >= upright;
    for (let lane = 0; lane < lanes; lane++) {
      const target = getInt(traces + TARGETS, lane);
      if (target < 0) continue;
      let first = 0,
        down = isTransposed ? 1 : columns,
        across = isTransposed ? columns : 1;
      // A quarter turn takes pixel (r, c) to (last − c, r).
      for (let turn = 0; turn < lane; turn++) {
        const oldDown = down;
        first += last * down;
        down = across;
        across = -oldDown;
      }
      const place = getInt(places, target),
        start = isTransposed ? upright : 0,
        width = isTransposed ? rows : columns;
      const added = listTrace(indices, values, place, trace, start, width, first, down, across, gain) - place;
      bump(places, target, added);
      total += added;
    }
  }
  return total;
}

/** Turns the counts of a first pass into places or, after the second, those places into row starts. */
export function settleRayPlaces(places: usize, rays: i32, isListed: bool): void {
  if (isListed) rewindStarts(places, rays);
  else countsToStarts(places, rays);
}
