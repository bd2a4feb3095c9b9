import { determinant, solve as peerSolve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { lu, solve } from '../../../src/numerics/linalg/index.js';
import { expectError } from '../../support/expect-error.js';
import { range, relativeDistance } from '../../support/numbers.js';
import {
  casesOf,
  diagonal,
  entryOf,
  expectClose,
  expectSolves,
  FIELDS,
  forRaggedSizes,
  hilbert,
  identity,
  inForm,
  lowRank,
  mapped,
  random,
  REGULAR,
  scaled,
  size,
  SQUARE,
  times,
  toPeer,
  weighted,
} from './support.js';

const oneNorm = (a) =>
  Math.max(
    ...range(a.columns).map((j) =>
      range(a.rows).reduce((sum, i) => sum + Math.hypot(...entryOf(a, i, j)), 0),
    ),
  );

function expectFactors(a) {
  const { lower, upper, permutation } = lu(a);
  expect(permutation.toSorted()).toEqual(Int32Array.from(range(a.rows)));
  expect(
    size(weighted(lower, (i, j) => Number(j > i))) + size(weighted(upper, (i, j) => Number(j < i))),
  ).toBe(0);
  expectClose(
    times(lower, upper),
    mapped(a, (i, j) => entryOf(a, permutation[i], j)),
    a.rows,
  );
}

describe('lu', () => {
  it.each(casesOf(SQUARE))('factors: %s, %s', (_, __, make) => expectFactors(make()));

  it.each(casesOf(REGULAR))('solves with a small backward error: %s, %s', (_, field, make) => {
    const a = make();
    const b = times(a, random(a.rows, 1, field, 1));
    expectSolves(a, solve(a, b), b);
  });

  it('solves in every form, for any number and field of right-hand sides', () => {
    forRaggedSizes(({ rows, count, field, seed, form }) => {
      const a = random(rows, rows, field, seed);
      const b = random(rows, count, FIELDS[seed % 2], seed + 1);
      expectFactors(a);
      expectSolves(inForm(a, form), lu(a).solve(b, { form }), b);
    });
  });

  it('agrees with ml-matrix', () => {
    const [a, b] = [random(30, 30), random(30, 1, 'real', 1)];
    expect(relativeDistance(solve(a, b.data), peerSolve(toPeer(a), toPeer(b)).to1DArray())).toBeLessThan(
      1e-12,
    );
    expect(lu(a).determinant / determinant(toPeer(a))).toBeCloseTo(1, 12);
  });

  it('gives determinants with their sign or phase, and their logarithms at any scale', () => {
    expect(
      lu([
        [0, 2],
        [3, 0],
      ]).determinant,
    ).toBe(-6);
    expect(
      lu({
        re: [
          [0, 1],
          [2, 0],
        ],
        im: [
          [0, 1],
          [0, 5],
        ],
      }).determinant,
    ).toEqual({ re: expect.closeTo(-2, 14), im: expect.closeTo(-2, 14) });
    expect(lu(diagonal([1e300, 1e300, 1e-300, 1e-300])).determinant).toBeCloseTo(1, 14);
    const a = random(20, 20);
    expect(lu(scaled(a, 1e150)).logDeterminant).toBeCloseTo(lu(a).logDeterminant + 20 * Math.log(1e150), 9);
    expect(
      lu([
        [1, 2],
        [2, 4],
      ]),
    ).toMatchObject({ determinant: 0, logDeterminant: -Infinity });
  });

  it.each(FIELDS)('estimates the condition number from below (%s)', (field) => {
    for (const a of [
      random(1, 1, field),
      random(40, 40, field),
      hilbert(8, field),
      scaled(hilbert(8, field), 1e-150),
    ]) {
      const ratio = lu(a).conditionEstimate() / (oneNorm(a) * oneNorm(solve(a, identity(a.rows))));
      expect(ratio).toBeGreaterThan(1 / 3);
      expect(ratio).toBeLessThan(1 + 1e-5);
    }
  });

  it('refuses to solve with a singular matrix, even where rounding leaves a pivot', () => {
    const magic = [
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9],
    ];
    expectError(() => solve(magic, [1, 2, 4]), 'SINGULAR', /column 2 .*leastSquares/);
    expectError(() => solve([[0]], [1]), 'SINGULAR', /column 0/);
    expectError(() => lu(lowRank(40, 40, 25, 'complex')).solve(range(40)), 'SINGULAR', /column 25/);
    expectError(() => solve([[1e-300]], [1e300]), 'SINGULAR', /overflows/);
    expect(lu(magic).conditionEstimate()).toBe(Infinity);
    expect(solve(diagonal([1, 2 ** -600]), [1, 1])).toEqual(Float64Array.of(1, 2 ** 600));
  });
});
