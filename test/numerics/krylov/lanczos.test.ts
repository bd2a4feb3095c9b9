import { describe, expect, it } from 'vitest';
import {
  lanczos,
  sparseCholesky,
  sparseFromTriplets,
  sparseMultiply,
} from '../../../src/numerics/linalg/index.js';
import { expectError } from '../../support/expect-error.js';
import { range, relativeDistance } from '../../support/numbers.js';
import { gridLaplacian } from '../../support/sparse.js';

function spectrumOf(...extents) {
  const along = (extent) =>
    range(extent, 1, 1).map((k) => 4 * Math.sin((Math.PI * k) / (2 * extent + 2)) ** 2);
  return extents
    .reduce((sums, extent) => sums.flatMap((sum) => along(extent).map((value) => sum + value)), [0])
    .sort((a, b) => a - b);
}

describe('lanczos', () => {
  it.each([
    ['largest', [31, 23]],
    ['smallest', [31, 23]],
    ['smallest', [25, 25]],
    ['largest', [8, 8, 8]],
    ['largest', [3, 3]],
  ])('finds the six %s eigenpairs of the grid %j, repeated ones included', (which, extents) => {
    const matrix = sparseFromTriplets(gridLaplacian(...extents));
    const { values, vectors, converged } = lanczos(matrix, { count: 6, which });
    const exact = spectrumOf(...extents);
    expect(converged).toBe(true);
    expect(relativeDistance(values, which === 'largest' ? exact.slice(-6) : exact.slice(0, 6))).toBeLessThan(
      1e-11,
    );
    expect(
      relativeDistance(
        sparseMultiply(matrix, vectors).data,
        vectors.data.map((entry, k) => entry * values[k % 6]),
      ),
    ).toBeLessThan(1e-7);
  });

  it('works on an inverse given as a callback', () => {
    const factor = sparseCholesky(sparseFromTriplets(gridLaplacian(40, 30)));
    const { values } = lanczos({ rows: 1200, columns: 1200, apply: factor.solve });
    expect(1 / values[0]).toBeCloseTo(spectrumOf(40, 30)[0], 13);
  });

  it('handles the identity, zero and one entry, and refuses what is not symmetric', () => {
    const diagonal = (value) => ({ rows: 60, columns: 60, apply: (x) => x.map((entry) => value * entry) });
    expect(relativeDistance(lanczos(diagonal(1e150), { count: 3 }).values, range(3, 0, 1e150))).toBeLessThan(
      1e-14,
    );
    expect(Math.abs(lanczos(diagonal(0)).values[0])).toBe(0);
    expect(lanczos([[-2]]).values[0]).toBeCloseTo(-2, 14);
    expectError(
      () =>
        lanczos([
          [1, 2],
          [0, 1],
        ]),
      'INVALID_INPUT',
      /not symmetric/,
    );
  });
});
