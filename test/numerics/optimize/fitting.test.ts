import { describe, expect, it } from 'vitest';
import {
  gaussNewton,
  landweber,
  levenbergMarquardt,
  nuMethod,
  tikhonov,
} from '../../../src/numerics/regularize/index.js';
import { expectError } from '../../support/expect-error.js';
import { firstKind } from '../../support/first-kind.js';
import { dot, norm, normalVector, range, relativeDistance } from '../../support/numbers.js';

const times = range(40, 0.1);
const decay = ([height, rate, floor]) => times.map((t) => height * Math.exp(-rate * t) + floor);
const decayJacobian = ([height, rate]) =>
  times.map((t) => [Math.exp(-rate * t), -t * height * Math.exp(-rate * t), 1]);
const noisyDecay = (seed) => normalVector(40, seed).map((draw, k) => decay([2, 1.3, 0.5])[k] + 0.02 * draw);

describe('levenbergMarquardt', () => {
  it.each([
    ['Rosenbrock', ([x, y]) => [10 * (y - x * x), 1 - x], [-1.2, 1], [1, 1]],
    ['Brown, badly scaled', ([x, y]) => [x - 1e6, y - 2e-6, x * y - 2], [1, 1], [1e6, 2e-6]],
    ['Beale', ([x, y]) => [1.5, 2.25, 2.625].map((c, k) => c - x * (1 - y ** (k + 1))), [1, 1], [3, 0.5]],
    ['a model with a domain', ([x]) => [Math.log(x) + 5], [10], [Math.exp(-5)]],
  ])('solves %s', (_, model, start, expected) => {
    const result = levenbergMarquardt({ model, start, data: model(start).map(() => 0) });
    expect(result).toMatchObject({ converged: true, warnings: [] });
    result.solution.forEach((value, index) => expect(value / expected[index]).toBeCloseTo(1, 7));
  });

  it('agrees with and without a Jacobian, in any units', () => {
    const problem = { model: decay, data: noisyDecay(0), start: [1, 5, 0] };
    const [exact, differenced] = [decayJacobian, undefined].map((jacobian) =>
      levenbergMarquardt({ ...problem, jacobian }),
    );
    expect([exact.converged, differenced.converged]).toEqual([true, true]);
    expect(relativeDistance(differenced.solution, exact.solution)).toBeLessThan(1e-7);
    expect(relativeDistance(differenced.covariance.data, exact.covariance.data)).toBeLessThan(1e-5);
    const model = ([height, rate, floor]) => decay([height, 1e9 * rate, floor]).map((value) => 1e-12 * value);
    const scaled = levenbergMarquardt({
      model,
      data: problem.data.map((value) => 1e-12 * value),
      start: [1, 5e-9, 0],
    });
    expect((1e9 * scaled.std[1]) / exact.std[1]).toBeCloseTo(1, 5);
  });

  it('gives standard errors that match the scatter of repeated fits', () => {
    const fits = range(200).map((seed) =>
      levenbergMarquardt({ model: decay, jacobian: decayJacobian, data: noisyDecay(seed), start: [1, 1, 0] }),
    );
    expect(fits.filter(({ converged }) => !converged)).toEqual([]);
    [2, 1.3, 0.5].forEach((truth, index) => {
      const scatter = norm(fits.map(({ solution }) => solution[index] - truth));
      expect(Math.abs(scatter / norm(fits.map(({ std }) => std[index])) - 1)).toBeLessThan(0.15);
    });
  });

  it('keeps to bounds, even while differencing, and holds what they fix', () => {
    const model = (x) => {
      expect(x[1]).toBeLessThanOrEqual(1);
      return decay(x);
    };
    const bounded = levenbergMarquardt({
      model,
      data: noisyDecay(0),
      start: [1, 0.2, 0],
      lower: 0,
      upper: [Infinity, 1, Infinity],
    });
    const fixed = levenbergMarquardt({
      model,
      data: noisyDecay(0),
      start: [1, 1, 0],
      lower: [-9, 1, -9],
      upper: [9, 1, 9],
    });
    expect([bounded.converged, bounded.solution[1], bounded.std[1]]).toEqual([true, 1, 0]);
    expect(relativeDistance(bounded.solution, fixed.solution)).toBeLessThan(1e-7);
    expectError(
      () => levenbergMarquardt({ model, data: noisyDecay(0), start: [1, 1, -1], lower: 0 }),
      'INVALID_INPUT',
      /start\[2\] is -1/,
    );
  });

  it('names unknowns that the data cannot tell apart', () => {
    const result = levenbergMarquardt({
      model: ([a, b, rate]) => decay([a + b, rate, 0.5]),
      data: noisyDecay(0),
      start: [1, 2, 1],
    });
    expect(result.warnings).toMatchObject([
      { code: 'UNDETERMINED', message: expect.stringContaining('unknowns 0, 1;') },
    ]);
    expect([...result.std].map(Number.isFinite)).toEqual([false, false, true]);
  });

  it('does not claim success with a wrong Jacobian', () => {
    const jacobian = (x) => decayJacobian(x).map((row) => row.map((value) => -value));
    expect(
      levenbergMarquardt({ model: decay, jacobian, data: noisyDecay(0), start: [1, 1, 0] }),
    ).toMatchObject({ converged: false, stopReason: 'stalled' });
    expectError(
      () =>
        levenbergMarquardt({ model: decay, jacobian: () => [[1]], data: noisyDecay(0), start: [1, 1, 0] }),
      'INVALID_INPUT',
      /expected 40×3/,
    );
    expectError(
      () => levenbergMarquardt({ model: () => [NaN], data: [1], start: [1] }),
      'INVALID_INPUT',
      /model\(start\)\[0\] is NaN/,
    );
  });
});

