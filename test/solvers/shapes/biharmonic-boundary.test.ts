import { describe, expect, it } from 'vitest';
import {
  arc,
  circle,
  evaluate,
  findBiharmonicBoundary,
  path,
  prepareBiharmonicBoundary,
  simulateBiharmonicBoundary,
} from 'wellposed';
import { withScope } from '../../../bindings/scope.js';
import { Factors } from '../../../src/discretization/inversion/factors.js';
import { JointModel } from '../../../src/solvers/shapes/biharmonic/joint-tikhonov.js';
import { PlateSurvey } from '../../../src/solvers/shapes/biharmonic/survey.js';
import { readLines } from '../../../src/solvers/shapes/biharmonic/search-lines.js';
import { SlopeModel } from '../../../src/solvers/shapes/biharmonic/slope-condition.js';
import { gradientError } from '../../support/derivatives.js';
import { expectError } from '../../support/expect-error.js';
import { largest, range, relativeDistance } from '../../support/numbers.js';
import { plateExamples, plateProblem, wavy } from '../../support/plate-examples.js';
import { moved, movedSensors, STRETCH } from '../../support/similar.js';
import { onCurve, pointsOf, polar } from '../../support/walls.js';
import { codesOf } from '../../support/warnings.js';

const NAMES = ['value', 'normalDerivative', 'laplacian', 'laplacianDerivative'];
const each = (entry) => Object.fromEntries(NAMES.map((name, order) => [name, entry(name, order)]));
const noisy = (name) => plateProblem({ ...plateExamples[name], field: wavy }, [0.1, 0.1, 0.1, 0.1]);
const { problem, truth } = noisy(1);

it.each([
  [1, {}],
  [1, { method: 'joint', regularization: 1e-5 }],
  ['slope', {}],
])('example %s with %o is the same in millimetres and off the origin', (name, options) => {
  const given = { ...noisy(name).problem, outline: undefined };
  const { lines, hidden } = given;
  const stretched = (list) => list.map((length) => STRETCH * length);
  const other = {
    ...each((own, order) => movedSensors(given[own], order)),
    lines: { ...lines, origins: lines.origins.map(moved), range: lines.range.map(stretched) },
    hidden: hidden.ends
      ? {
          normalDerivative: hidden.normalDerivative.map((slope) => slope / STRETCH),
          ends: hidden.ends.map(moved),
          start: stretched(hidden.start),
        }
      : hidden,
  };
  const [first, second] = [given, other].map((own) => findBiharmonicBoundary(own, options));
  expect(relativeDistance(second.positions, stretched(first.positions))).toBeLessThan(1e-6);
  expect(relativeDistance(second.std, stretched(first.std))).toBeLessThan(1e-5);
});

it('finds a simulated wall along rays', () => {
  const domain = path([
    arc({ radius: 1, degrees: [0, 180] }),
    arc({ semiAxes: [1, 0.6], degrees: [180, 360] }),
  ]);
  const field = (x, y) => (1 - x * x - (y * y) / 0.36) * (2 + x);
  const slope = ([x, y], [nx, ny]) =>
    (field(x + 1e-5 * nx, y + 1e-5 * ny) - field(x - 1e-5 * nx, y - 1e-5 * ny)) / 2e-5;
  const points = pointsOf(onCurve(polar(1), 0, Math.PI, 40));
  const { readings } = simulateBiharmonicBoundary({
    domain,
    value: (point) => field(...point),
    normalDerivative: slope,
    sensors: each(() => ({ points, noise: 0.01 })),
  });
  const angles = range(9, 0.3, 3.5);
  const result = findBiharmonicBoundary({
    ...readings,
    lines: { origins: [0, 0], directions: angles.map(polar(2)), range: [0, 1.2] },
  });
  const errors = angles.map(
    (angle, line) => result.positions[line] - 1 / Math.hypot(Math.cos(angle), Math.sin(angle) / 0.6),
  );
  expect(codesOf(result)).toEqual([]);
  expect(largest(errors)).toBeLessThan(0.02);
  expect(largest(errors.map((error, line) => error / result.std[line]))).toBeLessThan(3);
  expect(largest(evaluate(result.field, result.points).value)).toBeLessThan(1e-8);
  for (const name of NAMES) expect(Math.abs(result.residuals[name] - 0.01)).toBeLessThan(0.004);
});

