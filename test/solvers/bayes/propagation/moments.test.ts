import { describe, expect, it } from 'vitest';
import { randomPieces, recursionError, withMoments } from '../../../support/site-moments.js';

describe("the paper's moment recursion", () => {
  const cases = withMoments((kernels, rule, out) =>
    randomPieces(4000).map((piece) => ({
      isUsed: Boolean(kernels.suitsMomentRecursion(...piece)),
      error: recursionError(kernels, rule, out, piece),
    })),
  );

  it('is as accurate as the quadrature wherever it is used', () => {
    const errors = cases.filter(({ isUsed }) => isUsed).map(({ error }) => error);
    expect(errors.length).toBeGreaterThan(2000);
    expect(Math.max(...errors)).toBeLessThan(1e-11);
  });

  it('fails elsewhere', () => {
    expect(cases.filter(({ error }) => error > 0.01).length).toBeGreaterThan(100);
  });

  it('is not used for a count that is not whole, whose moments are those of a gamma density', () => {
    const [mean, , variance] = withMoments((kernels, rule, out) => {
      kernels.tiltPoisson(out.pointer, 6.5, 0, 0, 0, 1e14, rule);
      return out.copy();
    });
    expect(mean).toBeCloseTo(7.5, 8);
    expect(variance).toBeCloseTo(7.5, 7);
  });
});
