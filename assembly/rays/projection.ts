// Projection and its adjoint for a list of traces. Both add to their output. The input is divided by `unit` before
// it is rounded to f32, and the output is multiplied by `gain`. The workspace is a sheet, and 4·lanes bytes a trace.
import { get, getInt, set } from '../access';
import { addQuadSheet, addSingleSheet, fillQuadSheet, fillSingleSheet, sheetBytes } from './sheet';
import { TARGETS, Trace, TRACE_BYTES } from './trace';
import { gatherQuad, gatherSingle, scatterQuad, scatterSingle } from './walk';

/** Rows walked at a time: neighbouring rays then find each other's cells in the first-level cache. */
const BAND = 48;
/** Traces walked through every band before the next ones are. */
const BATCH = 2048;

function walk(
  isAdjoint: bool,
  lanes: i32,
  traces: usize,
  count: i32,
  sums: usize,
  sheet: usize,
  rows: i32,
): void {
  const height = (rows - 1) / ((rows - 1) / BAND + 1) + 1;
  for (let top = 0; top < rows; top += height) {
    for (let first = 0; first < count; first += BATCH) {
      const batch = traces + <usize>first * TRACE_BYTES;
      const batchSums = sums + ((<usize>(first * lanes)) << 2);
      const size = min(BATCH, count - first);
      if (lanes == 4) {
        if (isAdjoint) scatterQuad(batch, size, batchSums, sheet, top, top + height);
        else gatherQuad(batch, size, batchSums, sheet, top, top + height);
      } else if (isAdjoint) scatterSingle(batch, size, batchSums, sheet, top, top + height);
      else gatherSingle(batch, size, batchSums, sheet, top, top + height);
    }
  }
}

export function raysForward(
  traces: usize,
  count: i32,
  lanes: i32,
  image: usize,
  rows: i32,
  columns: i32,
  readings: usize,
  unit: f64,
  gain: f64,
  sheet: usize,
): void {
  let sums = sheet + <usize>sheetBytes(rows, columns, lanes);
  memory.fill(sheet, 0, sums - sheet + ((<usize>(count * lanes)) << 2));
  if (lanes == 4) fillQuadSheet(sheet, image, rows, 1 / unit);
  else fillSingleSheet(sheet, image, rows, columns, 1 / unit);
  walk(false, lanes, traces, count, sums, sheet, max(rows, columns));
  for (; count > 0; count--, traces += TRACE_BYTES) {
    const weight = <f64>changetype<Trace>(traces).weight;
    for (let lane = 0; lane < lanes; lane++, sums += 4) {
      const target = getInt(traces + TARGETS, lane);
      if (target >= 0) set(readings, target, get(readings, target) + gain * (weight * <f64>load<f32>(sums)));
    }
  }
}

export function raysAdjoint(
  traces: usize,
  count: i32,
  lanes: i32,
  image: usize,
  rows: i32,
  columns: i32,
  readings: usize,
  unit: f64,
  gain: f64,
  sheet: usize,
): void {
  const sums = sheet + <usize>sheetBytes(rows, columns, lanes);
  const inverseUnit = 1 / unit;
  memory.fill(sheet, 0, sums - sheet);
  for (let k = 0, trace = traces, next = sums; k < count; k++, trace += TRACE_BYTES) {
    const weight = <f64>changetype<Trace>(trace).weight;
    for (let lane = 0; lane < lanes; lane++, next += 4) {
      const target = getInt(trace + TARGETS, lane);
      store<f32>(next, target < 0 ? 0 : <f32>(weight * (inverseUnit * get(readings, target))));
    }
  }
  walk(true, lanes, traces, count, sums, sheet, max(rows, columns));
  if (lanes == 4) addQuadSheet(sheet, image, rows, gain);
  else addSingleSheet(sheet, image, rows, columns, gain);
}
