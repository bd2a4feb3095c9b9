import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';

/** Contiguous matrices of one size in the core, one for each mode. */
export class Stack {
  /** The entries from one matrix to the next. */
  readonly step: number;
  readonly entries: CoreArray;

  constructor(
    scope: Scope,
    readonly count: number,
    readonly rows: number,
    readonly columns: number,
    readonly isComplex: boolean,
  ) {
    // An odd number of cache lines, since an assembly writes to the same place in every matrix.
    this.step = 8 * (Math.ceil((rows * columns * (isComplex ? 2 : 1)) / 8) | 1);
    this.entries = scope.uninitialized(count * this.step);
  }

  at(index: number): CoreMatrix {
    const { rows, columns, isComplex } = this;
    return new CoreMatrix(
      this.entries.pointer + 8 * index * this.step,
      rows,
      columns,
      isComplex ? 2 * columns : columns,
      isComplex,
    );
  }

  clear(): this {
    this.entries.fill(0);
    return this;
  }
}

/** A contiguous complex matrix as a real one acts on it, with the two parts as further columns. */
export const asOperandOf = (isComplex: boolean, matrix: CoreMatrix): CoreMatrix =>
  isComplex ? matrix : new CoreMatrix(matrix.pointer, matrix.rows, matrix.stride, matrix.stride);