it('a prepared solver gives the bits of single solves, with gaps too', () => {
  const { solve } = prepareBiharmonicBoundary({
    ...problem,
    ...each((name) => ({ ...problem[name], readings: undefined })),
  });
  const gappy = {
    ...problem,
    laplacian: { ...problem.laplacian, readings: problem.laplacian.readings.with(4, NaN) },
  };
  for (const given of [problem, gappy, problem]) {
    const single = findBiharmonicBoundary(given);
    expect(solve(each((name) => given[name].readings))).toEqual(single);
    expect(codesOf(single)).toEqual(given === gappy ? ['MISSING_READINGS'] : []);
    expect(relativeDistance(single.positions, truth)).toBeLessThan(0.05);
  }
});

it('flags a line that stops short, and data that fix nothing', () => {
  const short = findBiharmonicBoundary({
    ...problem,
    lines: { ...problem.lines, range: problem.lines.range.with(15, [0.5, -0.5]) },
  });
  expect([...short.found.keys()].filter((line) => !short.found[line])).toEqual([15]);
  expect([short.positions[15], codesOf(short)]).toEqual([-0.5, ['NOT_FOUND']]);
  expect(findBiharmonicBoundary({ ...problem, laplacian: undefined }).warnings).toContainEqual({
    code: 'UNDETERMINED',
    message: expect.stringMatching(/without laplacian /),
  });
});

it('stops on request', () => {
  let shown;
  const result = findBiharmonicBoundary(problem, {
    method: 'joint',
    onProgress: ({ estimate }) => ((shown = estimate()), 'stop'),
  });
  expect(result).toMatchObject({ stopReason: 'stopped', iterations: 1, positions: shown });
});

describe('the Jacobian agrees with differences', () => {
  const trialOf = (scope, { rows }, heights) => ({
    x: scope.copyOf(heights.map((y) => 0.9 * y)),
    residual: scope.zeros(rows),
  });

  it('of the joint functional', () => {
    const lines = readLines(problem.lines);
    const survey = new PlateSurvey(problem, lines, ['readings']);
    const table = survey.tableOf((name) => [name, problem[name].readings]);
    const factors = new Factors(
      survey.ladderFor({}).designAt([2]),
      table.re.map(() => 1),
      false,
      1e9,
    );
    withScope((scope) => {
      const model = new JointModel(
        scope,
        { factors, table, lines, levels: problem.hidden.value, reference: truth.map(() => 0.2), size: 1 },
        1e-3,
      );
      expect(gradientError(scope, model, trialOf(scope, model, truth))).toBeLessThan(1e-6);
    });
  });

  it('of the normal derivative', () => {
    const { problem: given, truth: heights } = noisy('slope');
    const { normalDerivative: slopes, ends, start } = given.hidden;
    const [term] = findBiharmonicBoundary(given, { offset: 1 }).field.terms;
    withScope((scope) => {
      const model = new SlopeModel(scope, term, readLines({ ...given.lines, directions: [0.1, 1] }), 1, {
        slopes,
        ends: [[-1.1, 0], ends[1]],
        start,
      });
      expect(gradientError(scope, model, trialOf(scope, model, heights))).toBeLessThan(1e-6);
    });
  });
});

it.each([
  [{ outline: circle({ radius: 0.9 }) }, {}, /value.points\[0\] lies 0.1 outside the outline/],
  [{}, { sources: [[0.2, 0.2]] }, /where the field is wanted/],
  [{}, { offset: 0.2 }, /source on line/],
  [
    {
      lines: {
        ...problem.lines,
        range: [
          [0, 1],
          [0, 1],
        ],
      },
    },
    {},
    /lines.range has 2 rows; expected 1, or 31/,
  ],
  [
    { normalDerivative: { ...problem.normalDerivative, normals: undefined } },
    {},
    /normalDerivative.normals is missing/,
  ],
  [
    each((name) => ({
      ...problem[name],
      readings: problem[name].readings.map((reading, index) => (index ? NaN : reading)),
    })),
    {},
    /4 readings/,
  ],
  [
    {
      hidden: {
        normalDerivative: 0,
        ends: [
          [-1, 0],
          [0, 0],
        ],
      },
    },
    {},
    /line 30 is out of order/,
  ],
  [
    {
      hidden: {
        normalDerivative: 0,
        ends: [
          [-1, 0],
          [1, 0],
        ],
      },
    },
    { method: 'joint' },
    /takes a value/,
  ],
  [{}, { reference: 0 }, /belongs to the method 'joint'/],
])('error %# names its cause', (change, options, message) =>
  expectError(() => findBiharmonicBoundary({ ...problem, ...change }, options), 'INVALID_INPUT', message),
);
