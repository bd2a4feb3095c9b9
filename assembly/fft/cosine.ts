// The orthonormal cosine transform of type II and its inverse, in place, by Makhoul's reordering and one real FFT.
// `plan` and `roots` are the real FFT's; `shifts` holds exp(−πik/2n), k ≤ n/2.
// The workspace is the real FFT's, after 16·(n + 1) bytes.
import { at, get, set } from '../access';
import { inverseRealFftRows, realFftRows } from './real';

/** Where sample j goes: the even samples in order, then the odd ones backwards. */
@inline
function reordered(j: i32, length: i32): i32 {
  return j & 1 ? length - 1 - (j >> 1) : j >> 1;
}

export function cosineRows(
  plan: usize,
  roots: usize,
  shifts: usize,
  x: usize,
  length: i32,
  rows: i32,
  workspace: usize,
): void {
  const re = at(workspace, length);
  const im = at(re, (length >> 1) + 1);
  const norm = sqrt(2 / <f64>length);
  for (let row = 0; row < rows; row++, x = at(x, length)) {
    for (let j = 0; j < length; j++) set(workspace, reordered(j, length), get(x, j));
    realFftRows(plan, roots, workspace, re, im, length, 1, at(workspace, 2 * length + 2));
    set(x, 0, get(re, 0) / sqrt(<f64>length));
    for (let k = 1; 2 * k <= length; k++) {
      const cosine = norm * get(shifts, 2 * k);
      const sine = -norm * get(shifts, 2 * k + 1);
      set(x, length - k, sine * get(re, k) - cosine * get(im, k));
      set(x, k, cosine * get(re, k) + sine * get(im, k));
    }
  }
}

export function inverseCosineRows(
  plan: usize,
  roots: usize,
  shifts: usize,
  x: usize,
  length: i32,
  rows: i32,
  workspace: usize,
): void {
  const re = at(workspace, length);
  const im = at(re, (length >> 1) + 1);
  const norm = sqrt(0.5 / <f64>length);
  for (let row = 0; row < rows; row++, x = at(x, length)) {
    set(re, 0, get(x, 0) / sqrt(<f64>length));
    set(im, 0, 0);
    for (let k = 1; 2 * k <= length; k++) {
      const cosine = norm * get(shifts, 2 * k);
      const sine = -norm * get(shifts, 2 * k + 1);
      set(re, k, cosine * get(x, k) + sine * get(x, length - k));
      set(im, k, sine * get(x, k) - cosine * get(x, length - k));
    }
    inverseRealFftRows(plan, roots, workspace, re, im, length, 1, at(workspace, 2 * length + 2));
    for (let j = 0; j < length; j++) set(x, j, get(workspace, reordered(j, length)));
  }
}
