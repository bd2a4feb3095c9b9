// Real matrices between the core and ordinary arrays.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import type { Matrix } from '../../../common/shapes.js';
import { CoreMatrix } from './matrix.js';

/** Those of a contiguous matrix. */
export const entriesOf = (scope: Scope, { pointer, rows, columns }: CoreMatrix): CoreArray =>
  scope.over(pointer, rows * columns);

export const uploaded = (scope: Scope, { rows, columns, data }: Matrix): CoreMatrix =>
  CoreMatrix.over(scope.copyOf(data), rows, columns);

/** For a matrix that never changes; see `Scope.resident`. */
export const resident = (scope: Scope, { rows, columns, data }: Matrix): CoreMatrix =>
  CoreMatrix.over(scope.over(scope.resident(data), data.length), rows, columns);

export function downloaded(scope: Scope, matrix: CoreMatrix): Matrix {
  const whole = matrix.stride === matrix.columns ? matrix : matrix.clone(scope);
  return { rows: matrix.rows, columns: matrix.columns, data: entriesOf(scope, whole).copy() };
}

/** The transpose: from a column for each pattern to a row for each. */
export const byPattern = (scope: Scope, matrix: CoreMatrix): Matrix =>
  downloaded(scope, matrix.clone(scope, 'transpose'));
