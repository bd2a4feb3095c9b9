import { describe, expect, it } from 'vitest';
import {
  boundaryPoints,
  circle,
  ellipse,
  evaluate,
  findVoids,
  parametricCurve,
  polygon,
  simulateVoids,
} from 'wellposed';
import { expectError } from '../../support/expect-error.js';
import { normalVector, range, relativeDistance, rowsOf } from '../../support/numbers.js';
import { dirichletToNeumann } from '../../support/nystrom.js';
import { moved, movedProblem, STRETCH } from '../../support/similar.js';
import { areaError, voidProblems } from '../../support/void-examples.js';
import { polar } from '../../support/walls.js';
import { codesOf } from '../../support/warnings.js';

const drives = [([x]) => x, ([, y]) => y];
const disc = (type, x, y, radius) => ({ type, curve: polar(radius, [x, y]), nodes: 48 });
const body = (voids, rest) => ({ radius: 1, voids, drives, refinement: 2, ...rest });
const typesOf = ({ voids }) => voids.map(({ type }) => type).sort();

const one = [disc('cavity', 0.4, 0.2, 0.3)];
const problem = voidProblems(body(one))(0.01);
const oval = { outer: (t) => [2 * Math.cos(t), 0.8 * Math.sin(t)], domain: ellipse({ semiAxes: [2, 0.8] }) };

describe('with no start, type or count, it finds', () => {
  it.each([
    [
      'three voids of three types',
      body([
        disc('cavity', 0.5, 0.1, 0.18),
        disc('floating', -0.3, 0.45, 0.2),
        disc('grounded', -0.2, -0.5, 0.15),
      ]),
      0.003,
      5,
    ],
    ['a void near the wall', body([disc('cavity', 0.72, 0.2, 0.2)], { refinement: 4 }), 0.01, 8],
    ['a small void', body([disc('floating', 0.3, -0.4, 0.06)]), 0.001, 15],
    ['a void in a long body', body([disc('cavity', 0.8, 0.1, 0.3)], oval), 0.01, 8],
    [
      'one oval, where two circles would do',
      body(
        [{ type: 'cavity', curve: (t) => [0.3 + 0.2 * Math.cos(t), 0.2 + 0.13 * Math.sin(t)], nodes: 48 }],
        oval,
      ),
      0.005,
      12,
    ],
    ['a void from sixteen sensors', body(one, { samples: 16, refinement: 8 }), 0.01, 8],
  ])('%s', (_, example, noise, bar) => {
    const given = voidProblems(example)(noise);
    const blind = {
      ...given,
      value: { ...given.value, noise: undefined },
      normalDerivative: { ...given.normalDerivative, noise: undefined },
    };
    for (const result of [given, blind].map((own) => findVoids(own))) {
      expect(typesOf(result)).toEqual(typesOf(example));
      expect(areaError(result, example.voids)).toBeLessThan(bar);
    }
  });

  it('nothing in a sound body', () => {
    const problemOf = voidProblems(body([]));
    for (const seed of range(10))
      expect(findVoids(problemOf(0.02, seed))).toMatchObject({ voids: [], warnings: [], converged: true });
  });
});

