import { findBiharmonicBoundary } from 'wellposed';
import { medians, norm, range } from '../../support/numbers.js';
import { paperSources, plateExamples, plateProblem, wavy } from '../../support/plate-examples.js';
import { coverage } from '../../support/walls.js';
import { atLeast, atMost, within } from '../rows.js';

const sources = paperSources;
const joint = (regularization) => ({ method: 'joint', sources, reference: 0, regularization });

/** Without options the outline is left out too. */
function solved(example, percents, seed, options, isNoiseKnown = true) {
  const { problem, truth } = plateProblem(example, percents, seed);
  for (const channel of isNoiseKnown ? [] : Object.values(problem)) delete channel.noise;
  const result = findBiharmonicBoundary(options ? problem : { ...problem, outline: undefined }, options);
  return {
    result,
    truth,
    error: norm(truth.map((y, line) => result.positions[line] - y)) / Math.sqrt(truth.length),
  };
}

const errorOf = (name, percents, options, isNoiseKnown) =>
  medians(
    (seed) => [solved(plateExamples[name], percents, seed, options, isNoiseKnown).error],
    percents.length > 0 ? 10 : 1,
  )[0];

const twoStage = (label, name, percents, bar, isNoiseKnown) => [
  atMost(`${label}, the paper's sources`, errorOf(name, percents, { sources }, isNoiseKnown), bar),
  atMost(`${label}, no options`, errorOf(name, percents, undefined, isNoiseKnown), bar),
];

function coverageOf(label, example, percents) {
  const shares = range(50).map((seed) => {
    const { result, truth } = solved(example, percents, seed);
    return coverage(result.positions, result.std, truth);
  });
  return atLeast(label, shares.reduce((sum, share) => sum + share) / 50, 0.85);
}

export const experiments = [
  {
    name: "exact data, the paper's functional, λ = 1e-6",
    quick: true,
    run: () =>
      [
        [1, 1.072e-4, 1.5e-3, 'about 1e-4'],
        [2, 8.92e-5, 2e-3],
      ].flatMap(([name, objective, bar, published]) => {
        const { result, error } = solved(plateExamples[name], [], 0, joint(1e-6));
        return [
          within(
            `example ${name}, F`,
            result.objective,
            objective,
            Number((objective / 50).toPrecision(3)),
            published,
          ),
          atMost(`example ${name}, error`, error, bar),
        ];
      }),
  },
  {
    name: 'exact data, two stages',
    quick: true,
    run: () => [1, 2].flatMap((name) => twoStage(`example ${name}`, name, [], 2e-5)),
  },
  {
    name: "the paper's functional, with its λ",
    run: () =>
      [
        [1, 1, 1e-6, 0.12],
        [1, 3, 1e-3, 0.08],
        [1, 5, 1e-3, 0.12],
        [2, 3, 1e-4, 0.18],
        [2, 5, 3e-4, 0.22],
      ].map(([name, percent, weight, bar]) =>
        atMost(`example ${name}, ${percent} %, λ = ${weight}`, errorOf(name, [percent], joint(weight)), bar),
      ),
  },
  {
    name: "the paper's functional, by discrepancy",
    run: () =>
      [
        [1, 0.07],
        [3, 0.14],
        [5, 0.17],
      ].map(([percent, bar]) =>
        atMost(`example 1, ${percent} %`, errorOf(1, [percent], joint('discrepancy')), bar),
      ),
  },
  {
    name: 'two stages',
    run: () =>
      [
        [1, 1, 0.04],
        [1, 3, 0.08],
        [1, 5, 0.1],
        [2, 1, 0.09],
        [2, 3, 0.14],
        [2, 5, 0.19],
      ].flatMap(([name, percent, bar]) => twoStage(`example ${name}, ${percent} %`, name, [percent], bar)),
  },
  {
    name: 'two stages, 1 % on all four',
    quick: true,
    run: () =>
      [
        [1, 0.08],
        [2, 0.15],
      ].flatMap(([name, bar]) => twoStage(`example ${name}`, name, [1, 1, 1, 1], bar)),
  },
  { name: 'two stages, noise not given', run: () => twoStage('example 1, 1 %', 1, [1], 0.06, false) },
  {
    name: 'a normal derivative on the wall',
    quick: true,
    run: () => [...twoStage('exact', 'slope', [], 1e-3), ...twoStage('1 %', 'slope', [1], 0.03)],
  },
  {
    name: 'coverage of 95 % error bars over 50 seeds',
    run: () => [
      coverageOf('example 1, 1 %', plateExamples[1], [1]),
      coverageOf('example 2, 1 % on all four', plateExamples[2], [1, 1, 1, 1]),
      coverageOf(
        'example 1 with y·eˣ·cos y + y, 1 % on all four',
        { ...plateExamples[1], field: wavy },
        [1, 1, 1, 1],
      ),
      coverageOf('a normal derivative, 1 %', plateExamples.slope, [1]),
    ],
  },
];
