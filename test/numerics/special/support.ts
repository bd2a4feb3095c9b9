import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

const read = (name) =>
  JSON.parse(readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), 'utf8'), (_, value) =>
    value === 'Infinity' || value === '-Infinity' ? Number(value) : value,
  );

export const sweeps = read('special.json');
export const besselTable = read('bessel.json');

const SMALLEST_NORMAL = 2 ** -1022;

/** The error relative to `size`, which gradual underflow stops from falling below the smallest normal number. */
export const relativeError = (actual, expected, size = Math.abs(expected)) =>
  actual === expected ? 0 : Math.abs(actual - expected) / Math.max(size, SMALLEST_NORMAL);

/** The spacing of doubles at `value`. */
export function ulp(value) {
  const bits = new BigUint64Array(Float64Array.of(value).buffer);
  bits[0] &= 0x7ffn << 52n;
  return Math.max(new Float64Array(bits.buffer)[0], SMALLEST_NORMAL) * Number.EPSILON;
}

/** Each row holds the arguments, the nearest double to the true value, and the true value's offset in ulp. */
export function expectWithinUlps(evaluate, rows, bound) {
  expect(rows.length).toBeGreaterThan(40);
  for (const row of rows) {
    const [nearest, offset] = row.slice(-2);
    const actual = evaluate(...row.slice(0, -2));
    const error = actual === nearest ? offset : (actual - nearest) / ulp(nearest) - offset;
    expect(Math.abs(error), `at ${row.slice(0, -2)}`).toBeLessThanOrEqual(bound);
  }
}
