// The sparsity pattern of a mesh's matrices. `unknowns` has a row of `local` ≤ 16 for each cell.
import { getInt, setInt } from '../access';
import { bump, countsToStarts, fillInts, intAt, rewindStarts } from '../sparse/integers';

/** For each of `size` unknowns, the places where it occurs, each as 16·cell + its local number. */
export function listIncidence(
  starts: usize,
  members: usize,
  unknowns: usize,
  cells: i32,
  local: i32,
  size: i32,
): void {
  fillInts(starts, size + 1, 0);
  for (let k = 0, total = cells * local; k < total; k++) bump(starts, getInt(unknowns, k));
  countsToStarts(starts, size);
  for (let c = 0, k = 0; c < cells; c++)
    for (let i = 0; i < local; i++, k++) setInt(members, bump(starts, getInt(unknowns, k)), (c << 4) | i);
  rewindStarts(starts, size);
}

/** Appends the sorted columns of one row at `first`, fills in its slots, and returns where they end. */
function patternRow(
  columns: usize,
  slots: usize,
  first: i32,
  members: usize,
  count: i32,
  unknowns: usize,
  local: i32,
  places: usize,
): i32 {
  let end = first;
  for (let m = 0; m < count; m++) {
    const cell = intAt(unknowns, (getInt(members, m) >> 4) * local);
    for (let j = 0; j < local; j++) {
      const column = getInt(cell, j);
      if (getInt(places, column) >= first) continue;
      setInt(places, column, first);
      let k = end++;
      for (; k > first && getInt(columns, k - 1) > column; k--) setInt(columns, k, getInt(columns, k - 1));
      setInt(columns, k, column);
    }
  }
  for (let k = first; k < end; k++) setInt(places, getInt(columns, k), k);
  for (let m = 0; m < count; m++) {
    const base = (getInt(members, m) >> 4) * local;
    const cell = intAt(unknowns, base),
      own = intAt(slots, (base + (getInt(members, m) & 15)) * local);
    for (let j = 0; j < local; j++) setInt(own, j, getInt(places, getInt(cell, j)));
  }
  return end;
}

/**
 * Writes compressed rows with sorted columns, and for each cell the local² places of its entries. Returns the count of
 * entries, which is at most that of the slots. `places` is a workspace of `size` integers.
 */
export function buildPattern(
  rowStarts: usize,
  columns: usize,
  slots: usize,
  starts: usize,
  members: usize,
  unknowns: usize,
  local: i32,
  size: i32,
  places: usize,
): i32 {
  fillInts(places, size, -1);
  let end = 0;
  for (let row = 0; row < size; row++) {
    setInt(rowStarts, row, end);
    const first = getInt(starts, row);
    end = patternRow(
      columns,
      slots,
      end,
      intAt(members, first),
      getInt(starts, row + 1) - first,
      unknowns,
      local,
      places,
    );
  }
  setInt(rowStarts, size, end);
  return end;
}
