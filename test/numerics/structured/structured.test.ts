import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  blockCirculantMultiply,
  blockCirculantSolve,
  circulantMultiply,
  circulantSolve,
  multiply,
  toeplitzMultiply,
  toeplitzSolve,
} from '../../../src/numerics/linalg/index.js';
import { expectError } from '../../support/expect-error.js';
import { randomVector, range, relativeDistance } from '../../support/numbers.js';

const size = fc.integer({ min: 1, max: 9 });
const numbers = (value) => (value.re ? [...value.re, ...value.im] : [...(value.data ?? value)]);
const sequence = (length, seed, isComplex) =>
  isComplex
    ? { re: randomVector(length, seed), im: randomVector(length, seed + 50) }
    : randomVector(length, seed);
const matrixOf = (rows, columns, values) =>
  values.re ? { rows, columns, ...values } : { rows, columns, data: values };
const mapParts = (value, map) =>
  value.re ? { re: map(value.re, 're'), im: map(value.im, 'im') } : map(value);
const written = (rows, columns, entry) =>
  Float64Array.from({ length: rows * columns }, (_, k) => entry(Math.floor(k / columns), k % columns));

describe('circulant matrices', () => {
  it('multiply as the dense matrix does, and solve', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 70 }),
        size,
        fc.boolean(),
        fc.boolean(),
        (n, width, isComplex, isSideComplex) => {
          const column = sequence(n, 1, isComplex);
          const x = matrixOf(n, width, sequence(n * width, 2, isSideComplex));
          const dense = matrixOf(
            n,
            n,
            mapParts(column, (part) => written(n, n, (i, j) => part[(i - j + n) % n])),
          );
          expect(
            relativeDistance(numbers(circulantMultiply(column, x)), numbers(multiply(dense, x))),
          ).toBeLessThan(1e-14);
          const b = multiply(dense, x);
          expect(
            relativeDistance(numbers(multiply(dense, circulantSolve(column, b))), numbers(b)),
          ).toBeLessThan(1e-14);
        },
      ),
    );
  });

  it('of blocks do too', () => {
    fc.assert(
      fc.property(size, size, fc.option(size), fc.boolean(), (count, height, otherDepth, isComplex) => {
        const depth = otherDepth ?? height;
        const entries = sequence(count * height * depth, 3, isComplex);
        const blocks = range(count).map((k) =>
          matrixOf(
            height,
            depth,
            mapParts(entries, (part) => part.subarray(k * height * depth, (k + 1) * height * depth)),
          ),
        );
        const entry = (part) => (i, j) =>
          part[
            (((Math.floor(i / height) - Math.floor(j / depth) + count) % count) * height + (i % height)) *
              depth +
              (j % depth)
          ];
        const dense = matrixOf(
          count * height,
          count * depth,
          mapParts(entries, (part) => written(count * height, count * depth, entry(part))),
        );
        const x = randomVector(count * depth, 4);
        const b = multiply(dense, x);
        expect(relativeDistance(numbers(blockCirculantMultiply(blocks, x)), numbers(b))).toBeLessThan(1e-14);
        if (depth === height)
          expect(
            relativeDistance(numbers(multiply(dense, blockCirculantSolve(blocks, b))), numbers(b)),
          ).toBeLessThan(1e-14);
      }),
    );
  });

  it('work at extreme scales, and name a singular mode', () => {
    expect(relativeDistance(circulantSolve([3e200, 1e200], [4e200, 4e200]), [1, 1])).toBeLessThan(1e-15);
    expectError(() => circulantSolve([0.2, -0.1, 0, 0, 0, 0, -0.1], range(7)), 'SINGULAR', /mode 0/);
    expectError(
      () =>
        blockCirculantSolve(
          [
            [
              [1, 0],
              [0, 1],
            ],
            [
              [1, 0],
              [0, 2],
            ],
          ],
          range(4),
        ),
      'SINGULAR',
      /mode 1/,
    );
    expectError(() => circulantMultiply([1, NaN], [1, 2]), 'INVALID_INPUT', /column\[1\] is NaN/);
  });
});

describe('Toeplitz matrices', () => {
  it('multiply as the dense matrix does, in any shape', () => {
    fc.assert(
      fc.property(size, size, size, fc.boolean(), (rows, columns, width, isComplex) => {
        const column = sequence(rows, 1, isComplex);
        const row = mapParts(sequence(columns, 2, isComplex), (part, which) =>
          part.with(0, (column[which] ?? column)[0]),
        );
        const dense = mapParts(column, (part, which) =>
          written(rows, columns, (i, j) => (i >= j ? part[i - j] : (row[which] ?? row)[j - i])),
        );
        const x = matrixOf(columns, width, randomVector(columns * width));
        expect(
          relativeDistance(
            numbers(toeplitzMultiply({ column, row }, x)),
            numbers(multiply(matrixOf(rows, columns, dense), x)),
          ),
        ).toBeLessThan(1e-14);
      }),
    );
  });

  const decaying = (n, seed) => randomVector(n, seed).map((value, k) => (k === 0 ? 1.5 : value / (k * k)));

  it.each([
    ['small', { column: randomVector(20) }, 20],
    ['too large for LU', { column: decaying(6000, 1), row: decaying(6000, 2) }, 6000],
    ['complex', { column: { re: decaying(5000, 1), im: decaying(5000, 2) } }, 5000],
    ['a second difference', { column: range(5000).map((k) => [2, -1][k] ?? 0) }, 5000],
    [
      'far from any circulant',
      { column: randomVector(400, 1).with(0, 0), row: randomVector(400, 2).with(0, 0) },
      400,
    ],
  ])('solve one that is %s', (_, matrix, n) => {
    const b = toeplitzMultiply(matrix, matrixOf(n, 2, randomVector(2 * n, 9)));
    expect(
      relativeDistance(numbers(toeplitzMultiply(matrix, toeplitzSolve(matrix, b))), numbers(b)),
    ).toBeLessThan(1e-13);
  });

  it('name what is wrong', () => {
    expectError(() => toeplitzSolve({ column: range(200, 0, 1) }, range(200)), 'SINGULAR', /singular/);
    expectError(
      () => toeplitzMultiply({ column: [1, 2], row: [3, 4] }, [1, 1]),
      'INVALID_INPUT',
      /column\[0\] is 1 but row\[0\] is 3/,
    );
  });
});
