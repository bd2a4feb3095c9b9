import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { createProjector } from '../../../src/index.js';
import {
  hybridLsqr,
  landweber,
  nuMethod,
  prepareInversion,
  tikhonov,
  truncatedSvd,
} from '../../../src/numerics/regularize/index.js';
import { expectError } from '../../support/expect-error.js';
import { EQUATIONS, firstKind } from '../../support/first-kind.js';
import { median, norm, normalVector, randomVector, range, relativeDistance } from '../../support/numbers.js';
import { fan, grid, scanOf, truth as image } from '../../support/tomography.js';

const randomMatrix = (rows, columns, seed) =>
  Matrix.from1DArray(rows, columns, randomVector(rows * columns, seed));
/** (AᵀA + αLᵀL)⁻¹Aᵀ */
const solutionMap = (a, l, alpha) =>
  inverse(a.transpose().mmul(a).add(l.transpose().mmul(l).mul(alpha))).mmul(a.transpose());
const times = (matrix, vector) => matrix.mmul(Matrix.columnVector(vector)).to1DArray();
const SEEDS = range(7);

describe('tikhonov', () => {
  it('solves the normal equations for any shape of operator and penalty, with the standard errors that they imply', () => {
    const size = fc.integer({ min: 1, max: 12 });
    fc.assert(
      fc.property(size, size, fc.option(size), (rows, columns, penaltyRows) => {
        fc.pre(rows + (penaltyRows ?? columns) >= columns);
        const [a, l, data] = [
          randomMatrix(rows, columns, 1),
          penaltyRows ? randomMatrix(penaltyRows, columns, 2) : undefined,
          randomVector(rows, 3),
        ];
        const map = solutionMap(a, l ?? Matrix.eye(columns), 0.3);
        const result = tikhonov({ operator: a, data, penalty: l, noise: 0.1 }, { regularization: 0.3 });
        expect(relativeDistance(result.solution, times(map, data))).toBeLessThan(1e-9);
        expect(
          relativeDistance(
            result.std,
            map.to2DArray().map((row) => 0.1 * norm(row)),
          ),
        ).toBeLessThan(1e-9);
        expect(result.residual).toBeCloseTo(relativeDistance(result.fitted, data), 12);
      }),
    );
  });

  it('takes differences along both axes of an image', () => {
    const [a, data] = [randomMatrix(5, 6, 1), randomVector(5)];
    const pairs = [
      [0, 1],
      [1, 2],
      [3, 4],
      [4, 5],
      [0, 3],
      [1, 4],
      [2, 5],
    ];
    const l = new Matrix(
      pairs.map(([from, to]) => range(6).map((k) => Number(k === to) - Number(k === from))),
    );
    const { solution } = tikhonov(
      { operator: a, data, penalty: 'first-difference', shape: [2, 3] },
      { regularization: 2 },
    );
    expect(relativeDistance(solution, times(solutionMap(a, l, 2), data))).toBeLessThan(1e-12);
  });

  it('solves a complex problem as its real form of twice the size does', () => {
    const [re, im, l] = [randomMatrix(9, 6, 1), randomMatrix(9, 6, 2), randomMatrix(4, 6, 3)];
    const data = { re: randomVector(9, 4), im: randomVector(9, 5) };
    const doubled = (x, y) =>
      new Matrix(2 * x.rows, 12)
        .setSubMatrix(x, 0, 0)
        .setSubMatrix(x, x.rows, 6)
        .setSubMatrix(y, x.rows, 0)
        .setSubMatrix(Matrix.mul(y, -1), 0, 6);
    const expected = times(solutionMap(doubled(re, im), doubled(l, new Matrix(4, 6)), 0.5), [
      ...data.re,
      ...data.im,
    ]);
    const { solution } = tikhonov({ operator: { re, im }, data, penalty: l }, { regularization: 0.5 });
    expect(relativeDistance([...solution.re, ...solution.im], expected)).toBeLessThan(1e-12);
    const viaReal = prepareInversion({ operator: re }).solve(data, { regularization: 0.5 }).solution;
    expect(relativeDistance(viaReal.im, times(solutionMap(re, Matrix.eye(6), 0.5), data.im))).toBeLessThan(
      1e-12,
    );
  });

  it('scores GCV and the marginal likelihood by their definitions', () => {
    const [a, data] = [randomMatrix(9, 6, 1), randomVector(9)];
    for (const rule of ['gcv', 'marginal-likelihood']) {
      const { curve } = tikhonov({ operator: a, data }, { regularization: rule });
      const [first, second] = [0.01, 1].map((near) => {
        const at = curve.regularization.findIndex((alpha) => alpha > near);
        const left = Matrix.eye(9).sub(a.mmul(solutionMap(a, Matrix.eye(6), curve.regularization[at])));
        const residual = times(left, data);
        expect(curve.misfit[at]).toBeCloseTo(norm(residual), 12);
        const logDeterminant = prepareInversion({ operator: left }).singularValues.reduce(
          (total, value) => total + Math.log(value),
          0,
        );
        const likelihood =
          9 * Math.log(residual.reduce((total, value, k) => total + value * data[k], 0)) - logDeterminant;
        return rule === 'gcv'
          ? Math.log(curve.score[at]) - 2 * Math.log(norm(residual) / left.trace())
          : curve.score[at] - likelihood;
      });
      expect(first).toBeCloseTo(second, 9);
    }
  });

  it('gives the curvature of the L-curve that finite differences do', () => {
    const shaw = firstKind('shaw', 40);
    const { curve } = tikhonov(
      { operator: shaw.operator, data: shaw.noisy(0.01).data },
      { regularization: 'l-curve' },
    );
    const at = curve.score.indexOf(Math.min(...curve.score));
    const [x, y] = [curve.misfit, curve.penalty].map((list) =>
      [-1, 0, 1].map((step) => Math.log(list[at + step])),
    );
    const [slopes, bends] = [[x, y].map((v) => (v[2] - v[0]) / 2), [x, y].map((v) => v[2] - 2 * v[1] + v[0])];
    expect((slopes[0] * bends[1] - slopes[1] * bends[0]) / norm(slopes) ** 3 / -curve.score[at]).toBeCloseTo(
      1,
      0.8,
    );
  });

  const shaw = firstKind('shaw', 50, 80);
  const { data, noise } = shaw.noisy(0.01);

  it.each([tikhonov, truncatedSvd, hybridLsqr])(
    '%o does not depend on units, and estimates the noise',
    (solver) => {
      const plain = solver({ operator: shaw.operator, data });
      expect(plain.noise / noise).toBeCloseTo(1, 0.3);
      for (const [a, b] of [
        [1e150, 1e150],
        [1e-150, 1e-140],
      ]) {
        const scaled = solver({
          operator: shaw.operator.map((row) => row.map((value) => a * value)),
          data: data.map((value) => b * value),
        });
        expect(
          relativeDistance(
            scaled.solution.map((value) => (value * a) / b),
            plain.solution,
          ),
        ).toBeLessThan(1e-4);
      }
    },
  );

  it('leaves out missing readings, prepared or not, and weighs noisy ones less', () => {
    const isKept = (_, row) => row % 4 !== 0;
    const expected = tikhonov({ operator: shaw.operator.filter(isKept), data: data.filter(isKept) });
    const gappy = data.map((value, row) => (isKept(value, row) ? value : NaN));
    for (const result of [
      tikhonov({ operator: shaw.operator, data: gappy }),
      prepareInversion({ operator: shaw.operator }).solve(gappy),
    ]) {
      expect(relativeDistance(result.solution, expected.solution)).toBeLessThan(1e-5);
      expect(result.warnings).toMatchObject([{ code: 'MISSING_READINGS' }]);
    }
    const wild = data.map((value, row) => (isKept(value, row) ? value : 1e3));
    const weighted = tikhonov(
      {
        operator: shaw.operator,
        data: wild,
        noise: data.map((value, row) => (isKept(value, row) ? noise : 1e9)),
      },
      { regularization: expected.regularization.value },
    );
    expect(relativeDistance(weighted.solution, expected.solution)).toBeLessThan(1e-5);
  });

  it.each([0.7, 1e-3])('does not fit the noise when %f of it is declared', (share) => {
    for (const solver of [tikhonov, truncatedSvd, hybridLsqr]) {
      const result = solver({ operator: shaw.operator, data, noise: share * noise });
      expect(result.warnings).toMatchObject([{ code: 'DISCREPANCY_OUT_OF_REACH' }]);
      expect(relativeDistance(result.solution, shaw.truth)).toBeLessThan(0.25);
    }
  });

  it('leaves a well-posed problem with exact data alone', () => {
    const [operator, x] = [randomMatrix(40, 6, 1), randomVector(6)];
    for (const solver of [tikhonov, truncatedSvd, hybridLsqr])
      expect(relativeDistance(solver({ operator, data: times(operator, x) }).solution, x)).toBeLessThan(1e-9);
  });

  it('handles zeros, and names what is wrong', () => {
    for (const solver of [tikhonov, truncatedSvd, hybridLsqr]) {
      expect(norm(solver({ operator: shaw.operator, data: range(80, 0) }).solution)).toBe(0);
      expect(
        norm(
          solver({
            operator: [
              [0, 0],
              [0, 0],
            ],
            data: [1, 2],
          }).solution,
        ),
      ).toBe(0);
      expectError(() => solver({ operator: shaw.operator, data: [1] }), 'INVALID_INPUT', /data has/);
      expectError(
        () => solver({ operator: shaw.operator, data }, { regularization: 'discrepancy' }),
        'INVALID_INPUT',
        /has no noise/,
      );
      expectError(
        () => solver({ operator: shaw.operator, data }, { maxMemory: 1e3 }),
        'TOO_LARGE',
        /maxMemory/,
      );
    }
    expectError(
      () => tikhonov({ operator: [[1, -1]], data: [1], penalty: 'first-difference' }),
      'SINGULAR',
      /both ignore/,
    );
    expectError(
      () => truncatedSvd({ operator: shaw.operator, data }, { regularization: 49 }),
      'INVALID_INPUT',
      /numerical rank/,
    );
  });
});

