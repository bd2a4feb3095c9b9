import { evaluate, solveLaplaceCauchy } from 'wellposed';
import { laplaceExamples, laplaceProblem } from '../../support/laplace-examples.js';
import { medians, range, relativeDistance } from '../../support/numbers.js';
import { coverage, pointsOf, slopesAt, valuesAt, wallErrors } from '../../support/walls.js';
import { atLeast, atMost, reported, within } from '../rows.js';

const METHODS = { I: 'alternating', II: 'alternating-value', 'one-shot': 'direct' };

function errorsOf(name, method, noise, seed, options) {
  const example = laplaceExamples[name];
  const chosen =
    method === 'defaults' ? {} : { method: METHODS[method], sources: example.sources, ...options };
  return wallErrors(
    solveLaplaceCauchy(laplaceProblem(example, noise, seed), chosen),
    example.field,
    example.hidden,
  );
}

const pair = (label, errors, bars, published = []) =>
  ['value', 'flux'].map((name, index) =>
    atMost(`${label}, error of the ${name}`, errors[index], bars[index], published[index] ?? null),
  );

/** Each row is run with the paper's sources, and again with nothing but the data. */
const noisyCase = (name, method, noise, bars, published, quick) => ({
  name: `example ${name}, noise (${noise}) %`,
  quick,
  run: () => [
    ...pair(
      method,
      medians((seed) => errorsOf(name, method, noise, seed)),
      bars,
      published,
    ),
    ...pair(
      'defaults',
      medians((seed) => errorsOf(name, 'defaults', noise, seed)),
      bars,
    ),
  ],
});

function firstAccurateStep(relaxation) {
  const { field, hidden, sources } = laplaceExamples[1];
  const isAccurate = (estimate) =>
    relativeDistance(evaluate(estimate, pointsOf(hidden)).value, valuesAt(field, hidden)) < 1e-3;
  const onProgress = ({ estimate }) => isAccurate(estimate()) && 'stop';
  return solveLaplaceCauchy(laplaceProblem(laplaceExamples[1]), {
    method: 'alternating',
    sources,
    floor: 1e-6,
    relaxation,
    onProgress,
  }).iterations;
}

/** The docs say that the bars fall short at the near pole, so its rows have none. */
function coverageOf(name, noise) {
  const example = laplaceExamples[name];
  const walls = range(50).map((seed) => solveLaplaceCauchy(laplaceProblem(example, noise, seed)).wall);
  return [
    ['value', valuesAt],
    ['normalDerivative', slopesAt],
  ].map(([key, truthAt]) => {
    const shares = walls.map((wall) =>
      coverage(wall[key], wall.std[key], truthAt(example.field, example.hidden)),
    );
    const [label, share] = [
      `example ${name}, (${noise}) %, ${key}`,
      shares.reduce((sum, own) => sum + own) / 50,
    ];
    return name === 'near pole' ? reported(label, share) : atLeast(label, share, 0.85);
  });
}

export const experiments = [
  {
    name: 'exact data, relaxation 1.9, floor 1e-6',
    quick: true,
    run: () =>
      [1, 2, 3, 4].flatMap((name) =>
        ['I', 'II'].flatMap((method) =>
          pair(
            `example ${name}, ${method}`,
            errorsOf(name, method, [0, 0], 0, { relaxation: 1.9, floor: 1e-6 }),
            name === 1 ? [1e-6, 1e-6] : [1e-4, 5e-4],
          ),
        ),
      ),
  },
  {
    name: 'example 1, I, first step with an error below 1e-3',
    quick: true,
    run: () =>
      [
        [0.5, 109],
        [1, 53],
        [1.5, 35],
      ].map(([relaxation, steps]) =>
        within(`relaxation ${relaxation}`, firstAccurateStep(relaxation), steps, steps / 4),
      ),
  },
  noisyCase(1, 'I', [1, 0], [0.007, 0.0091], [0.0054, 0.0091], true),
  noisyCase(1, 'I', [5, 0], [0.037, 0.074], [0.037, 0.074]),
  noisyCase(1, 'I', [0, 1], [0.022, 0.036], [0.017, 0.036]),
  noisyCase(1, 'I', [0, 5], [0.07, 0.11], [0.054, 0.11]),
  noisyCase(1, 'I', [5, 5], [0.075, 0.1], [0.051, 0.1]),
  noisyCase(1, 'II', [1, 0], [0.007, 0.0093], [0.0054, 0.0093]),
  noisyCase(2, 'I', [0, 1], [0.015, 0.025]),
  noisyCase(3, 'II', [1, 0], [0.01, 0.01]),
  noisyCase(3, 'II', [5, 0], [0.035, 0.035]),
  noisyCase(4, 'I', [5, 0], [0.11, 0.12]),
  noisyCase('pole', 'I', [1, 1], [0.08, 0.35]),
  {
    name: 'exact data, one fit',
    quick: true,
    run: () =>
      [1, 2, 3, 4].flatMap((name) =>
        ['one-shot', 'defaults'].flatMap((method) =>
          pair(`example ${name}, ${method}`, errorsOf(name, method), [1e-8, 1e-8]),
        ),
      ),
  },
  noisyCase(1, 'one-shot', [1, 1], [0.015, 0.015]),
  noisyCase('pole', 'one-shot', [1, 1], [0.055, 0.27], undefined, true),
  {
    name: 'coverage of 95 % error bars over 50 seeds',
    run: () =>
      [
        [1, [1, 1]],
        [2, [0, 1]],
        [3, [5, 0]],
        [4, [5, 5]],
        ['pole', [1, 1]],
        ['near pole', [1, 1]],
      ].flatMap(([name, noise]) => coverageOf(name, noise)),
  },
];
