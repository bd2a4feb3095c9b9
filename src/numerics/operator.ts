// Brings callbacks, dense and sparse matrices and the library's own operators to one form in the core.
import { type CoreArray, type Scope, withScope } from '../../bindings/scope.js';
import { toMatrix, toVector } from '../common/arrays.js';
import { checkFunction, checkInteger, isRecord } from '../common/checks.js';
import type { Operator, SparseMatrix } from '../common/shapes.js';
import { checkFinite, uploadFinite } from '../common/upload.js';
import { CoreMatrix } from './linalg/core/matrix.js';
import { RandomStream } from './random/stream.js';
import {
  type CoreSparse,
  isSparseInput,
  pointersOf,
  sparseBytes,
  toSparse,
  uploadSparse,
} from './sparse/input.js';
import { combine, dot, multiplyEntries, norm, safeNorm } from './vector.js';

/** A linear map on vectors in the core. Both directions overwrite `out`, which is not the input. */
export interface CoreOperator {
  readonly rows: number;
  readonly columns: number;
  apply(x: CoreArray, out: CoreArray): void;
  adjoint(y: CoreArray, out: CoreArray): void;
  /** Those of a dense matrix, in row order. */
  readonly entries?: CoreArray;
  /** Writes the diagonal of a square matrix. */
  diagonal?(out: CoreArray): void;
  /** Operators of the same size that share out the rows, each being zero on those of the others. */
  readonly parts?: readonly CoreOperator[];
}

/** An operator whose size is known, and which can be brought into a scope. */
export interface OperatorSource {
  readonly rows: number;
  readonly columns: number;
  /** The core memory that `open` and one product take. */
  readonly bytes: number;
  /** Whether products run user code, whose adjoint is then not known to be exact. */
  readonly hasCallbacks?: boolean;
  /** Its entries, where products are not needed to find them; see `nonzerosOf`. */
  nonzeros?(maxMemory: number): SparseMatrix;
  open(scope: Scope): CoreOperator;
}

const ownOperators = new WeakMap<object, OperatorSource>();

/** An `Operator` as the library hands it out: it takes any vector, and returns new arrays. */
export interface ArrayOperator extends Operator {
  apply(x: ArrayLike<number> | { rows: number; columns: number; data: ArrayLike<number> }): Float64Array;
  adjoint(y: ArrayLike<number> | { rows: number; columns: number; data: ArrayLike<number> }): Float64Array;
}

/** Hands an operator to the user. Given back to a solver, it runs in the core without copies. */
export function publishOperator<Described extends object>(
  source: OperatorSource,
  toInput: (direction: 'apply' | 'adjoint', value: unknown) => Float64Array,
  description: Described,
): ArrayOperator & Described {
  const product = (direction: 'apply' | 'adjoint', length: number) => (value: unknown) => {
    const input = toInput(direction, value);
    return withScope((scope) => {
      const operator = source.open(scope);
      const out = scope.uninitialized(length);
      operator[direction](uploadFinite(scope, direction === 'apply' ? 'x' : 'y', input), out);
      return out.copy();
    });
  };
  const { rows, columns } = source;
  const operator = {
    ...description,
    rows,
    columns,
    apply: product('apply', rows),
    adjoint: product('adjoint', columns),
  };
  ownOperators.set(Object.freeze(operator), source);
  return operator;
}

function sparseOperator({ kernels }: Scope, matrix: CoreSparse): CoreOperator {
  const { rows, columns } = matrix;
  const arrays = pointersOf(matrix);
  return {
    diagonal: (out) => kernels.sparseDiagonal(out.pointer, ...arrays, rows),
    rows,
    columns,
    apply: (x, out) => kernels.sparseApply(...arrays, x.pointer, out.pointer, 0, rows),
    adjoint: (y, out) => kernels.sparseAddAdjoint(...arrays, y.pointer, out.fill(0).pointer, 0, rows),
  };
}

export function denseOperator(
  { kernels }: Scope,
  entries: CoreArray,
  rows: number,
  columns: number,
): CoreOperator {
  const { pointer } = entries;
  return {
    entries,
    rows,
    columns,
    diagonal: (out) => kernels.transpose(out.pointer, 1, pointer, columns + 1, rows, 1),
    apply: (x, out) =>
      kernels.addMatrixVector(out.fill(0).pointer, 1, pointer, columns, rows, columns, x.pointer),
    adjoint: (y, out) =>
      kernels.addTransposedVector(out.fill(0).pointer, 1, pointer, columns, rows, columns, y.pointer),
  };
}

