// Against posteriors that are known in closed form, or by another route.
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { createProjector, layeredGaussian, phantomSinogram, sampleLayeredPrior } from 'wellposed';
import { layeredGradientError } from '../../../support/layered-derivatives.js';
import { dot, normalVector, randomVector, range, relativeDistance } from '../../../support/numbers.js';

const tabulate = (rows, columns, entry) =>
  new Matrix(rows.map((first) => columns.map((second) => entry(first, second))));

/** Conditions a Gaussian of covariance K on readings Hx + e. */
function conditioned(K, H, noiseCovariance, data) {
  const gain = K.mmul(H.transpose()).mmul(inverse(H.mmul(K).mmul(H.transpose()).add(noiseCovariance)));
  const covariance = K.clone().sub(gain.mmul(H).mmul(K));
  return {
    mean: gain.mmul(Matrix.columnVector(data)).to1DArray(),
    std: covariance.diag().map(Math.sqrt),
    covariance,
  };
}

/** The Matérn covariance on a periodic box, cut to the wavenumbers up to `halves`. */
function matern(sides, halves, { length, std }) {
  const [rate, isImage] = [1 / length, sides.length === 2];
  const [across, up = [0]] = halves.map((half, axis) =>
    range(2 * half + 1, 1, -half).map((k) => (2 * Math.PI * k) / sides[axis]),
  );
  const factor = (std ** 2 * (isImage ? (4 * Math.PI * rate ** 2) / sides[1] : 4 * rate ** 3)) / sides[0];
  return ([x, y = 0], [otherX, otherY = 0]) =>
    factor *
    across
      .flatMap((k) =>
        up.map((l) => Math.cos(k * (x - otherX) + l * (y - otherY)) / (rate ** 2 + k * k + l * l) ** 2),
      )
      .reduce((sum, own) => sum + own);
}

const constants = { length: 0.4, std: 1.3, level: 0 };
const line = { shape: [12], box: { from: 0, to: 3 }, periodic: true };
const centres = range(12, 0.25, 0.125).map((x) => [x]);
const operator = range(7).map((row) => Array.from(randomVector(12, row)));
const data = Array.from(normalVector(7, 3));
const lineCovariance = tabulate(centres, centres, matern([3], [5], constants));
const onLine = conditioned(lineCovariance, new Matrix(operator), Matrix.eye(7).mul(0.25), data);

