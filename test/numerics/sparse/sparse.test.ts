import fc from 'fast-check';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { readSparse } from '../../../src/io/index.js';
import {
  sparseCholesky,
  sparseFromTriplets,
  sparseMultiply,
  sparseTranspose,
} from '../../../src/numerics/sparse/index.js';
import { dataBytes, hasData } from '../../support/data.js';
import { expectError } from '../../support/expect-error.js';
import {
  largest,
  norm,
  randomVector,
  range,
  relativeDistance,
  uniformStream,
} from '../../support/numbers.js';
import { denseRows, gridLaplacian } from '../../support/sparse.js';

/** Small whole values, so that sums are exact in any order. Places repeat. */
function randomTriplets(rows, columns, count, seed) {
  const next = uniformStream(seed);
  const draws = (extent, first = 0) => range(count).map(() => first + Math.floor(extent * next()));
  return { rows, columns, rowIndices: draws(rows), columnIndices: draws(columns), values: draws(9, 1) };
}

/** Symmetric and diagonally dominant, on a random graph with `hubs` full rows. */
function randomDefinite(size, edges, hubs, seed) {
  const graph = randomTriplets(size, size, edges, seed);
  const from = [...graph.rowIndices, ...range(hubs * size).map((k) => k % size)];
  const to = [...graph.columnIndices, ...range(hubs * size).map((k) => Math.floor(k / size) % size)];
  const weights = from.map((_, k) => graph.values[k] ?? 1);
  const negated = weights.map((weight) => -weight);
  return {
    ...graph,
    rowIndices: [...from, ...to, ...from, ...to, ...range(size)],
    columnIndices: [...to, ...from, ...from, ...to, ...range(size)],
    values: [...negated, ...negated, ...weights, ...weights, ...range(size, 0, 1)],
  };
}

function backwardError(matrix, factor) {
  const b = randomVector(matrix.rows);
  const x = factor.solve(b);
  return (
    norm(sparseMultiply(matrix, x).map((value, row) => value - b[row])) / (largest(matrix.values) * norm(x))
  );
}

const size = fc.integer({ min: 1, max: 12 });

describe('sparse assembly and products', () => {
  it('agree with dense ones', () => {
    fc.assert(
      fc.property(size, size, size, fc.nat(60), (rows, inner, columns, count) => {
        const [left, right] = [
          randomTriplets(rows, inner, count, 1),
          randomTriplets(inner, columns, count, 2),
        ];
        const [a, b] = [left, right].map((triplets) => sparseFromTriplets(triplets));
        const expected = new Matrix(denseRows(left)).mmul(new Matrix(denseRows(right)));
        const product = sparseMultiply(a, b);
        expect(denseRows(a)).toEqual(denseRows(left));
        expect(denseRows(product)).toEqual(expected.to2DArray());
        expect(sparseTranspose(sparseTranspose(product))).toEqual(product);
        expect([...sparseMultiply(sparseTranspose(a), denseRows(right), { transpose: true }).data]).toEqual(
          expected.to1DArray(),
        );
        expect([
          ...sparseMultiply(
            a,
            denseRows(right).map(([first]) => first),
          ),
        ]).toEqual(expected.getColumn(0));
      }),
    );
  });

  it('name bad input', () => {
    const triplets = { rows: 2, columns: 2, rowIndices: [0, 1], columnIndices: [0, 1], values: [1, 1] };
    const refuses = (fields, message) =>
      expectError(() => sparseFromTriplets({ ...triplets, ...fields }), 'INVALID_INPUT', message);
    refuses({ rowIndices: [0, 2] }, /rowIndices\[1\] is 2; expected an index from 0 to 1/);
    refuses({ columnIndices: [0.5, 1] }, /columnIndices\[0\] is 0.5/);
    refuses({ values: [1, NaN] }, /values\[1\] is NaN/);
    refuses({ values: [1] }, /as many of each/);
    const matrix = sparseFromTriplets(triplets);
    expectError(
      () => sparseMultiply({ ...matrix, rowStarts: [0, 3, 2] }, [1, 1]),
      'INVALID_INPUT',
      /rowStarts\[2\] is 2/,
    );
    expectError(() => sparseMultiply(matrix, [1]), 'INVALID_INPUT', /expected length 2/);
  });
});

