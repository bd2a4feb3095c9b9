import { describe, expect, it } from 'vitest';
import { prepareVariationalBayes, variationalBayes } from 'wellposed';
import { normalVector, range, relativeDistance } from '../../support/numbers.js';
import { blurred, bumps, times } from '../../support/variational-examples.js';

const raised = (t) => 1 + bumps(t);
const { problem: smooth, truth } = blurred(raised, { width: 0.02, noise: 0.03 });

function withNoise(operator, x, noise, seed = 0) {
  const draws = normalVector(operator.length, seed);
  return { operator, data: times(operator, x).map((exact, row) => exact + noise * draws[row]) };
}

function regression(seed) {
  const operator = range(30).map((row) => [...normalVector(8, 100 * seed + row + 2)]);
  return withNoise(operator, [...normalVector(8, 100 * seed + 1)], 1, 100 * seed);
}

describe('the default penalty', () => {
  it('is first differences for a smooth unknown, which at least halve the error', () => {
    const { penalty, mean } = variationalBayes(smooth);
    const plain = variationalBayes({ ...smooth, penalty: 'identity' });
    expect(penalty).toBe('first-difference');
    expect(relativeDistance(mean, truth)).toBeLessThan(relativeDistance(plain.mean, truth) / 2);
  });

  it('is the identity for nine in ten sets of unknowns in no order', () => {
    const plain = range(40).filter((seed) => variationalBayes(regression(seed)).penalty === 'identity');
    expect(plain.length).toBeGreaterThanOrEqual(36);
  });

  it.each([
    {},
    { method: 'grid' },
    { method: 'gibbs', draws: 100 },
    { method: 'metropolis-hastings', draws: 100 },
  ])('gives what naming it gives: %o', (options) => {
    for (const problem of [smooth, regression(0)]) {
      const { penalty, ...result } = variationalBayes(problem, options);
      expect(result).toEqual(variationalBayes({ ...problem, penalty }, options));
    }
  });

  it('is chosen for each set of readings on a prepared operator, in any units', () => {
    const { operator } = smooth;
    const { solve } = prepareVariationalBayes({ operator });
    const rough = withNoise(operator, [...normalVector(40, 1)], 0.03).data;
    const sets = [smooth.data, rough, smooth.data.map((reading) => 1e-9 * reading)];
    const results = sets.map((data) => solve({ data }));
    expect(results.map(({ penalty }) => penalty)).toEqual([
      'first-difference',
      'identity',
      'first-difference',
    ]);
    expect(results).toEqual(sets.map((data) => variationalBayes({ operator, data })));
  });

  it('is chosen for a model too', () => {
    const model = (x) => times(smooth.operator, x.map(Math.exp));
    const problem = { model, start: range(40, 0), data: smooth.data };
    const { penalty, converged, mean } = variationalBayes(problem);
    expect([penalty, converged]).toEqual(['first-difference', true]);
    expect(relativeDistance(mean, variationalBayes({ ...problem, penalty }).mean)).toBeLessThan(1e-4);
  });

  it('is the identity where differences would be refused', () => {
    const blindToConstants = smooth.operator.map((row) => row.map((entry, at) => entry - row[(at + 1) % 40]));
    const fewReadings = smooth.operator.filter((_, row) => row % 20 === 10);
    for (const operator of [blindToConstants, fewReadings]) {
      const problem = withNoise(operator, truth, 0.01);
      expect(() => variationalBayes({ ...problem, penalty: 'first-difference' })).toThrow(/ignore|readings/);
      expect(variationalBayes(problem).penalty).toBe('identity');
      expect(prepareVariationalBayes({ operator }).solve({ data: problem.data }).penalty).toBe('identity');
    }
  });

  it.each([
    [{}, { regularization: 0.1 }, 'identity'],
    [{}, { startRegularization: 0.1 }, 'identity'],
    [{}, { priorPrecision: { shape: 2 } }, 'identity'],
    [{}, { preset: 'paper' }, 'identity'],
    [{}, { method: 'matrix-free' }, 'identity'],
    [{ shape: [40] }, { method: 'matrix-free' }, 'first-difference'],
  ])('is fixed for %o with %o', (fields, options, expected) => {
    const { penalty, mean } = variationalBayes({ ...smooth, ...fields }, options);
    expect(penalty).toBe(expected);
    expect(mean).toEqual(variationalBayes({ ...smooth, ...fields, penalty }, options).mean);
  });
});
