// Matrices between the core and ordinary arrays.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { ComplexVector, Matrix } from '../../../common/shapes.js';
import { CoreMatrix } from './matrix.js';

/** Those of a contiguous matrix. */
export const entriesOf = (scope: Scope, { pointer, rows, columns }: CoreMatrix): CoreArray =>
  scope.over(pointer, rows * columns);

export const rowOf = (scope: Scope, matrix: CoreMatrix, row: number): CoreArray =>
  entriesOf(scope, matrix.block(row, 0, 1, matrix.columns));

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

/** A column of numbers in the core. */
export function columnOf(scope: Scope, re: ArrayLike<number>, im?: ArrayLike<number>): CoreMatrix {
  const column = CoreMatrix.uninitialized(scope, re.length, 1, im !== undefined);
  column.re.set(CoreMatrix.over(scope.copyOf(re)));
  if (im) column.im.set(CoreMatrix.over(scope.copyOf(im)));
  return column;
}

/** A copy of the entries by rows. The imaginary parts of a real matrix are zeros. */
export function complexEntriesOf(matrix: CoreMatrix): ComplexVector {
  return withScope((scope) => {
    const count = matrix.rows * matrix.columns;
    const copy = (part: CoreMatrix): Float64Array => scope.over(part.clone(scope).pointer, count).copy();
    return { re: copy(matrix.re), im: matrix.isComplex ? copy(matrix.im) : new Float64Array(count) };
  });
}
