// Compressed rows without zeros.
import { at, get, set, setInt } from '../access';

/** Keeps a dense matrix's entries of magnitude above `least`, and returns their count. Null `starts` only counts. */
export function compressDenseRows(
  starts: usize,
  indices: usize,
  values: usize,
  dense: usize,
  rows: i32,
  columns: i32,
  least: f64,
): i32 {
  let count = 0;
  if (starts) setInt(starts, 0, 0);
  for (let row = 0; row < rows; row++, dense = at(dense, columns)) {
    for (let column = 0; column < columns; column++) {
      if (abs(get(dense, column)) <= least) continue;
      if (starts) {
        setInt(indices, count, column);
        set(values, count, get(dense, column));
      }
      count++;
    }
    if (starts) setInt(starts, row + 1, count);
  }
  return count;
}
