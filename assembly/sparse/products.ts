// Products with a matrix in compressed sparse rows: i32 row starts and column indices, f64 values.
import { at, get, getInt, set, setInt } from '../access';
import { combine } from '../vector/arithmetic';
import { fillInts } from './integers';

/** The first of the rows + 1 starts that breaks their rise from 0 to `entries`, or −1. */
export function firstBadStart(starts: usize, rows: i32, entries: i32): i32 {
  if (getInt(starts, 0) != 0) return 0;
  for (let row = 0; row < rows; row++) if (getInt(starts, row + 1) < getInt(starts, row)) return row + 1;
  return getInt(starts, rows) == entries ? -1 : rows;
}

/** out = Ax on the rows [first, end). */
export function sparseApply(
  starts: usize,
  indices: usize,
  values: usize,
  x: usize,
  out: usize,
  first: i32,
  end: i32,
): void {
  for (let row = first; row < end; row++) {
    let total = 0.0;
    for (let k = getInt(starts, row), stop = getInt(starts, row + 1); k < stop; k++)
      total += get(values, k) * get(x, getInt(indices, k));
    set(out, row, total);
  }
}

/** out += Aᵀy from the rows [first, end). */
export function sparseAddAdjoint(
  starts: usize,
  indices: usize,
  values: usize,
  y: usize,
  out: usize,
  first: i32,
  end: i32,
): void {
  for (let row = first; row < end; row++) {
    const factor = get(y, row);
    for (let k = getInt(starts, row), stop = getInt(starts, row + 1); k < stop; k++) {
      const column = getInt(indices, k);
      set(out, column, get(out, column) + factor * get(values, k));
    }
  }
}

/** out = AX on the rows [first, end), for X with `width` columns. */
export function sparseApplyBlock(
  starts: usize,
  indices: usize,
  values: usize,
  x: usize,
  width: i32,
  out: usize,
  first: i32,
  end: i32,
): void {
  for (let row = first; row < end; row++) {
    const target = at(out, row * width);
    memory.fill(target, 0, (<usize>width) << 3);
    for (let k = getInt(starts, row), stop = getInt(starts, row + 1); k < stop; k++) {
      combine(target, 1, target, get(values, k), at(x, getInt(indices, k) * width), width);
    }
  }
}

/** The sum of the entries at (i, i), for each row. */
export function sparseDiagonal(out: usize, starts: usize, indices: usize, values: usize, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    let total = 0.0;
    for (let k = getInt(starts, row); k < getInt(starts, row + 1); k++)
      if (getInt(indices, k) == row) total += get(values, k);
    set(out, row, total);
  }
}

/**
 * The product of two sparse matrices by Gustavson's method, with each row's columns in no order. Returns its number of
 * entries; with null `outValues` it only counts them. The workspace is 2·columns i32.
 */
export function sparseProduct(
  outStarts: usize,
  outIndices: usize,
  outValues: usize,
  rows: i32,
  columns: i32,
  leftStarts: usize,
  leftIndices: usize,
  leftValues: usize,
  rightStarts: usize,
  rightIndices: usize,
  rightValues: usize,
  workspace: usize,
): f64 {
  let count: i64 = 0;
  fillInts(workspace, 2 * columns, -1);
  for (let row = 0; row < rows; row++) {
    setInt(outStarts, row, <i32>count);
    for (let k = getInt(leftStarts, row); k < getInt(leftStarts, row + 1); k++) {
      const inner = getInt(leftIndices, k);
      for (let j = getInt(rightStarts, inner), end = getInt(rightStarts, inner + 1); j < end; j++) {
        // For each column: the last row that met it, and its place there.
        const column = getInt(rightIndices, j);
        const isNew = getInt(workspace, 2 * column) != row;
        if (isNew) {
          setInt(workspace, 2 * column, row);
          setInt(workspace, 2 * column + 1, <i32>count);
          count++;
        }
        if (!outValues) continue;
        const place = getInt(workspace, 2 * column + 1);
        setInt(outIndices, place, column);
        set(outValues, place, (isNew ? 0 : get(outValues, place)) + get(leftValues, k) * get(rightValues, j));
      }
    }
  }
  setInt(outStarts, rows, <i32>count);
  return <f64>count;
}
