import { describe, expect, it } from 'vitest';
import { circle, polygon, recoverRobinPatches, rectangleMesh, simulateRobinPatches } from 'wellposed';
import { expectError } from '../../support/expect-error.js';
import { largest, range, relativeDistance } from '../../support/numbers.js';
import { codesOf } from '../../support/warnings.js';

const { PI, cos, sin } = Math;
const MISFITS = ['least-squares', 'kohn-vogelius'];
const scoreOf = (found, std, truth) => largest(truth.map((value, at) => (found[at] - value) / std[at]));
const withValue = (problem, changes) => ({ ...problem, value: { ...problem.value, ...changes } });

/** A plate that is heated and read on top. Its readings come from another mesh. */
const plateMesh = (divisions, unit = 1) => rectangleMesh({ to: [4 * unit, unit / 2], divisions });
const [TRUTH, ENDS] = [
  [1, 3, 0.5],
  [1.3, 2.45],
];
const POINTS = range(40, 0.1, 0.05).map((x) => [x, 0.5]);
function plate(changes = {}, { coefficient = TRUTH, points = POINTS, noise = 2e-3 } = {}) {
  const body = { hidden: 'bottom', breakpoints: ENDS, parts: { top: { flux: 1 } }, ...changes };
  const { readings } = simulateRobinPatches({
    ...body,
    mesh: plateMesh([29, 3]),
    coefficient,
    sensors: { value: { points, noise } },
  });
  return { ...body, ...readings, mesh: plateMesh([20, 3]) };
}
const usual = plate();
const guessed = { ...usual, breakpoints: [1, 2.9], free: { breakpoints: true } };

