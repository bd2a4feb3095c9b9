// Steps of a fit whose unknowns have bounds.
import { at, get, set } from '../access';
import { dot, safeNorm } from '../vector/reductions';

/** out = x + step, limited to [lower, upper]. */
export function stepWithin(out: usize, x: usize, step: usize, lower: usize, upper: usize, length: i32): void {
  for (let i = 0; i < length; i++)
    set(out, i, min(max(get(x, i) + get(step, i), get(lower, i)), get(upper, i)));
}

/**
 * Raises `lengths` to the norms of the Jacobian's columns, which are given as rows; if `isUniform`, all to the largest.
 * Each scale is then the reciprocal, or 0 where x is at a bound that descent would cross.
 */
export function marquardtScales(
  scales: usize,
  lengths: usize,
  columns: usize,
  count: i32,
  readings: i32,
  residual: usize,
  x: usize,
  lower: usize,
  upper: usize,
  isUniform: bool,
): void {
  let largest = 0.0;
  for (let j = 0; j < count; j++) {
    set(lengths, j, max(get(lengths, j), safeNorm(at(columns, j * readings), readings)));
    largest = max(largest, get(lengths, j));
  }
  for (let j = 0; j < count; j++) {
    if (isUniform) set(lengths, j, largest);
    const descent = dot(at(columns, j * readings), residual, readings);
    const isHeld =
      (get(x, j) <= get(lower, j) && descent < 0) ||
      (get(x, j) >= get(upper, j) && descent > 0) ||
      get(lower, j) == get(upper, j);
    set(scales, j, isHeld ? 0 : get(lengths, j) > 0 ? 1 / get(lengths, j) : 1);
  }
}
