// MATLAB's sparse matrices, stored by columns or as coordinates, as compressed rows.
import { compressTriplets } from '../../numerics/sparse/assemble.js';
import type { Collection } from '../collection.js';
import { damaged, UnsupportedVariable } from '../failures.js';
import { maxDeclaredSize } from '../limits.js';

const MAX_EXTENT = 0x7fffffff;

/** The row and column of each stored value, counted from 0. */
interface Pattern {
  rows: number;
  columns: number;
  rowOf: Float64Array;
  columnOf: Float64Array;
}

const isIndex = (value: number, extent: number): boolean =>
  Number.isInteger(value) && value >= 0 && value < extent;

/** `rowIndices` may have spare room after the last column. */
export function patternFromColumns(
  name: string,
  rows: number,
  rowIndices: Float64Array,
  columnStarts: Float64Array,
): Pattern {
  const columns = columnStarts.length - 1;
  const isOrdered = columnStarts.every((start, column) => column === 0 || start >= columnStarts[column - 1]);
  if (columnStarts[0] !== 0 || !isOrdered || columnStarts[columns] > rowIndices.length) {
    throw damaged('MAT', `the column starts of the sparse matrix '${name}' are out of order or range`);
  }
  const columnOf = new Float64Array(columnStarts[columns]);
  for (let column = 0; column < columns; column++) {
    columnOf.fill(column, columnStarts[column], columnStarts[column + 1]);
  }
  return { rows, columns, rowOf: rowIndices.subarray(0, columnOf.length), columnOf };
}

/** A complex matrix, which has two `parts`, becomes the real matrices `name.re` and `name.im`. */
export function addSparse(into: Collection, name: string, pattern: Pattern, parts: Float64Array[]): void {
  const { rows, columns, rowOf, columnOf } = pattern;
  if (rows > MAX_EXTENT || columns > MAX_EXTENT) {
    throw new UnsupportedVariable(`a sparse matrix of ${rows}×${columns} is too large for 32-bit indices`);
  }
  const isSound =
    [rows, columns].every((extent) => isIndex(extent, Infinity)) &&
    parts.every((part) => part.length >= rowOf.length) &&
    rowOf.every((row, index) => isIndex(row, rows) && isIndex(columnOf[index], columns));
  if (!isSound)
    throw damaged('MAT', `the indices of the sparse matrix '${name}' do not fit its size or values`);
  if (Math.max(rows, columns) > maxDeclaredSize(rowOf.length))
    throw new UnsupportedVariable(
      `a sparse matrix of ${rows}×${columns} with only ${rowOf.length} entries is not read`,
    );
  parts.forEach((part, index) => {
    into.checkRoom(8 * (rows + columns) + 64 * rowOf.length);
    into.reserve(4 * rows + 12 * rowOf.length);
    const partName = parts.length === 1 ? name : `${name}.${index === 0 ? 're' : 'im'}`;
    into.add(partName, {
      kind: 'sparse',
      ...compressTriplets({
        rows,
        columns,
        rowIndices: rowOf,
        columnIndices: columnOf,
        values: part.subarray(0, rowOf.length),
      }),
    });
  });
}
