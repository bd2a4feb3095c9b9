import { describe, expect, it } from 'vitest';
import * as special from '../../../src/numerics/special/index.js';
import { expectWithinUlps, sweeps } from './support.js';

describe('error functions', () => {
  it.each([
    ['erf', 2],
    ['erfc', 5],
    ['erfcx', 5],
  ])('%s is within %d ulp of mpmath', (name, bound) => {
    expectWithinUlps(special[name], sweeps[name], bound);
  });

  it('give limits', () => {
    expect([...special.erf([-1e308, -0, 0, 1e308])]).toEqual([-1, -0, 0, 1]);
    expect([...special.erfc([-1e308, 0, 1e308])]).toEqual([2, 1, 0]);
    expect([...special.erfcx([-1e308, -27, 0])]).toEqual([Infinity, Infinity, 1]);
    expect(special.erfcx(1e300) * 1e300 * Math.sqrt(Math.PI)).toBeCloseTo(1, 14);
  });
});
