import { at, get, set } from '../access';

/** The mean of each column, ignoring NaN. */
export function columnMeans(out: usize, x: usize, rows: i32, columns: i32): void {
  for (let c = 0; c < columns; c++) {
    let total = 0.0;
    let known = 0;
    for (let r = 0; r < rows; r++) {
      if (isNaN(get(x, r * columns + c))) continue;
      total += get(x, r * columns + c);
      known++;
    }
    set(out, c, total / known);
  }
}

/**
 * Replaces counts by −log((count − dark)/(flat − dark)), or by NaN where either difference is not positive.
 * Returns how many counts were masked in cells whose flat field is sound.
 */
export function lineIntegrals(counts: usize, views: i32, cells: i32, dark: usize, flat: usize): i32 {
  let masked = 0;
  for (let view = 0; view < views; view++, counts = at(counts, cells)) {
    for (let k = 0; k < cells; k++) {
      const open = get(flat, k) - get(dark, k);
      const signal = get(counts, k) - get(dark, k);
      masked += <i32>(open > 0 && signal <= 0);
      set(counts, k, open > 0 && signal > 0 ? Math.log(open / signal) : NaN);
    }
  }
  return masked;
}
