// The examples of the two papers on a corroded wall.
import { arc, path, polygon, polyline, simulatePolygonalBoundary, simulateWallLoss } from 'wellposed';
import { norm, normalVector, randomVector, range, rowsOf } from './numbers.js';
import { brokenLine } from './robin-examples.js';

const { PI, sin, cos, sqrt, abs, sinh, cosh, hypot } = Math;

/** Tagged anticlockwise from the bottom. */
const plate = (length, height = 1) =>
  polygon({
    points: [
      [0, 0],
      [length, 0],
      [length, height],
      [0, height],
    ],
    tags: ['face', 'side', 'wall', 'side'],
  });

const INTERIOR = range(83, PI / 84, PI / 84);

/** `profile` is of the distance x; `contrast` is the exact one, where it is known. */
export function stripExample(coefficient, profile, { contrast, waves = [1] } = {}) {
  const flux = waves.map(
    (wave) =>
      ([x]) =>
        sin(wave * x),
  );
  const body = {
    domain: plate(PI),
    hidden: 'wall',
    parts: { face: { flux }, side: 'grounded', wall: { coefficient } },
  };
  return lossExample(
    body,
    INTERIOR.map((x) => [x, 0]),
    ([x]) => x,
    profile,
    contrast,
  );
}

/** The first example's wall is where the field sin x·e^(−y) meets its Robin condition. */
export function levelLineExample(coefficient) {
  const slope = (x) =>
    -(1 - coefficient ** 2) /
    (1 / Math.tan(x) + coefficient * sqrt(1 / Math.tan(x) ** 2 + 1 - coefficient ** 2));
  const step = PI / 2 / 20000;
  const depths = [0];
  for (let index = 0; index < 20000; index++) depths.push(depths[index] + step * slope((index + 0.5) * step));
  const profile = (x) => depths[Math.round(Math.min(x, PI - x) / step)];
  const undamaged = (coefficient * sinh(1) + cosh(1)) / (sinh(1) + coefficient * cosh(1));
  return stripExample(coefficient, profile, { contrast: ([x]) => (1 - undamaged) * sin(x) });
}

export const notch = brokenLine([0.3 * PI, 0.5 * PI, 0.7 * PI], [0, -0.005, 0]);
export const dish = (height) => (x) => height - sqrt((PI * PI) / 4 + height * height - (x - PI / 2) ** 2);

export function halfPipeExample(coefficient) {
  const domain = path([
    arc({ radius: 2, degrees: [0, 180], tag: 'face' }),
    polyline({
      points: [
        [-2, 0],
        [-1, 0],
      ],
      tag: 'side',
    }),
    arc({ radius: 1, degrees: [180, 0], tag: 'wall' }),
    polyline({
      points: [
        [1, 0],
        [2, 0],
      ],
      tag: 'side',
    }),
  ]);
  const body = {
    domain,
    hidden: 'wall',
    parts: { face: { flux: ([, y]) => y / 2 }, side: 'grounded', wall: { coefficient } },
  };
  const shift = (1 - coefficient) / coefficient;
  return lossExample(
    body,
    INTERIOR.map((angle) => [2 * cos(angle), 2 * sin(angle)]),
    ([x, y]) => Math.atan2(abs(y), x),
    (angle) => 1 + shift * abs(cos(angle)) - sqrt(coefficient ** -2 - (shift * sin(angle)) ** 2),
    ([, y]) => (-(1 - coefficient) / (1.25 * coefficient + 0.75)) * (y / 2),
  );
}

/** `placeOf` gives the distance, from 0 to π, along the hidden wall. */
function lossExample(body, points, placeOf, profile, contrast) {
  const displacement = (point) => profile(placeOf(point));
  const simulated = simulateWallLoss({ ...body, displacement, sensors: { value: { points } } });
  const [damaged, baseline] = [simulated.readings.value.readings, simulated.baseline.value].map(
    (all) => all.data ?? all,
  );
  const exact = contrast ? baseline.map((value, index) => value + contrast(points[index])) : damaged;
  const shaped = (data) => ({ rows: data.length / points.length, columns: points.length, data });
  /** The noise is uniform on ±delta. */
  const problemOf = (delta, seed) => {
    const readings = randomVector(exact.length, seed).map((draw, index) => exact[index] + delta * draw);
    return {
      ...body,
      value: { points, readings: shaped(readings), baseline: shaped(baseline), noise: delta / sqrt(3) },
    };
  };
  /** In H¹ and in L². */
  const errorsOf = (result) => {
    const knots = rowsOf(result.points)
      .map((point, index) => [placeOf(point), result.displacement[index]])
      .sort(([a], [b]) => a - b);
    const found = brokenLine(
      knots.map(([place]) => place),
      knots.map(([, value]) => value),
    );
    const step = PI / 420;
    const gaps = range(421, step).map((place) => found(place) - profile(place));
    const [size, slope] = [
      norm(gaps) * sqrt(step),
      norm(gaps.slice(1).map((gap, index) => gap - gaps[index])) / sqrt(step),
    ];
    return [hypot(size, slope), size];
  };
  return { body, points, displacement, damaged, baseline, problemOf, errorsOf };
}

