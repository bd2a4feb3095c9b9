import { describe, expect, it } from 'vitest';
import * as special from '../../../src/numerics/special/index.js';
import { expectError } from '../../support/expect-error.js';
import { largest, randomVector } from '../../support/numbers.js';
import { expectWithinUlps, sweeps, ulp } from './support.js';

const { atan2, cos, exp, log, sin } = special;

describe('elementary functions', () => {
  it.each([
    ['exp', 1],
    ['log', 1],
    ['sin', 2],
    ['cos', 2],
    ['atan2', 2],
  ])('%s is within %d ulp of mpmath', (name, bound) => {
    expectWithinUlps(special[name], sweeps[name], bound);
  });

  it.each([
    ['exp', 700],
    ['log', 3],
    ['sin', 4],
    ['sin', 3e7],
    ['cos', 4],
    ['cos', 3e7],
    ['atan2', 1],
  ])('%s is within 2 ulp of the engine at 10,000 points up to %d', (name, reach) => {
    const first = randomVector(10_000, 1).map((value) => reach * (name === 'log' ? Math.abs(value) : value));
    const second = randomVector(10_000, 2);
    const errors = special[name](first, second).map(
      (value, index) => (value - Math[name](first[index], second[index])) / ulp(value),
    );
    expect(largest(errors)).toBeLessThanOrEqual(2);
  });

  it('give limits and exact values', () => {
    expect([...exp([0, 1, 710, 1e308, -746, -1e308, -745])]).toEqual([
      1,
      Math.E,
      Infinity,
      Infinity,
      0,
      0,
      5e-324,
    ]);
    expect([...log([1, 2, 0, -0])]).toEqual([0, Math.LN2, -Infinity, -Infinity]);
    expect([...sin([0, -0, 5e-324])]).toEqual([0, -0, 5e-324]);
    expect([...cos([0, Math.PI])]).toEqual([1, -1]);
  });

  it('give atan2 the signs of IEEE 754 on the axes and diagonals', () => {
    const values = [0, -0, 1, -1, Number.MAX_VALUE, -Number.MAX_VALUE];
    for (const y of values) for (const x of values) expect(atan2(y, x), `${y}, ${x}`).toBe(Math.atan2(y, x));
  });

  it('refuse a negative logarithm and mismatched coordinates', () => {
    expectError(() => log([1, 2, -3]), 'INVALID_INPUT', 'x[2] is -3; expected a number of at least 0');
    expectError(() => atan2([1, 2], [1]), 'INVALID_INPUT', 'y has size 2 but x has size 1');
    expectError(() => atan2([1], 1), 'INVALID_INPUT', 'y has size 1 but x is a number');
    expectError(() => atan2([1, 2], [1, NaN]), 'INVALID_INPUT', 'x[1] is NaN');
  });
});
