import { set } from '../access';
import { nextUniform } from './generator';

export function randomUniform(state: usize, out: usize, length: i32): void {
  for (let i = 0; i < length; i++) set(out, i, nextUniform(state));
}

/** Standard normal variates by Marsaglia's polar method. */
export function randomNormal(state: usize, out: usize, length: i32): void {
  for (let i = 0; i < length;) {
    const x = 2 * nextUniform(state) - 1;
    const y = 2 * nextUniform(state) - 1;
    const square = x * x + y * y;
    if (square >= 1 || square == 0) continue;
    const factor = sqrt((-2 * Math.log(square)) / square);
    set(out, i++, x * factor);
    if (i < length) set(out, i++, y * factor);
  }
}