const CELLS = range(32, 1 / 32, 0.5 / 32);

export const PITTED_PLATE = {
  body: {
    domain: plate(2),
    hidden: 'wall',
    parts: { face: { value: ([x]) => x * (2 - x) }, side: 'grounded' },
  },
  sensors: { points: CELLS.map((share) => [2 * share, 0]), widths: 2 / 32 },
  ends: [
    [0, 1],
    [2, 1],
  ],
};

const SECTOR = {
  body: {
    domain: path([
      arc({ radius: 1, degrees: [0, 270], tag: 'face' }),
      polyline({
        points: [
          [0, -1],
          [0, 0],
          [1, 0],
        ],
        tag: 'wall',
      }),
    ]),
    hidden: 'wall',
    parts: { face: { value: ([x, y]) => cos((2 / 3) * Math.atan2(-x - y, y - x)) } },
  },
  sensors: {
    points: CELLS.map((share) => [cos(1.5 * PI * share), sin(1.5 * PI * share)]),
    widths: (1.5 * PI) / 32,
  },
  ends: [
    [0, -1],
    [1, 0],
  ],
};

const TWO_PITS = [
  [0.125, 1],
  [0.25, 0.75],
  [0.75, 0.75],
  [0.875, 1],
  [1.25, 1],
  [1.5, 0.875],
  [1.75, 1],
];

const wedge = (n) => ({
  ...PITTED_PLATE,
  truth: [
    [1.5 - 3 / n, 0.5],
    [1.5 - 2 / n, 1],
    [1.5 - 1 / n, 0.5],
  ],
  start: [
    [1.5 - 3 / n, 0.75],
    [1.5 - 2 / n, 1],
    [1.5 - 1 / n, 0.75],
  ],
});

const POLYGONS = {
  '4.1a': { ...SECTOR, truth: [[0, 0]], start: [[0.1, -0.2]], floor: 5e-4 },
  '4.1b': { ...SECTOR, truth: [[0.3, -0.3]], start: [[0, 0]], floor: 5e-4 },
  4.2: { ...PITTED_PLATE, truth: TWO_PITS, start: TWO_PITS.map(([x]) => [x, 1]) },
  4.3: {
    ...PITTED_PLATE,
    truth: [
      [0.5, 1],
      [0.4, 0.75],
      [0.75, 0.5],
      [1.25, 0.5],
      [1.6, 0.75],
      [1.5, 1],
    ],
    start: [
      [0.5, 1],
      [0.5, 0.8],
      [0.8, 0.5],
      [1.2, 0.5],
      [1.5, 0.8],
      [1.5, 1],
    ],
  },
  4.4: {
    ...PITTED_PLATE,
    truth: [[1, 0.5]],
    start: [
      [0.75, 0.5],
      [1.25, 0.5],
    ],
  },
  '4.5, n = 30': wedge(30),
  '4.5, n = 60': wedge(60),
};

function distanceToLine([x, y], corners) {
  const distances = corners.slice(1).map(([u, v], edge) => {
    const [a, b] = corners[edge];
    const share = Math.min(
      1,
      Math.max(0, ((x - a) * (u - a) + (y - b) * (v - b)) / ((u - a) ** 2 + (v - b) ** 2)),
    );
    return hypot(x - a - share * (u - a), y - b - share * (v - b));
  });
  return Math.min(...distances);
}

export function hausdorff(first, second) {
  const farthest = (from, to) =>
    Math.max(
      ...from
        .slice(1)
        .flatMap(([u, v], edge) =>
          range(101, 0.01).map((share) =>
            distanceToLine([u + share * (from[edge][0] - u), v + share * (from[edge][1] - v)], to),
          ),
        ),
    );
  return Math.max(farthest(first, second), farthest(second, first));
}

/** Exact data are given a noise of `floor` of their size. */
export function polygonExample(name) {
  const { body, sensors, ends, truth, start, floor = 5e-5 } = POLYGONS[name];
  const exact = simulatePolygonalBoundary({ ...body, vertices: truth, sensors: { flux: sensors } }).readings
    .flux.readings;
  const size = norm(exact) / sqrt(exact.length);
  const problemOf = (share = 0, seed = 0) => {
    const readings = normalVector(exact.length, seed).map(
      (draw, index) => exact[index] + share * size * draw,
    );
    return { ...body, vertices: start, flux: { ...sensors, readings, noise: (share || floor) * size } };
  };
  return {
    body,
    sensors,
    truth,
    problemOf,
    current: sensors.widths * exact.reduce((sum, value) => sum + value),
    vertexError: ({ vertices }) =>
      Math.max(
        ...rowsOf(vertices).map(([x, y], index) =>
          hypot(x - (truth[index] ?? truth[0])[0], y - (truth[index] ?? truth[0])[1]),
        ),
      ),
    curveError: ({ boundary }) => hausdorff(rowsOf(boundary), [ends[0], ...truth, ends[1]]),
  };
}