describe('it takes', () => {
  const expectFound = (given, bar = 6) => {
    const result = findVoids(given);
    expect(typesOf(result)).toEqual(['cavity']);
    expect(areaError(result, one)).toBeLessThan(bar);
    return result;
  };
  const exact = voidProblems(body(one))();

  it('a flux on half of the wall', () => {
    const readings = problem.normalDerivative.readings.map((row) =>
      row.map((reading, index) => (index < 32 ? reading : NaN)),
    );
    expect(
      codesOf(expectFound({ ...problem, normalDerivative: { ...problem.normalDerivative, readings } })),
    ).toEqual(['MISSING_READINGS']);
  });

  it('an imposed flux with noisy potentials, on a scale with any zero', () => {
    const readings = exact.value.readings.map((row, pattern) =>
      normalVector(64, pattern).map((draw, index) => 300 + row[index] + 0.003 * draw),
    );
    const { fitted, voids, fields } = expectFound({
      ...exact,
      value: { ...exact.value, readings, noise: 0.003 },
    });
    expect(relativeDistance(fitted.normalDerivative, exact.normalDerivative.readings.flat())).toBeLessThan(
      1e-4,
    );
    expect(Math.abs(voids[0].area - 0.09 * Math.PI)).toBeLessThan(3 * voids[0].std.area);
    expect(Math.abs(voids[0].centroid[0] - 0.4)).toBeLessThan(3 * voids[0].std.centroid[0]);
    expect([
      ...evaluate(fields[1], [
        [0, 1],
        [0.4, 0.2],
      ]).value,
    ]).toEqual([expect.closeTo(301, 2), NaN]);
  });

  it('sensors within the body in place of a flux', () => {
    const { solve } = dirichletToNeumann(polar(1), 256, one);
    const within = range(24, Math.PI / 12).map(polar(0.85));
    const readings = drives.map((drive, pattern) => [
      ...exact.value.readings[pattern],
      ...within.map(solve(drive).valueAt),
    ]);
    expectFound(
      {
        domain: exact.domain,
        value: {
          points: [...exact.value.points, ...within],
          readings,
          noise: [...range(64, 0), ...range(24, 0, 1e-4)],
        },
      },
      2,
    );
  });

  it('a plate with insulated sides', () => {
    const domain = polygon({
      points: [
        [-1.5, -1],
        [1.5, -1],
        [1.5, 1],
        [-1.5, 1],
      ],
      tags: ['side', null, 'side', null],
    });
    const [parts, points] = [
      { side: { condition: 'neumann' } },
      rowsOf(boundaryPoints(domain, { nodes: 80 }).points),
    ];
    const sensors = {
      value: { points, noise: 0.001 },
      normalDerivative: { points: points.filter(([x]) => Math.abs(x) === 1.5), noise: 0.003 },
    };
    const { readings } = simulateVoids({
      domain,
      parts,
      voids: [{ type: 'cavity', curve: circle({ center: [0.4, 0.2], radius: 0.3 }) }],
      data: drives[0],
      sensors,
    });
    expectFound({ domain, parts, ...readings }, 15);
  });
});

it.each([
  ['the defaults', problem, undefined, {}],
  ['a long body', voidProblems(body(one, oval))(0.02), 1, {}],
  [
    "the paper's functional",
    problem,
    [{ type: 'cavity', center: [0.1, 0] }],
    { method: 'radii', nodes: 24, regularization: 1 },
  ],
])('is the same in millimetres and off the origin with %s', (_, given, voids, options) => {
  const [first] = findVoids({ ...given, voids }, options).voids;
  const [second] = findVoids(
    {
      ...movedProblem(given),
      voids: voids?.map?.((guess) => ({ ...guess, center: moved(guess.center) })) ?? voids,
    },
    options,
  ).voids;
  const back = rowsOf(second.points).flatMap(([x, y]) =>
    [x - moved([0, 0])[0], y - moved([0, 0])[1]].map((part) => part / STRETCH),
  );
  expect(relativeDistance(back, first.points.data)).toBeLessThan(1e-6);
  expect(
    relativeDistance(
      second.std.points.map((own) => own / STRETCH),
      first.std.points,
    ),
  ).toBeLessThan(1e-5);
});

