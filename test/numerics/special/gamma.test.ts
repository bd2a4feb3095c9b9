import { describe, expect, it } from 'vitest';
import { gamma, logGamma } from '../../../src/numerics/special/index.js';
import { expectError } from '../../support/expect-error.js';
import { expectWithinUlps, relativeError, sweeps } from './support.js';

describe('the gamma function', () => {
  it('is within 10 ulp of mpmath', () => {
    expectWithinUlps(gamma, sweeps.gamma, 10);
  });

  it('has a logarithm that is accurate even at its zeros 1 and 2', () => {
    for (const [x, expected] of sweeps.logGamma) {
      const size = Math.max(Math.abs(expected), x < 0 ? 1 : 0);
      expect(relativeError(logGamma(x), expected, size), `at ${x}`).toBeLessThan(3e-15);
    }
  });

  it('gives every factorial that a double holds exactly', () => {
    for (let count = 1, factorial = 1; count <= 23; factorial *= count++)
      expect(gamma(count)).toBe(factorial);
  });

  it('gives limits, and refuses the poles that have none', () => {
    expect([...gamma([0, -0, 172, 1e308, -1000.5, -1001.5])]).toEqual([
      Infinity,
      -Infinity,
      Infinity,
      Infinity,
      -0,
      0,
    ]);
    expect([...logGamma([0, -3, 1e308])]).toEqual([Infinity, Infinity, Infinity]);
    expectError(() => gamma([1, -2]), 'INVALID_INPUT', 'x[1] is -2; expected a number that is not a pole');
  });
});
