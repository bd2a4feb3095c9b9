import { type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import { CoreCholesky } from './core/cholesky.js';
import { eigenOf, eigenvaluesOf } from './core/eigen.js';
import type { CoreMatrix } from './core/matrix.js';
import { describeSize, readSquare, uploadHermitian } from './operands.js';
import { download, downloadValues } from './results.js';
import type { DenseInput, MatrixFor } from './types.js';

export interface Eigh<A = number[][]> {
  /** Ascending. */
  values: Float64Array;
  /** Column j belongs to `values[j]`. The columns are orthonormal; given B, in the inner product xᴴ·B·y. */
  vectors: MatrixFor<A>;
}

function uploadPencil(scope: Scope, A: unknown, B: unknown): [CoreMatrix, CoreCholesky?] {
  const a = readSquare('A', A);
  if (B === undefined) return [uploadHermitian(scope, a)];
  const b = readSquare('B', B);
  if (a.rows !== b.rows)
    throw invalidInput(`${describeSize(a)} but ${describeSize(b)}; expected the same size`);
  const isComplex = a.isComplex || b.isComplex;
  return [
    uploadHermitian(scope, a, isComplex),
    CoreCholesky.factor(
      uploadHermitian(scope, b, isComplex),
      'B',
      'if A is, exchange the two and invert the eigenvalues',
    ),
  ];
}

/** Solves A·x = λ·x for a symmetric or Hermitian A, or A·x = λ·B·x for such a B that is also positive definite. */
export function eigh<A extends DenseInput, B extends DenseInput = never>(A: A, B?: B): Eigh<A | B> {
  return withScope((scope) => {
    const { values, vectors } = eigenOf(scope, ...uploadPencil(scope, A, B));
    return { values: downloadValues(values), vectors: download(vectors) };
  });
}

/** The eigenvalues of `eigh` alone, ascending. */
export function eigvalsh(A: DenseInput, B?: DenseInput): Float64Array {
  return withScope((scope) => downloadValues(eigenvaluesOf(scope, ...uploadPencil(scope, A, B))));
}
