// Boundary points with normals, and readings of analytic fields there. A field is (x, y) → [u, ∂u/∂x, ∂u/∂y].
import { largest, normalVector, range, relativeDistance } from './numbers.js';

/** At the middles of equal steps of an anticlockwise curve's parameter; `side` −1 turns the normals round. */
export const onCurve = (curve, from, to, count, side = 1) =>
  range(count, (to - from) / count, from + (to - from) / count / 2).map((t) => {
    const near = [-2, -1, 1, 2].map((step) => curve(t + 1e-3 * step));
    const [dx, dy] = [0, 1].map(
      (axis) => near[0][axis] - 8 * near[1][axis] + 8 * near[2][axis] - near[3][axis],
    );
    return { point: curve(t), normal: [dy, -dx].map((part) => (side * part) / Math.hypot(dx, dy)) };
  });

/** The domain lies to the left of the edge. */
export const onEdge = ([x, y], [u, v], count) =>
  range(count, 1 / count, 0.5 / count).map((t) => ({
    point: [x + t * (u - x), y + t * (v - y)],
    normal: [v - y, x - u].map((part) => part / Math.hypot(u - x, v - y)),
  }));

export const polar =
  (radius, [x, y] = [0, 0]) =>
  (t) => {
    const r = typeof radius === 'number' ? radius : radius(t);
    return [x + r * Math.cos(t), y + r * Math.sin(t)];
  };

export const pointsOf = (stations) => stations.map(({ point }) => point);
export const valuesAt = (field, stations) => stations.map(({ point }) => field(...point)[0]);
export const slopesAt = (field, stations) =>
  stations.map(({ point, normal }) => {
    const [, dx, dy] = field(...point);
    return dx * normal[0] + dy * normal[1];
  });

/** Readings with normal noise of `share` of the largest. A station with `isExact` gets none. */
export function noisy(stations, exact, share, seed) {
  const level = share * largest(exact);
  const noise = stations.map(({ isExact }) => (isExact ? 0 : level));
  const draws = normalVector(exact.length, seed);
  return {
    points: pointsOf(stations),
    readings: exact.map((value, index) => value + noise[index] * draws[index]),
    noise,
  };
}

/** The relative errors of a result's wall in value and in normal derivative. */
export const wallErrors = ({ wall }, field, stations) => [
  relativeDistance(wall.value, valuesAt(field, stations)),
  relativeDistance(wall.normalDerivative, slopesAt(field, stations)),
];

/** The share of estimates whose nominal 95 % interval holds the truth. */
export const coverage = (estimates, deviations, truth) =>
  truth.filter((value, index) => Math.abs(estimates[index] - value) <= 1.96 * deviations[index]).length /
  truth.length;

/** Re 1/(z − pole) */
export const poleField =
  ([a, b]) =>
  (x, y) => {
    const [u, v] = [x - a, y - b];
    const square = u * u + v * v;
    return [u / square, (v * v - u * u) / square / square, (-2 * u * v) / square / square];
  };
