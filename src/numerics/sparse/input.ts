import { type CoreArray, type Scope } from '../../../bindings/scope.js';
import { toDense } from '../../common/arrays.js';
import { checkInteger, isRecord } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import type { SparseMatrix } from '../../common/shapes.js';
import { uploadFinite } from '../../common/upload.js';

const LARGEST_INDEX = 0x7fffffff;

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
  const rows = checkInteger(`${name}.rows`, value.rows, 1, LARGEST_INDEX);
  const columns = checkInteger(`${name}.columns`, value.columns, 1, LARGEST_INDEX);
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

export function uploadSparse(scope: Scope, name: string, matrix: SparseMatrix): CoreSparse {
  const { rows, columns } = matrix;
  const rowStarts = scope.integersOf(matrix.rowStarts);
  const columnIndices = scope.integersOf(matrix.columnIndices);
  const entries = matrix.values.length;
  const fault = scope.kernels.sparseFirstFault(
    rows,
    columns,
    rowStarts.pointer,
    columnIndices.pointer,
    entries,
  );
  if (fault >= 0) {
    throw unexpected(
      `${name}.rowStarts[${fault}]`,
      matrix.rowStarts[fault],
      `starts that rise from 0 to ${entries}, the number of values`,
    );
  }
  if (fault < -1) {
    throw unexpected(
      `${name}.columnIndices[${-2 - fault}]`,
      matrix.columnIndices[-2 - fault],
      `a column from 0 to ${columns - 1}`,
    );
  }
  return {
    rows,
    columns,
    rowStarts,
    columnIndices,
    values: uploadFinite(scope, `${name}.values`, matrix.values),
  };
}
