import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { phantomSinogram, prepareVariationalBayes, sheppLogan, variationalBayes } from 'wellposed';
import { expectError } from '../../support/expect-error.js';
import { normalVector, range, relativeDistance } from '../../support/numbers.js';
import { blurred, bumps, differenceRows, steps, times } from '../../support/variational-examples.js';
import { codesOf } from '../../support/warnings.js';

const small = {
  ...blurred(bumps, { rows: 20, columns: 9, width: 0.07 }).problem,
  penalty: 'first-difference',
};
const smooth = blurred(bumps);

/** The Gaussian at given precisions, by ml-matrix. */
function conditional({ operator, data }, penalty, prior, noise) {
  const [h, l] = [new Matrix(operator), new Matrix(penalty)];
  const [hh, w] = [h.transpose().mmul(h), l.transpose().mmul(l)];
  const covariance = inverse(Matrix.add(Matrix.mul(hh, noise), Matrix.mul(w, prior)));
  const x = covariance.mmul(h.transpose().mmul(Matrix.columnVector(data))).mul(noise);
  const [misfit, size] = [h.mmul(x).sub(Matrix.columnVector(data)).norm() ** 2, l.mmul(x).norm() ** 2];
  return {
    mean: x.to1DArray(),
    covariance,
    misfit,
    size,
    loose: covariance.mmul(hh).trace(),
    rough: covariance.mmul(w).trace(),
  };
}

