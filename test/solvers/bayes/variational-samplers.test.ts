import { describe, expect, it } from 'vitest';
import { variationalBayes } from 'wellposed';
import { expectError } from '../../support/expect-error.js';
import { range, relativeDistance } from '../../support/numbers.js';
import { blurred, bumps, times, variationalExample } from '../../support/variational-examples.js';

const small = {
  ...blurred(bumps, { rows: 20, columns: 9, width: 0.07 }).problem,
  penalty: 'first-difference',
};
const WALK = { method: 'metropolis-hastings' };

/** Each mean within four of its own standard errors, and each deviation likewise. */
function expectMoments({ mean, std, chain, converged }, exact) {
  const error = 4 / Math.sqrt(chain.effectiveSize);
  expect([converged, error < 0.1]).toEqual([true, true]);
  exact.mean.forEach((own, index) => {
    expect(Math.abs(mean[index] - own) / exact.std[index]).toBeLessThan(error);
    expect(Math.abs(std[index] / exact.std[index] - 1)).toBeLessThan(error);
  });
}

/** Of a density in one or two unknowns, by the midpoint rule. */
function integrated(logDensity, from, to, dimension = 1) {
  const count = dimension === 1 ? 20_000 : 400;
  const axis = range(count, (to - from) / count, from + (to - from) / count / 2);
  const points = dimension === 1 ? axis.map((x) => [x]) : axis.flatMap((x) => axis.map((y) => [x, y]));
  const weights = points.map((point) => Math.exp(logDensity(point)));
  const total = weights.reduce((sum, weight) => sum + weight);
  const average = (figure) => points.reduce((sum, point, at) => sum + weights[at] * figure(point), 0) / total;
  const mean = range(dimension).map((own) => average((point) => point[own]));
  return { mean, std: mean.map((centre, own) => Math.sqrt(average((point) => (point[own] - centre) ** 2))) };
}

describe.each(['gibbs', 'metropolis-hastings'])('%s', (method) => {
  it("draws Student's law, and the Gamma law of its noise", () => {
    const data = [1, 3, 2, 5, 4, 2, 3, 1, 4, 5];
    const result = variationalBayes(
      { operator: data.map(() => [1]), data },
      { method, regularization: 2, draws: 60_000 },
    );
    const energy = 110 - 900 / 12;
    expectMoments(result, { mean: [30 / 12], std: [Math.sqrt(energy / 8 / 12)] });
    expect(result.noisePrecision.mean / (10 / energy)).toBeCloseTo(1, 1.7);
    expect(result.noisePrecision.std / (Math.sqrt(20) / energy)).toBeCloseTo(1, 1.5);
  });

  it.each([undefined, 0.02])('agrees with the grid when the noise is %s', (noise) => {
    const problem = { ...small, noise, prior: range(9, 0.05) };
    const [exact, drawn] = [{ method: 'grid' }, { method, draws: 30_000, chains: 2 }].map((options) =>
      variationalBayes(problem, options),
    );
    expectMoments(drawn, exact);
    expect(drawn.priorPrecision.mean / exact.priorPrecision.mean).toBeCloseTo(1, 1.3);
    expect(relativeDistance(drawn.upper, exact.upper)).toBeLessThan(0.01);
  });
});

