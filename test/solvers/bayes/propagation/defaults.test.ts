// The defaults on problems of other kinds than the paper's. The counts come from finer grids than the unknowns'.
import { describe, expect, it } from 'vitest';
import { createProjector, expectationPropagation, phantomImage, simulateCounts } from 'wellposed';
import { coverage } from '../../../support/layered-examples.js';
import { dot, range, relativeDistance } from '../../../support/numbers.js';
import { codesOf } from '../../../support/warnings.js';

const middles = (count) => range(count, 1 / count, 0.5 / count);
const identity = (size) => ({
  rows: size,
  columns: size,
  rowStarts: range(size + 1),
  columnIndices: range(size),
  values: range(size, 0, 1),
});

/** A profile seen through a Gaussian blur in 80 channels. */
function spectrum(profile, exposure) {
  const blur = (cells) =>
    middles(80).map((at) => middles(cells).map((x) => (20 * Math.exp(-1250 * (x - at) ** 2)) / cells));
  const setUp = { attenuation: exposure, background: 0.5 };
  const { counts } = simulateCounts({
    ...setUp,
    operator: blur(400),
    activity: middles(400).map(profile),
  }).readings;
  return { problem: { ...setUp, operator: blur(80), counts }, truth: middles(80).map(profile) };
}

const steps = (x) => (x < 0.3 ? 1 : x < 0.5 ? 4 : x < 0.8 ? 0.2 : 2);
const wave = (x) => 2 + Math.sin(9 * x);
const lines = (x) => 20 * Math.exp(-4000 * (x - 0.3) ** 2) + 10 * Math.exp(-4000 * (x - 0.6) ** 2);

describe('the automatic weight', () => {
  it.each([
    ['steps', steps, 30, {}, {}, 0.25],
    ['steps', steps, 1e4, {}, {}, 0.1],
    ['a wave', wave, 30, { penalty: 'second-difference' }, {}, 0.08],
    ['a wave', wave, 1e6, { penalty: 'second-difference' }, {}, 0.01],
    ['lines', lines, 1e3, { penalty: 'identity' }, { nonNegative: true }, 0.2],
  ])('recovers %s within its bands (case %#)', (_, profile, exposure, prior, options, bar) => {
    const { problem, truth } = spectrum(profile, exposure);
    const result = expectationPropagation({ ...problem, ...prior }, options);
    expect(result).toMatchObject({ converged: true, warnings: [] });
    expect(relativeDistance(result.mean, truth)).toBeLessThan(bar);
    expect(coverage(result, truth)).toBeGreaterThanOrEqual(0.9);
  });

  it('does not depend on the unit of the unknown', () => {
    const { problem } = spectrum(steps, 30);
    const usual = expectationPropagation(problem);
    for (const unit of [1e-9, 1e9]) {
      const { mean, regularization } = expectationPropagation({ ...problem, attenuation: 30 * unit });
      expect(
        relativeDistance(
          mean.map((own) => own * unit),
          usual.mean,
        ),
      ).toBeLessThan(1e-8);
      expect(regularization.value / unit / usual.regularization.value).toBeCloseTo(1, 8);
    }
  });

  it('says so when the counts show no variation', () => {
    const result = expectationPropagation({ operator: identity(40), counts: range(40, 0, 9) });
    expect(codesOf(result)).toEqual(['RULE_UNDECIDED']);
    expect(relativeDistance(result.mean, range(40, 0, 9))).toBeLessThan(0.01);
  });

  it('settles on a long record of under one count a bin', () => {
    const [operator, truth] = [identity(2600), middles(2600).map((x) => 0.3 * wave(x))];
    const { counts } = simulateCounts({ operator, activity: truth }).readings;
    const result = expectationPropagation({ operator, counts });
    expect(result).toMatchObject({ method: 'diagonal', converged: true });
    expect(result.iterations).toBeLessThan(50);
    expect(relativeDistance(result.mean, truth)).toBeLessThan(0.15);
  });

  it("gives a fan scan's hot spot and its total, from a projector as plain data", () => {
    const geometry = {
      kind: 'fan',
      degrees: range(36, 10),
      cells: 60,
      cellWidth: 0.08,
      sourceDistance: 4,
      detectorDistance: 4,
    };
    const [grid, finer] = [56, 168].map((rows) => ({ rows, columns: rows, pixelSize: 2 / rows }));
    const disc = (radius, center, value) => ({ center, semiAxes: [radius, radius], value });
    const phantom = [disc(0.8, [0, 0], 1), disc(0.2, [0.3, 0.2], 3)];
    const setUp = { attenuation: 20, background: 1 };
    const { counts } = simulateCounts({
      ...setUp,
      operator: { geometry, grid: finer },
      activity: phantomImage(phantom, finer).data,
    }).readings;
    const [truth, region] = [phantom, [disc(0.3, [0.3, 0.2], 1)]].map(
      (parts) => phantomImage(parts, grid).data,
    );
    const problem = { ...setUp, counts, functionals: region };
    const result = expectationPropagation({ ...problem, operator: { geometry, grid } });
    expect(result).toMatchObject({ method: 'diagonal', converged: true });
    expect(codesOf(result)).toEqual(['APPROXIMATE_STD']);
    expect(relativeDistance(result.mean, truth)).toBeLessThan(0.25);
    expect(coverage(result, truth)).toBeGreaterThan(0.9);
    expect(Math.abs(result.functionals.mean[0] - dot(region, truth))).toBeLessThan(
      3 * result.functionals.std[0],
    );
    expect(
      expectationPropagation({ ...problem, operator: createProjector(geometry, grid), shape: [56, 56] }),
    ).toEqual(result);
  });
});

describe('the schedule', () => {
  const solve = (size, options) =>
    expectationPropagation(
      { operator: identity(size), counts: range(size).map((bin) => 5 + (bin % 7)) },
      { regularization: 1, maxIterations: 1, ...options },
    );

  it.each([
    [20, 'serial'],
    [200, 'parallel'],
    [3000, 'diagonal'],
  ])('for %i unknowns is %s', (size, method) => {
    expect(solve(size).method).toBe(method);
  });

  it('is diagonal, with a warning, where the covariance does not fit', () => {
    const result = solve(1000, { maxMemory: 4e6 });
    expect(result.method).toBe('diagonal');
    expect(codesOf(result)).toEqual(['MEMORY_LIMIT', 'APPROXIMATE_STD', 'NOT_CONVERGED']);
  });
});
