import { describe, expect, it } from 'vitest';
import { multiply, rankUpdate, solveTriangular } from '../../../src/numerics/linalg/index.js';
import { expectError } from '../../support/expect-error.js';
import {
  adjoint,
  expectClose,
  expectSolves,
  FIELDS,
  forRaggedSizes,
  hermitian,
  identity,
  inForm,
  plus,
  random,
  size,
  times,
  toPeer,
  weighted,
} from './support.js';

const FORMS = ['plain', 'transpose', 'adjoint'] as const;

describe('multiply', () => {
  it('matches the definition on ragged sizes, in every form and mixture of fields', () => {
    forRaggedSizes(({ rows, columns, count, field, seed, form }) => {
      const a = random(rows, count, field, seed);
      const b = random(count, columns, FIELDS[seed % 2], seed + 1);
      for (const right of FORMS) {
        const actual = multiply(inForm(a, form), inForm(b, right), { left: form, right });
        expectClose(actual, times(a, b), count, size(a) * size(b));
      }
    });
  });

  it.each(FORMS)('crosses the edges of cache blocks (%s)', (form) => {
    const [a, b] = [random(197, 267), random(267, 131, 'real', 1)];
    expectClose(multiply(inForm(a, form), inForm(b, form), { left: form, right: form }), times(a, b), 267);
  });

  it('agrees with ml-matrix, and takes its matrices', () => {
    const [a, b] = [toPeer(random(23, 31)), toPeer(random(31, 17, 'real', 1))];
    expectClose(
      multiply(a, b),
      { rows: 23, columns: 17, data: Float64Array.from(a.mmul(b).to1DArray()) },
      31,
    );
  });

  it('gives a vector for a vector', () => {
    const a = [
      [1, 2],
      [3, 4],
      [5, 6],
    ];
    expect(multiply(a, [1, -1])).toEqual(Float64Array.of(-1, -1, -1));
    expect(multiply(a, [1, 0, 1], { left: 'transpose' })).toEqual(Float64Array.of(6, 8));
    expect(multiply(a, { re: [1, 0], im: [0, 1] })).toEqual({
      re: Float64Array.of(1, 3, 5),
      im: Float64Array.of(2, 4, 6),
    });
  });
});

describe('rankUpdate', () => {
  it('adds a multiple of A·Aᴴ, and the sum is exactly Hermitian', () => {
    forRaggedSizes(({ rows, count, field, seed }) => {
      const c = hermitian(random(rows, rows, FIELDS[seed % 2], seed));
      const a = random(rows, count, field, seed + 1);
      const expected = plus(c, times(a, adjoint(a)), -0.75);
      const sum = rankUpdate(c, a, { factor: -0.75 });
      expectClose(sum, expected, count, size(c) + size(a) ** 2);
      expect(size(plus(sum, adjoint(sum), -1))).toBe(0);
      expectClose(
        rankUpdate(c, adjoint(a), { factor: -0.75, form: 'adjoint' }),
        expected,
        count,
        size(c) + size(a) ** 2,
      );
    });
  });

  it('crosses the edges of cache blocks', () => {
    const a = random(211, 5);
    expectClose(rankUpdate(identity(211), a), plus(identity(211), times(a, adjoint(a))), 5);
  });
});

describe('multiply into given arrays', () => {
  it("fills a factor's own array, or refuses one of another size or kind", () => {
    const a = { rows: 2, columns: 2, data: Float64Array.of(1, 2, 3, 4) };
    expect(multiply(a, a, { out: a.data }).data).toBe(a.data);
    expect([...a.data]).toEqual([7, 10, 15, 22]);
    const out = { re: new Float64Array(2), im: new Float64Array(2) };
    multiply(a, { re: [1, 0], im: [0, 1] }, { out });
    expect([...out.re, ...out.im]).toEqual([7, 15, 10, 22]);
    expectError(() => multiply(a, [1, 0], { out: a.data }), 'INVALID_INPUT', /length 4; expected 2/);
    expectError(() => multiply(a, out, { out: out.re }), 'INVALID_INPUT', /expected { re, im }/);
  });
});

describe('solveTriangular', () => {
  it.each(['lower', 'upper'] as const)('reads only the %s triangle', (triangle) => {
    forRaggedSizes(({ rows, count, field, seed, form }) => {
      const stored = plus(random(rows, rows, field, seed), identity(rows), 3);
      const unitDiagonal = seed % 3 === 0;
      const strict = weighted(stored, (i, j) => Number(triangle === 'lower' ? j < i : j > i));
      const t = plus(strict, unitDiagonal ? identity(rows) : weighted(stored, (i, j) => Number(i === j)));
      const b = random(rows, count, FIELDS[seed % 2], seed + 1);
      expectSolves(inForm(t, form), solveTriangular(stored, b, { triangle, form, unitDiagonal }), b);
    });
  });
});
