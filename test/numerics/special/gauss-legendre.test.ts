import { describe, expect, it } from 'vitest';
import { gaussLegendre } from '../../../src/numerics/special/index.js';
import { expectError } from '../../support/expect-error.js';
import { dot } from '../../support/numbers.js';
import { relativeError, sweeps } from './support.js';

describe('Gauss–Legendre rules', () => {
  it('agree with mpmath', () => {
    for (const [count, index, node, weight] of sweeps.gaussLegendre) {
      const { nodes, weights } = gaussLegendre(count);
      expect(Math.abs(nodes[count - 1 - index] - node)).toBeLessThan(5e-16);
      expect(relativeError(weights[index], weight)).toBeLessThan(2e-14);
    }
  });

  it('integrate polynomials up to degree 2·count − 1 on any interval', () => {
    for (let count = 1; count <= 70; count++) {
      const { nodes, weights } = gaussLegendre(count, [-0.5, 2]);
      for (const power of [1, count, 2 * count]) {
        const integral = dot(
          weights,
          nodes.map((x) => x ** (power - 1)),
        );
        expect(relativeError(integral, (2 ** power - (-0.5) ** power) / power)).toBeLessThan(2e-14);
      }
    }
  });

  it('stay ordered, symmetric and accurate with 100,001 nodes', () => {
    const { nodes, weights } = gaussLegendre(100_001);
    expect(
      nodes.every((node, index) => node > (nodes[index - 1] ?? -1) && node === -nodes.at(-1 - index)),
    ).toBe(true);
    expect(
      dot(
        weights,
        nodes.map((x) => Math.cos(5e4 * x)),
      ),
    ).toBeCloseTo(Math.sin(5e4) / 2.5e4, 12);
  });

  it('refuse a bad count or interval', () => {
    expectError(() => gaussLegendre(0), 'INVALID_INPUT', 'count is 0; expected a whole number from 1');
    expectError(
      () => gaussLegendre(3, [2, 1]),
      'INVALID_INPUT',
      'interval is [2, 1]; expected the lower end first',
    );
    expectError(() => gaussLegendre(3, [0, Infinity]), 'INVALID_INPUT', 'interval[1] is Infinity');
  });
});
