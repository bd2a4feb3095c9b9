import { describe, expect, it } from 'vitest';
import { findWallLoss, prepareWallLoss, simulateWallLoss } from 'wellposed';
import { balancedIndex } from '../../../src/numerics/regularize/balancing.js';
import { dish, notch, stripExample } from '../../support/corrosion-examples.js';
import { expectError } from '../../support/expect-error.js';
import { inspections } from '../../support/inspections.js';
import { relativeDistance, rowsOf } from '../../support/numbers.js';
import { STRETCH } from '../../support/similar.js';
import { coverage } from '../../support/walls.js';
import { codesOf } from '../../support/warnings.js';

const examplesOf = ({ pipe, bar, bracket }) => ({
  pipe: { ...pipe, body: { ...pipe.body, parts: pipe.cooled } },
  bar,
  bracket: { ...bracket, body: { ...bracket.body, parts: { face: { value: 1 }, inner: 'grounded' } } },
});
const examples = examplesOf(inspections());
const measured = ({ body, sensors, displacement }) => ({
  ...body,
  ...simulateWallLoss({ ...body, sensors, displacement }).readings,
});
const pipeProblem = measured(examples.pipe);

describe('with no options and no baseline', () => {
  it.each([
    [
      'pipe',
      0.3,
      [2.3 * Math.cos(1), 2.3 * Math.sin(1)],
      0.6 * Math.sqrt(0.3 * Math.PI) + 0.045 * Math.sqrt(0.15 * Math.PI),
    ],
    ['bar', 0.3, [1.6, 0.7], 0.3 * Math.sqrt(0.2 * Math.PI)],
    ['bracket', 0.2, [1.6, 0.8], undefined],
  ])('it finds the loss in the %s', (name, depth, [x, y], area) => {
    const result = findWallLoss(measured(examples[name]));
    const truth = rowsOf(result.points).map(examples[name].displacement);
    const { deepest, lostArea } = result;
    expect(relativeDistance(result.displacement, truth)).toBeLessThan(0.15);
    expect(
      coverage(
        result.displacement,
        result.std.map((std) => std + 1e-4),
        truth,
      ),
    ).toBeGreaterThan(0.85);
    expect(Math.abs(deepest.loss - depth)).toBeLessThan(0.03);
    expect(Math.hypot(deepest.point[0] - x, deepest.point[1] - y)).toBeLessThan(0.2);
    if (area) expect(Math.abs(lostArea.value - area)).toBeLessThan(3 * lostArea.std);
    expect(codesOf(result)).toEqual(name === 'bar' ? ['NOT_UNIQUE'] : []);
  });

  it('it finds no loss in a sound pipe', () => {
    const { deepest, lostArea, warnings } = findWallLoss(measured({ ...examples.pipe, displacement: 0 }));
    expect(deepest.loss).toBeLessThan(1e-3);
    expect(Math.abs(lostArea.value)).toBeLessThan(3 * lostArea.std);
    expect(warnings).toEqual([]);
  });

  it('it gains from knowing that material is only lost', () => {
    const [free, bound] = [false, true].map((lossOnly) => findWallLoss({ ...pipeProblem, lossOnly }));
    const truth = rowsOf(free.points).map(examples.pipe.displacement);
    expect(Math.max(...bound.displacement)).toBeLessThanOrEqual(0);
    expect(relativeDistance(bound.displacement, truth)).toBeLessThan(
      relativeDistance(free.displacement, truth),
    );
  });
});

it.each(Object.keys(examples))('in millimetres and off the origin, the %s is the same', (name) => {
  const problems = [examples, examplesOf(inspections(STRETCH, [12345, -6789]))].map((all) =>
    measured(all[name]),
  );
  for (const method of ['relinearized', 'linearized']) {
    const [first, second] = problems.map((problem) => findWallLoss(problem, { method }));
    for (const field of ['displacement', 'std'])
      expect(
        relativeDistance(
          second[field].map((value) => value / STRETCH),
          first[field],
        ),
      ).toBeLessThan(1e-4);
    expect(second.lostArea.value / STRETCH ** 2 / first.lostArea.value).toBeCloseTo(1, 4);
  }
});

describe('uniform thinning at a coefficient of 1', () => {
  const thinned = (waves) => findWallLoss(stripExample(1, () => -0.01, { waves }).problemOf(1e-5, 0));

  it('is a blind spot of one flux, and the error bars say so', () => {
    const { warnings, displacement, std } = thinned([1]);
    expect(warnings).toEqual([
      { code: 'BLIND_SPOT', message: expect.stringMatching(/uniform thinning.*add a pattern/) },
    ]);
    expect(
      coverage(
        displacement,
        std,
        displacement.map(() => -0.01),
      ),
    ).toBe(1);
  });

  it('is seen by two, with free ends', () => {
    const { warnings, ends, lostArea } = thinned([1, 2]);
    expect([warnings, ends]).toEqual([[], 'free']);
    expect(lostArea.value / (0.01 * Math.PI)).toBeCloseTo(1, 1);
  });
});