describe('sparseCholesky', () => {
  it('agrees with a dense factor on random graphs, for blocks of any width', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 130 }),
        fc.nat(40),
        fc.nat(2),
        size,
        fc.nat(),
        (order, density, hubs, width, seed) => {
          const triplets = randomDefinite(order, Math.floor((order * density) / 8), hubs, seed);
          const dense = new CholeskyDecomposition(denseRows(triplets));
          const factor = sparseCholesky(sparseFromTriplets(triplets));
          const block = Matrix.from1DArray(order, width, randomVector(order * width));
          expect(relativeDistance(factor.solve(block).data, dense.solve(block).to1DArray())).toBeLessThan(
            1e-12,
          );
          expect(factor.logDeterminant).toBeCloseTo(
            dense.lowerTriangularMatrix.diag().reduce((total, pivot) => total + 2 * Math.log(pivot), 0),
            9,
          );
        },
      ),
      { numRuns: 150 },
    );
  });

  it.each([[[3000]], [[90, 70]], [[14, 15, 16]]])(
    'has the known determinant and a tiny backward error on the grid %j',
    (extents) => {
      const matrix = sparseFromTriplets(gridLaplacian(...extents));
      const eigenvalues = extents.reduce(
        (sums, extent) =>
          sums.flatMap((sum) =>
            range(extent, 1, 1).map((k) => sum + 4 * Math.sin((Math.PI * k) / (2 * extent + 2)) ** 2),
          ),
        [0],
      );
      const factor = sparseCholesky(matrix);
      expect(factor.logDeterminant).toBeCloseTo(
        eigenvalues.reduce((total, value) => total + Math.log(value), 0),
        7,
      );
      expect(backwardError(matrix, factor)).toBeLessThan(1e-14);
    },
  );

  it('orders a large random graph with full rows', () => {
    const matrix = sparseFromTriplets(randomDefinite(2500, 5000, 2, 5));
    expect(backwardError(matrix, sparseCholesky(matrix))).toBeLessThan(1e-14);
  });

  it('keeps the factor of the 500 × 500 grid within 12 million entries', () => {
    expect(sparseCholesky(sparseFromTriplets(gridLaplacian(500, 500))).entries).toBeLessThanOrEqual(12e6);
  });

  it.each([3, 1e150, 1e-150])('refactors the same pattern scaled by %f', (factor) => {
    const matrix = sparseFromTriplets(gridLaplacian(9, 8));
    const scaled = { ...matrix, values: matrix.values.map((value) => value * factor) };
    const first = sparseCholesky(matrix);
    const b = randomVector(72);
    expect(first.refactor(scaled).solve(b)).toEqual(sparseCholesky(scaled).solve(b));
    expect(
      relativeDistance(
        first
          .refactor(scaled)
          .solve(b)
          .map((value) => value * factor),
        first.solve(b),
      ),
    ).toBeLessThan(1e-14);
  });

  it('takes unsorted rows with repeats', () => {
    const matrix = {
      rows: 2,
      columns: 2,
      rowStarts: [0, 4, 6],
      columnIndices: [1, 0, 1, 0, 1, 0],
      values: [0.5, 1, 0.5, 1, 2, 1],
    };
    expect(relativeDistance(sparseCholesky(matrix).solve([3, 3]), [1, 1])).toBeLessThan(1e-15);
  });

  it('refuses what is not symmetric positive definite, or too large', () => {
    const matrix = sparseFromTriplets(gridLaplacian(30, 30));
    const edited = (edit) => ({ ...matrix, values: matrix.values.map(edit) });
    const degrees = sparseMultiply(
      edited((value) => Number(value < 0)),
      range(900, 0, 1),
    );
    const floating = edited((value, k) => 0.1 * (value < 0 ? value : degrees[matrix.columnIndices[k]]));
    expectError(() => sparseCholesky(floating), 'NOT_POSITIVE_DEFINITE', /singular/);
    expectError(
      () => sparseCholesky(edited((value) => (value < 0 ? value : 3))),
      'NOT_POSITIVE_DEFINITE',
      /pivot of row \d+/,
    );
    expectError(() => sparseCholesky(edited(() => 0)), 'NOT_POSITIVE_DEFINITE', /pivot/);
    expectError(
      () => sparseCholesky(edited((value, k) => (k === 1 ? 0 : value))),
      'INVALID_INPUT',
      /A\[0\]\[1\] differs from A\[1\]\[0\]/,
    );
    expectError(
      () => sparseCholesky(matrix).refactor(sparseFromTriplets(gridLaplacian(20, 45))),
      'INVALID_INPUT',
      /other rowStarts/,
    );
    expectError(() => sparseCholesky(matrix, { maxMemory: 1e5 }), 'TOO_LARGE', /maxMemory/);
  });

  it.skipIf(!hasData).each([
    ['494_bus', 1666, 1628.406033],
    ['LFAT5', 46, 73.53277614],
    ['bcsstk13', 83883, 38330.04462],
  ])('gives the listed log-determinant of %s', async (name, nonzeros, logDeterminant) => {
    const matrix = await readSparse(dataBytes(`matrix/${name}.mtx`));
    const factor = sparseCholesky(matrix);
    expect(matrix.values).toHaveLength(nonzeros);
    expect(factor.logDeterminant / logDeterminant).toBeCloseTo(1, 9);
    expect(backwardError(matrix, factor)).toBeLessThan(1e-14);
  });
});
