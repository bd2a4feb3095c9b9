import { describe, expect, it } from 'vitest';
import {
  circle,
  evaluate,
  polygon,
  prepareHelmholtzCauchy,
  prepareLaplaceCauchy,
  simulateLaplaceCauchy,
  solveBiharmonic,
  solveHelmholtzCauchy,
  solveLaplaceCauchy,
  sphere,
} from 'wellposed';
import { asSeries, cornerExamples, cornerProblems } from '../../support/corner-examples.js';
import { expectError } from '../../support/expect-error.js';
import { laplaceExamples, laplaceProblem } from '../../support/laplace-examples.js';
import { relativeDistance } from '../../support/numbers.js';
import { moved, movedProblem, STRETCH } from '../../support/similar.js';
import { onCurve, onEdge, pointsOf, polar, poleField } from '../../support/walls.js';
import { codesOf } from '../../support/warnings.js';
import { errorsOn, hotBore, outside, pipe, pipeProblem, readingsOf } from './support.js';

function expectSimilar(first, second) {
  expect(relativeDistance(second.wall.value, first.wall.value)).toBeLessThan(1e-6);
  expect(
    relativeDistance(
      second.wall.normalDerivative.map((slope) => STRETCH * slope),
      first.wall.normalDerivative,
    ),
  ).toBeLessThan(1e-6);
  expect(relativeDistance(second.wall.std.value, first.wall.std.value)).toBeLessThan(1e-6);
}

describe('in millimetres and off the origin', () => {
  const problems = {
    pipe: pipeProblem(),
    ...Object.fromEntries(
      [2, 3, 'pole'].map((name) => [
        name,
        { ...laplaceProblem(laplaceExamples[name], [1, 1]), hidden: undefined },
      ]),
    ),
  };
  it.each(Object.keys(problems).flatMap((name) => ['direct', 'alternating'].map((method) => [name, method])))(
    '%s is the same by %s',
    (name, method) =>
      expectSimilar(
        solveLaplaceCauchy(problems[name], { method }),
        solveLaplaceCauchy(movedProblem(problems[name]), { method }),
      ),
  );

  it.each([1, 2, 3].flatMap((name) => ['direct', 'side-conditions'].map((method) => [name, method])))(
    'corner %i is the same by %s',
    (name, method) => {
      const problem = cornerProblems(asSeries(cornerExamples[name]))(1);
      const other = { ...movedProblem(problem), wavenumber: 1 / STRETCH, hidden: problem.hidden.map(moved) };
      const [first, second] = [problem, other].map((given) => solveHelmholtzCauchy(given, { method }));
      expectSimilar(first, second);
      expect(relativeDistance(second.corners[0].intensities, first.corners[0].intensities)).toBeLessThan(
        1e-6,
      );
    },
  );
});

it.each(['direct', 'alternating'])(
  'a prepared %s solver gives the bits of single solves, and changes no input',
  (method) => {
    const problem = pipeProblem();
    const kept = structuredClone(problem);
    const sensors = ({ points, noise }) => ({ points, noise });
    const { solve } = prepareLaplaceCauchy(
      { domain: pipe, value: sensors(problem.value), normalDerivative: sensors(problem.normalDerivative) },
      { method },
    );
    for (const readings of [
      problem.value.readings,
      problem.value.readings.with(3, NaN),
      problem.value.readings,
    ]) {
      const single = solveLaplaceCauchy({ ...problem, value: { ...problem.value, readings } }, { method });
      expect(solve({ value: readings, normalDerivative: problem.normalDerivative.readings })).toEqual(single);
      expect(codesOf(single)).toEqual(readings.includes(NaN) ? ['MISSING_READINGS'] : []);
      expect(relativeDistance(single.fitted.value, problem.value.readings)).toBeLessThan(0.03);
    }
    expect(problem).toEqual(kept);
  },
);

