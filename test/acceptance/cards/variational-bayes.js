import { prepareVariationalBayes, variationalBayes } from 'wellposed';
import { median, range, relativeDistance } from '../../support/numbers.js';
import { variationalExample } from '../../support/variational-examples.js';
import { atLeast, atMost, reported, within } from '../rows.js';

const SHARES = [0.01, 0.03, 0.05];
const [FIRST, SECOND] = [{ preset: 'paper' }, { preset: 'paper', method: 'point-estimate' }];

/** For each noise level, the published figures and the bars. `spread` is the share by which λ may differ from the published one. */
const TABLES = {
  1: {
    errors: [
      ['I', FIRST, [0.023, 0.031, 0.033], [0.05, 0.05, 0.05]],
      ['II', SECOND, [0.019, 0.023, 0.021], [0.035, 0.035, 0.035]],
      ['scale-free', {}, [], [0.06, 0.06, 0.06]],
    ],
    weights: [
      ['I', FIRST, [0.083, 0.075, 0.071], 0.1],
      ['II', SECOND, [0.173, 0.174, 0.176], 0.07],
    ],
  },
  2: {
    errors: [
      ['I', FIRST, [0.094, 0.123, 0.113], [0.16, 0.22, 0.25]],
      ['II', SECOND, [0.086, 0.116, 0.226], [0.14, 0.2, 0.32]],
      ['scale-free', {}, [], [0.18, 0.24, 0.27]],
    ],
    weights: [['I', FIRST, [0.716, 0.572, 0.546], 0.3]],
  },
};

/** `over` gives the median of a figure over ten seeds. */
function study(name, variant) {
  const example = variationalExample(name, variant);
  const { solve } = prepareVariationalBayes(example.setUp, { order: 1 });
  const run = (share, seed, options) => solve({ value: example.readingsOf(share, seed) }, options);
  const over = (share, options, figure) =>
    median(range(10).map((seed) => figure(run(share, seed, options), seed)));
  return { ...example, solve, run, over };
}

const weightOf = ({ priorPrecision }) => priorPrecision.mean;
const nearPublished = (label, measured, published, share) =>
  within(label, measured, published, Number((share * published).toPrecision(6)), published);

/** The ratio of successive changes of η, as it settles. */
function contractionOf({ history }) {
  const [first, second, third] = history.slice(-3).map(({ regularization }) => regularization);
  return (third - second) / (second - first);
}

