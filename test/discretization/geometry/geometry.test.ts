import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  arc,
  boundaryPoints,
  circle,
  cylinder,
  ellipse,
  parametricCurve,
  path,
  polygon,
  polyline,
  revolve,
  sphere,
  spheroid,
  spline,
  torus,
} from 'wellposed';
import { readRegion } from '../../../src/discretization/geometry/read-region.js';
import { largest, range, rowsOf } from '../../support/numbers.js';

const kite = (t) => [Math.cos(t) + 0.65 * Math.cos(2 * t) - 0.65, 1.5 * Math.sin(t)];
const corners = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
];
const half = (radius, degrees = [90, -90]) => arc({ radius, degrees });

/** Whether a step along each normal leaves the shape, and a step against it enters. */
function normalsPointOut(shape) {
  const region = readRegion('shape', shape);
  const { points, normals } = boundaryPoints(
    shape,
    region.dimension === 3 ? { rings: 40, angles: 3 } : { nodes: 40 },
  );
  const stepped = (share) =>
    region.excess(points.data.map((entry, index) => entry + share * region.size * normals.data[index]));
  return stepped(1e-3).every((excess) => excess > 0) && stepped(-1e-3).every((excess) => excess < 0);
}

describe('curves', () => {
  it.each(
    Object.entries({
      'a polygon': polygon(corners),
      'a clockwise polygon': polygon(corners.toReversed()),
      'a polygon that repeats its first point': polygon([...corners, corners[0]]),
      'a clockwise spline': spline(corners.toReversed()),
      'a turned ellipse': ellipse({ semiAxes: [2, 1], center: [5, -3], degrees: 30 }),
      'a clockwise function': parametricCurve((t) => kite(-t)),
      'a path with a piece backwards': path([
        polyline([
          [0, 1],
          [-1, 0],
          [0, -1],
        ]),
        half(1),
      ]),
      'a domain with holes of both orientations': {
        outer: circle({ radius: 9 }),
        holes: [polygon(corners), polygon(corners.map(([x, y]) => [-1 - x, y]))],
      },
      'an annulus': { outer: circle({ radius: 2 }), holes: [circle({ radius: 1 })] },
      'a shell': sphere({ radius: 1, innerRadius: 0.5, center: [0, 0, 4] }),
      'a shell drawn as one closed profile': revolve(
        path([
          half(2),
          polyline([
            [0, -2],
            [0, -1],
          ]),
          half(1),
          polyline([
            [0, 1],
            [0, 2],
          ]),
        ]),
      ),
      'a profile closed along the axis': revolve(polygon(corners)),
      'a profile from the bottom': revolve(half(1, [-90, 90])),
      'a torus': torus({ radius: 1, tubeRadius: 0.3 }),
      'a pipe': cylinder({ radius: 1, innerRadius: 0.8, height: 3 }),
      'a spheroid': spheroid({ semiAxes: [1, 3] }),
    }),
  )('%s has outward normals, also after a trip through JSON', (_, shape) => {
    expect(normalsPointOut(JSON.parse(JSON.stringify(shape)))).toBe(true);
  });

  it('tells inside from outside for star-shaped polygons of any scale', () => {
    const radii = fc.array(fc.double({ min: 0.3, max: 1, noNaN: true }), { minLength: 5, maxLength: 40 });
    fc.assert(
      fc.property(radii, fc.integer({ min: -9, max: 9 }), (own, power) => {
        const at = (share) =>
          own.map((radius, index) =>
            [Math.cos, Math.sin].map(
              (wave) => 10 ** power * (3 + share * radius * wave((2 * Math.PI * index) / own.length)),
            ),
          );
        const region = readRegion('domain', polygon(at(1)));
        expect(Math.max(...region.excess(at(0.99).flat()))).toBeLessThan(0);
        expect(Math.min(...region.excess(at(1.01).flat()))).toBeGreaterThan(0);
      }),
    );
  });

  it('gives a function back to rounding, closed or open, ripples included', () => {
    const rippled = (t) => [Math.cos, Math.sin].map((wave) => (1 + 0.01 * Math.cos(64 * t)) * wave(t));
    for (const trace of [kite, rippled]) {
      const points = rowsOf(boundaryPoints(parametricCurve(trace), { nodes: 77 }).points);
      expect(
        largest(
          points.flatMap((point, index) =>
            trace((2 * Math.PI * index) / 77).map((entry, axis) => entry - point[axis]),
          ),
        ),
      ).toBeLessThan(1e-13);
    }
    const open = revolve(parametricCurve((t) => [Math.sin(t), Math.cos(t)], { range: [0, Math.PI] }));
    const [found, exact] = [open, sphere({ radius: 1 })].map((body) =>
      boundaryPoints(body, { rings: 9, angles: 2 }),
    );
    for (const key of ['points', 'normals'])
      expect(largest(found[key].data.map((entry, index) => entry - exact[key].data[index]))).toBeLessThan(
        1e-12,
      );
  });

  it('has splines that converge with the fourth power of the spacing', () => {
    const [coarse, fine] = [16, 32].map((count) => {
      const curve = spline(range(count, (2 * Math.PI) / count).map((t) => [Math.cos(t), Math.sin(t)]));
      return largest(
        rowsOf(boundaryPoints(curve, { nodes: 301 }).points).map((point) => Math.hypot(...point) - 1),
      );
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 0);
  });

  it('carries tags to the points', () => {
    expect(boundaryPoints(cylinder({ radius: 1, height: 2 }), { rings: 4, angles: 1 }).tags).toEqual([
      'top',
      'side',
      'side',
      'bottom',
    ]);
    const lens = path({ pieces: [{ ...half(1), tag: 'right' }, half(1, [90, 270])], tag: 'rest' });
    expect(boundaryPoints(lens, { nodes: 2 }).tags).toEqual(['right', 'rest']);
  });

  it.each([
    [
      () =>
        polygon([
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ]),
      /polygon crosses or touches itself near \(0.5, 0.5\)/,
    ],
    [
      () =>
        polygon([
          [0, 0],
          [1, 0],
          [1, 0],
          [0, 1],
        ]),
      /points\[2\] repeats the point before it, \(1, 0\)/,
    ],
    [
      () =>
        polygon([
          [0, 0],
          [1, 0],
          [1, 1],
          [2, 1],
          [2, 2],
          [1, 1],
          [0, 1],
        ]),
      /touches itself near \(1, 1\)/,
    ],
    [
      () =>
        polygon([
          [0, 0],
          [1, 0],
          [2, 0],
        ]),
      /doubles back/,
    ],
    [
      () =>
        polygon([
          [0, 0],
          [1, 0],
        ]),
      /too few distinct points/,
    ],
    [
      () =>
        polygon([
          [0, 0],
          [1, NaN],
          [0, 1],
        ]),
      /points\[1\]\[1\] is NaN/,
    ],
    [() => polygon({ points: corners, tags: ['a'] }), /each of the 6 edges/],
    [() => parametricCurve((t) => [Math.sin(t), Math.sin(2 * t)]), /crosses or touches itself/],
    [() => parametricCurve((t) => [Math.cos(t), Math.abs(Math.sin(t)) + Math.sin(t) / 2]), /not smooth/],
    [() => circle({ radius: -1 }), /radius is -1/],
    [() => circle({ centre: [0, 0], radius: 1 }), /did you mean 'center'/],
    [
      () =>
        path([
          half(1),
          polyline([
            [0, -2],
            [0, 1.5],
          ]),
        ]),
      /pieces\[1\] is 1 away from/,
    ],
    [
      () =>
        revolve(
          polyline([
            [0, 0],
            [1, 0],
            [1, 1],
          ]),
        ),
      /ends at r = 1/,
    ],
    [() => revolve(circle({ center: [0.5, 0], radius: 1 })), /keeps to r > 0/],
    [() => revolve({ profile: half(1), cavities: [half(2)] }), /lies (inside|outside)/],
    [() => torus({ radius: 1, tubeRadius: 1 }), /expected less than the radius/],
    [() => sphere({ radius: 1, center: [1, 0, 0] }), /on the z axis/],
    [() => boundaryPoints(half(1), { nodes: 4 }), /open curve/],
    [
      () =>
        boundaryPoints(
          { outer: circle({ radius: 1 }), holes: [circle({ center: [3, 0], radius: 1 })] },
          { nodes: 4 },
        ),
      /holes\[0\] lies outside shape.outer/,
    ],
    [
      () =>
        boundaryPoints(
          { outer: circle({ radius: 1 }), holes: [circle({ center: [1, 0], radius: 0.5 })] },
          { nodes: 4 },
        ),
      /holes\[0\] crosses or touches shape.outer/,
    ],
    [
      () =>
        boundaryPoints(
          { outer: circle({ radius: 3 }), holes: [circle({ radius: 2 }), circle({ radius: 1 })] },
          { nodes: 4 },
        ),
      /holes\[1\] lies inside shape.holes\[0\]/,
    ],
  ])('refuses %s', (make, message) => {
    expect(make).toThrow(message);
  });
});
