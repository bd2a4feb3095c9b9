import type { Scope } from '../../../bindings/scope.js';
import type { SparseMatrix } from '../../common/shapes.js';
import { downloadSparse } from '../../numerics/sparse/assemble.js';
import { requireNonzeros } from '../../numerics/sparse/nonzeros.js';
import type { Grid } from './geometry.js';
import type { TraceTable } from './traces.js';

/** The matrix that the traces walk. Its columns are in no order. */
export function traceNonzeros(
  scope: Scope,
  tables: TraceTable[],
  rows: number,
  grid: Grid,
  maxMemory: number,
): SparseMatrix {
  const { kernels } = scope;
  const rowStarts = scope.integers(rows + 1);
  const list = (indices: number, values: number): number =>
    tables.reduce(
      (total, { pointer, count, lanes }) =>
        total +
        kernels.listRayEntries(
          rowStarts.pointer,
          indices,
          values,
          pointer,
          count,
          lanes,
          grid.rows,
          grid.columns,
          grid.pixelSize,
        ),
      0,
    );
  const entries = list(0, 0);
  requireNonzeros(entries, maxMemory);
  const [columnIndices, values] = [scope.integers(entries), scope.uninitialized(entries)];
  kernels.settleRayPlaces(rowStarts.pointer, rows, false);
  list(columnIndices.pointer, values.pointer);
  kernels.settleRayPlaces(rowStarts.pointer, rows, true);
  return downloadSparse({ rows, columns: grid.rows * grid.columns, rowStarts, columnIndices, values });
}
