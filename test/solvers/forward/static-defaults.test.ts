// The defaults, on problems that are in no card, against closed forms and published constants.
import { describe, expect, it } from 'vitest';
import * as wellposed from 'wellposed';
import { besselJ } from 'wellposed/special';
import { dataOf, errorsOf, fieldErrors, shellPoints, spherePoints } from '../../support/fields.js';
import { range } from '../../support/numbers.js';
import { hasWarning } from '../../support/warnings.js';
import { converged, corners, valueAt } from './support.js';

const { circle, cylinder, ellipse, evaluate, polygon, sphere, spheroid } = wellposed;
const { solveAxisymmetricElasticity, solveAxisymmetricPotential, solveBiharmonic, solveExteriorHelmholtz } =
  wellposed;
const steel = { youngsModulus: 210e9, poissonRatio: 0.3 };

describe('potentials', () => {
  it.each([
    ['a needle', spheroid({ semiAxes: [0.1, 1] }), Math.sqrt(0.99) / Math.acosh(10)],
    ['a lens', spheroid({ semiAxes: [1, 0.2] }), Math.sqrt(0.96) / Math.acos(0.2)],
    // Two spheres whose centres are 2·cosh b apart, by images.
    [
      'two spheres',
      [1.05, -1.05].map((z) => sphere({ radius: 1, center: [0, 0, z] })),
      range(200, 1, 1).reduce(
        (total, n) => total - (2 * (-1) ** n * Math.sinh(Math.acosh(1.05))) / Math.sinh(n * Math.acosh(1.05)),
        0,
      ),
    ],
  ])('give the capacitance of %s', (_, body, radius) => {
    expect(
      converged(solveAxisymmetricPotential({ body, exterior: true, data: 1 })).charge /
        (4 * Math.PI * radius),
    ).toBeCloseTo(1, 6);
  });

  it('resolve a hot lid on a cold can', () => {
    const zeros = range(30, Math.PI, 0.75 * Math.PI).map((start) =>
      range(6).reduce((x) => x + besselJ(0, x) / besselJ(1, x), start),
    );
    const exact = zeros.reduce(
      (total, zero) =>
        total +
        (200 * besselJ(0, 0.8 * zero) * Math.sinh(1.5 * zero)) /
          (zero * besselJ(1, zero) * Math.sinh(2 * zero)),
      0,
    );
    const result = solveAxisymmetricPotential({
      body: cylinder({ radius: 1, height: 2 }),
      parts: { top: { data: 100 } },
    });
    expect(valueAt(result, [0, 0.8, 0.5])[0] / exact).toBeCloseTo(1, 5);
  });

  it('cluster at a declared jump, and warn of an undeclared one that is not round the axis', () => {
    const body = sphere({ radius: 1 });
    // On the axis, Poisson's integral over the upper half has a closed form.
    const exact = (1.5 - 0.75 / Math.sqrt(1.25)) / (2 * 0.5);
    expect(
      valueAt(
        solveAxisymmetricPotential({ body, data: ([, , z]) => Number(z > 0), jumps: [[1, 0]] }),
        [0, 0, 0.5],
      )[0],
    ).toBeCloseTo(exact, 6);
    const split = solveAxisymmetricPotential({ body, data: ([x]) => Number(x > 0) });
    expect(hasWarning(split, 'LARGE_MISFIT')).toBe(true);
    expect(Math.abs(evaluate(split.field, [[0.5, 0, 0]]).value[0] - exact)).toBeLessThan(
      2 / split.discretization.angles,
    );
  });

  it('take a condition that varies round the axis to the dense solver', () => {
    const solution = ([x, y, z]) => ({ value: x * y + z, gradient: [y, x, 1] });
    const result = solveAxisymmetricPotential(
      {
        body: sphere({ radius: 1 }),
        condition: ([x]) => ({ value: 2 + x, normalDerivative: 1 }),
        data: (point, normal) => dataOf(solution, 2 + point[0], 1)(point, normal),
      },
      { offset: 2 },
    );
    expect(converged(result).discretization.engine).toBe('dense');
    expect(fieldErrors(result, solution, spherePoints(20)).share).toBeLessThan(1e-6);
  });

  it('say that flux alone fixes no level, and that it must balance', () => {
    const [balanced, filling] = [([x]) => x, 1].map((data) =>
      solveAxisymmetricPotential({ body: sphere({ radius: 1 }), condition: 'neumann', data }),
    );
    expect(balanced.warnings.map(({ code }) => code)).toEqual(['NOT_UNIQUE']);
    expect(
      errorsOf(evaluate(balanced.field, [[0.1, 0.2, 0.3]], { gradient: true }).gradient, [1, 0, 0]).largest,
    ).toBeLessThan(1e-6);
    expect(filling.warnings[0].message).toMatch(/no net flux/);
  });
});