describe('the mean field', () => {
  it.each([
    ['tall', 20, [9], 'first-difference', 8],
    ['wide', 8, [14], 'second-difference', 12],
    ['wide, without a penalty', 12, [14], 'identity', 14],
    ['an image', 16, [4, 5], 'second-difference', 16],
    ['a thin volume', 30, [2, 3, 4], 'first-difference', 23],
  ])('solves its equations: %s', (_, rows, shape, penalty, rank) => {
    const columns = shape.reduce((all, extent) => all * extent);
    const { problem } = blurred(bumps, { rows, columns, width: 0.09, noise: 0.05 });
    const options = {
      covariance: true,
      tolerance: 1e-12,
      priorPrecision: { shape: 2, rate: 0.1 },
      noisePrecision: { shape: 1, rate: 1e-3 },
    };
    const result = variationalBayes({ ...problem, penalty, shape, functionals: range(columns) }, options);
    const { priorPrecision: prior, noisePrecision: noise } = result;
    const own = conditional(problem, differenceRows(penalty, shape), prior.mean, noise.mean);
    expect(relativeDistance(result.mean, own.mean)).toBeLessThan(1e-9);
    expect(relativeDistance(result.covariance.data, own.covariance.to1DArray())).toBeLessThan(1e-9);
    expect([prior.shape, noise.shape]).toEqual([2 + rank / 2, 1 + rows / 2]);
    expect(prior.rate / (0.1 + (own.size + own.rough) / 2)).toBeCloseTo(1, 8);
    expect(noise.rate / (1e-3 + (own.misfit + own.loose) / 2)).toBeCloseTo(1, 8);
    const weights = Matrix.rowVector(range(columns));
    expect(result.functionals.std[0] ** 2 / weights.mmul(own.covariance).dot(weights)).toBeCloseTo(1, 8);
  });

  it.each([
    ['point-estimate', 0],
    ['augmented-tikhonov', 1],
  ])('drops the traces for %s', (method, lowered) => {
    const { priorPrecision, noisePrecision } = variationalBayes(small, { method, tolerance: 1e-12 });
    const own = conditional(
      small,
      differenceRows('first-difference', [9]),
      priorPrecision.mean,
      noisePrecision.mean,
    );
    expect((priorPrecision.mean * own.size) / 2).toBeCloseTo(4 - lowered, 8);
    expect((noisePrecision.mean * own.misfit) / 2).toBeCloseTo(10 - lowered, 8);
  });

  it('has bands that hold draws from its prior as often as they claim', () => {
    const { operator } = smooth.problem;
    const { solve } = prepareVariationalBayes(
      { operator, penalty: 'first-difference' },
      { credibility: 0.9 },
    );
    const hits = range(150).flatMap((seed) => {
      let level = 0;
      const [truth, noise] = [
        normalVector(40, 2 * seed).map((step) => (level += step)),
        normalVector(60, 2 * seed + 1),
      ];
      const { lower, upper } = solve({
        data: times(operator, truth).map((exact, row) => exact + 0.1 * noise[row]),
      });
      return [...truth].map((value, index) => value > lower[index] && value < upper[index]);
    });
    expect(Math.abs(hits.filter(Boolean).length / hits.length - 0.9)).toBeLessThan(0.03);
  });

  it('gives the density of the readings as evidence, and the same ranking of penalties in any units', () => {
    const noise = range(20, 0.002, 0.02);
    const result = variationalBayes({ ...small, penalty: 'identity', noise });
    const [h, d] = [new Matrix(small.operator), Matrix.columnVector(small.data)];
    const spread = h
      .mmul(h.transpose())
      .div(result.priorPrecision.mean)
      .add(Matrix.diag(noise.map((own) => own * own)));
    expect(result.logEvidence).toBeCloseTo(
      -(20 * Math.log(2 * Math.PI) + Math.log(determinant(spread)) + inverse(spread).mmul(d).dot(d)) / 2,
      7,
    );

    const gap = (unit) => {
      const data = smooth.problem.data.map((reading) => unit * reading);
      const [plain, curved] = ['identity', 'second-difference'].map(
        (penalty) => variationalBayes({ ...smooth.problem, data, penalty }).logEvidence,
      );
      return curved - plain;
    };
    expect(gap(1)).toBeGreaterThan(5);
    expect(gap(1e9)).toBeCloseTo(gap(1), 6);
  });

  it('gives one answer for every form of the operator and the penalty, and about any prior mean', () => {
    const { operator, data } = small;
    const expected = variationalBayes(small);
    const rows = new Matrix(differenceRows('first-difference', [9]));
    const sparse = {
      rows: 20,
      columns: 9,
      rowStarts: range(21, 9),
      columnIndices: range(180).map((at) => at % 9),
      values: operator.flat(),
    };
    const callbacks = {
      rows: 20,
      columns: 9,
      apply: (x) => times(operator, x),
      adjoint: (y) => times(new Matrix(operator).transpose().to2DArray(), y),
    };
    const results = [
      variationalBayes({ ...small, operator: sparse }),
      variationalBayes({ ...small, operator: callbacks }),
      variationalBayes({ ...small, penalty: rows }),
      variationalBayes({ operator, data, gram: rows.transpose().mmul(rows) }),
      variationalBayes({
        model: callbacks.apply,
        jacobian: () => sparse,
        start: range(9),
        data,
        penalty: small.penalty,
      }),
    ];
    for (const result of results)
      for (const field of ['mean', 'std'])
        expect(relativeDistance(result[field], expected[field])).toBeLessThan(1e-7);
    const prior = range(9).map(Math.sin);
    const shifted = variationalBayes({
      ...small,
      prior,
      data: times(operator, prior).map((own, row) => own + data[row]),
    });
    expect(
      relativeDistance(
        shifted.mean.map((own, index) => own - prior[index]),
        expected.mean,
      ),
    ).toBeLessThan(1e-9);
    expect(prepareVariationalBayes({ ...small, data: undefined }).solve({ data })).toEqual(expected);
  });

  it('leaves out missing readings, weights of 0 and rows of zeros alike', () => {
    const { operator, data } = small;
    const expected = variationalBayes({ ...small, operator: operator.slice(1), data: data.slice(1) });
    const results = [
      variationalBayes({ ...small, data: data.with(0, NaN) }),
      prepareVariationalBayes({ ...small, data: undefined }).solve({ data: data.with(0, NaN) }),
      variationalBayes({ ...small, data: data.with(0, 99), weights: data.map((_, row) => Math.sign(row)) }),
      variationalBayes({ ...small, data: data.with(0, 99), operator: operator.with(0, range(9, 0)) }),
    ];
    expect(results.map(codesOf)).toEqual([['MISSING_READINGS'], ['MISSING_READINGS'], [], ['ZERO_ROWS']]);
    for (const { std, logEvidence } of results) {
      expect(relativeDistance(std, expected.std)).toBeLessThan(1e-9);
      expect(logEvidence).toBeCloseTo(expected.logEvidence, 8);
    }
  });

  it('says when the readings cannot tell the signal or the noise', () => {
    const flat = variationalBayes({ ...small, data: times(small.operator, range(9, 0, 2)) });
    expect(relativeDistance(flat.mean, range(9, 0, 2))).toBeLessThan(1e-12);
    const silent = variationalBayes({ ...small, data: range(20, 0), noise: 0.1 });
    expect([silent.collapsed, Math.hypot(...silent.mean), codesOf(silent)]).toEqual([
      true,
      0,
      ['NOISE_MISMATCH', 'COLLAPSE'],
    ]);
    expect(codesOf(variationalBayes({ operator: Matrix.eye(20), data: small.data }))).toContain(
      'NOISE_UNDETERMINED',
    );
    const understated = variationalBayes({ ...smooth.problem, noise: 1e-4 });
    expect(codesOf(understated)).toEqual(['NOISE_MISMATCH']);
    expect(understated.noise / variationalBayes(smooth.problem).noise).toBeCloseTo(1, 10);
  });

  it('stops on request with a whole posterior', () => {
    let seen;
    const onProgress = ({ iteration, estimate }) => ((seen = estimate()), iteration === 2 && 'stop');
    const result = variationalBayes(small, { preset: 'paper', onProgress });
    expect([result.stopReason, result.iterations, result.mean]).toEqual(['stopped', 2, seen]);
  });
});

