// The sparsity pattern of a mesh's matrices. `unknowns` has a row of `local`, from 2 to 16, for each cell.
import { getInt, setInt } from '../access';
import { bump, countsToStarts, fillInts, intAt, rewindStarts } from '../sparse/integers';

const ROWS_AT_ONCE = 256;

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

/** Puts a column into the sorted row from `first` to `end`, unless it is there. Returns the new end. */
@inline
function withColumn(columns: usize, first: i32, end: i32, column: i32, places: usize): i32 {
  if (getInt(places, column) >= first) return end;
  setInt(places, column, first);
  let k = end;
  for (; k > first && getInt(columns, k - 1) > column; k--) setInt(columns, k, getInt(columns, k - 1));
  setInt(columns, k, column);
  return end + 1;
}

/** With a constant `local` of 3 the loops over a cell disappear. */
@inline
function fillRows(
  rowStarts: usize,
  columns: usize,
  slots: usize,
  starts: usize,
  members: usize,
  unknowns: usize,
  local: i32,
  places: usize,
  from: i32,
  to: i32,
): void {
  let end = getInt(rowStarts, from);
  for (let row = from; row < to; row++) {
    const first = end,
      own = intAt(members, getInt(starts, row)),
      beyond = intAt(members, getInt(starts, row + 1));
    for (let member = own; member < beyond; member += 4) {
      const cell = intAt(unknowns, (load<i32>(member) >> 4) * local);
      end = withColumn(columns, first, end, getInt(cell, 0), places);
      end = withColumn(columns, first, end, getInt(cell, 1), places);
      if (local == 3) end = withColumn(columns, first, end, getInt(cell, 2), places);
      else for (let j = 2; j < local; j++) end = withColumn(columns, first, end, getInt(cell, j), places);
    }
    for (let k = first; k < end; k++) setInt(places, getInt(columns, k), k);
    for (let member = own; member < beyond; member += 4) {
      const base = (load<i32>(member) >> 4) * local;
      const cell = intAt(unknowns, base),
        out = intAt(slots, (base + (load<i32>(member) & 15)) * local);
      setInt(out, 0, getInt(places, getInt(cell, 0)));
      setInt(out, 1, getInt(places, getInt(cell, 1)));
      if (local == 3) setInt(out, 2, getInt(places, getInt(cell, 2)));
      else for (let j = 2; j < local; j++) setInt(out, j, getInt(places, getInt(cell, j)));
    }
    setInt(rowStarts, row + 1, end);
  }
}

function patternRows(
  rowStarts: usize,
  columns: usize,
  slots: usize,
  starts: usize,
  members: usize,
  unknowns: usize,
  local: i32,
  places: usize,
  from: i32,
  to: i32,
): void {
  if (local == 3) fillRows(rowStarts, columns, slots, starts, members, unknowns, 3, places, from, to);
  else fillRows(rowStarts, columns, slots, starts, members, unknowns, local, places, from, to);
}

/**
 * Writes compressed rows with sorted columns, and for each cell the local² places of its entries. Returns the count of
 * entries, which is at most that of the slots; or −1 − row if a row is empty. `places` is a workspace of `size` integers.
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
  for (let row = 0; row < size; row++) if (getInt(starts, row) == getInt(starts, row + 1)) return -1 - row;
  fillInts(places, size, -1);
  setInt(rowStarts, 0, 0);
  for (let row = 0; row < size; row += ROWS_AT_ONCE)
    patternRows(
      rowStarts,
      columns,
      slots,
      starts,
      members,
      unknowns,
      local,
      places,
      row,
      min(size, row + ROWS_AT_ONCE),
    );
  return getInt(rowStarts, size);
}