describe('solids', () => {
  it("give Lamé's stresses in a pressure vessel", () => {
    const parts = { inner: { data: (_, normal) => normal.map((entry) => -1e6 * entry) } };
    const result = converged(
      solveAxisymmetricElasticity({
        body: sphere({ radius: 1, innerRadius: 0.8 }),
        material: steel,
        condition: 'traction',
        parts,
      }),
    );
    const { stress, vonMises } = evaluate(result.field, [[0, 0, 0.8]], { stress: true });
    const hoop = (1e6 * (0.512 + 0.5)) / (1 - 0.512);
    expect(
      errorsOf({ data: [...stress.data, ...vonMises] }, [hoop, hoop, -1e6, 0, 0, 0, hoop + 1e6]).share,
    ).toBeLessThan(1e-5);
  });

  it('twist a clamped shaft', () => {
    const parts = {
      bottom: { condition: 'displacement' },
      top: { data: ([x, y]) => [-1e6 * y, 1e6 * x, 0] },
    };
    const result = solveAxisymmetricElasticity({
      body: cylinder({ radius: 1, height: 4 }),
      material: steel,
      condition: 'traction',
      parts,
    });
    expect(errorsOf({ data: valueAt(result, [1, 0, 2]) }, [0, (4e6 * 2.6) / 210e9, 0]).share).toBeLessThan(
      1e-5,
    );
  });
});

describe('plates', () => {
  it('sag as the closed forms say', () => {
    const oval = solveBiharmonic({
      domain: ellipse({ semiAxes: [2, 1], center: [7, 3] }),
      load: 5,
      rigidity: 2,
    });
    expect(valueAt(oval, [7, 3])[0] * (24 / 16 + 16 / 4 + 24)).toBeCloseTo(2.5, 6);
    const pressed = solveBiharmonic({
      domain: circle({ radius: 2 }),
      pointLoads: [{ position: [1, 0], force: 3 }],
    });
    expect(valueAt(pressed, [1, 0])[0]).toBeCloseTo((3 * 9) / (16 * Math.PI * 4), 6);
  });

  it('have holes: the flow between turning cylinders', () => {
    const solution = ([x, y]) => ({
      value: x * x + y * y - Math.log(x * x + y * y),
      gradient: [x, y].map((entry) => 2 * entry - (2 * entry) / (x * x + y * y)),
    });
    const domain = { outer: circle({ radius: 2 }), holes: [circle({ radius: 1 })] };
    const result = converged(
      solveBiharmonic({ domain, value: dataOf(solution), normalDerivative: dataOf(solution, 0, 1) }),
    );
    expect(fieldErrors(result, solution, shellPoints(9, 2, 1, 2)).share).toBeLessThan(1e-6);
  });

  it('are reciprocal across a re-entrant corner', () => {
    const [there, back] = [
      [
        [0.4, 1.3],
        [1.6, 0.5],
      ],
      [
        [1.6, 0.5],
        [0.4, 1.3],
      ],
    ].map(
      ([position, point]) =>
        valueAt(
          solveBiharmonic({ domain: polygon(corners), pointLoads: [{ position, force: 1 }] }),
          point,
        )[0],
    );
    expect(Math.abs(there - back)).toBeLessThan(1e-7);
  });
});

describe.each([1e-3, 1e3])('with lengths times %d, off the origin', (unit) => {
  const SOLVES = {
    potential: (scale, shift) => [
      solveAxisymmetricPotential({
        body: cylinder({ radius: scale, height: scale, center: [0, 0, shift] }),
        condition: { value: 1, normalDerivative: scale },
        parts: { top: { data: 1 } },
      }),
      [0.3 * scale, 0, shift],
    ],
    sound: (scale, shift) => [
      solveExteriorHelmholtz({
        body: ellipse({ semiAxes: [scale, scale / 2], center: [0, shift] }),
        wavenumber: 4 / scale,
        condition: 'hard',
        incident: { kind: 'plane', direction: [1, 0] },
      }),
      [2 * scale, shift],
    ],
    plate: (scale, shift) => [
      solveBiharmonic({
        domain: polygon(corners.map(([x, y]) => [x * scale + shift, y * scale])),
        load: scale ** -4,
      }),
      [scale / 2 + shift, scale / 2],
    ],
  };

  it.each(Object.entries(SOLVES))('the %s is the same', (_, solve) => {
    const [plain, scaled] = [solve(1, 0), solve(unit, 37 * unit)].map(([result, point]) =>
      valueAt(result, point),
    );
    expect(errorsOf({ data: scaled }, plain).share).toBeLessThan(2e-6);
  });
});
