import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createProjector, phantomImage, phantomSinogram, relativeError } from '../../../src/index.js';
import { expectError } from '../../support/expect-error.js';
import { dot, norm, randomVector, range, relativeDistance } from '../../support/numbers.js';
import { fan, grid, parallel, pebble } from '../../support/tomography.js';

/** The length of a segment inside each pixel, by clipping it against the pixel's sides. */
function clippedIntegral(image, { rows, columns, pixelSize }, from, to) {
  const along = [to[0] - from[0], to[1] - from[1]];
  return image.reduce((total, value, pixel) => {
    const corner = [
      ((pixel % columns) - columns / 2) * pixelSize,
      (rows / 2 - Math.floor(pixel / columns) - 1) * pixelSize,
    ];
    const limits = [0, 1].map((axis) =>
      [0, pixelSize].map((side) => (corner[axis] + side - from[axis]) / along[axis]),
    );
    const enter = Math.max(0, ...limits.map((pair) => Math.min(...pair)));
    const leave = Math.min(1, ...limits.map((pair) => Math.max(...pair)));
    return total + value * Math.max(0, leave - enter) * Math.hypot(...along);
  }, 0);
}

/** Each ray as a long segment, straight from the documented convention. */
function segmentsOf({ kind, degrees, cells, cellWidth, offset, sourceDistance, detectorDistance, detector }) {
  return degrees.flatMap((angle) =>
    range(cells).map((cell) => {
      const [c, s] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
      const turned = (t, d) => [t * c - d * s, t * s + d * c];
      const t = (cell - (cells - 1) / 2) * cellWidth + offset;
      if (kind === 'parallel') return [turned(t, -99), turned(t, 99)];
      const ratio = t / (sourceDistance + detectorDistance);
      return [
        turned(0, -sourceDistance),
        turned(199 * (detector === 'curved' ? Math.tan(ratio) : ratio), 199 - sourceDistance),
      ];
    }),
  );
}

const size = fc.integer({ min: 1, max: 13 });
const grids = fc
  .tuple(size, fc.option(size))
  .map(([rows, columns]) => ({ rows, columns: columns ?? rows, pixelSize: 0.7 }));
const angles = fc.oneof(
  fc.array(
    fc.integer({ min: -7200, max: 7200 }).map((tenths) => tenths / 10 + 0.013),
    { minLength: 1, maxLength: 5 },
  ),
  // Quarter turns of each other, with repeats: these share a walk.
  fc.array(
    fc.integer({ min: -4, max: 11 }).map((eighths) => 45 * eighths + 17),
    { minLength: 3, maxLength: 14 },
  ),
);
const detectors = {
  degrees: angles,
  cells: size,
  cellWidth: fc.constant(0.83),
  offset: fc.constantFrom(0, 0.31, -2),
};
const fans = {
  sourceDistance: fc.constantFrom(4.9, 30),
  detectorDistance: fc.constant(6),
  detector: fc.constantFrom('flat', 'curved'),
};
const geometries = fc.oneof(
  fc.record({ kind: fc.constant('parallel'), ...detectors }),
  fc.record({ kind: fc.constant('fan'), ...detectors, ...fans }),
);

