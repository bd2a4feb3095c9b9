import { QrDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { pivotedQr, qr } from '../../../src/numerics/linalg/index.js';
import { expectError } from '../../support/expect-error.js';
import { range, relativeDistance } from '../../support/numbers.js';
import {
  ANY_SHAPE,
  casesOf,
  entryOf,
  expectClose,
  expectOrthonormal,
  expectSolves,
  FIELDS,
  forRaggedSizes,
  lowRank,
  mapped,
  random,
  REGULAR,
  scaled,
  size,
  times,
  toPeer,
  weighted,
  withSingularValues,
} from './support.js';

function expectQr({ q, r }, a, order = Math.max(a.rows, a.columns)) {
  expectOrthonormal(q);
  expect(size(weighted(r, (i, j) => Number(j < i)))).toBe(0);
  expectClose(times(q, r), a, order);
}

function expectBoth(a) {
  expectQr(qr(a), a);
  const pivoted = pivotedQr(a);
  // Each column left out may be as long as the tolerance.
  expectQr(
    pivoted,
    mapped(a, (i, j) => entryOf(a, i, pivoted.permutation[j])),
    4 * Math.max(a.rows, a.columns),
  );
  const pivots = range(pivoted.rank).map((j) => Math.hypot(...entryOf(pivoted.r, j, j)));
  expect(pivots.filter((pivot, j) => pivot > pivots[j - 1] * (1 + 1e-6))).toEqual([]);
}

describe('qr and pivotedQr', () => {
  it.each(casesOf(ANY_SHAPE))('factor: %s, %s', (_, __, make) => expectBoth(make()));

  it('factor ragged sizes', () => {
    forRaggedSizes(({ rows, columns, field, seed }) => expectBoth(random(rows, columns, field, seed)));
  });

  it('factor in whole blocks', () => {
    const a = random(290, 170);
    expectQr(qr(a), a);
  });

  it.each(casesOf(REGULAR))('solve with a small backward error: %s, %s', (_, field, make) => {
    const a = make();
    const b = times(a, random(a.rows, 1, field, 1));
    expectSolves(a, qr(a).solve(b), b);
  });

  it('agree with ml-matrix', () => {
    const [a, b] = [random(50, 20), random(50, 3, 'real', 1)];
    const expected = new QrDecomposition(toPeer(a)).solve(toPeer(b)).to1DArray();
    expect(relativeDistance(qr(a).solve(b).data, expected)).toBeLessThan(1e-13);
    expect(relativeDistance(pivotedQr(a).solve(b).data, expected)).toBeLessThan(1e-13);
  });

  it.each(FIELDS)('find the numerical rank at any scale (%s)', (field) => {
    for (const factor of [1, 1e150, 1e-150])
      expect(pivotedQr(scaled(lowRank(60, 45, 23, field), factor)).rank).toBe(23);
    expect(pivotedQr(scaled(random(4, 5, field), 0)).rank).toBe(0);
    expect(pivotedQr(withSingularValues([3, 2, 1, 1e-9, 1e-9], field), { tolerance: 1e-6 }).rank).toBe(3);
  });

  it('leave dependent columns to the pivoted form', () => {
    const a = lowRank(30, 12, 7);
    expectError(() => qr(a).solve(range(30)), 'SINGULAR', /column 7 .*pivotedQr/);
    expect(qr([[0, 2]]).solve([4])).toEqual(Float64Array.of(0, 2));
  });
});
