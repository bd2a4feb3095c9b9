// Exact solutions of the field equations, and ways to compare with them. A solution maps a point to
// { value, gradient }; a complex number is { re, im }.
import { evaluate } from 'wellposed';
import { hankel01 } from 'wellposed/special';
import { dot, norm, normalVector, range, uniformStream } from './numbers.js';

export const complex = (re, im = 0) => ({ re, im });
export const plus = (a, b) => complex(a.re + b.re, a.im + b.im);
export const times = (a, b) =>
  typeof b === 'number'
    ? complex(a.re * b, a.im * b)
    : complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const over = (a, b) => times(times(a, complex(b.re, -b.im)), 1 / (b.re ** 2 + b.im ** 2));
export const phase = (angle) => complex(Math.cos(angle), Math.sin(angle));
const minus = (a, b) => a.map((value, axis) => value - b[axis]);

/** value·u + slope·∂u/∂n of a solution, as boundary data. */
export function dataOf(solution, value = 1, slope = 0) {
  return (point, normal) => {
    const exact = solution(point);
    if (typeof exact.value === 'number')
      return value * exact.value + (slope && slope * dot(exact.gradient, normal));
    return normal.reduce(
      (total, entry, axis) => (slope ? plus(total, times(times(exact.gradient[axis], entry), slope)) : total),
      times(exact.value, value),
    );
  };
}

/** The sum of 1/distance to each place. */
export const charges =
  (...places) =>
  (point) => {
    const offsets = places.map((place) => minus(point, place));
    return {
      value: offsets.reduce((total, offset) => total + 1 / norm(offset), 0),
      gradient: point.map((_, axis) =>
        offsets.reduce((total, offset) => total - offset[axis] / norm(offset) ** 3, 0),
      ),
    };
  };

/** exp(ikd)/d in space, and H₀(kd) in the plane. */
export const pointWave = (k, place) => (point) => {
  const offset = minus(point, place);
  const distance = norm(offset);
  const { h0, h1 } = point.length === 2 ? hankel01(k * distance) : {};
  const value = h0 ?? times(phase(k * distance), 1 / distance);
  const slope = h1 ? times(h1, -k) : times(value, complex(-1 / distance, k));
  return { value, gradient: offset.map((entry) => times(slope, entry / distance)) };
};

/** amplitude·exp(i·vector·x) */
export const planeWave =
  (vector, amplitude = 1) =>
  (point) => {
    const value = times(phase(dot(vector, point)), amplitude);
    return { value, gradient: vector.map((entry) => times(value, complex(0, entry))) };
  };

/** sin qx·cos qy, times cos qz in space, with q such that the wavenumber is k. */
export const standingWave = (k) => (point) => {
  const q = k / Math.sqrt(point.length);
  const factor = (axis, turns) => Math.sin(q * point[axis] + ((turns + Number(axis > 0)) * Math.PI) / 2);
  const product = (derived) =>
    point.reduce((total, _, axis) => total * factor(axis, Number(axis === derived)), 1);
  return { value: product(-1), gradient: point.map((_, axis) => q * product(axis)) };
};

/** The field of a point force. Its stress comes from Hooke's law and the displacement's own derivatives. */
export const pointForce = (lame, shear, place, force) => (point) => {
  const x = minus(point, place);
  const [d, along] = [norm(x), dot(x, force)];
  const [a, b] = [lame + 3 * shear, lame + shear].map(
    (modulus) => modulus / (8 * Math.PI * shear * (lame + 2 * shear)),
  );
  const slope = (i, j) =>
    (-a * force[i] * x[j] +
      b * (Number(i === j) * along + x[i] * force[j]) -
      (3 * b * x[i] * x[j] * along) / d ** 2) /
    d ** 3;
  const dilation = slope(0, 0) + slope(1, 1) + slope(2, 2);
  return {
    value: x.map((entry, i) => (a * force[i]) / d + (b * entry * along) / d ** 3),
    stress: x.map((_, i) =>
      x.map((_, j) => lame * dilation * Number(i === j) + shear * (slope(i, j) + slope(j, i))),
    ),
  };
};

export const tractionOf = (solution) => (point, normal) =>
  solution(point).stress.map((row) => dot(row, normal));

/** Evenly spread over a sphere, on no ring of nodes. */
export const spherePoints = (count, radius = 1) =>
  range(count).map((index) => {
    const [z, angle] = [1 - (2 * index + 1) / count, 2.399963229728653 * index];
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z].map(
      (entry) => radius * entry,
    );
  });

/** Uniform over the part of the box from `low` to `high` that `accepts`. */
export function randomPoints(count, low, high, accepts = () => true) {
  const [next, points] = [uniformStream(0), []];
  while (points.length < count) {
    const point = low.map((start, axis) => start + next() * (high[axis] - start));
    if (accepts(point)) points.push(point);
  }
  return points;
}

export const shellPoints = (count, dimension, inner, outer) =>
  randomPoints(
    count,
    Array(dimension).fill(-outer),
    Array(dimension).fill(outer),
    (point) => norm(point) > inner && norm(point) < outer,
  );

/** The numbers of a result, or of a list of exact values, in one order. */
export function flat(values, isComplex = 're' in values) {
  if (Array.isArray(values))
    return values
      .flat(2)
      .flatMap((value) =>
        typeof value === 'number' ? (isComplex ? [value, 0] : value) : [value.re, value.im],
      );
  return isComplex
    ? [...values.re].flatMap((re, index) => [re, values.im[index]])
    : [...(values.data ?? values)];
}

/** The errors of a result against exact values: the largest, the largest as a share of the largest value, and relative in the 2-norm. */
export function errorsOf(found, exact) {
  const [actual, expected] = [flat(found), flat(exact, 're' in found)];
  if (actual.length !== expected.length)
    throw new Error(`lengths ${actual.length} and ${expected.length} differ`);
  const gaps = minus(actual, expected);
  const [largest, size] = [gaps, expected].map((values) =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
  );
  return { largest, share: largest / size, relative: norm(gaps) / norm(expected) };
}

export const fieldErrors = ({ field }, solution, points) =>
  errorsOf(
    evaluate(field, points).value,
    points.map((point) => solution(point).value),
  );

/** Values with Gaussian noise of `share` times their root mean square. */
export function withNoise(values, share, seed) {
  const numbers = flat(values);
  const noise = (share * norm(numbers)) / Math.sqrt(numbers.length);
  const noisy = normalVector(numbers.length, seed).map((draw, index) => numbers[index] + noise * draw);
  return typeof values[0] === 'number'
    ? noisy
    : { re: noisy.filter((_, index) => index % 2 === 0), im: noisy.filter((_, index) => index % 2) };
}
