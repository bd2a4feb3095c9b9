// The alternating iteration of a Cauchy problem. Each half of a sweep is a Tikhonov solve, with its weight by GCV.
import { at, get, getInt, set } from '../access';
import { addMatrixVector, addTransposedVector } from '../dense/matrix-vector';
import { filterGains } from '../regularize/filters';
import { combine, multiplyEntries, scale } from '../vector/arithmetic';
import { dot } from '../vector/reductions';

// A half is a record of 32-bit integers. Its matrices are contiguous, and its largest singular value is 1.
const ROWS = 0;
const RANK = 1;
/** The last rows are those of the hidden wall. */
const HIDDEN = 2;
const WEIGHTS = 3;
/** Uᵀ, rank × rows */
const LEFT = 4;
const VALUES = 5;
/** From a solution in V's basis to what the other half takes on the hidden wall: hidden × rank. */
const HANDOVER = 6;
/** The right-hand side. */
const SIDE = 7;
/** From `tabulateFilters`. */
const TABLE = 8;
/** Written: the solution in V's basis, and then its weight. */
const SOLUTION = 9;


@inline
function part(half: usize, field: i32): usize {
  return <usize>getInt(half, field);
}

/** The table starts with the weights α. Writes after them the freedom that each leaves, then a row of φ² for each. */
export function tabulateFilters(table: usize, weights: i32, values: usize, rank: i32, readings: i32): void {
  for (let i = 0; i < weights; i++) {
    const alpha = get(table, i);
    let freedom = <f64>(readings - rank);
    for (let j = 0; j < rank; j++) {
      const phi = alpha / (get(values, j) * get(values, j) + alpha);
      freedom += phi;
      set(table, 2 * weights + i * rank + j, phi * phi);
    }
    set(table, weights + i, freedom);
  }
}

/** Writes what the solution hands over to `out`. */
function solveHalf(half: usize, out: usize, w: usize): void {
  const rows = getInt(half, ROWS),
    rank = getInt(half, RANK),
    weights = getInt(half, WEIGHTS);
  const solution = part(half, SOLUTION),
    table = part(half, TABLE);
  memory.fill(solution, 0, 8 * rank);
  addMatrixVector(solution, 1, part(half, LEFT), rows, rank, rows, part(half, SIDE));
  scale(w, 1, part(half, SIDE), rows);
  addTransposedVector(w, -1, part(half, LEFT), rows, rank, rows, solution);
  const rest = dot(w, w, rows);

  const misfits = at(w, rank);
  multiplyEntries(w, solution, solution, rank);
  for (let i = 0; i < weights; i++) set(misfits, i, rest);
  addMatrixVector(misfits, 1, at(table, 2 * weights), rank, weights, rank, w);
  let least = Infinity;
  for (let i = 0; i < weights; i++) {
    const score = get(misfits, i) / (get(table, weights + i) * get(table, weights + i));
    if (i > 0 && !(score < least)) continue;
    least = score;
    set(solution, rank, get(table, i));
  }
  filterGains(w, part(half, VALUES), rank, get(solution, rank), rank);
  multiplyEntries(solution, solution, w, rank);
  memory.fill(out, 0, 8 * getInt(half, HIDDEN));
  addMatrixVector(out, 1, part(half, HANDOVER), rank, getInt(half, HIDDEN), rank, solution);
}


@inline
function hiddenSide(half: usize): usize {
  return at(part(half, SIDE), getInt(half, ROWS) - getInt(half, HIDDEN));
}

/** The iterate is the hidden side of the first half. The workspace has room for 2·rows + weights numbers of either. */
export function sweep(first: usize, second: usize, relaxation: f64, w: usize): void {
  const hidden = getInt(first, HIDDEN);
  solveHalf(first, hiddenSide(second), w);
  solveHalf(second, w, at(w, hidden));
  combine(hiddenSide(first), 1 - relaxation, hiddenSide(first), relaxation, w, hidden);
}

/** ‖C·y − d‖ for the solution y of a half, and a contiguous C. */
export function checkHalf(half: usize, check: usize, data: usize, rows: i32, w: usize): f64 {
  const rank = getInt(half, RANK);
  scale(w, -1, data, rows);
  addMatrixVector(w, 1, check, rank, rows, rank, part(half, SOLUTION));
  return sqrt(dot(w, w, rows));
}
