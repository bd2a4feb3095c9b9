import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { brentMinimum, brentRoot } from '../../../src/numerics/optimize/brent.js';
import { lbfgs, nonlinearCg } from '../../../src/numerics/optimize/minimize.js';
import { expectError } from '../../support/expect-error.js';
import { range, relativeDistance } from '../../support/numbers.js';

describe('brentRoot', () => {
  it.each([
    ['a smooth function', (x) => Math.cos(x) - x, [0, 1], 0.7390851332151607, 10],
    ['a steep one', (x) => Math.exp(x) - 1e10, [-50, 50], Math.log(1e10), 30],
    ['a triple root', (x) => (x - 0.3) ** 3, [-1, 4], 0.3, 200],
    ['a jump', (x) => Math.sign(x - 1 / 3) || 1, [0, 1], 1 / 3, 60],
    ['a root at an end', (x) => x - 2, [0, 2], 2, 2],
    ['tiny values', (x) => 1e-200 * (x * x - 2), [0, 2], Math.SQRT2, 60],
  ])('finds the zero of %s to the last places', (_, f, interval, root, mostEvaluations) => {
    const { solution, evaluations } = brentRoot(f, interval);
    expect(Math.abs(solution / root - 1)).toBeLessThan(2e-15);
    expect(evaluations).toBeLessThanOrEqual(mostEvaluations);
  });

  it('names bad input', () => {
    expectError(() => brentRoot(Math.exp, [0, 1]), 'INVALID_INPUT', /opposite signs/);
    expectError(() => brentRoot(Math.log, [-1, 2]), 'INVALID_INPUT', /f\(-1\) is NaN/);
    expectError(() => brentMinimum(Math.exp, [1, 0]), 'INVALID_INPUT', /lower end first/);
  });
});

describe('brentMinimum', () => {
  it('finds smooth minima fast, and kinks and ends too', () => {
    fc.assert(
      fc.property(fc.integer({ min: -90, max: 90 }), (percent) => {
        const place = percent / 100 + 0.003;
        const smooth = brentMinimum((x) => Math.exp(x - place) - x, [-1, 1], { tolerance: 1e-7 });
        expect(Math.abs(smooth.solution - place)).toBeLessThan(2e-7);
        expect(smooth.evaluations).toBeLessThan(22);
        expect(brentMinimum((x) => Math.abs(x - place), [-1, 1]).solution).toBeCloseTo(place, 7);
      }),
    );
    expect(brentMinimum((x) => x, [2, 3]).solution).toBeCloseTo(2, 6);
    expect(brentMinimum((x) => x * x, [-1, 3]).solution).toBeCloseTo(0, 12);
  });
});

function rosenbrock(x, factor = 1) {
  const gradient = x.map(() => 0);
  let value = 0;
  for (let i = 0; i < x.length; i += 2) {
    const valley = x[i + 1] - x[i] ** 2;
    value += 100 * valley ** 2 + (1 - x[i]) ** 2;
    gradient[i] = factor * (-400 * x[i] * valley - 2 * (1 - x[i]));
    gradient[i + 1] = factor * 200 * valley;
  }
  return { value: factor * value, gradient };
}

describe.each([
  ['lbfgs', lbfgs, 80],
  ['nonlinearCg', nonlinearCg, 250],
  [
    'Fletcher–Reeves',
    (problem, options) => nonlinearCg(problem, { ...options, method: 'fletcher-reeves' }),
    300,
  ],
])('%s', (_, minimize, mostEvaluations) => {
  const start = range(100).map((i) => (i % 2 ? 1 : -1.2));

  it.each([1, 1e-170, 1e170])('minimises Rosenbrock’s function times %f', (factor) => {
    const result = minimize({ objective: (x) => rosenbrock(x, factor), start });
    expect(result).toMatchObject({ converged: true, warnings: [] });
    expect(relativeDistance(result.solution, range(100, 0, 1))).toBeLessThan(1e-5);
    expect(result.evaluations).toBeLessThan(mostEvaluations);
  });

  it('converges on a badly conditioned bowl far above zero', () => {
    const objective = (x) => ({
      value: x.reduce((total, value, i) => total + (i + 1) ** 2 * (value - 1) ** 2, 1e6),
      gradient: x.map((value, i) => 2 * (i + 1) ** 2 * (value - 1)),
    });
    expect(
      relativeDistance(minimize({ objective, start: range(40, 0) }).solution, range(40, 0, 1)),
    ).toBeLessThan(1e-4);
  });

  it('steps back from where the objective is not defined', () => {
    const objective = ([x]) => ({ value: x - 1e-3 * Math.log(x), gradient: [1 - 1e-3 / x] });
    expect(minimize({ objective, start: [5] }).solution[0]).toBeCloseTo(1e-3, 9);
    expectError(
      () => minimize({ objective, start: [-1] }),
      'INVALID_INPUT',
      /objective\(start\)\.value is NaN/,
    );
  });

  it('does not claim success with a wrong gradient, or without a minimum', () => {
    const wrong = minimize({ objective: ([x]) => ({ value: x * x, gradient: [-2 * x] }), start: [1] });
    expect(wrong).toMatchObject({
      converged: false,
      warnings: [{ message: expect.stringContaining('check the gradient') }],
    });
    expect(
      minimize({ objective: ([x]) => ({ value: x, gradient: [1] }), start: [1] }, { maxIterations: 20 })
        .converged,
    ).toBe(false);
  });
});
