// Turns lines, in pixel units about the centre of the grid, into traces.
import { at, get, getInt, setInt } from '../access';
import { cos, sin } from '../elementary/scalar';
import { LINE } from './lines';
import { MARGIN, sheetStride } from './sheet';
import { TARGETS, Trace, TRACE_BYTES } from './trace';

const FIXED_ONE = 4294967296.0;
/** A ray along an edge then gives half its length to each side, whichever way its position was rounded. */
const LEAST_DRIFT = 1.0 / 65536;

export function traceBytes(): i32 {
  return <i32>TRACE_BYTES;
}

/** Rows from `first` up to `end`, at a share of the full weight. Returns the next free trace. */
function appendRows(
  next: usize,
  origin: i64,
  step: i64,
  slope: f64,
  first: f64,
  end: f64,
  share: f64,
): usize {
  if (!(first < end && share > 0)) return next;
  const trace = changetype<Trace>(next);
  trace.origin = origin;
  trace.step = step;
  trace.firstRow = <i32>first;
  trace.endRow = <i32>end;
  trace.halfDrift = <i32>(0.5 * FIXED_ONE * min(max(abs(slope), LEAST_DRIFT), 1 - LEAST_DRIFT));
  trace.weight = <f32>((share * sqrt(1 + slope * slope)) / (2 * <f64>trace.halfDrift));
  return next + TRACE_BYTES;
}

/**
 * Traces a·u + b·v = p, |a| ≥ |b|, where u and v are the column and row of a sheet, counted from its centre,
 * and v runs between two limits. A row that the line ends in gets a trace of its own, so there are at most three.
 */
function appendLine(
  next: usize,
  start: i32,
  rows: i32,
  columns: i32,
  a: f64,
  b: f64,
  p: f64,
  from: f64,
  to: f64,
): usize {
  const slope = -b / a;
  const column = 0.5 * (columns - 1) + (p + b * 0.5 * (rows - 1)) / a;
  // The rows in which −1 < column + row·slope < columns.
  let first = 0.0;
  let end = <f64>rows;
  if (slope != 0) {
    const left = (-1 - column) / slope;
    const right = (columns - column) / slope;
    first = max(first, ceil(min(left, right)));
    end = min(end, floor(max(left, right)) + 1);
  } else if (!(column > -1 && column < columns)) return next;
  if (!(first < end)) return next;

  const origin = ((<i64>(start + MARGIN)) << 32) + <i64>nearest(column * FIXED_ONE);
  const step = ((<i64>sheetStride(columns)) << 32) + <i64>nearest(slope * FIXED_ONE);
  // Row r covers [r, r + 1) of these coordinates.
  const low = max(first, min(from, to) + 0.5 * rows);
  const high = min(end, max(from, to) + 0.5 * rows);
  if (floor(low) == floor(high))
    return appendRows(next, origin, step, slope, floor(low), floor(low) + 1, high - low);
  if (low > high) return next;
  next = appendRows(next, origin, step, slope, floor(low), ceil(low), ceil(low) - low);
  next = appendRows(next, origin, step, slope, ceil(low), floor(high), 1);
  return appendRows(next, origin, step, slope, floor(high), ceil(high), high - floor(high));
}

/**
 * Traces `count` lines turned by an angle, and returns the number of traces written. `runs` holds, for each lane,
 * the reading of the first line (−1 for none) and its increment from line to line; lane k is k more quarter turns.
 */
export function traceLines(
  traces: usize,
  lanes: i32,
  rows: i32,
  columns: i32,
  lines: usize,
  count: i32,
  radians: f64,
  runs: usize,
): i32 {
  const turnCosine = cos(radians);
  const turnSine = sin(radians);
  let next = traces;
  for (let k = 0; k < count; k++, lines = at(lines, LINE)) {
    const cosine = get(lines, 0) * turnCosine - get(lines, 1) * turnSine;
    const sine = get(lines, 1) * turnCosine + get(lines, 0) * turnSine;
    const isSteep = abs(cosine) >= abs(sine);
    // A shallow line walks the transpose, or the four-lane sheet after a quarter turn.
    const isTransposed = !isSteep && lanes == 1;
    const a = isSteep ? cosine : -sine;
    const b = isSteep ? -sine : isTransposed ? cosine : -cosine;
    const p = get(lines, 2);
    const along = isTransposed ? a : -a;
    const from = p * b + get(lines, 3) * along;
    const to = p * b + get(lines, 4) * along;
    let trace = next;
    next = isTransposed
      ? appendLine(next, rows * sheetStride(columns), columns, rows, a, b, p, from, to)
      : appendLine(next, 0, rows, columns, a, b, p, from, to);
    for (; trace < next; trace += TRACE_BYTES) {
      for (let lane = 0; lane < lanes; lane++) {
        const run = 2 * ((lane + <i32>!isSteep) % lanes);
        setInt(
          trace + TARGETS,
          lane,
          getInt(runs, run) < 0 ? -1 : getInt(runs, run) + k * getInt(runs, run + 1),
        );
      }
    }
  }
  return <i32>((next - traces) / TRACE_BYTES);
}
