// The examples of Jin and Zou on the unit square, whose top is hidden, and some problems that are not theirs.
import { rectangleMesh, simulateHiddenWall } from 'wellposed';
import { largest, normalVector, range, relativeDistance } from './numbers.js';

const { sin, cos, exp, abs, PI } = Math;
const square = (divisions) => rectangleMesh({ divisions });
const SIDES = [0, 1].flatMap((x) => range(40, 1 / 40).map((y) => [x, y]));
const THREE_SIDES = [...SIDES, [0, 1], [1, 1], ...range(39, 1 / 40, 1 / 40).map((x) => [x, 0])];
const smooth = ([x, y]) => sin(PI * x) * exp(PI * y) + x + y;

/** 21·L₁ᵀL₁ + I, for the paper's 21 knots. */
const sobolev = (knots) =>
  range(knots).map((i) =>
    range(knots).map((j) =>
      i === j ? 1 + knots * (i % (knots - 1) ? 2 : 1) : abs(i - j) === 1 ? -knots : 0,
    ),
  );

const FIRST = {
  body: {
    unknown: 'value',
    elsewhere: {
      flux: ([x, y], [nx, ny]) =>
        nx * (PI * cos(PI * x) * exp(PI * y) + 1) + ny * (PI * sin(PI * x) * exp(PI * y) + 1),
    },
  },
  truth: smooth,
  exact: SIDES.map(smooth),
};
const EXAMPLES = {
  1: () => ({ ...FIRST, prior: { penalty: 'first-difference' } }),
  2: (knots) => ({
    body: { unknown: 'value', elsewhere: { flux: 1 } },
    truth: ([x]) => 1 - abs(2 * x - 1),
    prior: { gram: sobolev(knots) },
  }),
  3: () => ({
    ...FIRST,
    prior: { penalty: 'identity', exponent: 1.9 },
    options: { priorPrecision: { shape: 1000 }, startRegularization: 1e-5 },
  }),
  4: () => ({
    body: { unknown: 'coefficient', source: -4, elsewhere: { flux: -1 } },
    truth: ([x]) => 1 + x,
    points: THREE_SIDES,
    prior: { penalty: 'second-difference', start: 2 },
    options: { priorPrecision: { shape: 100 } },
  }),
};

/** Its readings are analytic, or from a mesh twice as fine as the inversion's. */
export function variationalExample(name, { knots = 21, profile } = {}) {
  const { body, points = SIDES, prior, options, ...example } = EXAMPLES[name](knots);
  const truth = profile ?? example.truth;
  const exact =
    example.exact ??
    simulateHiddenWall(
      { ...body, hidden: 'top', mesh: square(80), profile: truth, sensors: { value: { points } } },
      { order: 1 },
    ).readings.value.readings;
  const setUp = { ...body, ...prior, hidden: 'top', mesh: square(40), knots, value: { points } };
  const noiseOf = (share) => share * largest(exact);
  const readingsOf = (share, seed = 0) =>
    normalVector(exact.length, seed).map((draw, index) => exact[index] + noiseOf(share) * draw);
  return {
    setUp,
    noiseOf,
    readingsOf,
    problemOf: (share, seed) => ({ ...setUp, value: { points, readings: readingsOf(share, seed) } }),
    paper: { preset: 'paper', ...options },
    errorOf: ({ mean, points: { data } }) =>
      relativeDistance(
        mean,
        mean.map((_, at) => truth([data[2 * at], data[2 * at + 1]])),
      ),
  };
}

export const times = (matrix, x) =>
  matrix.map((row) => row.reduce((sum, entry, index) => sum + entry * x[index], 0));

/** A Gaussian blur of a function on [0, 1]. The readings come from a quadrature five times as fine as the operator's. */
export function blurred(shape, { rows = 60, columns = 40, width = 0.04, noise = 0.01, seed = 0 } = {}) {
  const centres = (count) => range(count, 1 / count, 0.5 / count);
  const blurOf = (count) =>
    centres(rows).map((s) =>
      centres(count).map((t) => exp(-(((s - t) / width) ** 2) / 2) / (count * width * Math.sqrt(2 * PI))),
    );
  const draws = normalVector(rows, seed);
  const data = times(blurOf(5 * columns), centres(5 * columns).map(shape)).map(
    (exact, row) => exact + noise * draws[row],
  );
  return { problem: { operator: blurOf(columns), data }, truth: centres(columns).map(shape) };
}

export const bumps = (t) => exp(-(((t - 0.3) / 0.1) ** 2)) + 0.6 * exp(-(((t - 0.7) / 0.12) ** 2));
export const steps = (t) => (t < 0.2 ? 0 : t < 0.5 ? 1 : t < 0.75 ? 0.3 : 0.7);

/** A penalty that has a name, as rows. */
export function differenceRows(name, shape) {
  const size = shape.reduce((all, extent) => all * extent);
  if (name === 'identity')
    return range(size).map((row) => range(size).map((column) => Number(row === column)));
  const stencil = name === 'first-difference' ? [-1, 1] : [1, -2, 1];
  return shape.flatMap((extent, axis) => {
    const stride = shape.slice(axis + 1).reduce((all, own) => all * own, 1);
    return range(size)
      .filter((first) => (Math.floor(first / stride) % extent) + stencil.length <= extent)
      .map((first) => range(size).map((column) => stencil[(column - first) / stride] ?? 0));
  });
}

export const ring = (count) => range(count, (2 * PI) / count).map((angle) => [cos(angle), sin(angle)]);
/** A function's values where a result's unknowns are. */
export const atKnots = ({ points: { rows, columns, data } }, profile) =>
  range(rows).map((row) => profile([...data.subarray(row * columns, (row + 1) * columns)]));
