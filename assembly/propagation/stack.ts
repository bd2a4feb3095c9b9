// Builds the matrix U of the sites from the operator and the penalty.
import { get, getInt, set, setInt } from '../access';
import { fillInts } from '../sparse/integers';

/**
 * Appends to a matrix of `kept` rows the `rows` rows whose entries already follow its own, with `newStarts` counted
 * from there. Column j becomes `unknowns[j]`, or is dropped if that is −1. Repeated columns are summed, entries up to
 * `least` are dropped, and each row is multiplied by its factor. Empty rows are dropped too, and `origins` gets the old
 * number of every other. Returns the rows in all. `places` is workspace: an i32 for each of the `size` unknowns.
 */
export function appendSiteRows(
  starts: usize,
  indices: usize,
  values: usize,
  origins: usize,
  kept: i32,
  newStarts: usize,
  rows: i32,
  factors: usize,
  least: f64,
  unknowns: usize,
  size: i32,
  places: usize,
): i32 {
  const base = getInt(starts, kept);
  fillInts(places, size, -1);
  for (let row = 0; row < rows; row++) {
    const first = getInt(starts, kept),
      from = base + getInt(newStarts, row),
      to = base + getInt(newStarts, row + 1);
    const merged = mergeRow(indices, values, first, from, to, unknowns, places);
    const end = pruneRow(indices, values, first, merged, get(factors, row), least, places);
    if (end == first) continue;
    setInt(origins, kept++, row);
    setInt(starts, kept, end);
  }
  return kept;
}

/** Moves the entries [from, to) down to `end`, and returns their new end. */
function mergeRow(
  indices: usize,
  values: usize,
  end: i32,
  from: i32,
  to: i32,
  unknowns: usize,
  places: usize,
): i32 {
  for (let k = from; k < to; k++) {
    const column = getInt(unknowns, getInt(indices, k));
    if (column < 0) continue;
    const place = getInt(places, column);
    if (place >= 0) set(values, place, get(values, place) + get(values, k));
    else {
      setInt(places, column, end);
      setInt(indices, end, column);
      set(values, end++, get(values, k));
    }
  }
  return end;
}

function pruneRow(
  indices: usize,
  values: usize,
  first: i32,
  stop: i32,
  factor: f64,
  least: f64,
  places: usize,
): i32 {
  let end = first;
  for (let k = first; k < stop; k++) {
    const value = get(values, k);
    setInt(places, getInt(indices, k), -1);
    if (abs(value) <= least || factor * value == 0) continue;
    setInt(indices, end, getInt(indices, k));
    set(values, end++, factor * value);
  }
  return end;
}
