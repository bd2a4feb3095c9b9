// Points of the plane, and vectors in space.
import { invalidInput, rounded } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { toFiniteVector, toPoints } from '../../common/upload.js';
import type { Vector } from './region.js';
import type { Point } from './types.js';

export function toPoint(name: string, value: unknown): Point {
  const [x, y] = toFiniteVector(name, value, 2);
  return [x, y];
}

export function toPointList(name: string, value: unknown): Point[] {
  const { rows, data } = toPoints(name, value, 2);
  return Array.from({ length: rows }, (_, row) => [data[2 * row], data[2 * row + 1]]);
}

/** For a message. */
export const nameOfPoint = (point: readonly number[]): string => `(${point.map(rounded).join(', ')})`;

/** The longer side of the bounding box. */
export function extentOf(points: readonly Point[]): number {
  const side = (axis: number): number =>
    points.reduce((most, point) => Math.max(most, point[axis]), -Infinity) -
    points.reduce((least, point) => Math.min(least, point[axis]), Infinity);
  return Math.max(side(0), side(1));
}

export function distanceBetween(first: readonly number[], second: readonly number[]): number {
  const x = first[0] - second[0];
  const y = first[1] - second[1];
  return Math.sqrt(x * x + y * y);
}

export const between = (from: Point, to: Point, share: number): Point => [
  from[0] + share * (to[0] - from[0]),
  from[1] + share * (to[1] - from[1]),
];

/** A row of a matrix of points, with z = 0 in the plane. */
export const vectorAt = ({ columns, data }: Matrix, row: number): Vector => [
  data[row * columns],
  data[row * columns + 1],
  columns === 3 ? data[3 * row + 2] : 0,
];

export const vectorsOf = (matrix: Matrix): Vector[] =>
  Array.from({ length: matrix.rows }, (_, row) => vectorAt(matrix, row));

/** The x and y of each point. */
export function planeCoordinates(points: readonly (readonly number[])[]): Float64Array {
  const flat = new Float64Array(2 * points.length);
  for (let index = 0; index < points.length; index++) {
    flat[2 * index] = points[index][0];
    flat[2 * index + 1] = points[index][1];
  }
  return flat;
}

export const pointMatrix = (points: readonly (readonly number[])[]): Matrix => ({
  rows: points.length,
  columns: 2,
  data: planeCoordinates(points),
});

export const dotOf = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const difference = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const lengthOf = (a: Vector): number => Math.sqrt(dotOf(a, a));

/** Rows scaled to unit length. */
export function toDirections(name: string, value: unknown, dimension: number, count?: number): Matrix {
  const given = toPoints(name, value, dimension);
  if (count !== undefined && given.rows !== count)
    throw invalidInput(`${name} has ${given.rows} rows; expected ${count}, one for each point`);
  const lengths = Array.from({ length: given.rows }, (_, row) => lengthOf(vectorAt(given, row)));
  const zero = lengths.findIndex((length) => !(length > 0 && length < Infinity));
  if (zero >= 0) throw invalidInput(`${name}[${zero}] has the length ${lengths[zero]}; expected a direction`);
  return { ...given, data: given.data.map((entry, index) => entry / lengths[Math.floor(index / dimension)]) };
}
