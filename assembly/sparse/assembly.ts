// Builds compressed rows. Transposing sorts: the columns of each new row come out ascending.
import { get, getInt, set, setInt } from '../access';
import { bump, countsToStarts, fillInts, rewindStarts } from './integers';

/** The first index outside [0, extent), or −1. */
export function firstIndexOutside(indices: usize, count: i32, extent: i32): i32 {
  for (let k = 0; k < count; k++) if (<u32>getInt(indices, k) >= <u32>extent) return k;
  return -1;
}

/** Groups triplets by `keys`, each below `groups`, keeping their order. */
export function groupTriplets(
  starts: usize,
  outIndices: usize,
  outValues: usize,
  groups: i32,
  keys: usize,
  indices: usize,
  values: usize,
  count: i32,
): void {
  fillInts(starts, groups, 0);
  for (let k = 0; k < count; k++) bump(starts, getInt(keys, k));
  countsToStarts(starts, groups);
  for (let k = 0; k < count; k++) {
    const place = bump(starts, getInt(keys, k));
    setInt(outIndices, place, getInt(indices, k));
    set(outValues, place, get(values, k));
  }
  rewindStarts(starts, groups);
}

/** The row of each entry. */
export function expandRows(rowOf: usize, starts: usize, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    for (let k = getInt(starts, row), end = getInt(starts, row + 1); k < end; k++) setInt(rowOf, k, row);
  }
}

/** Sums the neighbouring entries of a row that share a column, in place. Returns the entries left. */
export function sumDuplicates(starts: usize, indices: usize, values: usize, rows: i32): i32 {
  let count = 0;
  for (let row = 0, k = 0; row < rows; row++) {
    const first = count;
    for (const end = getInt(starts, row + 1); k < end; k++) {
      if (count > first && getInt(indices, count - 1) == getInt(indices, k)) {
        set(values, count - 1, get(values, count - 1) + get(values, k));
      } else {
        setInt(indices, count, getInt(indices, k));
        set(values, count++, get(values, k));
      }
    }
    setInt(starts, row + 1, count);
  }
  return count;
}

export function integersEqual(first: usize, second: usize, length: i32): bool {
  for (let i = 0; i < length; i++) if (getInt(first, i) != getInt(second, i)) return false;
  return true;
}
