// Hermitian eigenproblems: tridiagonalise, divide and conquer, and reflect the vectors back.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { CoreCholesky } from './cholesky.js';
import { rankedVectors, removePhases } from './condensed.js';
import { CoreMatrix, normalize } from './matrix.js';
import { solveTriangularInPlace } from './products.js';
import { reflectRows } from './reflectors.js';

/** Ascending values, and a contiguous matrix with the vector of each in a column. */
interface CoreEigen {
  values: CoreArray;
  vectors: CoreMatrix;
}

/** Overwrites a real diagonal with the eigenvalues. That of index i has row ranking[i] for its vector. */
function solveTridiagonal(
  scope: Scope,
  diagonal: CoreArray,
  below: CoreArray,
  wantsVectors: boolean,
): { rows: CoreMatrix; ranking: number } {
  const order = diagonal.length;
  const rows = CoreMatrix.zeros(scope, order, wantsVectors ? order : 2);
  const ranking = scope.workspace(4 * order);
  withScope((inner) => {
    const workspace = inner.workspace(inner.kernels.divideWorkspaceBytes(order, wantsVectors));
    inner.kernels.tridiagonalEigen(
      diagonal.pointer,
      below.pointer,
      rows.pointer,
      rows.stride,
      ranking,
      order,
      wantsVectors,
      workspace,
    );
  });
  return { rows, ranking };
}

function decompose(
  scope: Scope,
  a: CoreMatrix,
  mass: CoreCholesky | undefined,
  values: CoreArray,
  vectors?: CoreMatrix,
): void {
  const { kernels } = scope;
  const { rows: order, isComplex, field } = a;
  const work = a.clone(scope).mirrorLower();
  let unit = normalize(work);
  if (mass) {
    // With B = L·Lᴴ, the pencil has the eigenvalues of L⁻¹·A·L⁻ᴴ, and its vectors are L⁻ᴴ times that matrix's.
    solveTriangularInPlace(mass.lower, work, { triangle: 'lower' });
    solveTriangularInPlace(mass.lower, work, { triangle: 'lower', form: 'adjoint', side: 'right' });
    unit *= normalize(work);
  }
  // The kernel takes the transpose, which for a Hermitian matrix is the conjugate.
  work.conjugate();
  const below = scope.uninitialized(2 * order);
  withScope((inner) => {
    const workspace = inner.workspace(kernels.condenseWorkspaceBytes(order));
    kernels.tridiagonalize(work.pointer, work.stride, order, values.pointer, below.pointer, field, workspace);
  });
  const phases = isComplex ? removePhases(scope, below, order - 1) : undefined;
  const { rows, ranking } = solveTridiagonal(scope, values, below, vectors !== undefined);
  kernels.scale(values.pointer, unit, values.pointer, order);
  if (!vectors) return;

  const ranked = rankedVectors(scope, rows, ranking, order, phases && { phases, first: 0, step: 1 });
  reflectRows(ranked.block(0, 1, order, order - 1), work.block(0, 1, order - 1, order - 1));
  vectors.set(ranked, 'transpose');
  if (mass) solveTriangularInPlace(mass.lower, vectors, { triangle: 'lower', form: 'adjoint' });
}

/**
 * A·x = λ·x or, given the factor of B, A·x = λ·B·x with Xᴴ·B·X = I.
 * Only the lower triangle of A counts, and A is left as it is.
 */
export function eigenOf(scope: Scope, a: CoreMatrix, mass?: CoreCholesky): CoreEigen {
  const values = scope.uninitialized(a.rows);
  const vectors = CoreMatrix.uninitialized(scope, a.rows, a.rows, a.isComplex);
  withScope((inner) => decompose(inner, a, mass, values, vectors));
  return { values, vectors };
}

export function eigenvaluesOf(scope: Scope, a: CoreMatrix, mass?: CoreCholesky): CoreArray {
  const values = scope.uninitialized(a.rows);
  withScope((inner) => decompose(inner, a, mass, values));
  return values;
}
