// Electrode readings: a row for each channel, and a column for each pattern.
import { at, get, getInt, set, setInt } from '../access';

/** Writes the indices of the entries that are not NaN, and returns their count. */
export function listPresent(indices: usize, x: usize, length: i32): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) {
    setInt(indices, count, i);
    count += <i32>!isNaN(get(x, i));
  }
  return count;
}

/**
 * For each listed reading, a row with the derivative of mᵀ·Z·c in the entries i ≤ j of a symmetric Z. The m of each channel
 * and the c of each pattern are rows of `width` numbers, `stride` apart.
 */
export function symmetricPairs(
  out: usize,
  outStride: i32,
  readings: usize,
  count: i32,
  channels: usize,
  patterns: usize,
  patternCount: i32,
  width: i32,
  stride: i32,
): void {
  for (let r = 0; r < count; r++) {
    const m = at(channels, (getInt(readings, r) / patternCount) * stride),
      c = at(patterns, (getInt(readings, r) % patternCount) * stride);
    for (let i = 0, k = r * outStride; i < width; i++) {
      const mi = get(m, i),
        ci = get(c, i);
      set(out, k++, mi * ci);
      for (let j = i + 1; j < width; j++) set(out, k++, mi * get(c, j) + ci * get(m, j));
    }
  }
}

/** Takes from each row the mean of the entries whose `marks` are at most `limit`, and zeroes the others. A mark may be NaN. */
export function centerRows(x: usize, marks: usize, limit: f64, rows: i32, columns: i32): void {
  for (let r = 0; r < rows; r++, x = at(x, columns), marks = at(marks, columns)) {
    let total = 0.0,
      count = 0.0;
    for (let j = 0; j < columns; j++) {
      if (!(get(marks, j) <= limit)) continue;
      total += get(x, j);
      count += 1;
    }
    for (let j = 0; j < columns; j++) set(x, j, get(marks, j) <= limit ? get(x, j) - total / count : 0);
  }
}
