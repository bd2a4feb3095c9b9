// Problems that are in no card, with no tuning; and bad input.
import { describe, expect, it } from 'vitest';
import { layeredGaussian, sampleLayeredPrior } from 'wellposed';
import { expectError } from '../../../support/expect-error.js';
import { blurred, coverage, distance, withNoise } from '../../../support/layered-examples.js';
import {
  dot,
  median,
  normalVector,
  randomVector,
  range,
  relativeDistance,
} from '../../../support/numbers.js';
import { codesOf } from '../../../support/warnings.js';

const ramps = (t) => (t < 0.3 ? 3 * t : t < 0.55 ? 2 + Math.sin(12 * t) : t < 0.8 ? -0.5 : 4 * t - 2);
const disc = ([x, y]) => (Math.hypot(x - 0.4, y - 0.55) < 0.25 ? 1 : 0) + 0.8 * x * y;
const centres = (count) => range(count, 1 / count, 0.5 / count);

/** The hyperlayer must bring the error below this share of a stationary prior's. */
function expectGain(problem, truth, share, options = {}) {
  const result = layeredGaussian(problem, options);
  expect(distance(result.mean, truth)).toBeLessThan(
    share * distance(layeredGaussian(problem, { ...options, layers: 0 }).mean, truth),
  );
  expect(coverage(result, truth)).toBeGreaterThan(0.88);
  expect([result.converged, codesOf(result)]).toEqual([true, []]);
  return result;
}

describe('the defaults', () => {
  it.each([
    [160, 'fourier'],
    [2000, 'grid'],
  ])('denoise %i values on a large offset, and find the noise and the edges', (count, form) => {
    const truth = centres(count).map((t) => 1e6 + ramps(t));
    const result = expectGain({ data: withNoise(truth, 0.1, 1) }, truth, 0.75);
    expect(result.form).toBe(form);
    expect(Math.abs(result.noise / 0.1 - 1)).toBeLessThan(0.15);
    const scaleAt = (t) => Math.min(...result.lengthScale.subarray(t * count - 2, t * count + 2));
    for (const edge of [0.3, 0.55, 0.8]) expect(scaleAt(edge)).toBeLessThan(scaleAt(0.15) / 4);
  });

  it('undo a blur', () => {
    const { operator, clean, truth } = blurred(ramps, 100, 0.02);
    expectGain({ operator, data: withNoise(clean, 0.02, 2), noise: 0.02 }, truth, 0.9);
  });

  it('find the noise of very precise readings on the grid, with the bands of the Fourier form', () => {
    const { operator, clean, truth } = blurred(ramps, 240, 0.02);
    const problem = { operator, data: withNoise(clean, 1e-4, 2) };
    const [grid, series] = [{}, { form: 'fourier' }].map((options) => layeredGaussian(problem, options));
    expect([grid.form, codesOf(grid)]).toEqual(['grid', []]);
    expect(Math.abs(grid.noise / 1e-4 - 1)).toBeLessThan(0.15);
    expect(coverage(grid, truth)).toBeGreaterThan(0.9);
    expect(median(Array.from(grid.std, (own, cell) => own / series.std[cell]))).toBeLessThan(2);
  });

  it('warn when a series is too short for the edges', () => {
    const codesFor = (signal) =>
      codesOf(layeredGaussian({ data: withNoise(centres(200).map(signal), 0.1, 1) }, { modes: 40 }));
    expect([codesFor(ramps), codesFor((t) => Math.sin(9 * t))]).toEqual([['UNRESOLVED'], []]);
  });

  it('fill in an image', () => {
    const truth = centres(32).flatMap((y) => centres(40).map((x) => disc([x, y])));
    const data = withNoise(truth, 0.1, 3).map((own, index) => (index % 7 === 3 ? NaN : own));
    const problem = { data: { rows: 32, columns: 40, data }, noise: 0.1 };
    const [flat, result] = [0, 1].map((layers) => layeredGaussian(problem, { layers }));
    expect(distance(result.mean, truth)).toBeLessThan(0.9 * distance(flat.mean, truth));
    expect(coverage(result, truth)).toBeGreaterThan(0.9);
    expect([result.shape, codesOf(result)]).toEqual([[32, 40], ['MISSING_READINGS']]);
  });

  it('interpolate scattered readings in the plane', () => {
    const points = range(900).map((seed) => Array.from(randomVector(2, seed), (own) => (own + 1) / 2));
    const truth = points.map(disc);
    expectGain({ points, data: withNoise(truth, 0.15, 4), noise: 0.15 }, truth, 0.9, { probes: 30 });
  });

  it('invert a nonlinear model from a poor start', () => {
    const { operator, truth } = blurred(ramps, 80, 0.015);
    const { clean } = blurred((t) => Math.exp(ramps(t)), 80, 0.015);
    const blur = (x) => operator.map((row) => dot(row, x));
    const model = (x) => blur(x.map(Math.exp));
    const jacobian = (x) => operator.map((row) => row.map((own, index) => own * Math.exp(x[index])));
    const problem = { model, data: withNoise(clean, 0.05, 5), noise: 0.05, shape: [80] };
    const result = layeredGaussian({ ...problem, start: -3 });
    expect([result.converged, codesOf(result)]).toEqual([true, []]);
    expect(relativeDistance(result.mean, truth)).toBeLessThan(0.15);
    expect(coverage(result, truth)).toBeGreaterThan(0.88);
    expect(
      relativeDistance(layeredGaussian({ ...problem, jacobian, start: 3 }).mean, result.mean),
    ).toBeLessThan(0.02);
  });

  it.each(['fourier', 'grid'])('do not depend on units, in the form %s', (form) => {
    const points = Array.from(randomVector(80), (own) => (own + 1) / 2);
    const data = withNoise(points.map(ramps), 0.1, 6);
    const options = { form, ...(form === 'grid' ? { probes: 4 } : { modes: 30 }) };
    const [plain, scaled] = [
      [1, 1],
      [1e-9, 1e12],
    ].map(([length, size]) =>
      layeredGaussian(
        { points: points.map((own) => own * length), data: data.map((own) => own * size), noise: 0.1 * size },
        options,
      ),
    );
    expect(
      relativeDistance(
        scaled.mean.map((own) => own / 1e12),
        plain.mean,
      ),
    ).toBeLessThan(1e-4);
    expect(scaled.prior.length / plain.prior.length / 1e-9).toBeCloseTo(1, 3);
  });

  it('repeat a result from its constants', () => {
    const problem = { data: withNoise(centres(50).map(ramps), 0.1, 7), noise: 0.1 };
    const first = layeredGaussian(problem);
    const again = layeredGaussian(problem, first.prior);
    expect(relativeDistance(again.mean, first.mean)).toBeLessThan(1e-6);
    expect([first.regularization.rule, again.regularization.rule]).toEqual(['marginal-likelihood', 'given']);
  });
});