it('a prepared Helmholtz solver gives the bits of single solves, for real and complex readings in turn', () => {
  const wave = (x) => [Math.cos(2 * x), -2 * Math.sin(2 * x), 0];
  const { value, normalDerivative } = readingsOf(wave, outside(48));
  const space = { domain: pipe, wavenumber: 2 };
  const sensors = ({ points, noise }) => ({ points, noise });
  const { solve } = prepareHelmholtzCauchy({
    ...space,
    value: sensors(value),
    normalDerivative: sensors(normalDerivative),
  });
  const turned = (re) => ({ re, im: re.map((reading) => -reading) });
  for (const form of [(re) => re, turned, (re) => re]) {
    const readings = { value: form(value.readings), normalDerivative: form(normalDerivative.readings) };
    expect(solve(readings)).toEqual(
      solveHelmholtzCauchy({
        ...space,
        value: { ...value, readings: readings.value },
        normalDerivative: { ...normalDerivative, readings: readings.normalDerivative },
      }),
    );
  }
});

it('a field keeps its error bars through JSON', () => {
  const { field, wall } = solveLaplaceCauchy(pipeProblem());
  const { value, std } = evaluate(JSON.parse(JSON.stringify(field)), wall.points, {
    gradient: true,
    std: true,
  });
  expect(relativeDistance(value, wall.value)).toBeLessThan(1e-10);
  expect(relativeDistance(std.value, wall.std.value)).toBeLessThan(1e-8);
  expect(std.gradient).toMatchObject({ rows: wall.points.rows, columns: 2 });
  expect(evaluate(field, [[0.3, 0.1]], { std: true }).std.value[0]).toBeNaN();
});

describe('the iteration', () => {
  const [problem, method] = [laplaceProblem(laplaceExamples[1]), 'alternating'];

  it('returns its best step, and says when that is the last', () => {
    const result = solveLaplaceCauchy(problem, { method, maxIterations: 20 });
    expect(result).toMatchObject({ stopReason: 'max-iterations', iterations: 20, bestIteration: 20 });
    expect(codesOf(result)).toEqual(['NOT_CONVERGED']);
    const { history, bestIteration, converged } = solveLaplaceCauchy(
      laplaceProblem(laplaceExamples[1], [5, 5]),
      { method },
    );
    expect(converged).toBe(true);
    expect(history[bestIteration - 1].residual).toBe(Math.min(...history.map(({ residual }) => residual)));
  });

  it('stops on request, with the estimate that it showed', () => {
    let shown;
    const onProgress = ({ iteration, estimate }) => iteration === 5 && ((shown = estimate()), 'stop');
    const result = solveLaplaceCauchy(problem, { method, onProgress, regularization: 1e-5 });
    expect(result).toMatchObject({ stopReason: 'stopped', iterations: 5, regularization: { rule: 'given' } });
    expect(result.field.terms).toEqual(shown.terms);
  });

  it('starts where it is told to', () => {
    const start = solveLaplaceCauchy(problem).wall.normalDerivative;
    expect(solveLaplaceCauchy(problem, { method, start, maxIterations: 1 }).history[0].residual).toBeLessThan(
      1e-6,
    );
  });
});

