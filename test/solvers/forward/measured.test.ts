import { describe, expect, it } from 'vitest';
import {
  boundaryPoints,
  circle,
  ellipse,
  solveAxisymmetricPotential,
  solveExteriorHelmholtz,
  solveInteriorHelmholtz,
  sphere,
  spheroid,
} from 'wellposed';
import {
  charges,
  dataOf,
  errorsOf,
  fieldErrors,
  pointWave,
  shellPoints,
  spherePoints,
  withNoise,
} from '../../support/fields.js';
import { normalVector, randomVector, range, rowsOf } from '../../support/numbers.js';
import { hasWarning } from '../../support/warnings.js';

const shell = sphere({ radius: 1, innerRadius: 0.5 });
const hidden = charges([0.1, 0, 0.1], [2, 1, 1.5]);
const outer = rowsOf(boundaryPoints(sphere({ radius: 1 }), { rings: 14, angles: 15 }).points);
const clean = [dataOf(hidden), dataOf(hidden, 0, 1)].map((data) => outer.map((point) => data(point, point)));
const noisy = clean.map((values, seed) =>
  normalVector(values.length, seed).map((draw, index) => values[index] + 0.002 * draw),
);
const onRings = (data) => ({ readings: { rows: 14, columns: 15, data }, noise: 0.002 });
const boreError = (result) => fieldErrors(result, hidden, spherePoints(99, 0.5)).relative;

describe('a hidden wall', () => {
  const byRings = solveAxisymmetricPotential({
    body: shell,
    value: onRings(noisy[0]),
    normalDerivative: onRings(noisy[1]),
  });

  it('is found from rings, with readings that are nearer the truth than the measured ones', () => {
    expect(byRings).toMatchObject({ warnings: [], discretization: { engine: 'rings' } });
    expect(boreError(byRings)).toBeLessThan(0.01);
    expect(errorsOf(byRings.fitted.normalDerivative, clean[1]).relative).toBeLessThan(
      errorsOf(noisy[1], clean[1]).relative,
    );
  });

  it('has an uncertainty of the order of its error, and the misfit of its noise', () => {
    expect(Math.abs(Math.log10(byRings.uncertainty / boreError(byRings)))).toBeLessThan(1);
    expect(
      byRings.misfit / errorsOf({ data: [...noisy[0], ...noisy[1]] }, clean.flat()).relative,
    ).toBeCloseTo(1.1, 0);
  });

  it('is found as well from scattered points, and despite gaps', () => {
    const gappy = noisy[0].map((value, index) => (index % 17 ? value : NaN));
    const result = solveAxisymmetricPotential({
      body: shell,
      value: onRings(gappy),
      normalDerivative: { points: outer, readings: noisy[1], noise: 0.002 },
    });
    expect(result.warnings).toEqual([
      { code: 'MISSING_READINGS', message: expect.stringMatching(/^13 of 420/) },
    ]);
    expect(boreError(result)).toBeLessThan(1.5 * boreError(byRings));
    expect(result.fitted.value[0]).toBeCloseTo(clean[0][0], 2);
  });

  it('cannot be told from values alone', () => {
    expect(
      hasWarning(solveAxisymmetricPotential({ body: shell, value: onRings(noisy[0]) }), 'UNDETERMINED'),
    ).toBe(true);
  });

  it('takes an insulated wall as readings of zero', () => {
    const insulated = ([x, y, z]) => ({ value: z * (1 + 0.5 / Math.hypot(x, y, z) ** 3) });
    const readings = (data) => ({ readings: { rows: 14, columns: 15, data } });
    const result = solveAxisymmetricPotential({
      body: shell,
      value: readings(outer.map((point) => insulated(point).value)),
      normalDerivative: readings(new Float64Array(210)),
    });
    expect(fieldErrors(result, insulated, spherePoints(99, 0.5)).relative).toBeLessThan(1e-3);
  });
});

describe('microphones', () => {
  it.each([
    [
      'scattered round a spheroid',
      spheroid({ semiAxes: [0.6, 1] }),
      [0.1, 0, 0.3],
      shellPoints(150, 3, 1.2, 1.6),
      spherePoints(30, 1.05),
    ],
    [
      'round a circle',
      circle({ radius: 1 }),
      [0.2, 0.1],
      shellPoints(60, 2, 1.3, 2),
      shellPoints(30, 2, 1, 1.05),
    ],
  ])('%s give the field near the body', (_, body, place, points, near) => {
    const source = pointWave(4, place);
    const result = solveExteriorHelmholtz({
      body,
      wavenumber: 4,
      value: {
        points,
        readings: withNoise(
          points.map((point) => source(point).value),
          0.01,
          0,
        ),
      },
    });
    expect(result.warnings).toEqual([]);
    expect(fieldErrors(result, source, near).relative).toBeLessThan(0.02);
  });

  const [room, points] = [ellipse({ semiAxes: [1.5, 1] }), shellPoints(80, 2, 0, 1)];

  it.each(['auto', 'knots', 'sources'])(
    'within a room give the field between them, by the method %s',
    (method) => {
      const source = pointWave(6, [3, 1]);
      const result = solveInteriorHelmholtz(
        {
          domain: room,
          wavenumber: 6,
          value: {
            points,
            readings: withNoise(
              points.map((point) => source(point).value),
              0.01,
              0,
            ),
          },
        },
        { method },
      );
      expect(
        fieldErrors(
          result,
          source,
          points.map(([x, y]) => [0.8 * y, 0.8 * x]),
        ).relative,
      ).toBeLessThan(0.02);
    },
  );

  it('that hear only noise get a warning', () => {
    expect(
      hasWarning(
        solveInteriorHelmholtz({
          domain: room,
          wavenumber: 6,
          value: { points, readings: randomVector(80) },
        }),
        'LARGE_MISFIT',
      ),
    ).toBe(true);
  });

  it.each([
    [
      { value: { points: points.with(3, [2, 0]), readings: range(80) } },
      /points\[3\] lies 0.5 outside the domain/,
    ],
    [
      { normalDerivative: { points, readings: range(80) } },
      /off the boundary; give normalDerivative.normals/,
    ],
    [{ value: { points, readings: range(79) } }, /size 79; expected 80/],
    [{ value: { readings: range(80) } }, /value.points is missing/],
    [{ value: { points, readings: Array(80).fill(NaN) } }, /0 readings that are not NaN/],
    [{ value: { points, readings: range(80), noise: 0 } }, /noise is 0/],
    [{ value: { points, readings: range(80) }, condition: 'hard' }, /unknown field 'condition'/],
  ])('are refused with %#', (readings, message) => {
    expect(() => solveInteriorHelmholtz({ domain: room, wavenumber: 6, ...readings })).toThrow(message);
  });
});
