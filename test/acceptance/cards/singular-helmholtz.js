import { solveHelmholtzCauchy } from 'wellposed';
import {
  asSeries,
  cornerExamples,
  cornerProblems,
  fieldOf,
  withBackground,
} from '../../support/corner-examples.js';
import { medians, range } from '../../support/numbers.js';
import { coverage, slopesAt, valuesAt, wallErrors } from '../../support/walls.js';
import { atLeast, atMost, reported } from '../rows.js';

const { 1: first, 2: second, 3: third } = cornerExamples;
const FIGURES = [
  'error of the value',
  'error of the flux',
  'error of a₁',
  'error of a₂',
  'error of a₃',
  'error of a₄',
];

const atOrigin = ({ corners }) => corners.find(({ tip }) => Math.hypot(...tip) === 0);

function figuresOf(example, percent, options) {
  const problemOf = cornerProblems(example);
  const figures = (seed) => {
    const result = solveHelmholtzCauchy(problemOf(percent, seed), options);
    const { orders, intensities } = atOrigin(result);
    return [
      ...wallErrors(result, fieldOf(example), example.hidden),
      ...range(4).map((n) => Math.abs(intensities[orders.indexOf(n + 1)] - example.factors[n])),
    ];
  };
  return medians(figures, percent > 0 ? 10 : 1);
}

const rowsOf = (prefix, figures, bars, published = []) =>
  bars.flatMap((bar, index) => {
    if (bar === undefined) return [];
    const [label, paper] = [prefix + FIGURES[index], published[index] ?? null];
    return bar === null ? reported(label, figures[index], paper) : atMost(label, figures[index], bar, paper);
  });

const paper = (example, percent, options) =>
  figuresOf(example, percent, { method: 'side-conditions', sources: example.sources, ...options });

const paperCase = (name, percent, bars, published, quick) => ({
  name: `example ${name}, the paper's own set-up, ${percent} %`,
  quick,
  run: () => rowsOf('', paper(cornerExamples[name], percent), bars, published),
});

const defaultCase = (name, example, percent, bars, quick) => ({
  name: `example ${name}, default method, ${percent} %`,
  quick,
  run: () => [
    ...rowsOf("the paper's sources, ", figuresOf(example, percent, { sources: example.sources }), bars),
    ...rowsOf('no options, ', figuresOf(example, percent, {}), bars),
  ],
});

/** `exception` names a figure of which the docs say that it falls short. */
function coverageOf(name, example, exception) {
  const problemOf = cornerProblems(example);
  const [values, slopes] = [valuesAt, slopesAt].map((truthAt) => truthAt(fieldOf(example), example.hidden));
  const shares = range(50).map((seed) => {
    const result = solveHelmholtzCauchy(problemOf(1, seed));
    const [{ wall }, { orders, intensities, std }] = [result, atOrigin(result)];
    return [
      coverage(wall.value, wall.std.value, values),
      coverage(wall.normalDerivative, wall.std.normalDerivative, slopes),
      coverage(
        intensities,
        std,
        orders.filter((order) => order <= 4).map((order) => example.factors[order - 1]),
      ),
    ];
  });
  return ['value', 'normalDerivative', 'factors up to a₄'].map((key, index) => {
    const [label, share] = [`example ${name}, ${key}`, shares.reduce((sum, own) => sum + own[index], 0) / 50];
    return key === exception ? reported(label, share) : atLeast(label, share, 0.85);
  });
}

export const experiments = [
  paperCase(1, 1, [0.0052, 0.01, 0.0027], [0.0052, 0.01, 0.0027], true),
  paperCase(1, 5, [0.015, 0.091, 0.01], [0.011, 0.091, 0.0036]),
  {
    name: "example 1, the paper's own set-up, 1 %",
    run: () => [
      atLeast('no regularisation, error of the flux', paper(first, 1, { regularization: 0 })[1], 1, 78),
      atLeast('no modes, error of the value', paper(first, 1, { modes: 0 })[0], 0.05),
    ],
  },
  paperCase(2, 1, [0.012, 0.035, 0.008], [0.00054, 0.0048]),
  paperCase(2, 5, [0.07, 0.22, 0.04], [0.0021, 0.015]),
  paperCase(3, 1, [undefined, undefined, 0.0048, 0.08, null, null], [null, null, 0.0048, 0.014, 0.021, 0.21]),
  ...[1, 2, 3].map((name) => defaultCase(name, cornerExamples[name], 0, [1e-8, 1e-8, 1e-8], true)),
  defaultCase(1, first, 5, [0.007, 0.015, 0.005]),
  defaultCase(2, second, 1, [0.02, 0.06, 0.01]),
  defaultCase(3, third, 1, [0.004, 0.003, 0.0015]),
  defaultCase('1, series', asSeries(first), 0, [1e-4, 5e-4, 5e-5], true),
  defaultCase('1, series', asSeries(first), 1, [0.004, 0.01, 0.003]),
  defaultCase('2, series', asSeries(second), 1, [0.075, 0.2, 0.03]),
  defaultCase('3, background', withBackground(third), 1, [0.007, 0.025, 0.007], true),
  {
    name: 'coverage of 95 % error bars over 50 seeds, 1 %',
    run: () => [
      ...coverageOf('1, series', asSeries(first)),
      ...coverageOf('2, series', asSeries(second), 'value'),
      ...coverageOf('3, background', withBackground(third)),
    ],
  },
];