describe('a fit', () => {
  const voids = [{ type: 'cavity', center: [0.3, 0.1] }];

  it.each([
    [{ regularization: 'gcv' }, 5],
    [{ regularization: 'marginal-likelihood', degree: 3 }, 5],
    [{ regularization: 'l-curve' }, 10],
    [{ regularization: [1] }, 5],
    [{ method: 'radii', nodes: 24 }, 12],
    [{ method: 'radii', nodes: 24, penalty: 'strengths', regularization: 1e-4 }, 25],
    [{ method: 'radii', nodes: 24, penalty: 'none', maxIterations: 8 }, 25],
  ])('works with %o', (options, bar) =>
    expect(areaError(findVoids({ ...problem, voids }, options), one)).toBeLessThan(bar),
  );

  it('keeps a fixed centre', () => {
    const [{ points }] = findVoids({ ...problem, voids: [{ ...voids[0], fixedCenter: true }] }).voids;
    expect(points.data[1]).toBeCloseTo(0.1, 12);
  });

  it('can be stopped at any step, and changes no input', () => {
    const kept = structuredClone(problem);
    for (const last of [1, 8, 30, 45]) {
      const result = findVoids(problem, {
        onProgress: ({ iteration, estimate }) =>
          estimate().every(({ curve }) => curve.points) && iteration === last && 'stop',
      });
      expect(result).toMatchObject({ stopReason: 'stopped', iterations: last, converged: false });
    }
    expect(problem).toEqual(kept);
  });

  it('warns of the wrong type, and of a void that the noise hides', () => {
    expect(codesOf(findVoids({ ...problem, voids: [{ type: 'floating' }] }))).toContain('LARGE_MISFIT');
    expect(codesOf(findVoids({ ...voidProblems(body([]))(0.1), voids: 1 }))).toContain('UNDETERMINED');
  });
});

describe('an error', () => {
  const { value, normalDerivative } = problem;
  const mapped = (channel, change) => ({
    ...channel,
    readings: channel.readings.map((row) => row.map(change)),
  });
  it.each([
    [{ normalDerivative: undefined }, {}, /fits a body without voids/],
    [
      { value: mapped(value, () => 5), normalDerivative: mapped(normalDerivative, () => 0) },
      {},
      /potential is constant/,
    ],
    [
      { normalDerivative: mapped(normalDerivative, (slope) => slope + 0.3), voids: [{ type: 'cavity' }] },
      {},
      /net flux/,
    ],
    [{ value: { ...value, readings: value.readings[0] } }, {}, /1 patterns and normalDerivative 2/],
    [{ value: { ...value, readings: range(64).map(() => [0, 1]) } }, {}, /transpose it/],
    [
      {
        value: mapped(value, () => NaN),
        normalDerivative: mapped(normalDerivative, (slope, index) => (index < 3 ? slope : NaN)),
      },
      {},
      /pattern 0 has 3 readings/,
    ],
    [
      { normalDerivative: { ...normalDerivative, points: normalDerivative.points.with(1, [0.5, 0]) } },
      {},
      /0.5 off the boundary/,
    ],
    [{ voids: [{ center: [2, 0] }] }, {}, /outside the domain/],
    [{ voids: [{ type: 'cavity', center: [0.9, 0], radius: 0.5 }] }, {}, /starting circles/],
    [{ voids: [{ type: 'cavty' }] }, {}, /did you mean 'cavity'/],
    [{}, { nodes: 20 }, /belongs to the method 'radii'/],
    [{}, { method: 'radii', regularization: 'discrepancy' }, /absorb the noise/],
  ])('%# names its cause', (change, options, message) =>
    expectError(() => findVoids({ ...problem, ...change }, options), 'INVALID_INPUT', message),
  );

  it('names the memory', () =>
    expectError(() => findVoids(problem, { maxMemory: 1e5 }), 'TOO_LARGE', /maxMemory/));
});

describe('a simulation', () => {
  const voids = [
    disc('floating', -0.4, 0.3, 0.2),
    disc('grounded', 0, -0.5, 0.15),
    { type: 'cavity', curve: polar((t) => 0.25 + 0.03 * Math.cos(2 * t), [0.4, 0.2]) },
  ];
  const { domain, value, normalDerivative } = voidProblems(body(voids))();
  const errorWith = (options) => {
    const given = {
      domain,
      voids: voids.map(({ type, curve }) => ({ type, curve: parametricCurve(curve) })),
      data: drives,
      sensors: { normalDerivative: { points: value.points } },
    };
    return relativeDistance(
      simulateVoids(given, options).readings.normalDerivative.readings.data,
      normalDerivative.readings.flat(),
    );
  };

  it('agrees with integral equations', () => expect(errorWith({ tolerance: 1e-8 })).toBeLessThan(1e-7));

  it("by the paper's direct solver has the second order of its normals", () => {
    const [coarse, fine] = [32, 64].map((nodes) => errorWith({ method: 'radii', nodes }));
    expect(fine).toBeLessThan(1e-3);
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
  });
});
