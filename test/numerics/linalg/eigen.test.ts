import { EigenvalueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { eigh, eigvalsh } from '../../../src/numerics/linalg/index.js';
import { expectError } from '../../support/expect-error.js';
import { range, relativeDistance } from '../../support/numbers.js';
import {
  adjoint,
  casesOf,
  diagonal,
  expectClose,
  expectOrthonormal,
  FIELDS,
  forRaggedSizes,
  hermitian,
  identity,
  patterned,
  positiveDefinite,
  random,
  scaled,
  size,
  SQUARE,
  times,
  toPeer,
  withSpectrum,
} from './support.js';

const tridiagonal = (order, field, onDiagonal, below) =>
  patterned(order, field, (i, j) =>
    i === j ? onDiagonal(i) : Math.abs(i - j) === 1 ? below(Math.min(i, j)) : 0,
  );

const CLUSTERED = {
  'all equal': (field) => withSpectrum(range(50, 0, -1), field),
  'a few ulps apart': (field) => withSpectrum(range(60, 5e-16, 1), field),
  'tight groups': (field) =>
    withSpectrum(
      range(66).map((k) => (k % 3) - 1 + 1e-11 * k),
      field,
    ),
  Wilkinson: (field) =>
    tridiagonal(
      61,
      field,
      (i) => Math.abs(i - 30),
      () => 1,
    ),
  'glued Wilkinson': (field) =>
    tridiagonal(
      105,
      field,
      (i) => Math.abs((i % 21) - 10),
      (i) => (i % 21 === 20 ? 1e-8 : 1),
    ),
  Clement: (field) =>
    tridiagonal(
      40,
      field,
      () => 0,
      (i) => Math.sqrt((i + 1) * (39 - i)),
    ),
};

function expectEigen(a) {
  const { values, vectors } = eigh(a);
  expect(values.filter((value, index) => value < values[index - 1])).toHaveLength(0);
  expectOrthonormal(vectors);
  expectClose(times(a, vectors), times(vectors, diagonal(values)), a.rows, size(a));
  expectClose(diagonal(eigvalsh(a)), diagonal(values), a.rows);
}

describe('eigh', () => {
  it.each(casesOf({ ...SQUARE, ...CLUSTERED }))('decomposes: %s, %s', (_, __, make) =>
    expectEigen(hermitian(make())),
  );

  it('decomposes ragged sizes', () => {
    forRaggedSizes(({ rows, field, seed }) => expectEigen(hermitian(random(rows, rows, field, seed))));
  });

  it('solves the generalised problem, with vectors orthonormal in B', () => {
    forRaggedSizes(({ rows, field, seed }) => {
      const a = scaled(hermitian(random(rows, rows, field, seed)), [1, 1e150, 1e-150][seed % 3]);
      const b = positiveDefinite(rows, FIELDS[seed % 2], seed + 1);
      const { values, vectors } = eigh(a, b);
      expectClose(times(adjoint(vectors), times(b, vectors)), identity(rows), rows);
      expectClose(
        times(a, vectors),
        times(times(b, vectors), diagonal(values)),
        rows,
        size(a) * size(vectors),
      );
      expectClose(diagonal(eigvalsh(a, b)), diagonal(values), rows);
    }, 40);
    expectError(() => eigh(identity(2), diagonal([1, -1])), 'NOT_POSITIVE_DEFINITE', /^B is not/);
  });

  it('agrees with ml-matrix', () => {
    const a = hermitian(random(47, 47));
    expect(
      relativeDistance(eigh(a).values, new EigenvalueDecomposition(toPeer(a)).realEigenvalues),
    ).toBeLessThan(1e-14);
  });

  it('is exact for a diagonal matrix', () => {
    expect(eigvalsh(diagonal([3, 0, -7, 1e-200, 0.1]))).toEqual(Float64Array.of(-7, 0, 1e-200, 0.1, 3));
  });

  it('finds the modes of the second difference', () => {
    const order = 100;
    const { values, vectors } = eigh(
      range(order).map((row) => range(order).map((column) => [2, -1][Math.abs(row - column)] ?? 0)),
    );
    const modes = vectors.data.filter((_, at) => at % order === 0);
    const angles = range(order, Math.PI / (order + 1), Math.PI / (order + 1));
    expect(
      relativeDistance(
        values,
        angles.map((angle) => 2 - 2 * Math.cos(angle)),
      ),
    ).toBeLessThan(1e-14);
    expect(
      relativeDistance(
        modes.map(Math.abs),
        angles.map((angle) => Math.sqrt(2 / (order + 1)) * Math.sin(angle)),
      ),
    ).toBeLessThan(1e-12);
  });
});
