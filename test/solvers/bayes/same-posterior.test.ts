// The three Bayesian solvers take the same options, and return the same kind of posterior.
import { describe, expect, it } from 'vitest';
import {
  createProjector,
  expectationPropagation,
  layeredGaussian,
  phantomSinogram,
  variationalBayes,
} from 'wellposed';
import { readJson, writeJson } from 'wellposed/io';
import { expectError } from '../../support/expect-error.js';
import { dot, normalVector, range, relativeDistance } from '../../support/numbers.js';

const [geometry, grid] = [
  { kind: 'parallel', degrees: range(6, 30), cells: 5, cellWidth: 0.8 },
  { rows: 4, columns: 4, pixelSize: 1 },
];
const projector = createProjector(geometry, grid);
const { rows, columns, apply, adjoint } = projector;
const dense = range(rows).map((row) => Array.from(adjoint(range(rows).map((own) => Number(own === row)))));
const sparse = {
  rows,
  columns,
  rowStarts: range(rows + 1, columns),
  columnIndices: dense.flatMap(() => range(columns)),
  values: dense.flat(),
};
const discs = [
  { value: 60, semiAxes: [2, 2] },
  { value: 90, semiAxes: [0.9, 0.9], center: [0.6, 0.5] },
];
const jitter = normalVector(rows);
const readings = phantomSinogram(discs, geometry).data.map((own, row) =>
  Math.round(own + Math.sqrt(own) * jitter[row]),
);
const functionals = [range(columns, 0, 1), range(columns)];
const mapRows = ({ rows: count, data }, use) =>
  range(count).map((row) => use(data.subarray(row * columns, (row + 1) * columns), row));

describe.each([
  ['variationalBayes', variationalBayes, 'data', { method: 'gibbs' }],
  ['expectationPropagation', expectationPropagation, 'counts', { method: 'hamiltonian' }],
  ['layeredGaussian', layeredGaussian, 'data', { method: 'pcn', modes: 2 }],
])('%s', (_, solver, field, sampler) => {
  const solve = (options, more = {}) =>
    solver({ operator: projector, [field]: readings, functionals, ...more }, options);

  it.each([
    ['by default', {}],
    ['from a chain', { ...sampler, draws: 2000 }],
  ])('returns the shared fields %s, and they agree with each other', (__, method) => {
    const result = solve({ ...method, credibility: 0.8, samples: 500, covariance: true });
    const [vector, number] = [expect.any(Float64Array), expect.any(Number)];
    const marginals = { mean: vector, std: vector, lower: vector, upper: vector };
    expect(result).toMatchObject({
      ...marginals,
      credibility: 0.8,
      functionals: marginals,
      samples: { rows: 500, columns, data: vector },
      covariance: { rows: columns, columns, data: vector },
      fitted: vector,
      residual: number,
      regularization: { value: number, rule: 'marginal-likelihood' },
      converged: true,
      stopReason: 'tolerance',
      iterations: result.history.length,
      warnings: expect.any(Array),
    });
    expect(Object.keys(result.chain ?? {})).toEqual(
      method.draws ? ['draws', 'acceptance', 'effectiveSize', 'splitRHat', 'saved'] : [],
    );

    const { mean, std, lower, upper, samples, covariance, fitted, residual } = result;
    const isInside = mapRows(samples, (draw) =>
      Array.from(draw, (own, cell) => lower[cell] <= own && own <= upper[cell]),
    ).flat();
    expect(isInside.filter(Boolean).length / isInside.length).toBeCloseTo(0.8, 1);
    const fromCovariance = mapRows(covariance, (row, cell) => Math.sqrt(row[cell]));
    expect(relativeDistance(std, fromCovariance)).toBeLessThan(0.1);
    functionals.forEach((weights, index) => {
      const spread = mapRows(covariance, (row) => dot(row, weights));
      expect(result.functionals.mean[index] / dot(weights, mean)).toBeCloseTo(1, 9);
      expect(result.functionals.std[index] / Math.sqrt(dot(weights, spread))).toBeCloseTo(1, 3);
    });
    expect(residual).toBeCloseTo(relativeDistance(fitted, readings), 5);
  });

  it('returns no more than was asked for', () => {
    const result = solve({}, { functionals: undefined });
    expect(['functionals', 'samples', 'covariance', 'chain'].filter((name) => result[name])).toEqual([]);
    expect(result.credibility).toBe(0.95);
  });

  it('takes every kind of operator', () => {
    const { mean } = solve({});
    expect(solve({}, { operator: { geometry, grid } }).mean).toEqual(mean);
    for (const operator of [dense, sparse, { rows, columns, apply, adjoint }])
      expect(relativeDistance(solve({}, { operator, shape: [4, 4] }).mean, mean)).toBeLessThan(0.01);
  });

  it('resumes from a file with the same bits', () => {
    const chain = { ...sampler, burnIn: 40, chains: 2, seed: 3 };
    const resume = readJson(writeJson(solve({ ...chain, draws: 30 }).chain.saved));
    const [whole, resumed] = [{}, { resume }].map((more) => solve({ ...chain, draws: 100, ...more }));
    for (const name of ['mean', 'std', 'lower', 'upper', 'functionals', 'chain'])
      expect(resumed[name]).toEqual(whole[name]);
    expect([whole.chain.draws, whole.chain.saved.version]).toEqual([200, 1]);
  });

  it('does not resume on the mirror image of the readings, which has all the same norms', () => {
    const operator = range(rows).map((row) =>
      range(rows).map((cell) => [0.5, 0.25][Math.abs(row - cell)] ?? 0),
    );
    const sample = (own, resume) => solver({ operator, [field]: own }, { ...sampler, draws: 10, resume });
    const { saved } = sample(readings).chain;
    expect(sample(readings, saved).chain.draws).toBe(10);
    expectError(() => sample(readings.toReversed(), saved), 'INVALID_INPUT', /another problem/);
  });

  it('refuses the same mistakes in the same words', () => {
    expectError(() => solve({ credibility: 95 }), 'INVALID_INPUT', /options.credibility is 95/);
    expectError(() => solve({ draws: 100 }), 'INVALID_INPUT', /options.draws/);
    expectError(() => solve({}, { functionals: [1, 2] }), 'INVALID_INPUT', /functionals has 2 weights/);
  });
});