describe.each(['fourier', 'grid'])('hard data in the form %s', (form) => {
  const data = withNoise(centres(30).map(ramps), 0.1, 8);
  const identity = range(30).map((row) => range(30).map((column) => Number(row === column)));
  const isFinite = (result) =>
    ['mean', 'std', 'lengthScale', 'fitted'].every((name) => result[name].every(Number.isFinite));

  it('are all zero', () => {
    const result = layeredGaussian({ data: new Float64Array(30), noise: 0.1 }, { form });
    expect(result.mean.every((own) => own === 0) && result.std.every((own) => own > 0 && own < 0.1)).toBe(
      true,
    );
    expect(codesOf(result)).toEqual(['NO_SIGNAL']);
    expectError(
      () => layeredGaussian({ data: new Float64Array(30) }, { form }),
      'INVALID_INPUT',
      /all zero.*give noise/,
    );
  });

  it('have zero rows, which change nothing', () => {
    const options = { form, layers: 0, length: 3, std: 1 };
    const padded = layeredGaussian(
      { operator: [...identity, range(30, 0)], data: [...data, 0.05], noise: 0.1 },
      options,
    );
    expect(relativeDistance(padded.mean, layeredGaussian({ data, noise: 0.1 }, options).mean)).toBeLessThan(
      1e-7,
    );
    expectError(
      () => layeredGaussian({ operator: identity.map(() => range(30, 0)), data }, { form }),
      'INVALID_INPUT',
      /zero in every row/,
    );
  });

  it('say nothing of the level, are one reading, are pure noise, or have none', () => {
    const differences = range(29).map((row) =>
      range(30).map((column) => identity[row + 1][column] - identity[row][column]),
    );
    for (const problem of [
      { operator: differences, data: differences.map((row) => dot(row, data)), noise: 0.1 },
      { operator: [identity[4]], data: [2], noise: 0.1 },
      { data: normalVector(30) },
      { data: range(30) },
    ])
      expect(isFinite(layeredGaussian(problem, { form }))).toBe(true);
    const exact = layeredGaussian({ data, noise: 1e-30 }, { form });
    expect(relativeDistance(exact.mean, data)).toBeLessThan(1e-4);
    expect(codesOf(exact)).toContain('NOISE_RAISED');
  });

  it('contradict their noise', () => {
    const twice = {
      operator: [...identity, ...identity],
      data: [...data, ...withNoise(data, 0.2, 9)],
      noise: 0.01,
    };
    expect(codesOf(layeredGaussian(twice, { form }))).toContain('NOISE_MISMATCH');
  });

  it('can be stopped, or watched by a callback that throws or calls back in', () => {
    const problem = { data, noise: 0.1 };
    const stopped = layeredGaussian(problem, {
      form,
      onProgress: ({ iteration }) => (iteration === 2 ? 'stop' : undefined),
    });
    expect([stopped.stopReason, stopped.iterations, isFinite(stopped)]).toEqual(['stopped', 2, true]);
    const fail = () => {
      throw new RangeError('mine');
    };
    expect(() => layeredGaussian(problem, { form, onProgress: fail })).toThrow(RangeError);
    const onProgress = ({ estimate }) => void sampleLayeredPrior({ shape: [estimate().length] });
    expect(layeredGaussian(problem, { form, onProgress })).toEqual(layeredGaussian(problem, { form }));
  });
});

