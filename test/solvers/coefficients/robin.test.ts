import { describe, expect, it } from 'vitest';
import {
  circle,
  prepareRobinGraded,
  prepareRobinProfile,
  recoverRobinGraded,
  recoverRobinProfile,
  simulateRobinGraded,
  simulateRobinProfile,
} from 'wellposed';
import { expectError } from '../../support/expect-error.js';
import { inspections } from '../../support/inspections.js';
import { range, relativeDistance, rowsOf } from '../../support/numbers.js';
import { coefficientError, ellipseExample, gradedExample } from '../../support/robin-examples.js';
import { STRETCH } from '../../support/similar.js';
import { coverage } from '../../support/walls.js';
import { codesOf } from '../../support/warnings.js';

const { pipe, bar, bracket } = inspections();
const measured = ({ body, sensors, coefficient }, changes = {}, simulate = simulateRobinProfile) => ({
  ...body,
  ...changes,
  ...simulate({ ...body, ...changes, sensors, coefficient }, { nodes: 500 }).readings,
});
const pipeProblem = measured(pipe);
const withValue = (problem, fields) => ({ ...problem, value: { ...problem.value, ...fields } });

describe('with no options', () => {
  it.each([
    ['a pipe', pipe, {}],
    [
      'an anisotropic pipe',
      pipe,
      {
        anisotropy: [
          [2, 0.5],
          [0.5, 1],
        ],
      },
    ],
    [
      'a pipe with two patterns',
      pipe,
      { parts: { outside: { flux: [10, ([x]) => 5 * x] }, bore: { ambient: 20 } } },
    ],
    ['a corner, from the flux', bracket, {}],
  ])('it recovers %s within its error bars', (_, example, changes) => {
    const result = recoverRobinProfile(measured(example, changes));
    expect(coefficientError(result, example.coefficient)).toBeLessThan(0.04);
    expect(
      coverage(result.coefficient, result.std, rowsOf(result.points).map(example.coefficient)),
    ).toBeGreaterThan(0.85);
    expect([result.converged, result.warnings]).toEqual([true, []]);
  });

  it('it estimates the noise, and drops missing readings', () => {
    const result = recoverRobinProfile(
      withValue(pipeProblem, { noise: undefined, readings: pipeProblem.value.readings.with(7, NaN) }),
    );
    expect(Math.abs(Math.log(result.noise / 0.003))).toBeLessThan(0.5);
    expect(codesOf(result)).toEqual(['MISSING_READINGS']);
    expect(Math.abs(result.fitted.value[7] - pipeProblem.value.readings[7])).toBeLessThan(0.015);
  });

  it('it does not fit the error of the model to exact readings', () => {
    const exact = measured({ ...bracket, sensors: { flux: { points: bracket.sensors.flux.points } } });
    expect(coefficientError(recoverRobinProfile(exact), bracket.coefficient)).toBeLessThan(0.03);
  });

  it('it works on the unit circle, with two hidden arcs', () => {
    const at = (degrees) => [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const arcs = { upper: { from: at(40), to: at(140) }, lower: { from: at(220), to: at(320) } };
    const points = range(15, 5, -35).flatMap((degrees) => [at(degrees), at(degrees + 180)]);
    const example = {
      body: { domain: circle({ radius: 1 }), arcs, hidden: ['upper', 'lower'], elsewhere: { flux: 1 } },
      sensors: { value: { points, noise: 1e-3 } },
      coefficient: ([, y]) => (y > 0 ? 2 : 1),
    };
    expect(coefficientError(recoverRobinProfile(measured(example)), example.coefficient)).toBeLessThan(0.05);
  });

  it('it maps where a change would go unseen', () => {
    const { body, coefficient, sensors } = bracket;
    const { points, detectionLimit } = recoverRobinProfile(
      measured({
        body,
        coefficient,
        sensors: { flux: { ...sensors.flux, points: sensors.flux.points.slice(0, 15) } },
      }),
    );
    const limitNear = (y) => detectionLimit[rowsOf(points).findIndex((point) => point[1] > y)];
    expect(limitNear(2.5)).toBeGreaterThan(20 * limitNear(0.5));
  });
});

describe('in millimetres and off the origin', () => {
  const [own, moved] = [inspections(), inspections(STRETCH, [12345, -6789])];
  it.each(
    ['pipe', 'bracket'].flatMap((name) => [
      [name, 'uniform'],
      [name, 'graded'],
    ]),
  )('the %s, %s, is the same', (name, kind) => {
    const [first, second] = [own, moved].map((all) =>
      kind === 'uniform'
        ? recoverRobinProfile(measured(all[name]))
        : recoverRobinGraded(
            measured(all[name], { conductivity: all.local((x) => 2 + x / 4) }, simulateRobinGraded),
            { nodes: 200 },
          ),
    );
    for (const field of ['coefficient', 'std', 'detectionLimit'])
      expect(
        relativeDistance(
          second[field].map((value) => STRETCH * value),
          first[field],
        ),
      ).toBeLessThan(1e-4);
  });
});

describe('it warns', () => {
  it('where the potential vanishes on the hidden wall', () => {
    const result = recoverRobinProfile(
      measured({ ...bar, coefficient: 1 }, { parts: { face: { flux: ([x]) => x - 2 } } }),
    );
    expect(result.warnings).toEqual([
      { code: 'BLIND_SPOT', message: expect.stringMatching(/near \(2.*add a pattern/) },
    ]);
  });

  it('when the noise given is out of reach, and still answers', () => {
    const { problemOf, truth, resolution } = gradedExample(1);
    const problem = problemOf(0.01, 0);
    for (const method of ['levenberg-marquardt', 'bfgs']) {
      const result = recoverRobinGraded(withValue(problem, { noise: problem.value.noise / 1.5 }), {
        ...resolution,
        method,
      });
      expect([codesOf(result), result.regularization.rule]).toEqual([
        ['DISCREPANCY_OUT_OF_REACH'],
        'marginal-likelihood',
      ]);
      expect(coefficientError(result, truth)).toBeLessThan(0.2);
    }
    expect(codesOf(recoverRobinProfile(withValue(pipeProblem, { noise: 3e-4 })))).toContain(
      'DISCREPANCY_OUT_OF_REACH',
    );
  });

  it('when no coefficient explains the readings', () =>
    expect(codesOf(recoverRobinProfile({ ...pipeProblem, conductivity: 0.5 }))).toContain('LARGE_MISFIT'));

  it('when the grid is coarser than the noise', () => {
    const fine = measured({ ...bracket, sensors: { flux: { ...bracket.sensors.flux, noise: 1e-6 } } });
    expect(codesOf(recoverRobinProfile(fine, { nodes: 80 }))).toContain('COARSE_DISCRETIZATION');
    expect(codesOf(recoverRobinProfile(fine, { maxMemory: 3e6 }))).toContain('MEMORY_LIMIT');
  });
});

describe('the contract', () => {
  it.each([
    [prepareRobinProfile, recoverRobinProfile],
    [prepareRobinGraded, recoverRobinGraded],
  ])('a prepared solver gives the same bits', (prepare, recover) => {
    const { solve } = prepare({ ...pipe.body, ...pipe.sensors });
    solve({ value: pipeProblem.value.readings.map((value) => value + 1) });
    expect(solve({ value: pipeProblem.value.readings })).toEqual(recover(pipeProblem));
  });

  it('bounds hold, and a run can be stopped', () => {
    const { coefficient } = recoverRobinProfile({ ...pipeProblem, lower: 2.5, upper: 3.9 });
    expect([Math.min(...coefficient), Math.max(...coefficient)]).toEqual([
      expect.closeTo(2.5, 9),
      expect.closeTo(3.9, 9),
    ]);
    let seen;
    const result = recoverRobinProfile(pipeProblem, {
      onProgress: ({ iteration, estimate }) => ((seen = estimate()), iteration === 2 && 'stop'),
    });
    expect([result.stopReason, result.iterations, result.coefficient]).toEqual(['stopped', 2, seen]);
  });

  it.each(['exact-conjugate-gradient', 'conjugate-gradient', 'quadratic-program'])(
    '%s recovers a profile',
    (method) => {
      const { problemOf, truth } = ellipseExample(0.2, 'A');
      const result = recoverRobinProfile({ ...problemOf(1e-3, 1), upper: 1.2 }, { method, nodes: 160 });
      expect(coefficientError(result, truth)).toBeLessThan(0.15);
    },
  );

  it.each([
    [{ hidden: 'bor' }, {}, /hidden has 'bor'.*did you mean 'bore'/],
    [{ parts: { bore: 'grounded' } }, {}, /parts.bore gives the hidden wall a value/],
    [{ parts: {} }, {}, /nothing drives/],
    [{ parts: { outside: { flux: [1, 2] } } }, {}, /driven in 2 patterns/],
    [{ parts: { outside: { flux: () => NaN } } }, {}, /parts.outside.flux at \(.*NaN/],
    [{ parts: { outside: { value: 1 } } }, {}, /read only what the walls are given/],
    [{ value: undefined }, {}, /no sensors/],
    [
      {
        value: {
          points: [
            [9, 9],
            [3, 0],
          ],
          readings: [1, 2],
        },
      },
      {},
      /value.points\[0\]/,
    ],
    [{ conductivity: () => 1 }, {}, /use recoverRobinGraded/],
    [
      {
        anisotropy: [
          [1, 2],
          [2, 1],
        ],
      },
      {},
      /positive definite/,
    ],
    [{ lower: 2, upper: 1 }, {}, /upper is 1/],
    [{ start: 0 }, {}, /start is 0 everywhere/],
    [{}, { method: 'quadratic-program' }, /give upper/],
    [{}, { ends: 'zero' }, /closed curve/],
    [{}, { metric: 'l2' }, /metric/],
  ])('refuses %o with %o', (changes, options, message) =>
    expectError(() => recoverRobinProfile({ ...pipeProblem, ...changes }, options), 'INVALID_INPUT', message),
  );

  it('refuses what cannot be solved', () => {
    expectError(() => recoverRobinProfile(pipeProblem, { nodes: 20000 }), 'TOO_LARGE', /lower options.nodes/);
    expectError(() => simulateRobinProfile({ ...pipe.body, coefficient: 0 }), 'SINGULAR', /0 everywhere/);
    expectError(
      () => recoverRobinProfile(measured(bracket), { discretization: 'spectral' }),
      'INVALID_INPUT',
      /corners/,
    );
    expectError(
      () =>
        recoverRobinGraded(pipeProblem, {
          interior: [
            [2.5, 0],
            [2.5, 0],
          ],
        }),
      'INVALID_INPUT',
      /repeats point 0/,
    );
    expectError(
      () => recoverRobinGraded({ ...pipeProblem, conductivity: ([x]) => x }),
      'INVALID_INPUT',
      /conductivity at/,
    );
  });
});