describe('a nonlinear ill-posed problem: shaw, for the logarithm of its solution', () => {
  const { operator, truth, noisy } = firstKind('shaw', 40, 60);
  const model = (x) => operator.map((row) => dot(row, x.map(Math.exp)));
  const jacobian = (x) => operator.map((row) => row.map((value, k) => value * Math.exp(x[k])));
  const problem = { model, jacobian, start: range(40, 0), ...noisy(0.002) };

  it.each([
    ['gaussNewton', () => gaussNewton({ ...problem, penalty: 'second-difference' })],
    [
      'gaussNewton by differences, smooth, with unknown noise',
      () => gaussNewton({ ...problem, jacobian: undefined, noise: undefined, penalty: 'first-difference' }),
    ],
    ['levenbergMarquardt', () => levenbergMarquardt(problem, { regularization: 'discrepancy' })],
    ['nuMethod', () => nuMethod(problem)],
    ['nuMethod by differences', () => nuMethod({ ...problem, jacobian: undefined })],
  ])('is solved by %s', (_, solve) => {
    const result = solve();
    expect(result.converged).toBe(true);
    expect(relativeDistance(result.solution.map(Math.exp), truth)).toBeLessThan(0.25);
  });

  it('is brought down to the noise by landweber', () => {
    const { stopReason, history } = landweber({ ...problem, ...noisy(0.02) });
    expect(stopReason).toBe('discrepancy');
    history.slice(1).forEach(({ residual }, step) => expect(residual).toBeLessThan(history[step].residual));
  });
});

describe('gaussNewton', () => {
  it('is tikhonov on a linear model, and a least-squares fit without a weight', () => {
    const { operator, noisy } = firstKind('gravity', 30);
    const { data } = noisy(0.01);
    const result = gaussNewton({
      model: (x) => operator.map((row) => dot(row, x)),
      jacobian: () => operator,
      data,
      start: range(30, 0),
    });
    expect(relativeDistance(result.solution, tikhonov({ operator, data }).solution)).toBeLessThan(1e-5);
    const problem = { model: decay, data: noisyDecay(0), start: [1, 1, 0] };
    const [plain, damped] = [gaussNewton(problem, { regularization: 0 }), levenbergMarquardt(problem)];
    expect(relativeDistance(plain.solution, damped.solution)).toBeLessThan(1e-6);
    expect(relativeDistance(plain.std, damped.std)).toBeLessThan(1e-4);
  });
});