function callbackSource(name: string, operator: Operator, needsAdjoint: boolean): OperatorSource {
  const rows = checkInteger(`${name}.rows`, operator.rows, 1);
  const columns = checkInteger(`${name}.columns`, operator.columns, 1);
  checkFunction(`${name}.apply`, operator.apply);
  if (needsAdjoint) checkFunction(`${name}.adjoint`, operator.adjoint);
  const open = (scope: Scope): CoreOperator => {
    const product = (direction: 'apply' | 'adjoint') => (input: CoreArray, out: CoreArray) => {
      const label = `${name}.${direction}(…)`;
      const values = toVector(label, operator[direction](input.copy()), out.length);
      checkFinite(scope, label, out.set(values));
    };
    return { rows, columns, apply: product('apply'), adjoint: product('adjoint') };
  };
  return { rows, columns, bytes: 0, hasCallbacks: true, open };
}

/** Any `OperatorInput`. */
export function toOperatorSource(name: string, value: unknown, needsAdjoint = true): OperatorSource {
  if (isRecord(value) && ('adjoint' in value || ('apply' in value && !('to1DArray' in value)))) {
    return ownOperators.get(value) ?? callbackSource(name, value as unknown as Operator, needsAdjoint);
  }
  if (isSparseInput(value)) {
    const matrix = toSparse(name, value);
    const open = (scope: Scope): CoreOperator => sparseOperator(scope, uploadSparse(scope, name, matrix));
    const nonzeros = (): SparseMatrix => {
      withScope((scope) => uploadSparse(scope, name, matrix));
      return matrix;
    };
    return { rows: matrix.rows, columns: matrix.columns, bytes: sparseBytes(matrix), open, nonzeros };
  }
  const { rows, columns, data } = toMatrix(name, value);
  const open = (scope: Scope): CoreOperator =>
    denseOperator(scope, uploadFinite(scope, name, data, columns), rows, columns);
  return { rows, columns, bytes: data.byteLength, open };
}

/**
 * The dot test: |⟨Ax, y⟩ − ⟨x, Aᵀy⟩| over the larger of the two, near rounding error for a true adjoint.
 * y is Ax for a random x, plus as much noise, so that the products are not small by cancellation.
 */
export function adjointMismatch(operator: CoreOperator, seed: number): number {
  return withScope((scope) => {
    const random = new RandomStream(scope, seed);
    const x = random.normal(scope.uninitialized(operator.columns));
    const y = random.normal(scope.uninitialized(operator.rows));
    const image = scope.uninitialized(operator.rows);
    const back = scope.uninitialized(operator.columns);
    operator.apply(x, image);
    const size = safeNorm(image);
    combine(y, 0.5 / norm(y), y, size > 0 ? 1 / size : 0, image);
    operator.adjoint(y, back);
    const [forward, backward] = [dot(image, y), dot(x, back)];
    return forward === backward
      ? 0
      : Math.abs(forward - backward) / Math.max(Math.abs(forward), Math.abs(backward));
  });
}

/** diag(weights)·A */
export function withRowWeights(scope: Scope, operator: CoreOperator, weights: CoreArray): CoreOperator {
  const weighted = scope.uninitialized(operator.rows);
  return {
    rows: operator.rows,
    columns: operator.columns,
    apply(x, out) {
      operator.apply(x, out);
      multiplyEntries(out, out, weights);
    },
    adjoint(y, out) {
      multiplyEntries(weighted, y, weights);
      operator.adjoint(weighted, out);
    },
  };
}

/** Writes an operator's entries to the top of a matrix. */
export function materialize(target: CoreMatrix, source: OperatorSource): CoreMatrix {
  withScope((scope) => {
    const { rows, columns } = source;
    const operator = source.open(scope);
    if (operator.entries)
      return void target.block(0, 0, rows, columns).set(CoreMatrix.over(operator.entries, rows, columns));
    const [unit, image] = [scope.zeros(columns), scope.uninitialized(rows)];
    for (let column = 0; column < columns; column++) {
      unit.part(column, 1).fill(1);
      operator.apply(unit, image);
      unit.part(column, 1).fill(0);
      target.block(0, column, rows, 1).set(CoreMatrix.over(image));
    }
  });
  return target;
}
