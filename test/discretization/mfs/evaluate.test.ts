import { describe, expect, it } from 'vitest';
import {
  circle,
  cylinder,
  evaluate,
  farField,
  polygon,
  solveAxisymmetricElasticity,
  solveAxisymmetricPotential,
  solveBiharmonic,
  solveExteriorHelmholtz,
  solveInteriorHelmholtz,
  sphere,
} from 'wellposed';
import { charges, dataOf, errorsOf, flat, phase, pointForce, times } from '../../support/fields.js';
import { range, rowsOf } from '../../support/numbers.js';

const ball = sphere({ radius: 1 });
const can = cylinder({ radius: 1, height: 2 });
const disk = circle({ radius: 1, center: [2, -1] });
const force = pointForce(2, 1, [2, 1, 1.5], [1, -2, 0.5]);
const elastic = { material: { lameModulus: 2, shearModulus: 1 }, data: (point) => force(point).value };
const potential = { data: dataOf(charges([2, 1, 1.5])) };
const wave = (...direction) => ({
  wavenumber: 3,
  condition: { impedance: { re: 2, im: 1 } },
  incident: { kind: 'plane', direction },
});
const inside = {
  rings: [
    [0, 0.2],
    [0.5, -0.3],
    [0.99, 0.05],
  ],
};
const outside = {
  rings: [
    [0, 1.2],
    [1.01, 0.3],
    [3, -2],
  ],
};

/** A field, a grid within it, and the quantities that it has. */
const FIELDS = {
  'potential on discrete rings': [
    () => solveAxisymmetricPotential({ body: ball, ...potential }, { rings: 24, angles: 48 }),
    inside,
    { gradient: true },
  ],
  'potential on continuous rings': [
    () => solveAxisymmetricPotential({ body: can, ...potential }),
    inside,
    { gradient: true },
  ],
  'elastic field on discrete rings': [
    () => solveAxisymmetricElasticity({ body: ball, ...elastic }, { rings: 20, angles: 48, offset: 1 }),
    inside,
    { stress: true },
  ],
  'elastic field on continuous rings': [
    () => solveAxisymmetricElasticity({ body: ball, ...elastic }),
    inside,
    { stress: true },
  ],
  'sound round a sphere': [
    () => solveExteriorHelmholtz({ body: ball, ...wave(1, 2, 3) }, { angles: 48 }),
    outside,
    { gradient: true, total: true },
  ],
  'sound round a cylinder with edges': [
    () => solveExteriorHelmholtz({ body: can, ...wave(1, 2, 3) }, { tolerance: 0.01 }),
    outside,
    { gradient: true },
  ],
  'cone waves': [
    () =>
      solveInteriorHelmholtz(
        { domain: ball, wavenumber: 4, data: ([x, y]) => ({ re: x, im: y * y }) },
        { angles: 48 },
      ),
    inside,
    { gradient: true },
  ],
  knots: [
    () =>
      solveInteriorHelmholtz(
        { domain: ball, wavenumber: 4, data: ([x, y]) => x + y * y },
        { method: 'knots', angles: 48 },
      ),
    inside,
    { gradient: true },
  ],
  'sound round a circle': [
    () => solveExteriorHelmholtz({ body: disk, ...wave(1, 2) }, { nodes: 96 }),
    { radii: [1.01, 3] },
    { gradient: true, total: true },
  ],
  'knots on a circle': [
    () =>
      solveInteriorHelmholtz(
        { domain: disk, wavenumber: 4, data: ([x]) => x },
        { method: 'knots', nodes: 48 },
      ),
    { radii: [0, 0.9] },
    { gradient: true },
  ],
  'loaded disk with turned sources': [
    () =>
      solveBiharmonic(
        {
          domain: disk,
          load: 3,
          pointLoads: [{ position: [2.2, -1.1], force: 1 }],
          value: ([x, y]) => x * y,
        },
        { nodes: 96, rotation: 0.2 },
      ),
    { radii: [0, 0.5, 0.99] },
    { gradient: true, hessian: true },
  ],
};

describe.each(Object.entries(FIELDS))('%s', (_, [solve, grid, options]) => {
  const { field } = solve();

  it.each([48, 16, 32, 96, 7])('is the same on a polar grid of %i angles as at its points', (angles) => {
    const onGrid = evaluate(field, { ...grid, angles }, options);
    const direct = evaluate(field, onGrid.points, options);
    for (const name of ['value', ...Object.keys(options).filter((option) => option !== 'total')])
      expect(errorsOf({ data: flat(onGrid[name]) }, flat(direct[name])).share, name).toBeLessThan(1e-7);
  });

  it.runIf(options.gradient)('has the gradient of its values', () => {
    const point = rowsOf(evaluate(field, { ...grid, angles: 7 }).points).at(-2);
    const moved = (step) =>
      flat(
        evaluate(
          field,
          point.map((_, axis) => point.with(axis, point[axis] + step)),
          { total: options.total },
        ).value,
      );
    const [ahead, behind] = [moved(1e-4), moved(-1e-4)];
    const differences = ahead.map((value, index) => (value - behind[index]) / 2e-4);
    expect(
      errorsOf({ data: flat(evaluate(field, [point], options).gradient) }, differences).share,
    ).toBeLessThan(1e-6);
  });

  it('gives the same bits after JSON and after cloning', () => {
    const expected = evaluate(field, { ...grid, angles: 3 }, options);
    for (const copy of [JSON.parse(JSON.stringify(field)), structuredClone(field)])
      expect(evaluate(copy, { ...grid, angles: 3 }, options)).toEqual(expected);
  });
});