describe('recoverRobinPatches', () => {
  it.each(MISFITS)('finds known patches within their error bars by %s', (misfit) => {
    const result = recoverRobinPatches(usual, { misfit });
    expect(result).toMatchObject({ converged: true, warnings: [], regularization: { rule: 'none' } });
    expect(scoreOf(result.coefficient, result.std, TRUTH)).toBeLessThan(3.5);
    expect(largest(result.std)).toBeLessThan(0.03);
    expect(result.discretization.order).toBeGreaterThan(1);
    expect(result.covariance.data[6]).toBeCloseTo(result.std[1] ** 2, 12);
  });

  it.each(MISFITS)('finds unknown breakpoints by %s', (misfit) => {
    const { coefficient, std, breakpoints, patches } = recoverRobinPatches(
      { ...guessed, background: 1 },
      { misfit },
    );
    expect(scoreOf(coefficient, std, TRUTH)).toBeLessThan(3.5);
    expect(scoreOf(breakpoints.positions, breakpoints.std, ENDS)).toBeLessThan(3.5);
    expect(breakpoints.shifts[0]).toBeCloseTo(0.3, 1);
    expect(patches[1].excess.value).toBeCloseTo(2.3, 0);
    expect(patches[1].centroid.point[0]).toBeCloseTo(1.875, 1);
  });

  it.each(['conjugate-gradient', 'gradient-descent'])('reaches the same minimum by %s', (method) => {
    const [own, best] = [{ method }, {}].map((options) =>
      recoverRobinPatches(usual, { ...options, order: 1 }),
    );
    expect(own.converged).toBe(true);
    expect(relativeDistance(own.coefficient, best.coefficient)).toBeLessThan(1e-3);
  });

  it.each([1e-3, 1e3])('needs no start for coefficients %f times as large', (factor) => {
    const coefficient = TRUTH.map((value) => factor * value);
    const result = recoverRobinPatches(plate({}, { coefficient, noise: 1e-5 }));
    expect(relativeDistance(result.coefficient, coefficient)).toBeLessThan(0.05);
  });

  it('finds a deposit across the origin of a bore, in SI units and without being told the noise', () => {
    const at = (radius, degrees) => [radius * cos((degrees * PI) / 180), radius * sin((degrees * PI) / 180)];
    const body = {
      domain: {
        outer: circle({ radius: 0.05, tag: 'skin' }),
        holes: [circle({ radius: 0.04, tag: 'bore' })],
      },
      hidden: 'bore',
      conductivity: 16,
      parts: { skin: { flux: 2e4, coefficient: 10, ambient: 293 }, bore: { ambient: 330 } },
    };
    const points = range(36, 10).map((degrees) => at(0.05, degrees));
    const { readings } = simulateRobinPatches(
      {
        ...body,
        breakpoints: [at(0.04, -40), at(0.04, 30)],
        coefficient: [500, 2000],
        sensors: { value: { points, noise: 0.1 } },
      },
      { order: 2 },
    );
    const result = recoverRobinPatches(
      {
        ...withValue({ ...body, ...readings }, { noise: undefined }),
        breakpoints: [at(0.04, 5), at(0.04, 60)],
        free: { breakpoints: true },
      },
      { size: 0.0025 },
    );
    expect(result.warnings).toEqual([]);
    expect(largest([500, 2000].map((value, patch) => result.coefficient[patch] / value - 1))).toBeLessThan(
      0.02,
    );
    expect(relativeDistance(result.patches[0].centroid.point, at(0.04, -5))).toBeLessThan(0.01);
    expect(result.noise).toBeCloseTo(0.1, 1);
  });

  it.each(MISFITS)('reads a pulse in two patterns by %s', (misfit) => {
    const transient = { times: [0.3, 0.6, 1], initial: 0, modulation: { times: [0.4, 0.4], values: [1, 0] } };
    const problem = plate({ transient, parts: { top: { flux: [1, ([x]) => x] } } });
    const { coefficient, std, fields, warnings } = recoverRobinPatches(problem, { misfit, order: 2 });
    expect(scoreOf(coefficient, std, TRUTH)).toBeLessThan(3.5);
    expect([fields.length, warnings]).toEqual([2, []]);
  });

  it('gives each of two hidden walls its own coefficient, in the order of their names', () => {
    const points = [
      [0, 0],
      [3, 0],
      [3, 1],
      [0, 1],
    ];
    const body = {
      domain: polygon({ points, tags: [null, 'east', 'top', 'west'] }),
      hidden: ['west', 'east'],
      breakpoints: [1],
      parts: { top: { flux: 1 } },
    };
    const sensors = {
      value: {
        points: [
          [0, 0],
          [3, 0],
          [1, 0.5],
        ],
        noise: 1e-3,
      },
    };
    const { readings } = simulateRobinPatches({ ...body, coefficient: [1, 4], sensors }, { size: 0.2 });
    expect(readings.value.readings[0]).toBeGreaterThan(readings.value.readings[1]);
    expect(relativeDistance(recoverRobinPatches({ ...body, ...readings }).coefficient, [1, 4])).toBeLessThan(
      0.01,
    );
  });

  it.each(MISFITS)('gives the same answer for lengths ×1000 by %s', (misfit) => {
    const [own, stretched] = [1, 1000].map((unit) =>
      recoverRobinPatches(
        {
          ...withValue(guessed, { points: POINTS.map((point) => point.map((part) => unit * part)) }),
          mesh: plateMesh([20, 3], unit),
          breakpoints: guessed.breakpoints.map((position) => unit * position),
          parts: { top: { flux: 1 / unit } },
        },
        { misfit },
      ),
    );
    const scaled = (values, factor) => values.map((value) => factor * value);
    expect(relativeDistance(scaled(stretched.coefficient, 1000), own.coefficient)).toBeLessThan(1e-5);
    expect(relativeDistance(scaled(stretched.std, 1000), own.std)).toBeLessThan(1e-4);
    expect(
      relativeDistance(stretched.breakpoints.positions, scaled(own.breakpoints.positions, 1000)),
    ).toBeLessThan(1e-5);
  });

  it('raises the order when the wall has fewer nodes than patches', () => {
    const problem = plate({ breakpoints: range(7, 0.5, 0.5) }, { coefficient: 2 });
    const { coefficient, std } = recoverRobinPatches({ ...problem, mesh: plateMesh([6, 1]) });
    expect(largest(std)).toBeLessThan(0.2);
    expect(scoreOf(coefficient, std, range(8, 0, 2))).toBeLessThan(3.5);
  });

  it("reads a bore from within by Kohn and Vogelius's misfit", () => {
    const domain = {
      outer: circle({ radius: 1, tag: 'skin' }),
      holes: [circle({ radius: 0.6, tag: 'bore' })],
    };
    const body = { domain, hidden: 'skin', breakpoints: [1, 2.5, 4], parts: { bore: { flux: 1 } } };
    const points = range(30, PI / 15).map((angle) => [0.6 * cos(angle), 0.6 * sin(angle)]);
    const { readings } = simulateRobinPatches(
      { ...body, coefficient: TRUTH, sensors: { value: { points } } },
      { size: 0.1 },
    );
    const { coefficient } = recoverRobinPatches(
      { ...body, ...readings },
      { misfit: 'kohn-vogelius', size: 0.15 },
    );
    expect(relativeDistance(coefficient, TRUTH)).toBeLessThan(0.02);
  });

  it('keeps what is pinned, and keeps within the bounds', () => {
    const free = { coefficient: [false, true, true], breakpoints: [false, true] };
    const result = recoverRobinPatches({ ...usual, free, start: 1, upper: 2.5 });
    expect([result.coefficient[0], result.coefficient[1], result.std[0]]).toEqual([1, 2.5, 0]);
    expect([result.breakpoints.positions[0], result.breakpoints.std[0]]).toEqual([1.3, 0]);
    expect(codesOf(result)).toContain('AT_BOUND');
  });

  it.each(MISFITS)('drops NaN readings by %s', (misfit) => {
    const readings = usual.value.readings.map((value, at) => (at % 7 === 0 ? NaN : value));
    const result = recoverRobinPatches(withValue(usual, { readings }), { misfit });
    expect(codesOf(result)).toEqual(['MISSING_READINGS']);
    expect(scoreOf(result.coefficient, result.std, TRUTH)).toBeLessThan(3.5);
    expect(result.fitted.value.every(Number.isFinite)).toBe(true);
  });

  it.each([
    [
      'UNDETERMINED',
      'sensors far from two patches',
      plate({}, { points: POINTS.slice(0, 5), noise: 0.02 }),
      {},
    ],
    [
      'UNDETERMINED',
      'a patch that is not there',
      { ...plate({}, { coefficient: [1, 1, 1] }), free: { breakpoints: true } },
      {},
    ],
    ['LARGE_MISFIT', 'wrong breakpoints', { ...usual, breakpoints: [0.5, 3.5] }, {}],
    [
      'COARSE_DISCRETIZATION',
      'a coarse mesh',
      { ...plate({}, { noise: 1e-5 }), mesh: plateMesh([4, 1]) },
      {},
    ],
    ['NOT_CONVERGED', 'too few iterations', usual, { maxIterations: 1 }],
  ])('warns %s for %s', (code, _, problem, options) => {
    const result = recoverRobinPatches(problem, options);
    expect(codesOf(result)).toContain(code);
    expect([...result.std, ...result.breakpoints.std, ...result.covariance.data].some(Number.isNaN)).toBe(
      false,
    );
  });

  it('takes leaner paths as memory shrinks, and then refuses', () => {
    const problem = { ...usual, mesh: plateMesh([400, 2]) };
    const [lean, own] = [3e6, undefined].map((maxMemory) =>
      recoverRobinPatches(problem, { order: 1, maxMemory }),
    );
    expect(codesOf(lean)).toEqual(['MEMORY_LIMIT']);
    expect(relativeDistance(lean.coefficient, own.coefficient)).toBeLessThan(1e-6);
    expectError(() => recoverRobinPatches(problem, { maxMemory: 1e4 }), 'TOO_LARGE', /maxMemory/);
  });

  it.each(['levenberg-marquardt', 'conjugate-gradient'])('reports progress and stops in %s', (method) => {
    const seen = [];
    const onProgress = ({ iteration, estimate }) => (
      seen.push(estimate()),
      iteration === 2 ? 'stop' : undefined
    );
    const result = recoverRobinPatches(guessed, { method, onProgress });
    expect(result).toMatchObject({ converged: false, stopReason: 'stopped', iterations: 2 });
    expect(seen[1]).toEqual({ coefficient: result.coefficient, breakpoints: result.breakpoints.positions });
  });

  it('survives callbacks that throw or call back in, and leaves its input alone', () => {
    const [before, expected] = [structuredClone(guessed), recoverRobinPatches(guessed)];
    const fail = () => {
      throw new Error('mine');
    };
    expect(() => recoverRobinPatches(guessed, { onProgress: fail })).toThrow('mine');
    const onProgress = ({ iteration }) => void (iteration === 1 && recoverRobinPatches(usual));
    expect(recoverRobinPatches(guessed, { onProgress })).toEqual(expected);
    expect(guessed).toEqual(before);
  });

  const transient = (changes) => ({ transient: { times: 1, initial: 0, ...changes } });
  const value = (changes) => ({ value: { ...usual.value, ...changes } });
  it.each([
    [{ hidden: 'botom' }, /hidden has 'botom'.*bottom/],
    [{ hidden: [] }, /hidden/],
    [{ hidden: undefined }, /hidden/],
    [{ breakpoints: [2, 1] }, /breakpoints.*rise/],
    [{ breakpoints: [1, 9] }, /breakpoints\[1\]/],
    [{ breakpoints: [NaN] }, /breakpoints/],
    [{ breakpoints: null }, /breakpoints/],
    [{ breakpoints: [[1, 0.4]] }, /off the hidden wall/],
    [{ breakpoints: [], free: { breakpoints: true } }, /first guess/],
    [{ free: { coefficient: false } }, /nothing to find/],
    [{ free: { coefficient: [true, false] } }, /list of 3/],
    [{ free: { coefficient: [true, false, true] } }, /start or background/],
    [{ start: [1, 2] }, /start has 2/],
    [{ start: 0 }, /nowhere to go/],
    [{ lower: 2, upper: 1 }, /upper/],
    [{ free: { breakpoints: true }, shortest: 2 }, /shortest/],
    [{ conductivity: -1 }, /conductivity/],
    [{ parts: {} }, /do not depend on the coefficient/],
    [{ parts: { top: { flux: 1 }, bottom: { coefficient: 1 } } }, /only flux and ambient/],
    [{ parts: { top: { flux: [1, 2] } } }, /expected 2×40/],
    [{ value: undefined }, /value/],
    [value({ readings: [1, 2] }), /value.readings/],
    [value({ readings: POINTS.map(() => NaN) }), /readings/],
    [value({ readings: POINTS.map(() => Infinity) }), /value.readings/],
    [value({ noise: -1 }), /value.noise/],
    [value({ points: POINTS.map(([x]) => [x, 3]) }), /value.points/],
    [transient({ times: [0, 1] }), /after 0/],
    [transient({ times: [2, 1] }), /rise/],
    [transient({ times: [] }), /transient.times/],
    [transient({ initial: undefined }), /transient.initial/],
    [transient({ capacity: 0 }), /transient.capacity/],
    [transient({ modulation: () => NaN }), /transient.modulation/],
    [{ breakpoint: [1] }, /breakpoints/],
  ])('refuses bad problem %#', (changes, message) =>
    expectError(() => recoverRobinPatches({ ...usual, ...changes }), 'INVALID_INPUT', message),
  );

  it.each([
    [{ misfit: 'kv' }, /options.misfit/],
    [{ method: 'newton' }, /options.method/],
    [{ massWeight: 1 }, /no effect/],
    [{ timeStep: 0.1 }, /transient/],
    [{ order: 4 }, /order/],
    [{ size: 0.1 }, /size/],
    [{ regularization: -1 }, /options.regularization/],
    [{ size: 1, atOnePercent: { size: 1 } }, /both given/],
  ])('refuses the options %o', (options, message) =>
    expectError(() => recoverRobinPatches(usual, options), 'INVALID_INPUT', message),
  );

  it("refuses a sensor within the body for Kohn and Vogelius's misfit", () => {
    const problem = withValue(usual, { points: POINTS.with(0, [2, 0.25]) });
    expectError(
      () => recoverRobinPatches(problem, { misfit: 'kohn-vogelius' }),
      'INVALID_INPUT',
      /points\[0\]/,
    );
  });

  it('refuses to simulate a body that cannot lose its heat', () =>
    expectError(() => plate({}, { coefficient: [0, 0, 0] }), 'INVALID_INPUT', /nowhere to go/));
});
