import { describe, expect, it } from 'vitest';
import {
  boxMesh,
  circle,
  createMesh,
  diskMesh,
  intervalMesh,
  maskMesh,
  polygon,
  rectangleMesh,
  refineMesh,
  spline,
  triangulate,
} from 'wellposed';
import { expectError } from '../../support/expect-error.js';
import {
  areaOf,
  centroidOf,
  edgesOf,
  leastDegrees,
  lengthOf,
  nodeOf,
  total,
  trianglesOf,
} from '../../support/meshes.js';
import { range, uniformStream } from '../../support/numbers.js';

const L = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
];
const shoelace = (points) =>
  Math.abs(
    total(points.map((point, index) => areaOf([points[0], point, points[(index + 1) % points.length]]))),
  );

function expectSound(mesh, area, holes = 0, digits = 10) {
  const triangles = trianglesOf(mesh);
  expect(triangles.every((corners) => areaOf(corners) > 0)).toBe(true);
  expect(total(triangles.map(areaOf)) / area).toBeCloseTo(1, digits);
  // Euler's formula holds only if the triangles meet edge to edge, and all the boundary has a name.
  const outer = total(Object.values(mesh.boundaries).map(({ length }) => length / 2));
  expect(mesh.nodes.rows - (3 * triangles.length + outer) / 2 + triangles.length).toBe(1 - holes);
  return triangles;
}

describe('regular meshes', () => {
  it('name their faces', () => {
    const rectangle = rectangleMesh({ from: [-1, 2], to: [3, 3], divisions: [8, 3] });
    expect(expectSound(rectangle, 4)).toHaveLength(48);
    expect(['left', 'right', 'bottom', 'top'].map((name) => lengthOf(rectangle, name))).toEqual(
      [1, 1, 4, 4].map((length) => expect.closeTo(length, 12)),
    );
    const interval = intervalMesh({ to: 2, divisions: 5 });
    expect(nodeOf(interval, interval.boundaries.right[0])).toEqual([2]);
    const box = boxMesh({ divisions: [2, 3, 4] });
    expect([
      box.cells.length / 4,
      box.boundaries.top.length / 3,
      nodeOf(box, box.boundaries.back[0])[1],
    ]).toEqual([144, 12, 1]);
  });

  it('follow a mask, whose row 0 is the top', () => {
    const mesh = maskMesh(
      [
        [1, 1, 1, 1],
        [1, 0, 1, NaN],
        [1, 1, 1, 0],
      ],
      { pixelSize: 0.5, center: [10, 0] },
    );
    const centroids = expectSound(mesh, 2.25, 1).map(centroidOf);
    expect(centroids.filter(([x]) => x > 10.5).every(([, y]) => y > 0.25)).toBe(true);
    expect(maskMesh([[true, false, true]])).toEqual(maskMesh([[1, 0, 1]]));
  });

  it('are refined with their names', () => {
    const mesh = refineMesh({ ...rectangleMesh({ divisions: 2 }), regions: { first: [1] } });
    expectSound(mesh, 1);
    expect([mesh.boundaries.top.length, [...mesh.regions.first]]).toEqual([8, [4, 5, 6, 7]]);
  });

  it('of your own are tidied, or refused by the cell', () => {
    const nodes = [
      [9, 9],
      [0, 0],
      [1, 0],
      [0, 1],
      [2, 0],
    ];
    const mesh = createMesh({
      nodes,
      cells: [[1, 3, 2]],
      boundaries: {
        all: [
          [1, 2],
          [2, 3],
          [3, 1],
        ],
      },
    });
    expectSound(mesh, 0.5);
    expectError(
      () => createMesh({ nodes, cells: [1, 2, 3, 1, 2, 4] }),
      'INVALID_INPUT',
      /cell 1 of mesh is degenerate/,
    );
    expectError(() => createMesh({ nodes, cells: [1, 2, 5] }), 'INVALID_INPUT', /mesh.cells\[2\] is 5/);
    expectError(() => createMesh({ nodes, cells: [[1, 2, 3, 4]] }), 'INVALID_INPUT', /expected 3 nodes/);
  });
});

