import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { toDense } from '../../common/arrays.js';
import { checkFields, checkInteger } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { SparseMatrix, SparseMatrixInput } from '../../common/shapes.js';
import { uploadFinite } from '../../common/upload.js';
import {
  type CoreSparse,
  LARGEST_EXTENT,
  pointersOf,
  toIndices,
  toSparse,
  uploadIndices,
  uploadSparse,
} from './input.js';

/** Entry k is `values[k]` at (`rowIndices[k]`, `columnIndices[k]`), counted from 0. */
export interface Triplets {
  rows: number;
  columns: number;
  rowIndices: ArrayLike<number>;
  columnIndices: ArrayLike<number>;
  values: ArrayLike<number>;
}

type Indices = CoreArray<Int32Array>;

export function allocateSparse(scope: Scope, rows: number, columns: number, entries: number): CoreSparse {
  return {
    rows,
    columns,
    rowStarts: scope.integers(rows + 1),
    columnIndices: scope.integers(entries),
    values: scope.uninitialized(entries),
  };
}

/** Compressed rows from triplets, which keep their order within a row. */
function grouped(
  scope: Scope,
  rows: number,
  columns: number,
  rowOf: Indices,
  columnOf: Indices,
  values: CoreArray,
): CoreSparse {
  const matrix = allocateSparse(scope, rows, columns, values.length);
  scope.kernels.groupTriplets(
    ...pointersOf(matrix),
    rows,
    rowOf.pointer,
    columnOf.pointer,
    values.pointer,
    values.length,
  );
  return matrix;
}

/** The transpose, with sorted columns and no repeats. */
export function transposed(
  scope: Scope,
  { rows, columns, rowStarts, columnIndices, values }: CoreSparse,
): CoreSparse {
  const rowOf = scope.integers(values.length);
  scope.kernels.expandRows(rowOf.pointer, rowStarts.pointer, rows);
  const result = grouped(scope, columns, rows, columnIndices, rowOf, values);
  const entries = scope.kernels.sumDuplicates(...pointersOf(result), columns);
  return {
    ...result,
    columnIndices: result.columnIndices.part(0, entries),
    values: result.values.part(0, entries),
  };
}

export function downloadSparse({
  rows,
  columns,
  rowStarts,
  columnIndices,
  values,
}: CoreSparse): SparseMatrix {
  return {
    rows,
    columns,
    rowStarts: rowStarts.copy(),
    columnIndices: columnIndices.copy(),
    values: values.copy(),
  };
}

/** `sparseFromTriplets` for file readers, whose matrices may be empty or hold values that are not finite. */
export function compressTriplets({ rows, columns, ...triplets }: Triplets): SparseMatrix {
  return withScope((scope) => {
    const rowOf = uploadIndices(scope, 'rowIndices', toIndices('rowIndices', triplets.rowIndices), rows);
    const columnOf = uploadIndices(
      scope,
      'columnIndices',
      toIndices('columnIndices', triplets.columnIndices),
      columns,
    );
    return downloadSparse(
      transposed(scope, grouped(scope, columns, rows, columnOf, rowOf, scope.copyOf(triplets.values))),
    );
  });
}

/** A sparse matrix with sorted columns. Values at the same place are summed, in the order given. */
export function sparseFromTriplets(triplets: Triplets): SparseMatrix {
  checkFields('triplets', triplets, ['rows', 'columns', 'rowIndices', 'columnIndices', 'values']);
  const rows = checkInteger('rows', triplets.rows, 1, LARGEST_EXTENT);
  const columns = checkInteger('columns', triplets.columns, 1, LARGEST_EXTENT);
  const rowIndices = toIndices('rowIndices', triplets.rowIndices);
  const columnIndices = toIndices('columnIndices', triplets.columnIndices);
  const values = toDense('values', triplets.values).data;
  if (rowIndices.length !== values.length || columnIndices.length !== values.length) {
    throw invalidInput(
      `there are ${rowIndices.length} rowIndices, ${columnIndices.length} columnIndices and ${values.length} values; expected as many of each`,
    );
  }
  withScope((scope) => uploadFinite(scope, 'values', values));
  return compressTriplets({ rows, columns, rowIndices, columnIndices, values });
}

export function sparseTranspose(matrix: SparseMatrixInput): SparseMatrix {
  const checked = toSparse('A', matrix);
  return withScope((scope) => downloadSparse(transposed(scope, uploadSparse(scope, 'A', checked))));
}
