import { pseudoInverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { leastSquares, nonNegativeLeastSquares, pivotedQr, qr } from '../../../src/numerics/linalg/index.js';
import { norm, relativeDistance } from '../../support/numbers.js';
import {
  adjoint,
  ANY_SHAPE,
  build,
  casesOf,
  EPSILON,
  expectClose,
  FIELDS,
  forRaggedSizes,
  lowRank,
  plus,
  random,
  scaled,
  size,
  times,
  toPeer,
} from './support.js';

/** Aᴴ(A·x − b), and the size of the terms that cancel in it. */
function gradientOf(a, x, b) {
  return {
    gradient: times(adjoint(a), plus(times(a, x), b, -1)),
    scale: size(a) * (size(a) * size(x) + size(b)),
  };
}

describe('leastSquares', () => {
  it.each(casesOf(ANY_SHAPE))('satisfies the normal equations: %s, %s', (_, field, make) => {
    const a = make();
    const b = random(a.rows, 2, field, 9);
    const x = leastSquares(a, b);
    const { gradient, scale } = gradientOf(a, x, b);
    expectClose(gradient, scaled(x, 0), Math.max(a.rows, a.columns), scale);
  });

  it('recovers a solution in the row space, which is the shortest', () => {
    forRaggedSizes(({ rows, columns, count, field, seed }) => {
      const a = lowRank(rows + count, columns + count, count, field, seed);
      const shortest = times(adjoint(a), random(a.rows, 2, FIELDS[seed % 2], seed + 2));
      const b = times(a, shortest);
      for (const x of [leastSquares(a, b), pivotedQr(a).solve(b)])
        expect(size(plus(x, shortest, -1)) / size(shortest)).toBeLessThan(1e-11);
    }, 40);
  });

  it.each(FIELDS)('does so for a large matrix of full or nearly full rank (%s)', (field) => {
    for (const a of [random(140, 100, field), lowRank(140, 100, 99, field)]) {
      const shortest = times(adjoint(a), random(140, 1, field, 2));
      expect(size(plus(leastSquares(a, times(a, shortest)), shortest, -1)) / size(shortest)).toBeLessThan(
        1e-10,
      );
    }
  });

  it('agrees with the pseudoinverse of ml-matrix', () => {
    const b = random(20, 1, 'real', 4);
    const expected = (a) => pseudoInverse(toPeer(a), 1e-12).mmul(toPeer(b)).to1DArray();
    for (const a of [lowRank(20, 14, 6), random(20, 31)])
      expect(relativeDistance(leastSquares(a, b.data), expected(a))).toBeLessThan(1e-12);
    expect(relativeDistance(qr(random(20, 31)).solve(b.data), expected(random(20, 31)))).toBeLessThan(1e-12);
  });
});

function expectOptimal(a, b) {
  const x = nonNegativeLeastSquares(a, b);
  const { gradient, scale } = gradientOf(a, x, b);
  const noise = (Math.max(a.rows, a.columns) + 8) * EPSILON * scale;
  expect(Math.min(...x.data)).toBeGreaterThanOrEqual(0);
  expect(
    norm(gradient.data.map((slope, j) => (x.data[j] > 0 ? slope : Math.min(slope, 0)) / (noise || 1))),
  ).toBeLessThanOrEqual(1);
}

describe('nonNegativeLeastSquares', () => {
  it.each(Object.entries(ANY_SHAPE))('meets the optimality conditions: %s', (_, make) => {
    const a = make('real');
    expectOptimal(a, random(a.rows, 1, 'real', 9));
  });

  it('meets them on ragged sizes', () => {
    forRaggedSizes(({ rows, columns, seed }) =>
      expectOptimal(random(rows, columns, 'real', seed), random(rows, 1, 'real', seed + 1)),
    );
  });

  it('separates blurred spikes, one right-hand side a column', () => {
    const blur = build(80, 60, (i, j) => Math.exp(-(((i * 0.75 - j) / 3) ** 2)));
    const spikes = build(60, 2, (j, column) => (j % 17 === 5 + column ? 1 + j / 10 : 0));
    expect(
      relativeDistance(nonNegativeLeastSquares(blur, times(blur, spikes)).data, spikes.data),
    ).toBeLessThan(1e-9);
  });
});
