// The entries of any operator, as a sparse matrix.
import { type CoreArray, withScope } from '../../../bindings/scope.js';
import { WellposedError } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { SparseMatrix } from '../../common/shapes.js';
import type { CoreOperator, OperatorSource } from '../operator.js';
import { largestMagnitude } from '../vector.js';
import { allocateSparse, downloadSparse, transposed } from './assemble.js';
import { pointersOf } from './input.js';

/** Below this share of its largest number, what a callback returns is rounding error, such as an FFT's. */
const ROUNDING = 1e-13;
/** Of the numbers that pass to and from a callback. */
const MOST_PROBED = 1e10;

/** They are held twice: in the core, and outside it. */
export function requireNonzeros(entries: number, maxMemory: number): void {
  requireMemory(`a matrix of ${entries} nonzeros`, 24 * entries, maxMemory, 'raise maxMemory');
}

function compressed(dense: CoreArray, rows: number, least: number, maxMemory: number): SparseMatrix {
  return withScope((scope) => {
    const columns = dense.length / rows;
    const entries = scope.kernels.compressDenseRows(0, 0, 0, dense.pointer, rows, columns, least);
    requireNonzeros(entries, maxMemory);
    const matrix = allocateSparse(scope, rows, columns, entries);
    scope.kernels.compressDenseRows(...pointersOf(matrix), dense.pointer, rows, columns, least);
    return downloadSparse(matrix);
  });
}

/** A product for each column. */
function probed(name: string, operator: CoreOperator, maxMemory: number): SparseMatrix {
  const { rows, columns } = operator;
  if (columns * (rows + columns) > MOST_PROBED)
    throw new WellposedError(
      'TOO_LARGE',
      `${name} is ${rows}×${columns}, too large to find its entries by a call for each column; give it as a sparse matrix or a projector`,
    );
  return withScope((scope) => {
    const [unit, image] = [scope.zeros(columns), scope.uninitialized(rows)];
    const [parts, starts]: [SparseMatrix[], number[]] = [[], [0]];
    for (let column = 0; column < columns; column++) {
      unit.part(column, 1).fill(1);
      operator.apply(unit, image);
      unit.part(column, 1).fill(0);
      parts.push(compressed(image, 1, ROUNDING * largestMagnitude(image), maxMemory));
      starts.push(starts[column] + parts[column].values.length);
      // Transposing holds them twice more.
      requireNonzeros(starts[column + 1], maxMemory / 2);
    }
    const transpose = allocateSparse(scope, columns, rows, starts[columns]);
    transpose.rowStarts.set(starts);
    parts.forEach(({ columnIndices, values }, column) => {
      transpose.columnIndices.part(starts[column], values.length).set(columnIndices);
      transpose.values.part(starts[column], values.length).set(values);
    });
    return downloadSparse(transposed(scope, transpose));
  });
}

/** Sound and finite. The result may be the caller's own matrix, with zeros and repeated columns: never write to it. */
export function nonzerosOf(name: string, source: OperatorSource, maxMemory: number): SparseMatrix {
  requireMemory(name, source.bytes + 8 * (source.rows + source.columns), maxMemory, 'raise maxMemory');
  if (source.nonzeros) return source.nonzeros(maxMemory);
  return withScope((scope) => {
    const operator = source.open(scope);
    return operator.entries
      ? compressed(operator.entries, source.rows, 0, maxMemory - source.bytes)
      : probed(name, operator, maxMemory);
  });
}
