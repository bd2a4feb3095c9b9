// The inner loops of the projector: traces walked through the rows [top, bottom) of a sheet.
//
// In the middle of a row the ray is at a signed distance s from the edge between two cells, and within the row it
// drifts by ±h. The lengths in the left and right cell are then in the ratio h − c to h + c, with c = clamp(s, ±h).
// s is the low word of the position, less a half, so it wraps exactly in an integer lane.
import { Trace, TRACE_BYTES } from './trace';

/** Folds the sheet's address into the position, so that a shift gives a cell's address. */
@inline
function positionAt(trace: Trace, row: i32, sheet: usize, cellBits: usize): i64 {
  return trace.origin + trace.step * row + ((<i64>(sheet >> cellBits)) << 32);
}


@inline
function addressOf(position: i64, cellBits: usize): usize {
  return (<usize>(position >>> 32)) << cellBits;
}


@inline
function edgeDistance(position: i64): i32 {
  return (<i32>position) ^ i32.MIN_VALUE;
}


@inline
function clamped(distances: v128, low: v128, high: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.min_s(i32x4.max_s(distances, low), high));
}

/** (−s, s) for two consecutive rows. s is made odd, and stays so, because −2³¹ has no negative. */
@inline
function twoRowDistances(position: i64, step: i64): v128 {
  const first = edgeDistance(position) | 1;
  const second = edgeDistance(position + step) | 1;
  return i32x4(-first, first, -second, second);
}


@inline
function loadTwoPairs(first: usize, second: usize): v128 {
  return v128.shuffle<f64>(v128.load64_zero(first), v128.load64_zero(second), 0, 2);
}

/** Two rows at a time. Adds each trace's sum to its f32 in `sums`, or spreads that number over its cells. */
@inline
function walkSingle(
  traces: usize,
  count: i32,
  sums: usize,
  sheet: usize,
  top: i32,
  bottom: i32,
  isAdjoint: bool,
): void {
  for (; count > 0; count--, traces += TRACE_BYTES, sums += 4) {
    const trace = changetype<Trace>(traces);
    const first = max(trace.firstRow, top);
    const rows = min(trace.endRow, bottom) - first;
    if (rows <= 0) continue;
    const step = trace.step;
    const twice = (<i32>step) << 1;
    const increment = i32x4(-twice, twice, -twice, twice);
    const high = i32x4.splat(trace.halfDrift);
    const low = i32x4.neg(high);
    const drift = f32x4.convert_i32x4_s(high);
    let position = positionAt(trace, first, sheet, 2);
    let distances = twoRowDistances(position, step);
    let total = isAdjoint ? v128.load32_splat(sums) : f32x4.splat(0);
    for (const end = position + step * (rows & ~1); position != end;) {
      const upper = addressOf(position, 2);
      position += step;
      const lower = addressOf(position, 2);
      position += step;
      const weights = f32x4.add(drift, clamped(distances, low, high));
      distances = i32x4.add(distances, increment);
      if (isAdjoint) {
        const cells = f32x4.add(loadTwoPairs(upper, lower), f32x4.mul(total, weights));
        v128.store64_lane(upper, cells, 0);
        v128.store64_lane(lower, cells, 1);
      } else total = f32x4.add(total, f32x4.mul(loadTwoPairs(upper, lower), weights));
    }
    if (rows & 1) {
      const last = addressOf(position, 2);
      const weights = f32x4.add(drift, clamped(distances, low, high));
      if (isAdjoint) v128.store64_lane(last, f32x4.add(v128.load64_zero(last), f32x4.mul(total, weights)), 0);
      else total = f32x4.add(total, f32x4.mul(v128.load64_zero(last), weights));
    }
    if (isAdjoint) continue;
    total = f32x4.add(total, v128.shuffle<f32>(total, total, 2, 3, 0, 1));
    store<f32>(sums, load<f32>(sums) + (f32x4.extract_lane(total, 0) + f32x4.extract_lane(total, 1)));
  }
}

/** Four rays at a time. Adds each trace's sums to its vector in `sums`, or spreads that vector over its cells. */
@inline
function walkQuad(
  traces: usize,
  count: i32,
  sums: usize,
  sheet: usize,
  top: i32,
  bottom: i32,
  isAdjoint: bool,
): void {
  for (; count > 0; count--, traces += TRACE_BYTES, sums += 16) {
    const trace = changetype<Trace>(traces);
    const first = max(trace.firstRow, top);
    const rows = min(trace.endRow, bottom) - first;
    if (rows <= 0) continue;
    const step = trace.step;
    const increment = i32x4.splat(<i32>step);
    const high = i32x4.splat(trace.halfDrift);
    const low = i32x4.neg(high);
    const drift = f32x4.convert_i32x4_s(high);
    let position = positionAt(trace, first, sheet, 4);
    let distance = i32x4.splat(edgeDistance(position));
    let values = v128.load(sums);
    let rightSums = f32x4.splat(0);
    const end = position + step * rows;
    do {
      const cell = addressOf(position, 4);
      const offset = clamped(distance, low, high);
      const left = f32x4.sub(drift, offset);
      const right = f32x4.add(drift, offset);
      if (isAdjoint) {
        v128.store(cell, f32x4.add(v128.load(cell), f32x4.mul(values, left)));
        v128.store(cell, f32x4.add(v128.load(cell, 16), f32x4.mul(values, right)), 16);
      } else {
        values = f32x4.add(values, f32x4.mul(v128.load(cell), left));
        rightSums = f32x4.add(rightSums, f32x4.mul(v128.load(cell, 16), right));
      }
      position += step;
      distance = i32x4.add(distance, increment);
    } while (position != end);
    if (!isAdjoint) v128.store(sums, f32x4.add(values, rightSums));
  }
}

export function gatherSingle(
  traces: usize,
  count: i32,
  sums: usize,
  sheet: usize,
  top: i32,
  bottom: i32,
): void {
  walkSingle(traces, count, sums, sheet, top, bottom, false);
}

export function scatterSingle(
  traces: usize,
  count: i32,
  sums: usize,
  sheet: usize,
  top: i32,
  bottom: i32,
): void {
  walkSingle(traces, count, sums, sheet, top, bottom, true);
}

export function gatherQuad(
  traces: usize,
  count: i32,
  sums: usize,
  sheet: usize,
  top: i32,
  bottom: i32,
): void {
  walkQuad(traces, count, sums, sheet, top, bottom, false);
}

export function scatterQuad(
  traces: usize,
  count: i32,
  sums: usize,
  sheet: usize,
  top: i32,
  bottom: i32,
): void {
  walkQuad(traces, count, sums, sheet, top, bottom, true);
}