describe('a warning', () => {
  const { value, normalDerivative } = pipeProblem();
  const notch = [
    [0, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [1, 2],
    [0, 2],
  ];
  it.each([
    ['one kind of reading', { domain: pipe, value }, 'UNDETERMINED', /one condition/],
    ['six sensors', { domain: pipe, ...readingsOf(hotBore, outside(6)) }, 'UNDETERMINED', /too few/],
    [
      'a short arc',
      { domain: circle({ radius: 1 }), ...readingsOf(poleField([1.5, 1]), onCurve(polar(1), 2, 3, 30)) },
      'UNDETERMINED',
      /uncertain/,
    ],
    [
      'understated noise',
      { domain: pipe, value: { ...value, noise: value.noise[0] / 10 }, normalDerivative },
      'NOISE_MISMATCH',
      /^value/,
    ],
    [
      'fluxes alone',
      {
        domain: circle({ radius: 1 }),
        normalDerivative: readingsOf(poleField([3, 0]), onCurve(polar(1), 0, 2 * Math.PI, 30))
          .normalDerivative,
      },
      'NOT_UNIQUE',
      /constant/,
    ],
    [
      'a hidden notch',
      { domain: polygon(notch), ...readingsOf(poleField([3, 3]), onEdge(notch[0], notch[1], 30)) },
      'UNRESOLVED_CORNER',
      /\(1, 1\)/,
    ],
  ])('names %s', (_, problem, code, message) =>
    expect(solveLaplaceCauchy(problem).warnings).toContainEqual({
      code,
      message: expect.stringMatching(message),
    }),
  );

  it('names data that jump', () =>
    expect(
      codesOf(simulateLaplaceCauchy({ domain: circle({ radius: 1 }), data: ([x]) => Math.sign(x) })),
    ).toContain('LARGE_MISFIT'));
});

describe('an error', () => {
  const problem = pipeProblem();
  const { value, normalDerivative } = problem;
  const withPoint = (channel, point) => ({ ...channel, points: channel.points.with(2, point) });
  const cracked = (tip) => polygon([[0, 0], [1, 0], tip, [1, 0], [2, 0], [2, 2], [0, 2]]);
  const holeCrack = {
    outer: circle({ radius: 9 }),
    holes: [polygon({ points: cracked([1, -1]).points, tag: 'hole' })],
  };
  it.each([
    [{ value: withPoint(value, [3, 0]) }, {}, /value.points\[2\] lies 1.5 outside the domain/],
    [{ normalDerivative: withPoint(normalDerivative, [-1, 0]) }, {}, /points\[2\] lies 0.5 off the boundary/],
    [{ value: { ...value, readings: [1, 2] } }, {}, /value.readings has size 2; expected 48/],
    [{ value: { ...value, noise: -1 } }, {}, /value.noise is -1/],
    [
      { value: undefined, normalDerivative: readingsOf(hotBore, outside(3)).normalDerivative },
      {},
      /3 readings/,
    ],
    [{ value: undefined, normalDerivative: undefined }, {}, /no readings/],
    [{ flux: normalDerivative }, {}, /conductivity is missing/],
    [{ hidden: 'bore' }, {}, /tags no part/],
    [{ hidden: [[-1, 0]] }, {}, /hidden\[0\] lies within/],
    [{ corners: [{ tip: [-1, 0] }] }, {}, /off the boundary/],
    [{ domain: sphere({ radius: 1 }) }, {}, /plane shape/],
    [{ domain: cracked([1, 3]) }, {}, /crack from \(1, 0\) to \(1, 3\) that leaves/],
    [{ domain: cracked([1, 1]), value: { points: [[1, 0.5]], readings: [1] } }, {}, /on a crack, on no side/],
    [
      { domain: holeCrack, parts: { hole: { value: 0 } }, value: undefined, normalDerivative: undefined },
      {},
      /runs into the domain again/,
    ],
    [
      {},
      {
        sources: [
          [5, 0],
          [-1, 0],
        ],
      },
      /source at \(-1, 0\), where the field is wanted/,
    ],
    [{}, { method: 'alternating', relaxation: 2 }, /between 0 and 2/],
    [{}, { relaxation: 1 }, /belongs to the alternating/],
    [{ normalDerivative: undefined }, { method: 'alternating' }, /needs a wall with both/],
  ])('%# names its cause', (change, options, message) =>
    expectError(() => solveLaplaceCauchy({ ...problem, ...change }, options), 'INVALID_INPUT', message),
  );

  it('names the memory, and the next call works', () => {
    expectError(() => solveLaplaceCauchy(problem, { maxMemory: 1e4 }), 'TOO_LARGE', /maxMemory/);
    expect(errorsOn(solveLaplaceCauchy(problem, { maxMemory: 64e6 }), hotBore)[0]).toBeLessThan(0.03);
  });

  it('keeps cracks from the forward solvers', () =>
    expectError(
      () => solveBiharmonic({ domain: cracked([1, 1]), load: 1 }),
      'INVALID_INPUT',
      /only the Cauchy solvers/,
    ));
});

it('a simulation adds seeded noise, and its readings go straight to the solver', () => {
  const points = pointsOf(outside(48));
  const simulate = (noise, seed) =>
    simulateLaplaceCauchy(
      {
        domain: pipe,
        data: (point) => hotBore(...point)[0],
        sensors: { value: { points, noise }, normalDerivative: { points, noise } },
      },
      { seed },
    ).readings;
  expect(
    relativeDistance(simulate().normalDerivative.readings, pipeProblem(0).normalDerivative.readings),
  ).toBeLessThan(1e-7);
  expect(simulate(0.01, 1)).toEqual(simulate(0.01, 1));
  expect(simulate(0.01, 1)).not.toEqual(simulate(0.01, 2));
  const { residuals } = solveLaplaceCauchy({ domain: pipe, ...simulate(0.01) });
  for (const { rms } of residuals) expect(Math.abs(rms - 0.01)).toBeLessThan(0.004);
});
