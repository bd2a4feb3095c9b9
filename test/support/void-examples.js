// The examples of Karageorghis, Lesnic and Marin (2013), with data from integral equations.
import { circle } from 'wellposed';
import { norm, randomVector, range } from './numbers.js';
import { dirichletToNeumann } from './nystrom.js';
import { polar } from './walls.js';

const bean = (t) => (0.5 + 0.4 * Math.cos(t) + 0.1 * Math.sin(2 * t)) / (1 + 0.7 * Math.cos(t));
const bump = (_, t) => Math.exp(-(Math.cos(t) ** 2));

/** A square standing on a corner. Its parameter slows to a halt at the corners, and misses them by half a step. */
function diamond(center, nodes) {
  const corners = range(5, Math.PI / 2).map(polar(Math.SQRT2, center));
  return (t) => {
    const way = ((((t + Math.PI / nodes) / (Math.PI / 2)) % 4) + 4) % 4;
    const [side, s] = [Math.floor(way), way % 1];
    const share = s ** 3 / (s ** 3 + (1 - s) ** 3);
    return corners[side].map((part, axis) => part + share * (corners[side + 1][axis] - part));
  };
}

const known = [{ type: 'cavity', center: [0, 0], fixedCenter: true }];

export const voidExamples = {
  1: {
    radius: 1,
    voids: [{ type: 'cavity', curve: polar(0.5) }],
    starts: known,
    nodes: 48,
    samples: 72,
    noise: 0.1,
    drives: [(_, t) => 5 * Math.cos(t)],
  },
  2: {
    radius: 1,
    voids: [
      { type: 'cavity', curve: polar((t) => 0.75 * Math.sqrt(Math.cos(t) ** 2 + 0.25 * Math.sin(t) ** 2)) },
    ],
    starts: known,
    nodes: 48,
    noise: 0.1,
  },
  3: { radius: 1, voids: [{ type: 'cavity', curve: polar(bean) }], starts: known, nodes: 56, noise: 0.1 },
  4: {
    radius: 3.5,
    voids: [{ type: 'cavity', curve: polar((t) => 1.52 - 0.24 * Math.sin(3 * t), [0.5, -1]) }],
    starts: [{ type: 'cavity', center: [0, 0] }],
    nodes: 56,
    noise: 0.03,
  },
  5: {
    radius: 3.5,
    voids: [{ type: 'grounded', curve: diamond([-0.5, 1.2], 256), nodes: 256 }],
    starts: [{ type: 'grounded', center: [0, 0] }],
    nodes: 56,
    noise: 0.05,
  },
  6: {
    radius: 3.5,
    voids: [
      { type: 'grounded', curve: polar(1, [1, -1]), nodes: 96 },
      { type: 'grounded', curve: polar((t) => 2 * bean(t), [-1, 1]) },
    ],
    starts: [
      { type: 'grounded', center: [1.5, -0.5] },
      { type: 'grounded', center: [-1.5, 0.5] },
    ],
    nodes: 40,
    noise: 0.05,
  },
};

/** A function of the relative noise, which is uniform and on the flux alone, and of a seed. */
export function voidProblems({
  radius,
  outer = polar(radius),
  domain = circle({ radius }),
  voids,
  samples = 64,
  drives = [bump],
  refinement = 3,
}) {
  const { nodes, solve } = dirichletToNeumann(outer, refinement * samples, voids);
  const sampled = (list) => list.filter((_, index) => index % refinement === 0);
  const points = sampled(nodes).map(({ point }) => point);
  const values = drives.map((drive) => sampled(nodes).map(({ point, t }) => drive(point, t)));
  const slopes = drives.map((drive) => sampled(solve(drive).slopes));
  return (share = 0, seed = 0) => {
    const draws = randomVector(samples * drives.length, seed);
    return {
      domain,
      value: { points, readings: values, noise: 0 },
      normalDerivative: {
        points,
        readings: slopes.map((own, pattern) =>
          own.map((slope, index) => slope * (1 + share * draws[pattern * samples + index])),
        ),
        noise: slopes.map((own) => own.map(() => (share * norm(own)) / Math.sqrt(3 * samples))),
      },
    };
  };
}

const outlineOf = ({ curve }) => range(720, Math.PI / 360).map(curve);

/** The x at which the edges of polygons meet a level line, ascending. */
const crossings = (polygons, y) =>
  polygons
    .flatMap((points) =>
      points.flatMap(([ax, ay], index) => {
        const [bx, by] = points[(index + 1) % points.length];
        return ay > y === by > y ? [] : ax + ((y - ay) * (bx - ax)) / (by - ay);
      }),
    )
    .sort((a, b) => a - b);

/** The area inside an odd number of polygons. */
function oddArea(polygons) {
  const heights = polygons.flat().map(([, y]) => y);
  const [low, step] = [Math.min(...heights), (Math.max(...heights) - Math.min(...heights)) / 500];
  return range(500, step, low + step / 2).reduce(
    (area, y) =>
      area + step * crossings(polygons, y).reduce((sum, x, index) => sum + (index % 2 ? x : -x), 0),
    0,
  );
}

/** The area of the symmetric difference over the true area, in per cent. */
export function areaError({ voids: found }, voids) {
  const truth = voids.map(outlineOf);
  return (100 * oddArea([...truth, ...found.map(({ curve }) => curve.points)])) / oddArea(truth);
}

/** The share of a found void's points that lie within 1.96 standard deviations of a true wall. */
export function wallCoverage({ curve: { points }, std }, voids) {
  const chords = voids
    .map(outlineOf)
    .flatMap((outline) => outline.map((from, index) => [from, outline.at(index - 1)]));
  const distanceTo = ([x, y], [[ax, ay], [bx, by]]) => {
    const share = Math.min(
      1,
      Math.max(0, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0),
    );
    return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
  };
  const distances = points.map((point) => Math.min(...chords.map((chord) => distanceTo(point, chord))));
  return distances.filter((distance, index) => distance <= 1.96 * std.points[index]).length / points.length;
}
