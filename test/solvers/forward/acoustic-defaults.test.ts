// The defaults, on problems that are in no card, against closed forms and published constants.
import { describe, expect, it } from 'vitest';
import * as wellposed from 'wellposed';
import {
  complex,
  dataOf,
  errorsOf,
  fieldErrors,
  flat,
  planeWave,
  pointWave,
  shellPoints,
  spherePoints,
} from '../../support/fields.js';
import { range } from '../../support/numbers.js';
import { scatteringSeries } from '../../support/scattering.js';
import { converged, corners, valueAt } from './support.js';

const {
  circle,
  cylinder,
  ellipse,
  evaluate,
  farField,
  parametricCurve,
  polygon,
  polyline,
  revolve,
  sphere,
  torus,
} = wellposed;
const { solveExteriorHelmholtz, solveInteriorHelmholtz } = wellposed;

describe('sound', () => {
  it.each([
    [1e-3, 3],
    [7, 3],
    [1e-3, 2],
    [40, 2],
  ])('scatters off an impedance at k = %d in %i dimensions', (k, dimension) => {
    const direction = dimension === 3 ? [0.48, 0.64, 0.6] : [0.6, 0.8];
    const body = (dimension === 3 ? sphere : circle)({ radius: 1 });
    const result = converged(
      solveExteriorHelmholtz({
        body,
        wavenumber: k,
        condition: { impedance: 2 },
        incident: { kind: 'plane', direction },
      }),
    );
    expect(
      fieldErrors(
        result,
        scatteringSeries(k, direction, complex(0, k / 2), 1).near,
        shellPoints(20, dimension, 1, 2),
      ).relative,
    ).toBeLessThan(1e-6);
  });

  it.each([
    [
      'a cone',
      revolve(
        polyline([
          [0, 0],
          [1, 0],
          [0, 2],
        ]),
      ),
      [0, 0, 1],
      1e-4,
    ],
    ['a torus', torus({ radius: 1, tubeRadius: 0.3 }), [0.6, 0, 0.8], 1e-6],
    ['an L', polygon(corners), [0.6, 0.8], 1e-5],
    [
      'a kite and a disk',
      [
        parametricCurve((t) => [Math.cos(t) + 0.65 * Math.cos(2 * t), 1.5 * Math.sin(t)]),
        circle({ center: [4, 0], radius: 1 }),
      ],
      [0.6, 0.8],
      1e-6,
    ],
  ])('is reciprocal round %s', (_, body, direction, tolerance) => {
    const other = direction.length === 3 ? [0, 0.8, -0.6] : [-1, 0];
    const [there, back] = [
      [direction, other],
      [other, direction],
    ].map(([from, to]) => {
      const result = solveExteriorHelmholtz(
        { body, wavenumber: 3, condition: 'hard', incident: { kind: 'plane', direction: from } },
        { tolerance },
      );
      return farField(converged(result).field, [to.map((entry) => -entry)]).pattern;
    });
    expect(errorsOf({ data: flat(there) }, flat(back)).share).toBeLessThan(10 * tolerance);
  });

  it('is cancelled on a soft body by its echo, from a source nearby', () => {
    const incident = { kind: 'point', position: [0, 0, 1.05], amplitude: { re: 0, im: 2 } };
    const { field } = converged(
      solveExteriorHelmholtz({ body: sphere({ radius: 1 }), wavenumber: 5, condition: 'soft', incident }),
    );
    expect(
      errorsOf(evaluate(field, spherePoints(99), { total: true }).value, Array(99).fill(0)).largest,
    ).toBeLessThan(1e-4);
    expect(
      errorsOf(evaluate(field, [[0, 0, 1]]).value, [
        complex((2 * Math.sin(0.25)) / 0.05, (-2 * Math.cos(0.25)) / 0.05),
      ]).share,
    ).toBeLessThan(1e-5);
  });

  it('runs down a duct without an echo from an end of impedance 1', () => {
    const parts = { bottom: { data: complex(0, -4) }, top: { condition: { impedance: 1 } } };
    const result = converged(
      solveInteriorHelmholtz({
        domain: cylinder({ radius: 0.3, height: 2, center: [0, 0, 1] }),
        wavenumber: 4,
        condition: 'hard',
        parts,
      }),
    );
    expect(
      fieldErrors(result, planeWave([0, 0, 4]), [
        [0.1, 0.1, 0.5],
        [0, 0, 1.9],
      ]).share,
    ).toBeLessThan(1e-5);
  });

  it('is reciprocal between two points of a room', () => {
    const [there, back] = [
      [
        [0.4, 1.5],
        [1.6, 0.3],
      ],
      [
        [1.6, 0.3],
        [0.4, 1.5],
      ],
    ].map(([position, listener]) =>
      valueAt(
        solveInteriorHelmholtz(
          {
            domain: polygon(corners),
            wavenumber: 5,
            condition: { impedance: 5 },
            pointSources: [{ position }],
          },
          { tolerance: 1e-4 },
        ),
        listener,
      ),
    );
    expect(errorsOf({ data: there }, back).share).toBeLessThan(1e-3);
  });

  it('has a source behind a hole in any domain', () => {
    const solution = pointWave(8, [0.4, 0.2]);
    const domain = {
      outer: ellipse({ semiAxes: [1.5, 1] }),
      holes: [circle({ center: [0.3, 0.1], radius: 0.5 })],
    };
    expect(
      fieldErrors(
        converged(solveInteriorHelmholtz({ domain, wavenumber: 8, data: dataOf(solution) })),
        solution,
        [
          [-1, 0],
          [1, 0.3],
        ],
      ).share,
    ).toBeLessThan(1e-6);
  });

  it.each([
    ['a ball', sphere({ radius: 1 }), Math.PI],
    ['a disk', circle({ radius: 1 }), 2.404825557695773],
    [
      'a square',
      polygon([
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ]),
      Math.PI / Math.SQRT2,
    ],
  ])('warns at a resonance of %s, though the data do not excite it, and not beside it', (_, domain, k) => {
    const codes = [k, k * (1 + 1e-6), 1.05 * k].map((wavenumber) =>
      solveInteriorHelmholtz({ domain, wavenumber, data: ([x]) => x }).warnings.map(({ code }) => code),
    );
    expect(codes).toEqual([['NEAR_RESONANCE'], ['NEAR_RESONANCE'], []]);
  });

  it.each([2, 3])('needs only points and normals in %i dimensions', (dimension) => {
    const normals =
      dimension === 3 ? spherePoints(500) : range(120, Math.PI / 60).map((t) => [Math.cos(t), Math.sin(t)]);
    const [cloud, direction] = [{ points: normals, normals }, [0.6, 0.8, 0].slice(0, dimension)];
    const inner = planeWave(direction.map((entry) => 2 * entry));
    const condition = normals.map(([x]) => (x > 0 ? 'soft' : { value: 1, normalDerivative: 1 }));
    for (const method of ['auto', 'knots', 'sources']) {
      const data = (point, normal) => dataOf(inner, 1, Number(point[0] <= 0))(point, normal);
      const result = solveInteriorHelmholtz(
        { domain: cloud, wavenumber: 2, condition, data },
        { method, tolerance: 1e-3 },
      );
      expect(fieldErrors(converged(result), inner, shellPoints(9, dimension, 0, 1)).share).toBeLessThan(1e-3);
    }
    const echo = solveExteriorHelmholtz(
      { body: cloud, wavenumber: 2, condition: 'soft', incident: { kind: 'plane', direction } },
      { tolerance: 1e-3 },
    );
    expect(
      fieldErrors(
        converged(echo),
        scatteringSeries(2, direction, complex(1), 0).near,
        shellPoints(9, dimension, 1, 2),
      ).share,
    ).toBeLessThan(1e-3);
    expect([
      ...evaluate(JSON.parse(JSON.stringify(echo.field)), [direction.map((entry) => entry / 2)]).outside,
    ]).toEqual([1]);
  });
});
