import { type CoreArray, type Scope } from '../../../bindings/scope.js';
import { toDense } from '../../common/arrays.js';
import { checkInteger, isRecord } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import type { SparseMatrix } from '../../common/shapes.js';
import { uploadFinite } from '../../common/upload.js';

export const LARGEST_EXTENT = 0x7ffffffe;

/** A sparse matrix in the core, with sound structure and finite values. */
export interface CoreSparse {
  rows: number;
  columns: number;
  rowStarts: CoreArray<Int32Array>;
  columnIndices: CoreArray<Int32Array>;
  values: CoreArray;
}

export const isSparseInput = (value: unknown): boolean => isRecord(value) && 'rowStarts' in value;

export function toIndices(name: string, value: unknown): Int32Array {
  if (value instanceof Int32Array) return value;
  const { data } = toDense(name, value);
  const indices = new Int32Array(data);
  const wrong = data.findIndex((entry, index) => entry !== indices[index]);
  if (wrong >= 0) throw unexpected(`${name}[${wrong}]`, data[wrong], 'a whole number');
  return indices;
}

/** Checks the fields and their lengths; `uploadSparse` checks the entries. */
export function toSparse(name: string, value: unknown): SparseMatrix {
  if (!isRecord(value) || !isSparseInput(value)) {
    throw unexpected(name, value, 'a sparse matrix { rows, columns, rowStarts, columnIndices, values }');
  }
  const rows = checkInteger(`${name}.rows`, value.rows, 1, LARGEST_EXTENT);
  const columns = checkInteger(`${name}.columns`, value.columns, 1, LARGEST_EXTENT);
  const rowStarts = toIndices(`${name}.rowStarts`, value.rowStarts);
  const columnIndices = toIndices(`${name}.columnIndices`, value.columnIndices);
  const values = toDense(`${name}.values`, value.values).data;
  if (rowStarts.length !== rows + 1) {
    throw invalidInput(`${name}.rowStarts has length ${rowStarts.length}; expected rows + 1 = ${rows + 1}`);
  }
  if (columnIndices.length !== values.length) {
    throw invalidInput(`${name} has ${columnIndices.length} columnIndices but ${values.length} values`);
  }
  return { rows, columns, rowStarts, columnIndices, values };
}

export const sparseBytes = ({ rows, values }: SparseMatrix): number => 4 * rows + 12 * values.length;

/** Copies indices into the core, refusing one outside [0, extent). */
export function uploadIndices(
  scope: Scope,
  name: string,
  indices: Int32Array,
  extent: number,
): CoreArray<Int32Array> {
  const uploaded = scope.integersOf(indices);
  const wrong = scope.kernels.firstIndexOutside(uploaded.pointer, indices.length, extent);
  if (wrong >= 0) throw unexpected(`${name}[${wrong}]`, indices[wrong], `an index from 0 to ${extent - 1}`);
  return uploaded;
}

export function uploadSparse(scope: Scope, name: string, matrix: SparseMatrix): CoreSparse {
  const { rows, columns } = matrix;
  const entries = matrix.values.length;
  const rowStarts = scope.integersOf(matrix.rowStarts);
  const wrong = scope.kernels.firstBadStart(rowStarts.pointer, rows, entries);
  if (wrong >= 0) {
    throw unexpected(
      `${name}.rowStarts[${wrong}]`,
      matrix.rowStarts[wrong],
      `starts that rise from 0 to ${entries}, the number of values`,
    );
  }
  const columnIndices = uploadIndices(scope, `${name}.columnIndices`, matrix.columnIndices, columns);
  return {
    rows,
    columns,
    rowStarts,
    columnIndices,
    values: uploadFinite(scope, `${name}.values`, matrix.values),
  };
}

/** The three arrays' addresses, in the order that kernels take them. */
export const pointersOf = ({ rowStarts, columnIndices, values }: CoreSparse): [number, number, number] => [
  rowStarts.pointer,
  columnIndices.pointer,
  values.pointer,
];

export function diagonalOf(scope: Scope, matrix: CoreSparse): CoreArray {
  const diagonal = scope.uninitialized(matrix.rows);
  scope.kernels.sparseDiagonal(diagonal.pointer, ...pointersOf(matrix), matrix.rows);
  return diagonal;
}
