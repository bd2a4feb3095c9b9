// Products with a matrix in compressed sparse rows: i32 row starts and column indices, f64 values.
import { get, getInt, set } from '../access';

/** −1 if the structure is sound. Otherwise the first row whose extent is wrong, or −2 − k for a bad column index k. */
export function sparseFirstFault(rows: i32, columns: i32, starts: usize, indices: usize, entries: i32): i32 {
  if (getInt(starts, 0) != 0) return 0;
  for (let row = 0; row < rows; row++) if (getInt(starts, row + 1) < getInt(starts, row)) return row + 1;
  if (getInt(starts, rows) != entries) return rows;
  for (let k = 0; k < entries; k++) if (<u32>getInt(indices, k) >= <u32>columns) return -2 - k;
  return -1;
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