describe.each(Object.keys(EQUATIONS))('%s, with a hundredth of noise,', (name) => {
  const { operator, truth, noisy } = firstKind(name);
  const { noise } = noisy(0.01);

  /** For each seed, the error of a solver over that of Tikhonov at its best weight. */
  function comparer(penalty) {
    const prepared = prepareInversion({ operator, penalty });
    const errorOf = ({ solution }) => relativeDistance(solution, truth);
    const draws = SEEDS.map((seed) => noisy(0.01, seed).data);
    const weights = range(30).map((k) => prepared.singularValues[0] ** 2 * 10 ** (-k / 3));
    const least = draws.map((data) =>
      Math.min(...weights.map((regularization) => errorOf(prepared.solve(data, { regularization })))),
    );
    return { prepared, ratios: (solve) => draws.map((data, seed) => errorOf(solve(data)) / least[seed]) };
  }

  it.each(['identity', 'second-difference'])(
    'is solved near the best weight by default, with the penalty %s',
    (penalty) => {
      const { prepared, ratios } = comparer(penalty);
      for (const method of ['tikhonov', 'truncated-svd']) {
        const found = ratios((data) => prepared.solve(data, { method }));
        expect(median(found)).toBeLessThan(2.2);
        expect(Math.max(...found)).toBeLessThan(8);
      }
    },
  );

  it('is solved by every rule and iteration', () => {
    const { ratios } = comparer('identity');
    const known = prepareInversion({ operator, noise });
    const bars = {
      discrepancy: 2,
      gcv: 2,
      'quasi-optimality': 2,
      'l-curve': 4,
      'marginal-likelihood': 20,
      balancing: 50,
    };
    for (const [regularization, bar] of Object.entries(bars))
      expect(median(ratios((data) => known.solve(data, { regularization }))), regularization).toBeLessThan(
        bar,
      );
    expect(median(ratios((data) => hybridLsqr({ operator, data })))).toBeLessThan(3);
    for (const solver of [hybridLsqr, landweber, nuMethod])
      expect(median(ratios((data) => solver({ operator, data, noise }))), solver.name).toBeLessThan(2.2);
  });
});