describe('the grid', () => {
  it('agrees with a plain sum over both precisions', () => {
    const functionals = range(9, 0, 1);
    const result = variationalBayes(
      { ...small, functionals },
      { method: 'grid', covariance: true, samples: 20_000 },
    );
    const penalty = differenceRows('first-difference', [9]);
    const nodes = range(31, 0.4, -8).flatMap((across) =>
      range(21, 0.25, -3.25).map((up) => {
        const [prior, noise] = [
          result.priorPrecision.mean * Math.exp(across),
          result.noisePrecision.mean * Math.exp(up),
        ];
        const own = conditional(small, penalty, prior, noise);
        return {
          ...own,
          prior,
          weight:
            prior ** 4 *
            noise ** 10 *
            Math.sqrt(determinant(own.covariance)) *
            Math.exp(-(prior * own.size + noise * own.misfit) / 2),
        };
      }),
    );
    const total = nodes.reduce((sum, { weight }) => sum + weight, 0);
    const average = (figure) => nodes.reduce((sum, node) => sum + node.weight * figure(node), 0) / total;
    const mean = range(9).map((i) => average((node) => node.mean[i]));
    const covariance = range(9).flatMap((i) =>
      range(9).map((j) =>
        average((node) => node.covariance.get(i, j) + (node.mean[i] - mean[i]) * (node.mean[j] - mean[j])),
      ),
    );
    expect(relativeDistance(result.mean, mean)).toBeLessThan(1e-6);
    expect(relativeDistance(result.covariance.data, covariance)).toBeLessThan(1e-4);
    expect(result.std[3] ** 2 / covariance[30]).toBeCloseTo(1, 4);
    expect(result.functionals.std[0] ** 2 / covariance.reduce((sum, own) => sum + own)).toBeCloseTo(1, 4);
    expect(result.priorPrecision.mean / average(({ prior }) => prior)).toBeCloseTo(1, 4);
    const above = result.samples.data.filter((value, at) => value > result.upper[at % 9]).length;
    expect(Math.abs(above / result.samples.data.length - 0.025)).toBeLessThan(0.002);
  });

  it("has Student's bands when only the noise is unknown", () => {
    const { mean, std, upper } = variationalBayes(
      { operator: range(5).map(() => [1]), data: [1, 3, 2, 5, 4] },
      { method: 'grid', regularization: 0.5 },
    );
    const scale = Math.sqrt((55 - 225 / 5.5) / 5 / 5.5);
    expect(std[0] / scale).toBeCloseTo(Math.sqrt(5 / 3), 10);
    expect((upper[0] - mean[0]) / scale).toBeCloseTo(2.570582, 4);
  });
});

