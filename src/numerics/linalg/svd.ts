import { withScope } from '../../../bindings/scope.js';
import { singularValuesOf, svdOf } from './core/svd.js';
import { readMatrix, upload } from './operands.js';
import { download, downloadValues } from './results.js';
import type { DenseInput, MatrixFor } from './types.js';

/** A = `u`·diag(`s`)·`v`ᴴ. `u` and `v` have min(rows, columns) orthonormal columns, whatever the rank. */
export interface Svd<A = number[][]> {
  u: MatrixFor<A>;
  /** Descending. */
  s: Float64Array;
  v: MatrixFor<A>;
}

/** The thin singular value decomposition of a matrix of any shape. */
export function svd<A extends DenseInput>(A: A): Svd<A> {
  const a = readMatrix('A', A);
  return withScope((scope) => {
    const { u, s, v } = svdOf(scope, upload(scope, a));
    return { u: download(u), s: downloadValues(s), v: download(v) };
  });
}

/** The singular values alone, descending. */
export function singularValues(A: DenseInput): Float64Array {
  const a = readMatrix('A', A);
  return withScope((scope) => downloadValues(singularValuesOf(scope, upload(scope, a))));
}
