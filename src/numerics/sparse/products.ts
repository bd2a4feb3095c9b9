// Products with a sparse matrix in the core.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { allocateSparse } from './assemble.js';
import { type CoreSparse, pointersOf } from './input.js';

/** A·X, for a contiguous X. */
export function sparseTimes(scope: Scope, a: CoreSparse, x: CoreMatrix): CoreMatrix {
  const out = CoreMatrix.uninitialized(scope, a.rows, x.columns);
  if (x.columns === 1) scope.kernels.sparseApply(...pointersOf(a), x.pointer, out.pointer, 0, a.rows);
  else scope.kernels.sparseApplyBlock(...pointersOf(a), x.pointer, x.columns, out.pointer, 0, a.rows);
  return out;
}

export const sparseApplied = (scope: Scope, a: CoreSparse, x: CoreArray): CoreArray =>
  scope.over(sparseTimes(scope, a, CoreMatrix.over(x)).pointer, a.rows);

/** out += Aᵀy */
export function addAdjoint({ kernels }: Scope, out: CoreArray, a: CoreSparse, y: CoreArray): CoreArray {
  kernels.sparseAddAdjoint(...pointersOf(a), y.pointer, out.pointer, 0, a.rows);
  return out;
}

/** Its columns are in an order that depends on the patterns alone. */
export function sparseProduct(scope: Scope, left: CoreSparse, right: CoreSparse): CoreSparse {
  const workspace = scope.workspace(8 * right.columns);
  const multiply = (out: [number, number, number]): number =>
    scope.kernels.sparseProduct(
      ...out,
      left.rows,
      right.columns,
      ...pointersOf(left),
      ...pointersOf(right),
      workspace,
    );
  const product = allocateSparse(
    scope,
    left.rows,
    right.columns,
    multiply([scope.integers(left.rows + 1).pointer, 0, 0]),
  );
  multiply(pointersOf(product));
  return product;
}

/** Rows that are written one after another, and then brought into the core. */
export class SparseRows {
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  constructor(private readonly columns: number) {}

  add(column: number, value: number): this {
    this.indices.push(column);
    this.values.push(value);
    return this;
  }

  endRow(): void {
    this.starts.push(this.values.length);
  }

  upload(scope: Scope): CoreSparse {
    const { starts, columns, indices, values } = this;
    return {
      rows: starts.length - 1,
      columns,
      rowStarts: scope.integersOf(starts),
      columnIndices: scope.integersOf(indices),
      values: scope.copyOf(values),
    };
  }
}
