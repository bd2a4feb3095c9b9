// A sparse Cholesky factor in the core.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput, WellposedError } from '../../common/errors.js';
import type { CoreMatrix } from '../linalg/core/matrix.js';
import type { Analysis } from './analysis.js';
import { type CoreSparse, diagonalOf, pointersOf } from './input.js';

/** Mirrored entries may differ by this share of √(aᵢᵢaⱼⱼ), as rounding in assembly makes them. */
const SYMMETRY_TOLERANCE = 1e-10;

function notPositiveDefinite(index: number): WellposedError {
  return new WellposedError(
    'NOT_POSITIVE_DEFINITE',
    `A is not positive definite, or singular to working precision: the pivot of row ${index} is not positive; check signs, and that enough unknowns are fixed`,
  );
}

/** The structure of a factor, brought into a scope. Values are passed in, so that one structure serves many. */
export class SupernodalStructure {
  private readonly order: number;
  private readonly supernodes: number;
  private readonly rows: number;

  constructor(
    scope: Scope,
    private readonly analysis: Analysis,
  ) {
    [this.order, this.supernodes, this.rows] = [analysis.order, analysis.supernodes, analysis.rows].map(
      (array) => scope.resident(array),
    );
  }

  /** Writes the factor of a matrix with the analysed pattern to `values`, and returns log det A. */
  factor(matrix: CoreSparse, values: CoreArray): number {
    const { size, supernodeCount, updateRoom, targets, order } = this.analysis;
    return withScope((scope) => {
      const { kernels } = scope;
      const diagonal = diagonalOf(scope, matrix);
      const lopsided = kernels.loadEntries(
        values.fill(0).pointer,
        scope.resident(targets),
        size,
        ...pointersOf(matrix),
        diagonal.pointer,
        SYMMETRY_TOLERANCE,
      );
      if (lopsided >= 0) {
        const [row, column] = [
          matrix.rowStarts.view().findLastIndex((start) => start <= lopsided),
          matrix.columnIndices.view()[lopsided],
        ];
        throw invalidInput(
          `A is not symmetric: A[${row}][${column}] differs from A[${column}][${row}]; give both triangles`,
        );
      }
      const [updates, places, workspace] = [8 * updateRoom, 8 * size, kernels.productWorkspaceBytes()].map(
        (bytes) => scope.workspace(bytes),
      );
      const failed = kernels.factorSupernodes(
        values.pointer,
        this.supernodes,
        0,
        supernodeCount,
        this.rows,
        size,
        updates,
        places,
        workspace,
      );
      if (failed >= 0) throw notPositiveDefinite(order[failed]);
      const pivots = scope.uninitialized(size).pointer;
      kernels.factorDiagonal(pivots, values.pointer, this.supernodes, supernodeCount, this.order);
      // The pivot of a singular matrix is rounding error, of either sign.
      const lost = kernels.firstVanishingPivot(
        pivots,
        diagonal.pointer,
        size,
        Math.min(size, 1e4) * Number.EPSILON,
      );
      if (lost >= 0) throw notPositiveDefinite(lost);
      return 2 * kernels.sumOfLogarithms(pivots, size);
    });
  }

  /** Overwrites a contiguous real B with A⁻¹B. `values` is the address of the factor. */
  solve(values: number, block: CoreMatrix): void {
    const { size, supernodeCount, mostRowsBelow } = this.analysis;
    const count = block.columns;
    withScope((scope) => {
      const { kernels } = scope;
      const [x, buffer, workspace] = [
        8 * size * count,
        8 * mostRowsBelow * count,
        kernels.productWorkspaceBytes(),
      ].map((bytes) => scope.workspace(bytes));
      kernels.solveSupernodal(
        block.pointer,
        count,
        size,
        this.order,
        values,
        this.supernodes,
        supernodeCount,
        this.rows,
        x,
        buffer,
        workspace,
      );
    });
  }
}