describe('a stationary prior', () => {
  it('gives the Gaussian posterior of an operator, with its covariance, functionals and samples', () => {
    const weights = range(12);
    const result = layeredGaussian(
      { ...line, operator, data, noise: 0.5, functionals: weights },
      { ...constants, layers: 0, modes: 5, covariance: true, samples: 4000 },
    );
    expect(relativeDistance(result.mean, onLine.mean)).toBeLessThan(1e-11);
    expect(relativeDistance(result.std, onLine.std)).toBeLessThan(1e-11);
    expect(relativeDistance(result.covariance.data, onLine.covariance.to1DArray())).toBeLessThan(1e-11);
    expect(
      relativeDistance(
        result.fitted,
        operator.map((row) => dot(row, onLine.mean)),
      ),
    ).toBeLessThan(1e-11);
    const variance = dot(weights, onLine.covariance.mmul(Matrix.columnVector(weights)).to1DArray());
    expect(result.functionals.std[0] ** 2 / variance).toBeCloseTo(1, 9);
    const spread = new Matrix(
      range(4000).map((row) => Array.from(result.samples.data.subarray(12 * row, 12 * row + 12))),
    ).standardDeviation('column');
    expect(relativeDistance(spread, onLine.std)).toBeLessThan(0.03);
  });

  it('is kriging in the plane, with correlated noise and a missing reading', () => {
    const points = range(9).map((seed) => [1 + randomVector(2, seed)[0], 5 + randomVector(2, seed)[1] / 2]);
    const cells = range(6).map((cell) => [((cell % 3) + 0.5) * (2 / 3), 5.25 - Math.floor(cell / 3) / 2]);
    const noiseCovariance = tabulate(
      range(9),
      range(9),
      (i, j) => 0.01 * (1 + i) * (1 + j) * 0.6 ** Math.abs(i - j),
    );
    const readings = Array.from(normalVector(9)).with(4, NaN);
    const [all, kept] = [[...points, ...cells], range(9).toSpliced(4, 1)];
    const picks = tabulate(kept, range(15), (i, j) => Number(i === j));
    const exact = conditioned(
      tabulate(all, all, matern([2, 1], [4, 2], constants)),
      picks,
      noiseCovariance.selection(kept, kept),
      readings.toSpliced(4, 1),
    );
    const problem = {
      points,
      data: readings,
      noiseCovariance,
      box: { from: [0, 4.5], to: [2, 5.5] },
      periodic: true,
    };
    for (const output of [{ shape: [2, 3] }, { at: cells }]) {
      const result = layeredGaussian({ ...problem, ...output }, { ...constants, layers: 0, modes: 4 });
      expect(relativeDistance(result.mean, exact.mean.slice(9))).toBeLessThan(1e-10);
      expect(relativeDistance(result.std, exact.std.slice(9))).toBeLessThan(1e-10);
      expect(result.warnings[0].code).toBe('MISSING_READINGS');
    }
  });

  it('on the grid is that of the five-point operator', () => {
    const cells = range(12).map((cell) => [Math.floor(cell / 4), cell % 4]);
    const links = tabulate(cells, cells, ([i, j], [k, l]) => Number(Math.abs(i - k) + Math.abs(j - l) === 1));
    const shifted = Matrix.diag(links.sum('row'))
      .sub(links)
      .add(Matrix.eye(12).div(1.5 ** 2));
    const layer = shifted.mul(1.5 / (1.3 * Math.sqrt(4 * Math.PI)));
    const noiseCovariance = tabulate(range(7), range(7), (i, j) => 0.25 * 0.5 ** Math.abs(i - j));
    const exact = conditioned(inverse(layer.mmul(layer)), new Matrix(operator), noiseCovariance, data);
    const result = layeredGaussian(
      { operator, data, noiseCovariance, shape: [3, 4] },
      { ...constants, length: 1.5, layers: 0, covariance: true, probes: 2000 },
    );
    expect(result.form).toBe('grid');
    expect(relativeDistance(result.mean, exact.mean)).toBeLessThan(1e-6);
    expect(relativeDistance(result.covariance.data, exact.covariance.to1DArray())).toBeLessThan(1e-6);
    expect(relativeDistance(result.std, exact.std)).toBeLessThan(0.04);
  });

  it('sees rays as the projector does', () => {
    const grid = { rows: 60, columns: 80, pixelSize: 0.5 };
    const geometry = {
      kind: 'fan',
      degrees: range(12, 30, 7),
      cells: 30,
      cellWidth: 3,
      sourceDistance: 70,
      detectorDistance: 50,
    };
    const readings = phantomSinogram(
      [{ value: 1, semiAxes: [9, 4], center: [6, -5], degrees: 30 }],
      geometry,
    );
    const { rows, columns, apply, adjoint } = createProjector(geometry, grid);
    const options = { layers: 0, modes: 5, std: 0.3 };
    const exact = layeredGaussian(
      { operator: { geometry, grid }, data: readings, noise: 1 },
      { ...options, length: 3 },
    );
    const pixels = layeredGaussian(
      { operator: { rows, columns, apply, adjoint }, shape: [60, 80], data: readings, noise: 1 },
      { ...options, length: 6 },
    );
    expect(relativeDistance(exact.mean, pixels.mean)).toBeLessThan(0.01);
  });

  it("is Tikhonov's filter when it is white", () => {
    const wave = range(9).map((cell) => Math.sin((2 * Math.PI * cell) / 9));
    const result = layeredGaussian(
      { data: wave, noise: 0.1, periodic: true },
      { method: 'tikhonov', regularization: 3 },
    );
    expect(
      relativeDistance(
        result.mean,
        wave.map((own) => (9 * own) / (9 + 3)),
      ),
    ).toBeLessThan(1e-12);
    expect(result.regularization.value).toBeCloseTo(3, 12);
  });

  it.each(['fourier', 'grid'])('has its constants found again from a draw, in the form %s', (form) => {
    const truth = { layers: 0, length: 8, std: 2, form };
    const draw = sampleLayeredPrior({ shape: [600] }, { ...truth, level: 50 }).samples.data;
    const { prior, noise } = layeredGaussian(
      { data: normalVector(600).map((own, index) => draw[index] + 0.3 * own) },
      { layers: 0, form },
    );
    for (const ratio of [prior.length / 8, prior.std / 2, noise / 0.3, prior.level / 50])
      expect(Math.abs(Math.log(ratio))).toBeLessThan(0.3);
  });
});

