// Least squares with x ≥ 0, by the active-set method of Lawson and Hanson.
// W holds the columns of A as rows, free columns first, and then b. All are kept multiplied by the Qᵀ that makes the
// free columns triangular, so that freeing one costs a reflector and binding one a sweep of rotations.
import { at, get, getInt, set, setInt } from '../access';
import { combine } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { makeReflector, reflectRows } from './householder';
import { entry } from './layout';
import { clearRow, complexModulus, copyRow, rotate, rowNorm, swapRows } from './rows';

/** A column is independent of the free ones if at least this share of its length lies outside their span. */
const INDEPENDENT_SHARE = 100 * f64.EPSILON;
/** A shorter part than this counts as zero: its products would underflow. */
const SHORTEST_PART = 1e-150;


@unmanaged
class ActiveSet {
  w: usize;
  columns: i32;
  length: i32;
  free: i32;
  /** The column of A in each row of W. */
  indices: usize;
  /** The feasible point, by column of A. */
  x: usize;
  /** The least-squares solution on the free columns, by row of W. */
  trial: usize;
  reflector: usize;
}

const STATE_BYTES = 64;

export function nonNegativeWorkspaceBytes(columns: i32, length: i32): f64 {
  return STATE_BYTES + 16.0 * length + 4.0 * columns;
}

function exchange(state: ActiveSet, first: i32, second: i32): void {
  swapRows(at(state.w, first * state.length), at(state.w, second * state.length), 0, state.length);
  const held = getInt(state.indices, first);
  setInt(state.indices, first, getInt(state.indices, second));
  setInt(state.indices, second, held);
}

/** The bound column that would lower the residual most, or −1 if none would by more than `noise`. */
function bestCandidate(state: ActiveSet, noise: f64): i32 {
  const free = state.free,
    length = state.length;
  const residual = entry(state.w, length, state.columns, free);
  let best = -1;
  let bestGain = noise;
  for (let j = free; j < state.columns; j++) {
    const tail = entry(state.w, length, j, free);
    const slope = dot(tail, residual, length - free);
    if (slope <= 0) continue;
    const outside = rowNorm(tail, 0, length - free);
    if (slope <= bestGain * outside || outside < SHORTEST_PART) continue;
    if (outside <= INDEPENDENT_SHARE * rowNorm(at(state.w, j * length), 0, free)) continue;
    best = j;
    bestGain = slope / outside;
  }
  return best;
}

function release(state: ActiveSet, row: i32): void {
  const free = state.free++,
    length = state.length;
  exchange(state, free, row);
  const tail = entry(state.w, length, free, free);
  copyRow(state.reflector, 0, tail, 0, length - free);
  clearRow(tail, 0, length - free);
  makeReflector(state.reflector, 0, length - free, tail, 0);
  reflectRows(at(tail, length), length, state.columns - free, state.reflector, 0, length - free, 0);
}

function bind(state: ActiveSet, row: i32): void {
  const length = state.length;
  set(state.x, getInt(state.indices, row), 0);
  state.free--;
  for (let j = row; j < state.free; j++) {
    exchange(state, j, j + 1);
    const corner = entry(state.w, length, j, j);
    const size = complexModulus(get(corner, 0), get(corner, 1));
    rotate(corner, corner + 8, length, state.columns + 1 - j, get(corner, 0) / size, get(corner, 1) / size);
    set(corner, 1, 0);
  }
}

/** Moves x towards the solution on the free columns, binding those that reach zero. Returns whether it arrived. */
function advance(state: ActiveSet): bool {
  const trial = state.trial,
    length = state.length;
  copyRow(trial, 0, at(state.w, state.columns * length), 0, state.free);
  let step = 1.0;
  let blocking = -1;
  for (let j = state.free - 1; j >= 0; j--) {
    const column = at(state.w, j * length);
    const target = get(trial, j) / get(column, j);
    set(trial, j, target);
    combine(trial, 1, trial, -target, column, j);
    if (target > 0) continue;
    const current = get(state.x, getInt(state.indices, j));
    const reach = current > 0 ? current / (current - target) : 0;
    if (reach > step) continue;
    step = reach;
    blocking = j;
  }
  for (let j = state.free - 1; j >= 0; j--) {
    const index = getInt(state.indices, j);
    set(state.x, index, (1 - step) * get(state.x, index) + step * get(trial, j));
    if (j == blocking || get(state.x, index) < 0) bind(state, j);
  }
  return blocking < 0;
}

/**
 * Writes the x ≥ 0 that minimises ‖A·x − b‖. W is contiguous, (columns + 1) × length, with entries of order 1 at most,
 * and is destroyed. Returns false if `maxSteps` columns were freed without reaching the minimum.
 */
export function solveNonNegative(
  x: usize,
  w: usize,
  columns: i32,
  length: i32,
  maxSteps: i32,
  workspace: usize,
): bool {
  const state = changetype<ActiveSet>(workspace);
  state.w = w;
  state.x = x;
  state.columns = columns;
  state.length = length;
  state.free = 0;
  state.trial = workspace + STATE_BYTES;
  state.reflector = at(state.trial, length);
  state.indices = at(state.reflector, length);
  clearRow(x, 0, columns);
  for (let j = 0; j < columns; j++) setInt(state.indices, j, j);
  const noise = 8 * f64.EPSILON * rowNorm(at(w, columns * length), 0, length);
  for (let step = 0; step <= maxSteps; step++) {
    const candidate = bestCandidate(state, noise);
    if (candidate < 0) return true;
    release(state, candidate);
    // Each pass that falls short binds a column, so the free columns bound their number.
    while (!advance(state));
  }
  return false;
}