describe('the prior with an exponent', () => {
  const edged = blurred(steps);
  const problem = { ...edged.problem, penalty: 'first-difference' };

  it('solves its equations', () => {
    const { mean, covariance, priorPrecision, noisePrecision } = variationalBayes(
      { ...small, exponent: 1.2 },
      { covariance: true, tolerance: 1e-11 },
    );
    const rows = differenceRows('first-difference', [9]);
    const spread = Matrix.from1DArray(9, 9, covariance.data);
    const moments = times(rows, mean).map(
      (rough, row) => rough * rough + Matrix.rowVector(rows[row]).mmul(spread).dot(rows[row]),
    );
    const weighted = rows.map((row, at) => row.map((entry) => entry * Math.sqrt(1.2 * moments[at] ** -0.4)));
    const own = conditional(small, weighted, priorPrecision.mean, noisePrecision.mean);
    expect(relativeDistance(covariance.data, own.covariance.to1DArray())).toBeLessThan(1e-7);
    expect(priorPrecision.mean * moments.reduce((sum, moment) => sum + moment ** 0.6, 0)).toBeCloseTo(
      8 / 1.2,
      6,
    );
    expect(noisePrecision.mean * (own.misfit + own.loose)).toBeCloseTo(20, 6);
  });

  it('keeps edges, the better the lower it is, in any units', () => {
    const [gaussian, total, sparse] = [undefined, 1, 0.5].map((exponent) =>
      variationalBayes({ ...problem, exponent }),
    );
    expect(relativeDistance(total.mean, edged.truth)).toBeLessThan(
      0.7 * relativeDistance(gaussian.mean, edged.truth),
    );
    expect(relativeDistance(sparse.mean, edged.truth)).toBeLessThan(0.04);
    expect(total.iterations).toBeLessThan(30);
    const scaled = variationalBayes({
      ...problem,
      exponent: 1,
      data: problem.data.map((reading) => 1e-9 * reading),
    });
    expect(
      relativeDistance(
        scaled.std.map((own) => 1e9 * own),
        total.std,
      ),
    ).toBeLessThan(1e-4);
  });

  it('finds a sparse signal from few readings', () => {
    const [operator, noise] = [range(40).map((row) => [...normalVector(100, row + 1)]), normalVector(40)];
    const truth = range(100).map((index) => (index % 23 === 3 ? 1 : 0));
    const data = times(operator, truth).map((exact, row) => exact + 0.02 * noise[row]);
    expect(
      relativeDistance(variationalBayes({ operator, data, noise: 0.02, exponent: 0.5 }).mean, truth),
    ).toBeLessThan(0.03);
  });
});

describe('the matrix-free method', () => {
  const geometry = { kind: 'parallel', degrees: range(30, 6), cells: 16, cellWidth: 0.125 };
  const noise = normalVector(480);
  const problem = {
    operator: { geometry, grid: { rows: 16, columns: 16, pixelSize: 0.125 } },
    data: phantomSinogram(sheppLogan(), geometry).data.map((exact, ray) => exact + 0.03 * noise[ray]),
    penalty: 'first-difference',
    functionals: range(256).map((pixel) => Number(pixel < 128)),
  };

  it.each([undefined, 1])(
    'takes over past maxMemory, and comes near the dense result at the exponent %s',
    (exponent) => {
      const [dense, lean] = [undefined, 5e6].map((maxMemory) =>
        variationalBayes({ ...problem, exponent }, { maxMemory, samples: 2 }),
      );
      expect([codesOf(dense), codesOf(lean)]).toEqual([[], ['MEMORY_LIMIT', 'APPROXIMATE_STD']]);
      expect(relativeDistance(lean.mean, dense.mean)).toBeLessThan(0.03);
      expect(relativeDistance(lean.std, dense.std)).toBeLessThan(0.11);
      expect(lean.functionals.std[0] / dense.functionals.std[0]).toBeCloseTo(1, 1);
      expect(
        (relativeDistance(lean.samples.data.subarray(0, 256), lean.mean) * Math.hypot(...lean.mean)) /
          Math.hypot(...dense.std),
      ).toBeCloseTo(1, 0.3);
    },
  );
});

