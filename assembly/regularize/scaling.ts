// Diagonal scalings and sums of squares of a real row-major matrix.
import { at, get, set } from '../access';
import { multiplyEntries, scale } from '../vector/arithmetic';

export function scaleEachRow(a: usize, stride: i32, rows: i32, columns: i32, factors: usize): void {
  for (let i = 0; i < rows; i++, a = at(a, stride)) scale(a, get(factors, i), a, columns);
}

export function scaleEachColumn(a: usize, stride: i32, rows: i32, columns: i32, factors: usize): void {
  for (let i = 0; i < rows; i++, a = at(a, stride)) multiplyEntries(a, a, factors, columns);
}

/** outᵢ += Σⱼ (aᵢⱼ·gainⱼ)²; null gains are ones. */
export function addRowEnergies(
  out: usize,
  a: usize,
  stride: i32,
  rows: i32,
  columns: i32,
  gains: usize,
): void {
  for (let i = 0; i < rows; i++, a = at(a, stride)) {
    let total = get(out, i);
    for (let j = 0; j < columns; j++) {
      const term = gains ? get(a, j) * get(gains, j) : get(a, j);
      total += term * term;
    }
    set(out, i, total);
  }
}

/** outᵢ = factor·√xᵢ */
export function scaledRoots(out: usize, factor: f64, x: usize, length: i32): void {
  for (let i = 0; i < length; i++) set(out, i, factor * sqrt(get(x, i)));
}
