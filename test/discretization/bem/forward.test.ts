import { describe, expect, it } from 'vitest';
import {
  circle,
  ellipse,
  polygon,
  simulatePolygonalBoundary,
  simulateRobinGraded,
  simulateRobinProfile,
  simulateWallLoss,
} from 'wellposed';
import { polygonExample } from '../../support/corrosion-examples.js';
import { inspections } from '../../support/inspections.js';
import { largest, range, relativeDistance, rowsOf } from '../../support/numbers.js';
import { onCurve, pointsOf, polar, poleField, slopesAt, valuesAt } from '../../support/walls.js';

const field = poleField([2.2, 1.5]);
const value = ([x, y]) => field(x, y)[0];
const flux = (point, normal) => slopesAt(field, [{ point, normal }])[0];
const bore = { flux: (point, normal) => flux(point, normal) + 2 * value(point) };
const oval = onCurve((t) => [1.5 * Math.cos(t), Math.sin(t)], 0, 2 * Math.PI, 17);
const tube = {
  domain: {
    outer: ellipse({ semiAxes: [1.5, 1] }),
    holes: [circle({ center: [0.2, 0], radius: 0.5, tag: 'bore' })],
  },
  hidden: 'bore',
  coefficient: 2,
  parts: { bore },
};

const orderOf = (errorAt, nodes) => Math.log2(errorAt(nodes) / errorAt(4 * nodes)) / 2;

function tubeError(discretization, nodes) {
  const problem = { ...tube, elsewhere: { flux }, sensors: { value: { points: pointsOf(oval) } } };
  return relativeDistance(
    simulateRobinProfile(problem, { discretization, nodes }).readings.value.readings,
    valuesAt(field, oval),
  );
}

describe('the order of convergence', () => {
  it.each(['trapezoid', 'elements', 'equal-elements'])('of %s on curves is 3', (kind) =>
    expect(orderOf((nodes) => tubeError(kind, nodes), 160)).toBeGreaterThan(2.7),
  );

  it("of spectral weights is that of the sensors' interpolation", () =>
    expect(orderOf((nodes) => tubeError('spectral', nodes), 100)).toBeGreaterThan(7));

  it('of a flux on a curve is 2', () => {
    const errorAt = (nodes) => {
      const problem = { ...tube, elsewhere: { value }, sensors: { flux: { points: pointsOf(oval) } } };
      return relativeDistance(
        simulateRobinProfile(problem, { nodes }).readings.flux.readings,
        slopesAt(field, oval),
      );
    };
    expect(orderOf(errorAt, 160)).toBeGreaterThan(1.8);
  });

  it('at a re-entrant corner is kept above 2 by grading', () => {
    const { body, sensors } = polygonExample('4.1a');
    const half = Math.PI / 64;
    const exact = range(32).map(
      (cell) => ((2 / 3) * Math.sin((2 * cell + 1) * half) * Math.sin(half)) / half,
    );
    const errorAt = (nodes) =>
      relativeDistance(
        simulatePolygonalBoundary({ ...body, vertices: [[0, 0]], sensors: { flux: sensors } }, { nodes })
          .readings.flux.readings,
        exact,
      );
    expect(orderOf(errorAt, 150)).toBeGreaterThan(2);
  });
});

describe('the forward model', () => {
  it('works on the unit circle, whose single layer is singular as printed', () => {
    const { wall } = simulateRobinProfile({
      domain: circle({ radius: 1, tag: 'all' }),
      hidden: 'all',
      parts: { all: bore },
      coefficient: 2,
    });
    expect(relativeDistance(wall.value.data, rowsOf(wall.points).map(value))).toBeLessThan(1e-12);
  });

  it('takes either orientation, and reads within the body', () => {
    const square = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ];
    const points = [
      [0.3, 0],
      [0.5, 0.5],
      [0.99, 0.2],
    ];
    for (const corners of [square, square.toReversed()]) {
      const domain = polygon({ points: corners, tags: ['bore', null, null, null] });
      const { readings } = simulateRobinProfile({
        ...tube,
        domain,
        elsewhere: { flux },
        sensors: { value: { points } },
      });
      expect(relativeDistance(readings.value.readings, points.map(value))).toBeLessThan(1e-5);
    }
  });

  it.each(['spectral', 'elements'])(
    'of an anisotropic, graded material is right with %s',
    (discretization) => {
      // u = e^(x − y) and ξ = e^(x/2), with K∇u = (1.5, −0.5)·u and so ∇·(ξK∇u) = 2.75·ξ·u.
      const [u, conductivity] = [([x, y]) => Math.exp(x - y), ([x]) => Math.exp(x / 2)];
      const current = (point, [nx, ny]) => conductivity(point) * u(point) * (1.5 * nx - 0.5 * ny);
      const { wall, interior } = simulateRobinGraded(
        {
          ...tube,
          conductivity,
          anisotropy: [
            [2, 0.5],
            [0.5, 1],
          ],
          absorption: 1,
          source: (point) => u(point) * (1 - 2.75 * conductivity(point)),
          elsewhere: { flux: current },
          parts: {
            bore: { flux: (point, normal) => current(point, normal) + 2 * (u(point) - 3), ambient: 3 },
          },
        },
        { discretization, nodes: 300, interior: 0.15 },
      );
      for (const { points, value: found } of [wall, interior])
        expect(relativeDistance(found.data, rowsOf(points).map(u))).toBeLessThan(1e-3);
    },
  );

  it('finds the edges of an electrode, and joins samples', () => {
    const { body, sensors } = inspections().bar;
    const readingsFor = (face, extra) =>
      simulateRobinProfile({
        ...body,
        ...extra,
        coefficient: 1,
        sensors: { value: { points: sensors.value.points } },
        parts: face,
      }).readings.value.readings;
    const named = readingsFor({ pad: { flux: 1 } }, { arcs: { pad: { from: [1.13, 0], to: [1.71, 0] } } });
    expect(
      relativeDistance(readingsFor({ face: { flux: ([x]) => Number(x > 1.13 && x < 1.71) } }), named),
    ).toBeLessThan(1e-6);
    const samples = { points: range(41, 0.1).map((x) => [x, 0]), values: range(41, 0.1).map(Math.sin) };
    expect(
      relativeDistance(
        readingsFor({ face: { flux: samples } }),
        readingsFor({ face: { flux: ([x]) => Math.sin(x) } }),
      ),
    ).toBeLessThan(1e-5);
  });

  it("of wall loss gives a thinned pipe's temperature", () => {
    const { body, cooled } = inspections().pipe;
    const points = pointsOf(onCurve(polar(3), 0, 6, 7));
    const { readings, baseline } = simulateWallLoss({
      ...body,
      parts: cooled,
      displacement: -0.4,
      sensors: { value: { points } },
    });
    const exact = (radius) => 20 + 30 / (4 * radius) + 15 * Math.log(3 / radius);
    expect(largest(baseline.value.map((found) => found - exact(2)))).toBeLessThan(1e-4);
    expect(largest(readings.value.readings.map((found) => found - exact(2.4)))).toBeLessThan(
      1e-3 * (exact(2) - exact(2.4)),
    );
  });
});
