import { type CoreArray, kernels, type Scope, withScope } from '../../bindings/scope.js';
import { toMatrix, toVector } from './arrays.js';
import { invalidInput, unexpected } from './errors.js';
import type { Matrix } from './shapes.js';

/** An entry's name in a message: `x[7]`, or `A[1][3]` when the number of columns is given. */
export function entryName(name: string, index: number, columns?: number): string {
  return columns === undefined
    ? `${name}[${index}]`
    : `${name}[${Math.floor(index / columns)}][${index % columns}]`;
}

/** Refuses an array in the core that holds NaN or an infinity. */
export function checkFinite(scope: Scope, name: string, array: CoreArray, columns?: number): CoreArray {
  const index = scope.kernels.firstNonFinite(array.pointer, array.length);
  if (index >= 0) throw unexpected(entryName(name, index, columns), array.view()[index], 'a finite number');
  return array;
}

/** Copies numbers into the core, refusing NaN and infinities. */
export function uploadFinite(
  scope: Scope,
  name: string,
  values: ArrayLike<number>,
  columns?: number,
): CoreArray {
  return checkFinite(scope, name, scope.copyOf(values), columns);
}

/** A vector of finite numbers, for input that TypeScript reads before the core does. */
export function toFiniteVector(name: string, value: unknown, length?: number): Float64Array {
  const data = toVector(name, value, length);
  withScope((scope) => uploadFinite(scope, name, data));
  return data;
}

/** Finite points, one a row. */
export function toPoints(name: string, value: unknown, dimension: number): Matrix {
  const points = toMatrix(name, value);
  if (points.columns !== dimension) {
    throw invalidInput(
      `${name} is ${points.rows}×${points.columns}; expected one point a row, with ${dimension} coordinates`,
    );
  }
  withScope((scope) => uploadFinite(scope, name, points.data, dimension));
  return points;
}

/** Refuses an entry outside [lowest, highest]; NaN passes. */
export function checkRange(
  name: string,
  array: CoreArray,
  [lowest, highest]: [number, number],
  expected: string,
  columns?: number,
): CoreArray {
  const index = kernels().firstOutside(array.pointer, array.length, lowest, highest);
  if (index >= 0) throw unexpected(entryName(name, index, columns), array.view()[index], expected);
  return array;
}

/** Refuses infinities among readings, where NaN means missing. */
export function checkReadings(name: string, array: CoreArray, columns?: number): CoreArray {
  return checkRange(
    name,
    array,
    [-Number.MAX_VALUE, Number.MAX_VALUE],
    'a finite number, or NaN for a missing reading',
    columns,
  );
}