describe('triangulate', () => {
  it.each([1e-6, 1, 1e6])('meets its size and angle on an L with a hole, at the scale %s', (unit) => {
    const scaled = (points) => points.map(([x, y]) => [unit * (x + 100), unit * y]);
    const outer = polygon({ points: scaled(L), tags: ['bottom', null, 'notch', 'notch', null, null] });
    const mesh = triangulate(
      {
        outer,
        holes: [
          polygon({
            points: scaled([
              [0.3, 0.3],
              [0.7, 0.3],
              [0.3, 0.9],
            ]),
            tag: 'hole',
          }),
        ],
      },
      { size: 0.1 * unit },
    );
    const triangles = expectSound(mesh, 2.88 * unit * unit, 1);
    expect(Math.min(...triangles.map(leastDegrees))).toBeGreaterThanOrEqual(28);
    expect(Math.max(...triangles.flatMap(edgesOf))).toBeLessThan(0.15 * unit);
    expect(triangles.length).toBeLessThan((1.4 * 2.88) / 0.00433);
    expect(lengthOf(mesh, 'notch') / unit).toBeCloseTo(2, 9);
  });

  it('follows curves, however small', () => {
    const mesh = triangulate(
      { outer: circle({ radius: 1 }), holes: [circle({ center: [0.97, 0], radius: 0.02, tag: 'pin' })] },
      { size: 0.2 },
    );
    expect(
      Math.min(...expectSound(mesh, Math.PI * (1 - 4e-4), 1, 2).map(leastDegrees)),
    ).toBeGreaterThanOrEqual(28);
    expect(lengthOf(mesh, 'pin') / (0.04 * Math.PI)).toBeCloseTo(1, 3);
    expectSound(diskMesh({ radius: 2, center: [1, 1] }), 4 * Math.PI, 0, 2);
    expect(triangulate(spline({ points: L, closed: true }), { size: 0.3 }).cells.length).toBeGreaterThan(0);
  });

  it('is graded towards points, or by a function', () => {
    const sizeNear = (mesh, [x, y]) =>
      Math.max(
        ...trianglesOf(mesh)
          .filter((corners) => corners.some(([u, v]) => Math.hypot(u - x, v - y) < 1e-9))
          .flatMap(edgesOf),
      );
    const graded = triangulate(polygon(L), { size: 0.1, grading: { points: [[1, 1]], exponent: 0.5 } });
    expect(Math.min(...expectSound(graded, 3).map(leastDegrees))).toBeGreaterThanOrEqual(28);
    expect(sizeNear(graded, [1, 1])).toBeLessThan(0.015);
    expect(sizeNear(graded, [0, 0])).toBeGreaterThan(0.05);
    const varied = triangulate(polygon(L), { size: ([x]) => 0.02 + 0.1 * x });
    expect(sizeNear(varied, [2, 0])).toBeGreaterThan(4 * sizeNear(varied, [0, 0]));
  });

  it.each(range(30))(
    'ends on the spiky polygon %i, with thin triangles only in its sharp corners',
    (seed) => {
      const next = uniformStream(seed);
      const count = 4 + Math.floor(20 * next());
      const points = range(count).map((index) => {
        const [angle, radius] = [(2 * Math.PI * (index + 0.9 * next())) / count, 0.05 + next() ** 2];
        return [radius * Math.cos(angle), radius * Math.sin(angle)];
      });
      const triangles = expectSound(
        triangulate(polygon(seed % 2 ? points : points.toReversed()), { size: 0.02 + 0.3 * next() }),
        shoelace(points),
      );
      expect(triangles.length).toBeLessThan(6000);
      const corners = points.map((point, index) => [
        points.at(index - 1),
        point,
        points[(index + 1) % count],
      ]);
      const sharpest = Math.min(
        28,
        ...corners.map(
          ([[a, b], [x, y], [u, v]]) =>
            (Math.abs(
              Math.atan2((a - x) * (v - y) - (b - y) * (u - x), (a - x) * (u - x) + (b - y) * (v - y)),
            ) *
              180) /
            Math.PI,
        ),
      );
      expect(Math.min(...triangles.map(leastDegrees))).toBeGreaterThan(0.6 * sharpest);
    },
  );

  it('fills polygons whose long walls are slanted', () => {
    const next = uniformStream(0);
    for (let trial = 0; trial < 60; trial++) {
      const count = 3 + (trial % 5);
      const points = range(count).map((index) => {
        const [angle, radius] = [(2 * Math.PI * (index + 0.4 * next())) / count, 8 + 12 * next()];
        return [radius * Math.cos(angle), 0.6 * radius * Math.sin(angle)];
      });
      expectSound(triangulate(polygon(points), { size: 0.6 + 0.6 * next() }), shoelace(points));
    }
  });

  it('refuses what it cannot do', () => {
    expectError(() => triangulate(polygon(L), { size: 1e-6 }), 'TOO_LARGE', /raise options.size/);
    expectError(
      () => triangulate(polygon(L), { size: () => 1e-9, maxMemory: 1e8 }),
      'TOO_LARGE',
      /raise options.size/,
    );
    expectError(() => triangulate(polygon(L), { size: () => NaN }), 'INVALID_INPUT', /options.size at/);
    expectError(() => triangulate(polygon(L), { minDegrees: 40 }), 'INVALID_INPUT', /minDegrees/);
    expectError(() => rectangleMesh({ divisions: 1e6 }), 'TOO_LARGE', /cells/);
    expectError(() => rectangleMesh({ to: [1, -1], divisions: 2 }), 'INVALID_INPUT', /beyond from/);
  });
});
