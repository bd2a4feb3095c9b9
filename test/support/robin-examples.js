// The examples of the two papers on Robin coefficients.
import { ellipse, polygon, simulateRobinProfile } from 'wellposed';
import { largest, normalVector, randomVector, range, relativeDistance, rowsOf } from './numbers.js';

const { PI, sin, cos, exp } = Math;

/** Piecewise linear, and constant beyond the knots. */
export function brokenLine(knots, values) {
  return (s) => {
    const next = knots.findIndex((knot) => knot > s);
    if (next <= 0) return values.at(next);
    const share = (s - knots[next - 1]) / (knots[next] - knots[next - 1]);
    return values[next - 1] + share * (values[next] - values[next - 1]);
  };
}

const PROFILES = {
  A: (s) => sin(PI * s) ** 2,
  B: brokenLine([0, 0.1, 0.3, 0.5, 0.7, 0.9, 1], [0, 0, 1, 0.2, 0.6, 0, 0]),
};

export const coefficientError = ({ points, coefficient }, truth) =>
  relativeDistance(coefficient, rowsOf(points).map(truth));

/** Ma and Lin's ellipse of half height b. Its data come from three times as many nodes as the paper's 400. */
export function ellipseExample(b, profile) {
  const at = (t) => [cos(2 * PI * t), b * sin(2 * PI * t)];
  const body = {
    domain: ellipse({ semiAxes: [1, b] }),
    arcs: { wall: { from: at(0.15), to: at(0.45) }, inlet: { from: at(0.4), to: at(0.6) } },
    hidden: 'wall',
    parts: { inlet: { flux: 1 } },
  };
  const truth = ([x, y]) => PROFILES[profile]((Math.atan2(y / b, x) / (2 * PI) - 0.15) / 0.3);
  const points = range(120, 1 / 400, 220.5 / 400).map(at);
  const exact = simulateRobinProfile(
    { ...body, coefficient: truth, sensors: { value: { points } } },
    { nodes: 1200 },
  ).readings.value.readings;
  /** The noise is uniform on ±delta. */
  const problemOf = (delta, seed, isNoiseKnown = true) => ({
    ...body,
    start: 0.5,
    value: {
      points,
      readings: randomVector(120, seed).map((draw, index) => exact[index] + delta * draw),
      ...(isNoiseKnown && { noise: delta / Math.sqrt(3) }),
    },
  });
  return { body, truth, points, problemOf };
}

const GAUSS = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];

/** Both of El Madkouri and Ellabib's solutions depend on s = x + y alone. */
const GRADED_CASES = {
  1: {
    vertexAt: (share) => [cos(2 * PI * share), sin(2 * PI * share)],
    isHidden: (share) => share < 0.5,
    spacing: 0.2,
    u: exp,
    current: exp,
    material: { absorption: 1, source: ([x, y]) => -exp(x + y) },
    truth: ([x, y]) => 1 + cos((PI * x) / 4) * sin((PI * y) / 4),
  },
  2: {
    vertexAt: (share) => [
      brokenLine([0, 0.25, 0.5, 0.75], [0, 1, 1, 0])(share),
      brokenLine([0.25, 0.5, 0.75, 1], [0, 1, 1, 0])(share),
    ],
    isHidden: (share) => share >= 0.75,
    spacing: 0.1,
    u: cos,
    current: (s) => -exp(-s) * sin(s),
    material: {
      conductivity: ([x, y]) => exp(-x - y),
      absorption: ([x, y]) => Math.max(0, 2 * x * y),
      source: ([x, y]) => 2 * exp(-x - y) * (cos(x + y) - sin(x + y)) + 2 * x * y * cos(x + y),
    },
    truth: ([, y]) => 2 + sin(3 * PI * y),
  },
};

/** With 80 equal elements, times `refinement`. Its data are analytic, at the nodes of the reachable wall. */
export function gradedExample(name, refinement = 1) {
  const { vertexAt, isHidden, spacing, u, current, material, truth } = GRADED_CASES[name];
  const count = 80 * refinement;
  const edges = range(count).map((edge) => ({
    ends: [vertexAt(edge / count), vertexAt((edge + 1) / count)],
    tag: isHidden((edge + 0.5) / count) ? 'wall' : 'face',
  }));
  const corners = name === 1 ? edges : edges.filter((_, edge) => edge % (count / 4) === 0);
  const flux = ([x, y], [nx, ny]) => current(x + y) * (nx + ny);
  const body = {
    domain: polygon({ points: corners.map(({ ends }) => ends[0]), tags: corners.map(({ tag }) => tag) }),
    hidden: 'wall',
    parts: {
      face: { flux },
      wall: { flux: (point, normal) => flux(point, normal) + truth(point) * u(point[0] + point[1]) },
    },
    ...material,
  };
  const points = edges
    .filter(({ tag }) => tag === 'face')
    .flatMap(({ ends: [from, to] }) =>
      GAUSS.map((share) => from.map((value, axis) => value + share * (to[axis] - value))),
    );
  const exact = points.map(([x, y]) => u(x + y));
  const problemOf = (share, seed) => {
    const noise = share * largest(exact);
    const readings = normalVector(exact.length, seed).map((draw, index) => exact[index] + noise * draw);
    return { ...body, start: 1, lower: 1e-3, upper: 100, value: { points, readings, noise } };
  };
  const resolution = { discretization: 'equal-elements', nodes: 2 * count, interior: spacing / refinement };
  return { body, truth, points, exact, problemOf, resolution };
}