describe('evaluate', () => {
  it("gives the stress of Hooke's law", () => {
    const points = [
      [0.1, 0.2, 0.3],
      [-0.6, 0.5, 0.6],
    ];
    const { stress } = evaluate(
      solveAxisymmetricElasticity({ body: ball, ...elastic }, { tolerance: 1e-9 }).field,
      points,
      { stress: true },
    );
    const exact = points
      .map((point) => force(point).stress)
      .map(([[xx, xy, xz], [, yy, yz], [, , zz]]) => [xx, yy, zz, yz, xz, xy]);
    expect(errorsOf(stress, exact).share).toBeLessThan(1e-7);
  });

  it('gives the curvatures of a plate', () => {
    const solution = ([x, y]) => ({ value: x ** 3 * y, gradient: [3 * x * x * y, x ** 3] });
    const domain = polygon([
      [0, 0],
      [1, 0],
      [0.4, 1],
    ]);
    const { field } = solveBiharmonic({
      domain,
      value: dataOf(solution),
      normalDerivative: dataOf(solution, 0, 1),
    });
    const { hessian, laplacian } = evaluate(field, [[0.5, 0.3]], { hessian: true });
    expect(errorsOf({ data: [...hessian.data, ...laplacian] }, [0.9, 0, 0.75, 0.9]).largest).toBeLessThan(
      1e-7,
    );
  });

  it('flags points outside the domain, and not those on its boundary', () => {
    const { field } = solveAxisymmetricPotential({ body: sphere({ radius: 1, innerRadius: 0.5 }), data: 1 });
    const {
      value,
      outside: flags,
      warnings,
    } = evaluate(field, [
      [0.6, 0, 0.8],
      [0, 0, 0.4],
      [0.3, 0.4, 0],
      [0, 1.001, 0],
    ]);
    expect([...flags]).toEqual([0, 1, 0, 1]);
    expect([...value].map((entry) => entry.toFixed(6))).toEqual(['1.000000', 'NaN', '1.000000', 'NaN']);
    expect(warnings).toEqual([
      { code: 'OUTSIDE_DOMAIN', message: expect.stringMatching(/2 of 4 points.*number 1, \(0, 0, 0.4\)/) },
    ]);
    expect([...evaluate(field, { rings: [[0.1, 0]], angles: 2 }).value]).toEqual([NaN, NaN]);
  });

  it('gives a point the same bits whatever its company', () => {
    const { field } = solveAxisymmetricPotential({ body: can, ...potential });
    const points = range(9, 0.12).map((r) => [r, 0.1, r]);
    expect(points.map((point) => evaluate(field, [point]).value[0])).toEqual([
      ...evaluate(field, points).value,
    ]);
  });

  it('refuses what it cannot give', () => {
    const result = solveBiharmonic({ domain: disk, load: 1 });
    expect(() => evaluate(result, [[2, -1]])).toThrow(/pass result.field/);
    expect(() => evaluate(result.field, [[2, -1, 0]])).toThrow(/with 2 coordinates/);
    expect(() => evaluate(result.field, [[2, -1]], { stress: true })).toThrow(/unknown field 'stress'/);
    expect(() => evaluate({ ...result.field, version: 2 }, [[2, -1]])).toThrow(/needs a later wellposed/);
    expect(() => evaluate(result.field, { radii: [0.5], angles: 1e9 })).toThrow(/needs about .* GiB/);
    expect(() => farField(result.field, [[1, 0]])).toThrow(/only solveExteriorHelmholtz/);
  });
});

describe('farField', () => {
  it.each([
    ['a circle off the origin', disk, [0.6, -0.8]],
    [
      'a polygon',
      polygon([
        [0, 0],
        [1, 0],
        [0.4, 1],
      ]),
      [0.6, -0.8],
    ],
    ['a cylinder with edges', cylinder({ radius: 1, height: 1, center: [0, 0, 2] }), [0.48, 0.64, 0.6]],
  ])('is the limit of the field of %s', (_, body, direction) => {
    const { field } = solveExteriorHelmholtz(
      { body, ...wave(...direction.toReversed()) },
      { tolerance: 0.01 },
    );
    const { re, im } = evaluate(field, [direction.map((entry) => 1e7 * entry)]).value;
    const limit = times(times({ re: re[0], im: im[0] }, phase(-3e7)), 1e7 ** ((direction.length - 1) / 2));
    expect(
      errorsOf(farField(field, [direction.map((entry) => 5 * entry)]).pattern, [limit]).share,
    ).toBeLessThan(1e-5);
  });

  it('gives a large rigid sphere the target strength of its geometry, at any amplitude', () => {
    const incident = { kind: 'plane', direction: [0, 0, 1], amplitude: { re: 3, im: 4 } };
    const { field } = solveExteriorHelmholtz({
      body: sphere({ radius: 4 }),
      wavenumber: 50,
      condition: 'hard',
      incident,
    });
    expect(farField(field, [[0, 0, -1]]).targetStrength[0]).toBeCloseTo(20 * Math.log10(4 / 2), 1);
  });
});