describe('Metropolis–Hastings', () => {
  it('is the same posterior with a fixed step, when the precisions are integrated out', () => {
    const laws = { priorPrecision: { shape: 10, rate: 1 }, noisePrecision: { shape: 10, rate: 1e-3 } };
    const [exact, drawn] = [{ method: 'grid' }, { ...WALK, stepSize: 1, draws: 40_000 }].map((own) =>
      variationalBayes(small, { ...laws, ...own }),
    );
    expectMoments(drawn, exact);
  });

  it.each([undefined, -100])('mixes when few of many modes are seen, with the bound %s', (lower) => {
    const { operator, data } = blurred(bumps, { rows: 20, columns: 40, width: 0.1 }).problem;
    const problem = { data, penalty: 'first-difference' };
    const model = { model: (x) => times(operator, x), jacobian: () => operator, start: range(40, 0), lower };
    const drawn = variationalBayes({ ...problem, ...(lower ? model : { operator }) }, WALK);
    expectMoments(drawn, variationalBayes({ ...problem, operator }, { method: 'grid' }));
  });

  it('mixes under total variation', () => {
    const problem = {
      ...blurred(bumps, { rows: 20, columns: 40, width: 0.1 }).problem,
      penalty: 'first-difference',
      exponent: 1,
    };
    const { chain, converged } = variationalBayes(problem, { ...WALK, draws: 10_000 });
    expect([converged, chain.effectiveSize > 400]).toEqual([true, true]);
  });

  it("draws from Laplace's prior with its weight unknown", () => {
    const [operator, data] = [
      [
        [1, 0.5],
        [0.3, 1],
      ],
      [1.5, -0.4],
    ];
    const result = variationalBayes(
      { operator, data, noise: 0.5, exponent: 1 },
      { ...WALK, priorPrecision: { shape: 2, rate: 1 }, draws: 60_000 },
    );
    const logDensity = (x) =>
      -2 * times(operator, x).reduce((sum, own, row) => sum + (own - data[row]) ** 2, 0) -
      4 * Math.log(1 + Math.abs(x[0]) + Math.abs(x[1]));
    expectMoments(result, integrated(logDensity, -5, 5, 2));
  });

  it("draws from Laplace's prior times a Gaussian", () => {
    const data = [0.2, -1.5, 3];
    const result = variationalBayes(
      { operator: data.map((_, i) => data.map((_, j) => Number(i === j))), data, noise: 1, exponent: 1 },
      { ...WALK, regularization: 1.5, draws: 60_000 },
    );
    const each = data.map((reading) =>
      integrated(([x]) => -((x - reading) ** 2) / 2 - 1.5 * Math.abs(x), -10, 10),
    );
    expectMoments(result, { mean: each.map(({ mean }) => mean[0]), std: each.map(({ std }) => std[0]) });
  });

  it.each([undefined, 0.5])(
    'draws from a curved model, from a corner of its bounds, with the step %s',
    (stepSize) => {
      const model = ([x, y]) => [x + y + 0.3 * x * x, x - 0.5 * y, y];
      const data = [0.6, -1, 1.5];
      const result = variationalBayes(
        { model, data, noise: 0.5, start: [0.5, 0.5], lower: 0, upper: [Infinity, 1] },
        { ...WALK, regularization: 0.1, draws: 30_000, stepSize },
      );
      const logDensity = ([x, y]) =>
        y > 1
          ? -Infinity
          : -2 * model([x, y]).reduce((sum, own, row) => sum + (own - data[row]) ** 2, 0.1 * (x * x + y * y));
      expectMoments(result, integrated(logDensity, 0, 2, 2));
    },
  );

  it('draws a Robin coefficient whose readings are known in closed form', () => {
    // With u(0) = 1 and u′ + γu = 0 at 1, u = 1 − γx/(1 + γ).
    const [places, readings] = [
      [0.4, 0.7, 1],
      [0.8, 0.5, 0.45],
    ];
    const problem = {
      mesh: { nodes: [[0], [0.5], [1]], cells: [0, 1, 1, 2], boundaries: { near: [0], far: [2] } },
      parts: { near: { value: 1 } },
      hidden: 'far',
      unknown: 'coefficient',
      value: { points: places.map((x) => [x]), readings, noise: 0.1 },
    };
    const logDensity = ([g]) =>
      -50 * places.reduce((sum, x, row) => sum + (1 - (g * x) / (1 + g) - readings[row]) ** 2, 0.01 * g * g);
    expectMoments(
      variationalBayes(problem, { ...WALK, regularization: 0.01, draws: 200_000 }),
      integrated(logDensity, 0, 10),
    );
  });
});

describe('a saved chain', () => {
  const model = (x) => times(small.operator, x.map(Math.sinh));
  it.each([
    ['Gibbs', () => small, { method: 'gibbs' }],
    ['total variation', () => ({ ...small, exponent: 1 }), WALK],
    ['a model', () => ({ ...small, operator: undefined, model, start: range(9, 0, 0.1), lower: 0 }), WALK],
    ['a Robin wall', () => variationalExample(4, { knots: 6 }).problemOf(0.01), { ...WALK, order: 1 }],
  ])('goes on with the same bits: %s', (_, problemOf, own) => {
    const [problem, options] = [problemOf(), { ...own, burnIn: 300, chains: 2, seed: 5 }];
    const whole = variationalBayes(problem, { ...options, draws: 700 });
    for (const first of [{ draws: 333 }, { draws: 700, maxIterations: 1 }]) {
      const { saved } = variationalBayes(problem, { ...options, ...first }).chain;
      const { mean, upper, chain, noise } = variationalBayes(problem, {
        ...options,
        draws: 700,
        resume: saved,
      });
      expect([mean, upper, chain, noise]).toEqual([whole.mean, whole.upper, whole.chain, whole.noise]);
    }
  });

  it('is refused for other readings', () => {
    const options = { method: 'gibbs', draws: 50 };
    const resume = variationalBayes(small, options).chain.saved;
    expectError(
      () => variationalBayes({ ...small, data: small.data.with(4, 0) }, { ...options, resume }),
      'INVALID_INPUT',
      /another problem/,
    );
  });
});