export const experiments = [
  ...[1, 2].map((name) => ({
    name: `example ${name}`,
    quick: name === 1,
    run() {
      const { over, run, errorOf, noiseOf } = study(name);
      return SHARES.flatMap((share, level) => {
        const at = `${100 * share} %`;
        const apart = ({ mean }, seed) =>
          relativeDistance(mean, run(share, seed, { ...FIRST, method: 'grid' }).mean);
        const rate = [0.5, 0.55, 0.58][level];
        return [
          ...TABLES[name].errors.map(([label, options, published, bars]) =>
            atMost(`${at}, error of ${label}`, over(share, options, errorOf), bars[level], published[level]),
          ),
          ...TABLES[name].weights.map(([label, options, published, spread]) =>
            nearPublished(`${at}, λ of ${label}`, over(share, options, weightOf), published[level], spread),
          ),
          within(
            `${at}, noise of I over the true one`,
            over(share, FIRST, ({ noise }) => noise) / noiseOf(share),
            1,
            0.15,
          ),
          atMost(`${at}, mean of I against the exact posterior`, over(share, FIRST, apart), 0.03),
          ...(name === 1
            ? [within(`${at}, contraction rate of I`, over(share, FIRST, contractionOf), rate, 0.05, rate)]
            : []),
        ];
      });
    },
  })),
  {
    name: 'example 1, 3 %',
    quick: true,
    run() {
      const { over, run, problemOf, errorOf } = study(1);
      const stiff = { priorPrecision: { rate: 1e3 } };
      const problem = { ...problemOf(0.03), penalty: 'identity' };
      const flat = { order: 1, tolerance: 1e-10 };
      const [gaussian, power] = [problem, { ...problem, exponent: 2 }].map((own) =>
        variationalBayes(own, flat),
      );
      const plain = variationalBayes(problemOf(0.03), { order: 1 });
      const scaledBy = (factor) => {
        const { value, elsewhere, ...rest } = problemOf(0.03);
        const flux = (point, normal) => factor * elsewhere.flux(point, normal);
        const own = variationalBayes(
          {
            ...rest,
            elsewhere: { flux },
            value: { ...value, readings: value.readings.map((reading) => factor * reading) },
          },
          { order: 1 },
        );
        return Math.max(
          ...['mean', 'std'].map((field) =>
            relativeDistance(
              own[field].map((entry) => entry / factor),
              plain[field],
            ),
          ),
        );
      };
      const [exact, drawn] = [{ method: 'grid' }, { method: 'gibbs', draws: 200_000 }].map((options) =>
        run(0.03, 0, { ...FIRST, ...options }),
      );
      const fallen = run(0.03, 0, { ...FIRST, startRegularization: 1e3 });
      return [
        nearPublished('β₀ = 1000, λ of I', over(0.03, { ...FIRST, ...stiff }, weightOf), 5.27e-3, 0.1),
        nearPublished('β₀ = 1000, λ of II', over(0.03, { ...SECOND, ...stiff }, weightOf), 1.07e-2, 0.1),
        atMost('III with r = 2 against I, mean', relativeDistance(power.mean, gaussian.mean), 1e-7),
        within('III with r = 2 against I, λ', weightOf(power) / weightOf(gaussian), 0.5, 1e-6),
        atMost('scale-free, data × 1e-6 to 1e6', Math.max(...[1e-6, 1e-3, 1e3, 1e6].map(scaledBy)), 1e-8),
        atMost('200,000 Gibbs draws against the grid, mean', relativeDistance(drawn.mean, exact.mean), 0.003),
        atMost('200,000 Gibbs draws against the grid, std', relativeDistance(drawn.std, exact.std), 0.013),
        reported(
          'std of I over the exact one',
          median(run(0.03, 0, FIRST).std.map((own, index) => own / exact.std[index])),
        ),
        reported('from η = 1000, error', errorOf(fallen)),
        atLeast('from η = 1000, flagged as collapsed', Number(fallen.collapsed), 1),
      ];
    },
  },
  {
    name: 'example 2, 41 knots, 10 %, 100 draws',
    run() {
      const { run, errorOf } = study(2, { knots: 41 });
      return [
        ['I', FIRST],
        ['II', SECOND],
        ['scale-free', {}],
      ].flatMap(([label, options]) => {
        const failed = range(100)
          .map((seed) => run(0.1, seed, options))
          .filter((result) => errorOf(result) > 0.5);
        return [
          reported(`${label}, errors over 0.5`, failed.length),
          reported(
            `${label}, of those, flagged as collapsed`,
            failed.filter(({ collapsed }) => collapsed).length,
          ),
        ];
      });
    },
  },
  {
    name: 'example 3',
    run() {
      const { over, run, errorOf, paper } = study(3);
      const fallen = run(0.03, 0, { ...paper, startRegularization: undefined });
      return [
        ...SHARES.flatMap((share, level) => [
          atMost(
            `${100 * share} %, error`,
            over(share, paper, errorOf),
            [0.027, 0.05, 0.075][level],
            [0.016, 0.036, 0.06][level],
          ),
          nearPublished(
            `${100 * share} %, λ`,
            over(share, paper, weightOf),
            [0.215, 0.216, 0.219][level],
            0.02,
          ),
        ]),
        reported("3 %, from the paper's start, error", errorOf(fallen)),
        atLeast("3 %, from the paper's start, flagged as collapsed", Number(fallen.collapsed), 1),
      ];
    },
  },
  {
    name: 'example 4, 3 %',
    run() {
      const { over, errorOf, noiseOf, paper } = study(4);
      const sampler = { ...paper, method: 'metropolis-hastings', stepSize: 1, draws: 5000 };
      const curved = study(4, { profile: ([x]) => 1 + Math.sin(Math.PI * x) });
      return [
        nearPublished('true noise', noiseOf(0.03), 0.268, 0.01),
        atMost('error', over(0.03, paper, errorOf), 0.05, 0.02),
        atMost(
          'outer steps',
          over(0.03, paper, ({ iterations }) => iterations),
          10,
          10,
        ),
        atLeast(
          "the independence sampler's acceptance",
          over(0.03, sampler, ({ chain }) => chain.acceptance),
          0.7,
          0.8,
        ),
        reported(
          "1 + sin πx at 0.3 %, error with the paper's prior",
          curved.over(0.003, paper, curved.errorOf),
        ),
        reported('1 + sin πx at 0.3 %, error of scale-free', curved.over(0.003, {}, curved.errorOf)),
      ];
    },
  },
];