describe('bad input', () => {
  const data = [1, 2, 4, 3];
  const lopsided = { rows: 4, columns: 4, apply: (x) => x, adjoint: (y) => y.toReversed() };
  it.each([
    [{ data: [] }, {}, /data is empty/],
    [{ data: [1] }, {}, /only one unknown/],
    [{ data: [1, Infinity] }, {}, /data\[1\]/],
    [{ data: [NaN, NaN] }, {}, /no usable reading/],
    [{ data: [1e300, -1e300] }, {}, /change units/],
    [{ data, noise: 0 }, {}, /noise is 0/],
    [{ data, noise: null }, {}, /noise/],
    [{ data, noise: 1, noiseCovariance: [[1]] }, {}, /both noise and noiseCovariance/],
    [
      {
        data: [1, 2],
        noiseCovariance: [
          [1, 0.5],
          [0, 1],
        ],
      },
      {},
      /not symmetric/,
    ],
    [{ data, shape: [3] }, {}, /shape is \[3\]/],
    [{ data, shape: [1, 2, 2] }, {}, /\[rows, columns\]/],
    [{ data, operator: [[1, 2]] }, {}, /operator has 1 rows/],
    [{ data, operator: lopsided }, { form: 'grid' }, /not the transpose/],
    [{ data, points: [0, 1, 2] }, {}, /3 points/],
    [{ data, points: [1, 1, 1, 1] }, {}, /points span 0/],
    [{ data, points: data, box: { from: 0, to: 3 } }, {}, /points runs from 1 to 4/],
    [{ data, points: data, periodic: true }, {}, /box is missing/],
    [{ data, points: data, operator: [data] }, {}, /both operator and points/],
    [{ data, at: [NaN] }, {}, /at\[0\]/],
    [{ data, start: 0 }, {}, /start but no model/],
    [{ data, model: (x) => x }, {}, /start is missing/],
    [{ data, model: (x) => x.map(Math.log), start: 0, shape: [4] }, {}, /model\(start\)/],
    [{ data }, { layer: 1 }, /did you mean 'layers'/],
    [{ data }, { layers: -1 }, /options.layers/],
    [{ data }, { layers: [{ std: NaN }] }, /layers\[0\].std/],
    [{ data }, { length: 0 }, /options.length/],
    [{ data }, { draws: 10 }, /no effect/],
    [{ data }, { probes: 10 }, /no effect/],
    [{ data }, { form: 'grid', probes: 1 }, /options.probes/],
    [{ data }, { form: 'grid', method: 'pcn' }, /'pcn' needs 'fourier'/],
    [{ data }, { method: 'pcn', draws: 1 }, /options.draws/],
  ])('%# is refused by name', (problem, options, message) => {
    expectError(() => layeredGaussian(problem, options), 'INVALID_INPUT', message);
  });

  it('is too large', () => {
    expectError(() => layeredGaussian({ data }, { modes: 50_000 }), 'TOO_LARGE', /options.modes/);
    expectError(
      () => layeredGaussian({ data, points: data, shape: [1e7] }, { form: 'grid' }),
      'TOO_LARGE',
      /fewer cells/,
    );
    expectError(() => sampleLayeredPrior({ shape: [1e6, 1e6] }), 'TOO_LARGE', /at most/);
  });
});