describe('the balancing principle', () => {
  it("takes the paper's weight and constant from its list", () => {
    const allowed = [4.827e-11, 8.157e-11, 1.379e-10, 3.937e-10, 1.9e-9, 9.173e-9, 3.406e-8];
    const index = balancedIndex(allowed, 1e-11);
    expect([allowed[index], 0.006 * 1.3 ** index]).toEqual([3.406e-8, expect.closeTo(0.029, 3)]);
    expect(balancedIndex([7.23e-9], 1e-11)).toBeUndefined();
    expect(balancedIndex([7.24e-9], 1e-11)).toBe(0);
  });

  it("runs on the paper's grids, and beside the other rules", () => {
    const example = stripExample(10, dish(30 * Math.PI));
    const grids = { weights: [84e-11, 70], constants: [0.006, 20] };
    const rules = ['quasi-optimality', 'marginal-likelihood'].map((regularization) => ({ regularization }));
    const results = [{ grids }, ...rules].map((options) =>
      findWallLoss(example.problemOf(1e-5, 0), { method: 'linearized', ...options }),
    );
    expect(results[0].regularization).toEqual({
      rule: 'balancing',
      value: expect.any(Number),
      constant: expect.any(Number),
    });
    for (const result of results) expect(example.errorsOf(result)[1]).toBeLessThan(1.5e-3);
    const { value } = results[0].regularization;
    const fixed = findWallLoss(example.problemOf(1e-5, 0), { method: 'linearized', regularization: value });
    expect(relativeDistance(fixed.displacement, results[0].displacement)).toBeLessThan(1e-9);
  });
});

describe('it warns', () => {
  it('when one linearisation is not enough', () => {
    const [deep, shallow] = [0.25, 0.0025].map((depth) =>
      findWallLoss(stripExample(2, (x) => -depth * Math.sin(x) ** 4).problemOf(1e-6, 0), {
        method: 'linearized',
      }),
    );
    expect(codesOf(deep)).toContain('NONLINEAR');
    expect(shallow.linearizationError).toBeLessThan(deep.linearizationError / 50);
  });

  it('when the knots are too few', () =>
    expect(codesOf(findWallLoss(stripExample(10, notch).problemOf(1e-7, 0), { knots: 4 }))).toContain(
      'COARSE_DISCRETIZATION',
    ));

  it('where a loss would go unseen', () => {
    const { bar } = examples;
    const sensors = { value: { points: bar.sensors.value.points.slice(0, 6), noise: 0.01 } };
    const { warnings, detectionLimit } = findWallLoss(measured({ ...bar, sensors }));
    expect(warnings).toContainEqual({
      code: 'BLIND_SPOT',
      message: expect.stringMatching(/would go unseen/),
    });
    expect(detectionLimit[3]).toBeGreaterThan(20 * detectionLimit.at(-4));
  });
});

describe('the contract', () => {
  it('a prepared solver gives the same bits', () => {
    const { solve } = prepareWallLoss({ ...examples.pipe.body, ...examples.pipe.sensors });
    expect(solve({ value: pipeProblem.value.readings })).toEqual(findWallLoss(pipeProblem));
  });

  it("a measured baseline cancels the sensors' offsets, and may have gaps", () => {
    const { body, sensors, displacement } = examples.pipe;
    const { readings, baseline } = simulateWallLoss({ ...body, sensors, displacement });
    const skewed = (values) => values.map((value, index) => value + 0.1 * Math.sin(index));
    const result = findWallLoss({
      ...body,
      value: {
        ...readings.value,
        readings: skewed(readings.value.readings),
        baseline: skewed(baseline.value).with(20, NaN),
      },
    });
    expect(codesOf(result)).toEqual(['MISSING_READINGS']);
    expect(Math.abs(result.deepest.loss - 0.3)).toBeLessThan(0.03);
  });

  it('a run can be stopped', () => {
    const result = findWallLoss(pipeProblem, { onProgress: () => 'stop' });
    expect([result.stopReason, result.iterations]).toEqual(['stopped', 1]);
  });

  it.each([
    [
      {
        value: {
          points: [
            [2, 0],
            [3, 0],
          ],
          readings: [1, 2],
        },
      },
      {},
      /points\[0\] lies on the hidden wall/,
    ],
    [{ parts: { outside: { flux: 1 } } }, {}, /flux has nowhere to go/],
    [{ parts: {} }, {}, /nothing drives/],
    [{ hidden: ['bore', 'outside'] }, {}, /all the walls are hidden/],
    [{ lossOnly: 'yes' }, {}, /lossOnly/],
    [{}, { knots: 1 }, /options.knots/],
    [{}, { regularization: 1, grids: { weights: [1, 9], constants: [1, 9] } }, /options.grids is for/],
  ])('refuses %o with %o', (changes, options, message) =>
    expectError(() => findWallLoss({ ...pipeProblem, ...changes }, options), 'INVALID_INPUT', message),
  );

  it('refuses what cannot be done', () => {
    expectError(() => findWallLoss(measured(examples.bar), { ends: 'free' }), 'INVALID_INPUT', /cannot move/);
    expectError(
      () => simulateWallLoss({ ...examples.pipe.body, displacement: -1.5 }),
      'INVALID_INPUT',
      /walls cross/,
    );
    expectError(() => findWallLoss(pipeProblem, { maxMemory: 1e5 }), 'TOO_LARGE', /maxMemory/);
  });
});
