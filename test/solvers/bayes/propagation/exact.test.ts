// Against posteriors and estimates that are known in closed form, or by another route.
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { expectationPropagation } from 'wellposed';
import { dot, range, relativeDistance } from '../../../support/numbers.js';

const FULL_SCHEDULES = ['serial', 'serial-cholesky', 'parallel'];
const operator = [
  [2, 1, 0],
  [0.5, 3, 1],
  [0, 1, 2],
];
const times = (rows, x) => rows.map((row) => dot(row, x));

/** With the operator as the penalty, the signals Ax are independent, and gamma of shape y + 1 and rate 1 + α. */
function gammaPosterior(counts, alpha) {
  const back = inverse(new Matrix(operator));
  const means = counts.map((count) => (count + 1) / (1 + alpha));
  const covariance = back.mmul(Matrix.diag(means.map((mean) => mean / (1 + alpha)))).mmul(back.transpose());
  return {
    problem: { operator, counts, penalty: operator },
    mean: times(back.to2DArray(), means),
    std: covariance.diag().map(Math.sqrt),
    covariance,
  };
}

/** The moments of a posterior of two unknowns, by the midpoint rule on a square. */
function integrated({ operator: rows, counts, background }, alpha, isAllowed) {
  const places = range(600, 0.05, -9.975);
  const sums = new Float64Array(5);
  for (const x of places.flatMap((first) => places.map((second) => [first, second]))) {
    const signals = times(rows, x);
    if (!isAllowed(x, signals)) continue;
    const density = signals.reduce(
      (product, signal, bin) => product * (signal + background) ** counts[bin] * Math.exp(-signal),
      Math.exp(-alpha * Math.abs(x[0] - x[1])),
    );
    [x[0], x[1], x[0] ** 2, x[1] ** 2, 1].forEach((term, index) => (sums[index] += density * term));
  }
  const mean = [0, 1].map((axis) => sums[axis] / sums[4]);
  return { mean, std: mean.map((own, axis) => Math.sqrt(sums[2 + axis] / sums[4] - own * own)) };
}

describe('the schedules', () => {
  const exact = gammaPosterior([40, 90, 60], 0.5);

  it.each(FULL_SCHEDULES)('%s gives the moments of a gamma posterior', (method) => {
    const weights = [1, 2, -1];
    const result = expectationPropagation(
      { ...exact.problem, functionals: weights },
      { method, regularization: 0.5, tolerance: 1e-8, covariance: true },
    );
    expect(result.converged).toBe(true);
    expect(relativeDistance(result.mean, exact.mean)).toBeLessThan(1e-6);
    expect(relativeDistance(result.covariance.data, exact.covariance.to1DArray())).toBeLessThan(1e-6);
    expect(result.functionals.mean[0]).toBeCloseTo(dot(weights, exact.mean), 4);
    expect(result.functionals.std[0] ** 2).toBeCloseTo(
      dot(weights, times(exact.covariance.to2DArray(), weights)),
      3,
    );
  });

  it('diagonal is exact on a chain, where messages meet no loop', () => {
    const counts = range(30).map((bin) => (bin < 12 ? 3 : 11) + ((bin * 7) % 5));
    const problem = { operator: Matrix.eye(30), counts, functionals: counts.map(() => 1) };
    const [full, lean] = ['parallel', 'diagonal'].map((method) =>
      expectationPropagation(problem, { method, regularization: 1, tolerance: 1e-8 }),
    );
    expect(relativeDistance(lean.mean, full.mean)).toBeLessThan(1e-6);
    expect(relativeDistance(lean.std, full.std)).toBeLessThan(1e-6);
    expect(relativeDistance(lean.functionals.std, full.functionals.std)).toBeLessThan(1e-5);
    expect(lean.warnings.map(({ code }) => code)).toEqual(['APPROXIMATE_STD']);
    expect(full.warnings).toEqual([]);
  });

  it.each(['parallel', 'diagonal'])('%s draws samples with the spread of the posterior', (method) => {
    const { samples, mean } = expectationPropagation(exact.problem, {
      method,
      regularization: 0.5,
      samples: 4000,
    });
    const draws = Matrix.from1DArray(4000, 3, samples.data);
    expect(relativeDistance(draws.mean('column'), mean)).toBeLessThan(0.01);
    expect(relativeDistance(draws.standardDeviation('column'), exact.std)).toBeLessThan(0.05);
  });

  it.each([
    ['parallel', 1e-5],
    ['diagonal', 0.05],
  ])('%s finds the weight of the greatest marginal likelihood', (method, tolerance) => {
    // The evidence is Π α/(4 + α)^(y + 1).
    const counts = range(200).map((bin) => 30 + ((bin * 37) % 50));
    const { regularization } = expectationPropagation(
      { operator: Matrix.eye(200).mul(4), counts, penalty: 'identity' },
      { method, tolerance: 1e-7 },
    );
    const best = (4 * 200) / counts.reduce((total, count) => total + count);
    expect(regularization.rule).toBe('marginal-likelihood');
    expect(Math.abs(regularization.value / best - 1)).toBeLessThan(tolerance);
  });
});

