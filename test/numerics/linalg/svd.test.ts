import { SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { singularValues, svd } from '../../../src/numerics/linalg/index.js';
import { range, relativeDistance } from '../../support/numbers.js';
import {
  adjoint,
  ANY_SHAPE,
  casesOf,
  diagonal,
  expectClose,
  expectOrthonormal,
  forRaggedSizes,
  patterned,
  random,
  scaled,
  times,
  toPeer,
  withSingularValues,
} from './support.js';

const CLUSTERED = {
  'all equal': (field) => withSingularValues(range(50, 0, 1), field),
  'a few ulps apart': (field) => withSingularValues(range(60, 5e-16, 1), field),
  'tight groups': (field) =>
    withSingularValues(
      range(66).map((k) => (k % 3) + 1e-11 * k),
      field,
    ),
  'bidiagonal of ones': (field) => patterned(64, field, (i, j) => Number(j === i || j === i + 1)),
  'bidiagonal with zeros': (field) =>
    patterned(45, field, (i, j) => (j === i ? i % 3 : j === i + 1 ? 10 ** -(i % 20) : 0)),
};

function expectSvd(a) {
  const { u, s, v } = svd(a);
  const order = Math.max(a.rows, a.columns);
  expect(s.length).toBe(Math.min(a.rows, a.columns));
  expect(s.filter((value, index) => !(value >= 0) || value > s[index - 1])).toHaveLength(0);
  expectOrthonormal(u);
  expectOrthonormal(v);
  expectClose(times(times(u, diagonal(s)), adjoint(v)), a, order);
  expectClose(diagonal(singularValues(a)), diagonal(s), order);
}

describe('svd', () => {
  it.each(casesOf({ ...ANY_SHAPE, ...CLUSTERED }))('decomposes: %s, %s', (_, __, make) => expectSvd(make()));

  it('decomposes ragged sizes', () => {
    forRaggedSizes(({ rows, columns, field, seed }) => expectSvd(random(rows, columns, field, seed)));
  });

  it('decomposes at the ends of the range of doubles', () => {
    for (const factor of [1e306, 1e-300]) expectSvd(scaled(random(12, 9), factor));
  });

  it('agrees with ml-matrix', () => {
    const a = random(60, 41);
    expect(relativeDistance(svd(a).s, new SingularValueDecomposition(toPeer(a)).diagonal)).toBeLessThan(
      1e-14,
    );
  });

  it('is exact for a diagonal matrix', () => {
    expect(singularValues(diagonal([3, 0, -7, 1e-200, 0.1]))).toEqual(Float64Array.of(7, 3, 0.1, 1e-200, 0));
  });
});