describe('a nonlinear model', () => {
  const model = (x) =>
    times(
      smooth.problem.operator,
      x.map((own) => Math.exp(2 * own)),
    );
  const noise = normalVector(60, 7);
  const problem = {
    model,
    data: model(smooth.truth).map((exact, row) => exact + 0.03 * noise[row]),
    start: range(40, 0),
    penalty: 'second-difference',
  };

  it('is fitted from a poor start, with the noise', () => {
    const result = variationalBayes(problem);
    expect(result.converged).toBe(true);
    expect(relativeDistance(result.mean, smooth.truth)).toBeLessThan(0.08);
    expect(result.noise / 0.03).toBeCloseTo(1, 0.4);
  });

  it('keeps to its bounds, and says when they bind', () => {
    const result = variationalBayes({ ...problem, lower: 0, upper: 0.85 });
    expect([result.converged, codesOf(result)]).toEqual([true, ['AT_BOUND']]);
    expect(Math.max(...result.mean, ...result.upper)).toBeLessThanOrEqual(0.85);
    expect(Math.min(...result.mean, ...result.lower)).toBeGreaterThanOrEqual(0);
  });
});

describe('bad input', () => {
  const blind = small.operator.map((_, row) =>
    range(9).map((column) => Number(column === row % 8) - Number(column === 8)),
  );
  it.each([
    [{ data: range(20, 0) }, {}, 'INVALID_INPUT', /all zero.*give noise/],
    [{ data: [1, 2] }, {}, 'INVALID_INPUT', /data has 2 readings, but operator has 20/],
    [{ data: small.data.with(3, Infinity) }, {}, 'INVALID_INPUT', /data\[3\]/],
    [{ data: small.data.map((own) => 1e200 * own) }, {}, 'INVALID_INPUT', /data.*units/],
    [{ data: small.data.map((own, row) => (row < 3 ? own : NaN)) }, {}, 'INVALID_INPUT', /3 usable readings/],
    [{ operator: small.operator.map(() => range(9, 0)) }, {}, 'INVALID_INPUT', /operator is all zero/],
    [{ operator: blind }, {}, 'SINGULAR', /operator and the penalty/],
    [{ operator: { rows: 1e9, columns: 1e9, apply() {}, adjoint() {} } }, {}, 'TOO_LARGE', /maxMemory/],
    [
      {
        operator: {
          rows: 20,
          columns: 9,
          apply: (x) => times(small.operator, x),
          adjoint: (y) => y.slice(0, 9),
        },
      },
      { method: 'matrix-free' },
      'INVALID_INPUT',
      /adjoint is not/,
    ],
    [{ penalty: [range(9, 0)] }, {}, 'INVALID_INPUT', /penalty is all zero/],
    [{ penalty: undefined, gram: Matrix.eye(9).set(0, 0, -1) }, {}, 'NOT_POSITIVE_DEFINITE', /gram/],
    [{ penalty: undefined, gram: Matrix.eye(9).set(0, 1, 1) }, {}, 'INVALID_INPUT', /gram is not symmetric/],
    [{ gram: Matrix.eye(9) }, {}, 'INVALID_INPUT', /both gram and penalty/],
    [{ exponent: 3 }, {}, 'INVALID_INPUT', /exponent/],
    [{ exponent: 1 }, { method: 'gibbs' }, 'INVALID_INPUT', /without an exponent/],
    [{ weights: range(20, -1) }, {}, 'INVALID_INPUT', /weights\[1\]/],
    [{ prior: NaN }, {}, 'INVALID_INPUT', /prior/],
    [{ lower: 0 }, {}, 'INVALID_INPUT', /unknown field 'lower'/],
    [{}, { draws: 100 }, 'INVALID_INPUT', /draws is for the method 'gibbs'/],
    [{}, { regularization: 1, priorPrecision: { shape: 1 } }, 'INVALID_INPUT', /priorPrecision has no use/],
    [{}, { method: 'grid', maxMemory: 1e4 }, 'TOO_LARGE', /maxMemory/],
    [{}, { samples: 1e12 }, 'TOO_LARGE', /samples/],
  ])('is refused by name: %#', (change, options, code, message) => {
    expectError(() => variationalBayes({ ...small, ...change }, options), code, message);
  });
});
