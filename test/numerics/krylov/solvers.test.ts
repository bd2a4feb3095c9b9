import { Matrix, pseudoInverse, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { createProjector } from '../../../src/index.js';
import { conjugateGradient, dotTest, gmres, lsqr } from '../../../src/numerics/krylov/index.js';
import { sparseCholesky, sparseFromTriplets, sparseMultiply } from '../../../src/numerics/sparse/index.js';
import { expectError } from '../../support/expect-error.js';
import { randomVector, range, relativeDistance } from '../../support/numbers.js';
import { denseRows, gridLaplacian } from '../../support/sparse.js';
import { fan, grid } from '../../support/tomography.js';

const laplacian = sparseFromTriplets(gridLaplacian(12, 11));
const b = randomVector(132);
const exact = sparseCholesky(laplacian).solve(b);
const edited = (edit) => {
  const rowOf = (k) => laplacian.rowStarts.findLastIndex((start) => start <= k);
  return {
    ...laplacian,
    values: laplacian.values.map((value, k) => edit(value, rowOf(k), laplacian.columnIndices[k])),
  };
};
const callbacks = (matrix) => ({
  rows: matrix.rows,
  columns: matrix.columns,
  apply: (x) => sparseMultiply(matrix, x),
  adjoint: (y) => sparseMultiply(matrix, y, { transpose: true }),
});
const randomMatrix = (rows, columns) => Matrix.from1DArray(rows, columns, randomVector(rows * columns, 3));

describe.each([conjugateGradient, gmres, lsqr].map((solver) => [solver.name, solver]))('%s', (_, solver) => {
  it.each([
    ['sparse', laplacian],
    ['dense', denseRows(laplacian)],
    ['callbacks', callbacks(laplacian)],
  ])('solves with a %s operator', (__, operator) => {
    const result = solver(operator, b);
    expect(result).toMatchObject({ converged: true, warnings: [] });
    expect(result.residual).toBeLessThan(1e-10);
    expect(relativeDistance(result.solution, exact)).toBeLessThan(1e-8);
  });

  it.each([1e150, 1e-150])('is indifferent to a scale of %f', (factor) => {
    const { solution } = solver(
      edited((value) => value * factor),
      b.map((value) => value * factor),
    );
    expect(relativeDistance(solution, exact)).toBeLessThan(1e-8);
  });

  it('needs no step from the solution, or for a zero right side', () => {
    expect(solver(laplacian, b, { start: exact }).iterations).toBe(0);
    expect(
      solver(
        laplacian,
        b.map(() => 0),
        { start: exact },
      ).solution,
    ).toEqual(new Float64Array(132));
    expect([...solver([[4]], [2]).solution]).toEqual([0.5]);
  });

  it('says when it ran out of iterations, and stops on request', () => {
    expect(solver(laplacian, b, { maxIterations: 3 })).toMatchObject({
      converged: false,
      iterations: 3,
      warnings: [{ code: 'NOT_CONVERGED' }],
    });
    let estimate;
    const stopped = solver(laplacian, b, {
      onProgress: (progress) => ((estimate = progress.estimate()), progress.iteration === 4 && 'stop'),
    });
    expect(stopped).toMatchObject({
      stopReason: 'stopped',
      solution: estimate,
      residual: expect.closeTo(stopped.history[3].residual, 10),
    });
  });

  it('names bad input', () => {
    expectError(() => solver(laplacian, [1]), 'INVALID_INPUT', /b has length 1; expected 132/);
    expectError(() => solver(laplacian, b, { preconditioner: 7 }), 'INVALID_INPUT', /preconditioner is 7/);
    expectError(() => solver(laplacian, b, { tol: 1 }), 'INVALID_INPUT', /unknown field 'tol'/);
  });
});

describe('preconditioners', () => {
  const graded = edited((value, row, column) => value * 1.05 ** (row + column));

  it.each([conjugateGradient, gmres])('shorten %o', (solver) => {
    const factor = sparseCholesky(graded);
    for (const preconditioner of [factor, (r) => factor.solve(r), { solve: factor.solve }])
      expect(solver(graded, b, { preconditioner }).iterations).toBe(1);
    for (const operator of [graded, denseRows(graded)]) {
      expect(solver(operator, b, { preconditioner: 'jacobi' }).iterations).toBeLessThan(
        solver(operator, b).iterations / 4,
      );
    }
  });

  it('shorten lsqr', () => {
    const result = lsqr(laplacian, b, {
      preconditioner: sparseCholesky(sparseMultiply(laplacian, laplacian)),
    });
    expect(result.iterations).toBe(1);
    expect(relativeDistance(result.solution, exact)).toBeLessThan(1e-10);
  });
});

describe('hard systems', () => {
  it('conjugateGradient refuses an indefinite matrix, and knows when rounding stops it', () => {
    expectError(
      () =>
        conjugateGradient(
          edited((value) => (value > 0 ? 1 : value)),
          b,
        ),
      'NOT_POSITIVE_DEFINITE',
      /use gmres/,
    );
    expect(conjugateGradient(laplacian, b, { tolerance: 0 })).toMatchObject({
      stopReason: 'stalled',
      residual: expect.closeTo(0, 14),
    });
  });

  it('gmres solves a convection problem across restarts, and stalls on a singular one', () => {
    const windy = edited((value, row, column) => value + 0.8 * Math.sign(column - row));
    const expected = solve(denseRows(windy), Matrix.columnVector(b)).to1DArray();
    expect(relativeDistance(gmres(windy, b, { restart: 7 }).solution, expected)).toBeLessThan(1e-8);
    expect(
      gmres(
        [
          [1, 0],
          [0, 0],
        ],
        [1, 1],
      ),
    ).toMatchObject({ stopReason: 'stalled', residual: expect.closeTo(Math.SQRT1_2, 12) });
  });

  it.each([
    ['tall', randomMatrix(30, 8)],
    ['wide', randomMatrix(8, 30)],
    ['rank-deficient', randomMatrix(20, 4).mmul(randomMatrix(4, 15))],
  ])('lsqr gives the shortest least-squares solution of a %s system, and the damped one', (_, matrix) => {
    const data = Matrix.columnVector(randomVector(matrix.rows));
    expect(
      relativeDistance(lsqr(matrix, data).solution, pseudoInverse(matrix, 1e-10).mmul(data).to1DArray()),
    ).toBeLessThan(1e-8);
    const normal = matrix.transpose().mmul(matrix).add(Matrix.eye(matrix.columns).mul(4));
    expect(
      relativeDistance(
        lsqr(matrix, data, { damping: 2 }).solution,
        solve(normal, matrix.transpose().mmul(data)).to1DArray(),
      ),
    ).toBeLessThan(1e-8);
  });
});

describe('dotTest', () => {
  it('passes true adjoints and fails one that is slightly off', () => {
    const operator = callbacks(edited((value, row) => value * (1 + row)));
    expect(dotTest(operator).mismatch).toBeLessThan(1e-14);
    expect(dotTest(createProjector(fan(20), grid)).passed).toBe(true);
    for (const seed of range(5))
      expect(
        dotTest({ ...operator, adjoint: (y) => operator.adjoint(y).with(100, 0) }, { seed }).passed,
      ).toBe(false);
  });
});
