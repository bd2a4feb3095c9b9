// Entrywise operations on f64 vectors. `out` may be one of the inputs.
import { get, getPair, set, setPair } from '../access';

/** out = a·x */
export function scale(out: usize, a: f64, x: usize, length: i32): void {
  const factor = f64x2.splat(a);
  let i = 0;
  for (; i + 1 < length; i += 2) setPair(out, i, f64x2.mul(factor, getPair(x, i)));
  if (i < length) set(out, i, a * get(x, i));
}

/** out = a·x + b·y */
export function combine(out: usize, a: f64, x: usize, b: f64, y: usize, length: i32): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  let i = 0;
  for (; i + 1 < length; i += 2) {
    setPair(out, i, f64x2.add(f64x2.mul(first, getPair(x, i)), f64x2.mul(second, getPair(y, i))));
  }
  if (i < length) set(out, i, a * get(x, i) + b * get(y, i));
}

/** outᵢ = xᵢ·yᵢ */
export function multiplyEntries(out: usize, x: usize, y: usize, length: i32): void {
  let i = 0;
  for (; i + 1 < length; i += 2) setPair(out, i, f64x2.mul(getPair(x, i), getPair(y, i)));
  if (i < length) set(out, i, get(x, i) * get(y, i));
}

/** outᵢ = |xᵢ| */
export function magnitudes(out: usize, x: usize, length: i32): void {
  for (let i = 0; i < length; i++) set(out, i, abs(get(x, i)));
}

/** outᵢ = xᵢ + a */
export function shift(out: usize, a: f64, x: usize, length: i32): void {
  for (let i = 0; i < length; i++) set(out, i, get(x, i) + a);
}

/** outᵢ = xᵢ/yᵢ */
export function divideEntries(out: usize, x: usize, y: usize, length: i32): void {
  let i = 0;
  for (; i + 1 < length; i += 2) setPair(out, i, f64x2.div(getPair(x, i), getPair(y, i)));
  if (i < length) set(out, i, get(x, i) / get(y, i));
}