describe('the gradient at the mode', () => {
  it.each([
    [[40], 3, 0.1],
    [[8, 5], 1, undefined],
    [[5, 8], 2, 0.1],
  ])('agrees with differences for the shape %j and %i hyperlayers', (shape, layers, noise) => {
    expect(layeredGradientError({ data: randomVector(40), shape, noise }, { layers, modes: 5 })).toBeLessThan(
      1e-6,
    );
  });
});

describe('the sampler', () => {
  const options = { ...constants, modes: 5, method: 'pcn', draws: 20_000 };
  const linear = (x) => operator.map((row) => dot(row, x));

  it.each([
    ['an operator', { operator }],
    ['a model', { model: linear, start: 0 }],
  ])('finds the Gaussian posterior of %s under a hyperlayer that hardly varies', (_, map) => {
    const result = layeredGaussian(
      { ...line, ...map, data, noise: 0.5 },
      { ...options, layers: [{ std: 1e-6 }] },
    );
    expect(relativeDistance(result.mean, onLine.mean)).toBeLessThan(0.03);
    expect(relativeDistance(result.std, onLine.std)).toBeLessThan(0.02);
    expect(
      relativeDistance(
        result.upper,
        onLine.mean.map((own, index) => own + 1.96 * onLine.std[index]),
      ),
    ).toBeLessThan(0.06);
    expect([result.converged, result.bands]).toEqual([true, 'marginal']);
  });

  it('finds the moments of a truncated normal law, where the model is impossible', () => {
    const deviation = Math.sqrt(lineCovariance.get(0, 0));
    const model = ([first]) => [first > -deviation / 2 ? first : NaN];
    const result = layeredGaussian(
      { ...line, model, start: 0, data: [0], noise: 1e6 },
      { ...options, layers: 0 },
    );
    // φ(½)/Φ(½)
    const hazard = 0.509160434;
    expect(result.mean[0] / deviation).toBeCloseTo(hazard, 1);
    expect(result.std[0] / deviation).toBeCloseTo(Math.sqrt(1 - hazard / 2 - hazard * hazard), 1);
  });

  it.each([
    [
      'linear',
      (x) => [x[2], x[3], x[8]],
      { operator: [2, 3, 8].map((cell) => range(12).map((own) => Number(own === cell))) },
    ],
    ['nonlinear', (x) => [x[2] + x[2] ** 3 / 3, x[3], Math.exp(x[8])], undefined],
  ])(
    'agrees with weighted prior draws for two hyperlayers and a %s map',
    (_, model, map = { model, start: 0 }) => {
      const [readings, noise, count] = [[1.5, -1, 0.6], 0.7, 60_000];
      const prior = {
        ...constants,
        modes: 5,
        layers: [
          { length: 1, std: 0.5 },
          { length: 0.6, std: 1 },
        ],
      };
      const { samples, lengthScales } = sampleLayeredPrior(line, { ...prior, samples: count });
      const rowOf = ({ data: all }, row) => all.subarray(12 * row, 12 * row + 12);
      const weights = range(count).map((row) =>
        Math.exp(
          -model(rowOf(samples, row)).reduce((sum, own, index) => sum + (own - readings[index]) ** 2, 0) /
            (2 * noise * noise),
        ),
      );
      const total = weights.reduce((sum, own) => sum + own);
      const averageOf = ({ data: all }, f) =>
        range(12).map(
          (cell) => weights.reduce((sum, own, row) => sum + own * f(all[12 * row + cell], cell), 0) / total,
        );
      const mean = averageOf(samples, (own) => own);
      const result = layeredGaussian(
        { ...line, ...map, data: readings, noise },
        { ...prior, method: 'pcn', draws: 30_000 },
      );
      expect(Math.max(...mean.map((own, cell) => Math.abs(own - result.mean[cell])))).toBeLessThan(0.08);
      expect(
        relativeDistance(
          result.std,
          averageOf(samples, (own, cell) => (own - mean[cell]) ** 2).map(Math.sqrt),
        ),
      ).toBeLessThan(0.04);
      expect(
        relativeDistance(result.lengthScale, averageOf(lengthScales, Math.log).map(Math.exp)),
      ).toBeLessThan(0.05);
    },
  );

  it.each([
    ['an operator', { operator }],
    ['a model', { model: (x) => linear(x.map(Math.sinh)), start: 0 }],
  ])('resumes with the same bits, for %s', (_, map) => {
    const problem = { ...line, ...map, data, noise: 0.5 };
    const chain = { method: 'pcn', layers: 2, burnIn: 330, chains: 2, seed: 4, samples: 3 };
    const summary = ({ mean, std, lower, lengthScale, samples, chain: report }) => ({
      mean,
      std,
      lower,
      lengthScale,
      samples,
      report,
    });
    const whole = layeredGaussian(problem, { ...chain, draws: 500 });
    const inBurnIn = layeredGaussian(problem, { ...chain, draws: 500, maxIterations: whole.iterations - 4 });
    expect(inBurnIn.chain.saved.steps).toBe(200);
    const later = layeredGaussian(problem, { ...chain, draws: 77, resume: inBurnIn.chain.saved });
    expect(summary(layeredGaussian(problem, { ...chain, draws: 500, resume: later.chain.saved }))).toEqual(
      summary(whole),
    );
    expect(layeredGaussian(problem, { ...chain, draws: 500, seed: 9 }).mean).not.toEqual(whole.mean);
    expect(() =>
      layeredGaussian({ ...problem, noise: 0.6 }, { ...chain, resume: later.chain.saved }),
    ).toThrow(/another problem/);
  });

  it('refuses to resume on readings that are reversed, negated or shifted, or at other places', () => {
    const problem = { data, noise: 0.5, at: [1, 2] };
    const chain = { method: 'pcn', draws: 10 };
    const resume = layeredGaussian(problem, chain).chain.saved;
    expect(layeredGaussian(problem, { ...chain, resume }).chain.draws).toBe(10);
    const others = [data.toReversed(), data.map((own) => -own), data.map((own) => own + 1)];
    for (const change of [...others.map((own) => ({ data: own })), { at: [1, 3] }])
      expect(() => layeredGaussian({ ...problem, ...change }, { ...chain, resume })).toThrow(
        /another problem/,
      );
  });
});

describe('prior draws', () => {
  it.each([
    [[200], 'fourier'],
    [[400], 'grid'],
    [[48, 64], 'grid'],
  ])('have the stated sizes for the shape %j in the form %s', (shape, form) => {
    const length = shape.at(-1) / 20;
    const rms = (values) => Math.sqrt(dot(values, values) / values.length);
    const flat = sampleLayeredPrior({ shape }, { form, layers: 0, length, std: 3, samples: 100 });
    const layered = sampleLayeredPrior(
      { shape },
      { form, layers: [{ length, std: 0.5 }], length: 7, samples: 100 },
    );
    // Reflecting edges raise the variance near them.
    for (const ratio of [
      rms(flat.samples.data) / 3,
      rms(layered.lengthScales.data.map((own) => Math.log(own / 7))) / 0.5,
    ]) {
      expect(ratio).toBeGreaterThan(0.93);
      expect(ratio).toBeLessThan(1.2);
    }
  });
});
