import { CholeskyDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { cholesky, lu } from '../../../src/numerics/linalg/index.js';
import { expectError } from '../../support/expect-error.js';
import { relativeDistance } from '../../support/numbers.js';
import {
  adjoint,
  casesOf,
  diagonal,
  expectClose,
  expectSolves,
  FIELDS,
  forRaggedSizes,
  hilbert,
  identity,
  plus,
  positiveDefinite,
  random,
  scaled,
  size,
  times,
  toPeer,
  weighted,
} from './support.js';

const DEFINITE = {
  '1×1': (field) => positiveDefinite(1, field),
  random: (field) => positiveDefinite(150, field),
  graded: (field) => weighted(positiveDefinite(40, field), (i, j) => 2 ** (-3 * (i + j))),
  Hilbert: (field) => hilbert(11, field),
  'scaled by 1e150': (field) => scaled(positiveDefinite(37, field), 1e150),
  'scaled by 1e-150': (field) => scaled(positiveDefinite(37, field), 1e-150),
};

function expectFactorOf({ lower }, a) {
  expect(size(weighted(lower, (i, j) => Number(j > i)))).toBe(0);
  expectClose(times(lower, adjoint(lower)), a, a.rows);
}

function expectCholesky(a, b) {
  const factor = cholesky(a);
  expectFactorOf(factor, a);
  expectSolves(a, factor.solve(b), b);
  expectSolves(a, factor.inverse(), identity(a.rows));
}

describe('cholesky', () => {
  it.each(casesOf(DEFINITE))('factors, solves and inverts: %s, %s', (_, field, make) => {
    const a = make();
    expectCholesky(a, random(a.rows, 1, field));
  });

  it('does so on ragged sizes', () => {
    forRaggedSizes(({ rows, count, field, seed }) =>
      expectCholesky(positiveDefinite(rows, field, seed), random(rows, count, FIELDS[seed % 2])),
    );
  });

  it('updates and downdates without changing the original', () => {
    forRaggedSizes(({ rows, field, seed }) => {
      const a = positiveDefinite(rows, field, seed);
      const x = random(rows, 1, FIELDS[seed % 2], seed + 1);
      const larger = plus(a, times(x, adjoint(x)));
      const factor = cholesky(a);
      expectFactorOf(factor.update(x), larger);
      expectFactorOf(cholesky(larger).downdate(x), a);
      expectFactorOf(factor, a);
    }, 30);
  });

  it('updates a tiny matrix by a large vector', () => {
    const [a, x] = [scaled(positiveDefinite(9), 1e-30), random(9, 1)];
    expectFactorOf(cholesky(a).update(x), plus(a, times(x, adjoint(x))));
  });

  it('agrees with ml-matrix, and with the LU determinant', () => {
    const a = positiveDefinite(33);
    const expected = new CholeskyDecomposition(toPeer(a)).lowerTriangularMatrix.to1DArray();
    expect(relativeDistance(cholesky(a).lower.data, expected)).toBeLessThan(1e-14);
    const complex = scaled(positiveDefinite(33, 'complex'), 1e150);
    expect(cholesky(complex).logDeterminant).toBeCloseTo(lu(complex).logDeterminant, 9);
  });

  it('names the block that is not positive definite', () => {
    const values = Array.from({ length: 40 }, (_, index) => (index === 29 ? -1 : 1));
    expectError(() => cholesky(diagonal(values)), 'NOT_POSITIVE_DEFINITE', /leading 30×30 block/);
    expectError(() => cholesky([[0]]), 'NOT_POSITIVE_DEFINITE', /leading 1×1 block/);
    expectError(
      () => cholesky(identity(3)).downdate([0, 1, 0]),
      'NOT_POSITIVE_DEFINITE',
      /leading 2×2 block.*too long/,
    );
  });
});