describe('createProjector', () => {
  it('gives exact intersection lengths', () => {
    fc.assert(
      fc.property(geometries, grids, (geometry, pixels) => {
        fc.pre(geometry.sourceDistance !== 4.9 || pixels.rows + pixels.columns < 15);
        const image = randomVector(pixels.rows * pixels.columns);
        const expected = segmentsOf(geometry).map((segment) => clippedIntegral(image, pixels, ...segment));
        const projected = createProjector(geometry, pixels).apply(image);
        projected.forEach((value, ray) => expect(Math.abs(value - expected[ray])).toBeLessThan(1e-5));
      }),
      { numRuns: 150 },
    );
  });

  it('passes the dot test', () => {
    fc.assert(
      fc.property(geometries, grids, (geometry, pixels) => {
        const projector = createProjector(geometry, pixels);
        const [x, y] = [randomVector(projector.columns, 1), randomVector(projector.rows, 2)];
        expect(Math.abs(dot(projector.apply(x), y) - dot(x, projector.adjoint(y)))).toBeLessThan(
          1e-6 * norm(x) * norm(y),
        );
      }),
      { numRuns: 150 },
    );
  });

  it('converges to the exact integrals at first order or better', () => {
    const geometry = fan(36, { offset: 0.02 });
    const exact = phantomSinogram(pebble, geometry);
    const [coarse, fine] = [50, 400].map((rows) => {
      const pixels = { rows, pixelSize: 2 / rows };
      return relativeError(createProjector(geometry, pixels).apply(phantomImage(pebble, pixels)), exact);
    });
    expect(Math.log(coarse / fine) / Math.log(8)).toBeGreaterThan(0.9);
  });

  it('counts a ray along a pixel edge once', () => {
    const projector = createProjector(
      { kind: 'parallel', degrees: [0, 90, 180], cells: 3 },
      { rows: 4, pixelSize: 1 },
    );
    for (const value of projector.apply(new Float64Array(16).fill(1))) expect(value).toBeCloseTo(4, 5);
  });

  it('takes lists of lines and of segments, which may end inside the grid', () => {
    const image = phantomImage(pebble, grid);
    const lines = { kind: 'rays', degrees: [10, 100, 260], distances: [0.1, -0.3, 0.25] };
    expect(
      relativeError(createProjector(lines, grid).apply(image), phantomSinogram(pebble, lines)),
    ).toBeLessThan(0.02);

    const points = (seed) =>
      range(40).map((ray) => [...randomVector(2, seed + ray)].map((value) => 1.2 * value));
    const segments = { kind: 'rays', sources: points(0), detectors: points(100) };
    const projector = createProjector(segments, grid);
    expect(relativeError(projector.apply(image), phantomSinogram(pebble, segments))).toBeLessThan(0.02);
    const inside = {
      kind: 'rays',
      sources: [
        [0.01, 0.02],
        [-0.7, 0.3],
      ],
      detectors: [
        [0.02, 0.02],
        [0.5, -0.2],
      ],
    };
    expect(
      relativeDistance(createProjector(inside, grid).apply(image.data.map(() => 1)), [0.01, 1.3]),
    ).toBeLessThan(1e-6);
  });

  it('keeps its precision far outside the range of f32', () => {
    const projector = createProjector(fan(12), grid);
    const x = randomVector(projector.columns);
    for (const factor of [1e-150, 1e150]) {
      const scaled = projector.apply(x.map((value) => value * factor)).map((value) => value / factor);
      expect(relativeDistance(scaled, projector.apply(x))).toBeLessThan(1e-6);
    }
  });

  it('names bad input', () => {
    const refuses = (fields, message, pixels = grid) =>
      expectError(() => createProjector({ ...fan(4), ...fields }, pixels), 'INVALID_INPUT', message);
    refuses({ radians: [0] }, /both degrees and radians/);
    refuses({ degrees: [0, NaN] }, /geometry\.degrees\[1\] is NaN/);
    refuses({ cells: undefined }, /geometry\.cells is missing/);
    refuses({ cellwidth: 1 }, /did you mean 'cellWidth'/);
    refuses({ sourceDistance: 0.5 }, /inside the grid/);
    refuses({ detector: 'curved', cellWidth: 1 }, /at most 80°/);
    refuses({}, /grid\.rows is 2\.5/, { rows: 2.5 });
    expectError(
      () => createProjector({ kind: 'rays', sources: [[0, 1]], detectors: [[0, 1]] }, grid),
      'INVALID_INPUT',
      /same point/,
    );
    expectError(() => createProjector(parallel(4), grid).apply([1, 2]), 'INVALID_INPUT', /expected 48×48/);
    expectError(() => createProjector(parallel(4, { cells: 1e9 }), grid), 'TOO_LARGE', /maxMemory/);
  });
});