describe('the bounds', () => {
  const problem = {
    operator: [
      [1, 0.4],
      [0.3, 1],
    ],
    counts: [1, 6],
    background: 2,
  };

  it.each([
    [{ constraint: 'signal' }, (_, signals) => signals.every((signal) => signal > 0)],
    [{ constraint: 'rate' }, (_, signals) => signals.every((signal) => signal > -2)],
    [{ nonNegative: true }, (x) => x.every((own) => own > 0)],
  ])('%o gives the moments of the posterior within them', (bounds, isAllowed) => {
    const exact = integrated(problem, 0.3, isAllowed);
    for (const [options, meanBar, stdBar] of [
      [{}, 0.03, 0.1],
      [{ method: 'hamiltonian', draws: 20_000 }, 0.03, 0.03],
    ]) {
      const { mean, std } = expectationPropagation(problem, { regularization: 0.3, ...bounds, ...options });
      expect(relativeDistance(mean, exact.mean)).toBeLessThan(meanBar);
      expect(relativeDistance(std, exact.std)).toBeLessThan(stdBar);
    }
  });
});

describe('Hamiltonian Monte Carlo', () => {
  const exact = gammaPosterior([0, 2, 7], 0.5);
  const sample = (options) =>
    expectationPropagation(exact.problem, { method: 'hamiltonian', regularization: 0.5, ...options });

  it('samples a skewed posterior against its bound', () => {
    const { mean, covariance, functionals, chain, warnings } = expectationPropagation(
      { ...exact.problem, functionals: operator[0] },
      { method: 'hamiltonian', regularization: 0.5, chains: 4, draws: 10_000, covariance: true },
    );
    mean.forEach((own, index) =>
      expect(Math.abs(own - exact.mean[index])).toBeLessThan(
        (4 * exact.std[index]) / Math.sqrt(chain.effectiveSize),
      ),
    );
    expect(relativeDistance(covariance.data, exact.covariance.to1DArray())).toBeLessThan(0.05);
    // The first signal is exponential.
    expect(functionals.lower[0]).toBeCloseTo(-Math.log(0.975) / 1.5, 1);
    expect(functionals.upper[0] / (-Math.log(0.025) / 1.5)).toBeCloseTo(1, 1);
    expect(chain.acceptance).toBeGreaterThan(0.6);
    expect(chain.effectiveSize).toBeGreaterThan(5000);
    expect(chain.splitRHat).toBeLessThan(1.01);
    expect(warnings).toEqual([]);
  });

  it('resumes with the bits of an unbroken run, from the burn-in or after it', () => {
    const options = { burnIn: 400, draws: 900, chains: 2, seed: 5 };
    const summary = ({ mean, std, lower, upper, chain }) => ({ mean, std, lower, upper, chain });
    const whole = summary(sample(options));
    for (const broken of [{ maxIterations: 1 }, { draws: 333 }]) {
      const resume = structuredClone(sample({ ...options, ...broken }).chain.saved);
      expect(resume.steps).toBeLessThan(1300);
      expect(summary(sample({ ...options, resume }))).toEqual(whole);
    }
    expect(sample({ ...options, seed: 7 }).mean).not.toEqual(whole.mean);
  });

  it('refuses the chains of another posterior', () => {
    const resume = sample({ draws: 50 }).chain.saved;
    expect(() => sample({ draws: 100, regularization: 0.6, resume })).toThrow(/options\.resume/);
  });
});

describe('the comparisons', () => {
  const pair = { operator: Matrix.eye(2), counts: [30, 6] };

  it.each([
    ['keeps a jump under a small weight', pair, 0.2, [30 / 1.2, 6 / 0.8]],
    ['closes it under a large one', pair, 0.9, [18, 18]],
    ['stops at 0', { ...pair, background: 10 }, 0.2, [30 / 1.2 - 10, 0]],
  ])('the mode %s', (_, problem, regularization, expected) => {
    const { solution } = expectationPropagation(problem, { method: 'map', regularization, tolerance: 1e-10 });
    expect(relativeDistance(solution, expected)).toBeLessThan(1e-7);
  });

  it.each([
    ['exact', (square) => 4 / square ** 1.5],
    ['lagged', (square) => 1 / Math.sqrt(square)],
  ])("Laplace's approximation inverts the %s curvature at the mode", (curvature, bendOf) => {
    const { covariance } = expectationPropagation(pair, {
      method: 'laplace',
      regularization: 0.2,
      smoothing: 2,
      curvature,
      tolerance: 1e-10,
      covariance: true,
    });
    const bend = 0.2 * bendOf(17.5 ** 2 + 4);
    const precision = new Matrix([
      [30 / 25 ** 2 + bend, -bend],
      [-bend, 6 / 7.5 ** 2 + bend],
    ]);
    expect(relativeDistance(covariance.data, inverse(precision).to1DArray())).toBeLessThan(1e-6);
  });

  it('MLEM takes multiplicative steps, to the maximum of the likelihood', () => {
    const [truth, background] = [[3, 1, 4], 2];
    const counts = times(operator, truth).map((signal) => signal + background);
    const after = (maxIterations) =>
      expectationPropagation(
        { operator, counts, background },
        { method: 'mlem', maxIterations, tolerance: 0 },
      ).solution;
    const [x, columns] = [after(3), new Matrix(operator).transpose().to2DArray()];
    const ratios = times(operator, x).map((signal, bin) => counts[bin] / (signal + background));
    const next = columns.map((column, index) => (x[index] * dot(column, ratios)) / dot(column, [1, 1, 1]));
    expect(relativeDistance(after(4), next)).toBeLessThan(1e-14);
    expect(relativeDistance(after(2000), truth)).toBeLessThan(1e-8);
  });
});