describe('iterations on a large operator', () => {
  const { sinogram, geometry } = scanOf(fan(60), 0.03);
  const operator = createProjector(geometry, grid);

  it('hybridLsqr does not drift into the noise, known or not', () => {
    for (const noise of [0.03, undefined]) {
      const result = hybridLsqr({ operator, data: sinogram, noise });
      expect(result.converged).toBe(true);
      expect(relativeDistance(result.solution, image.data)).toBeLessThan(0.2);
    }
  });

  it('hybridLsqr reaches the solution of tikhonov', () => {
    const problem = { operator: randomMatrix(60, 40, 1), data: normalVector(60) };
    const { solution } = hybridLsqr(problem, { regularization: 3, tolerance: 1e-12 });
    expect(relativeDistance(solution, tikhonov(problem, { regularization: 3 }).solution)).toBeLessThan(1e-10);
  });

  it('the ν-method takes about the root of the steps of Landweber', () => {
    const [slow, fast] = [landweber, nuMethod].map((solver) =>
      solver({ operator, data: sinogram, noise: 0.03 }),
    );
    expect([slow.stopReason, fast.stopReason]).toEqual(['discrepancy', 'discrepancy']);
    expect(fast.iterations).toBeLessThan(2 * Math.sqrt(slow.iterations));
    expectError(() => landweber({ operator, data: sinogram }), 'INVALID_INPUT', /nothing says when to stop/);
  });
});
