// Diagonal scalings of matrices in the core, real or complex.
import { type CoreArray, kernels, type Scope } from '../../../bindings/scope.js';
import type { CoreMatrix } from '../linalg/core/matrix.js';

function forEachPart(
  matrix: CoreMatrix,
  work: (...block: [pointer: number, stride: number, rows: number, columns: number]) => void,
): CoreMatrix {
  for (const { pointer, stride, rows, columns } of matrix.isComplex ? [matrix.re, matrix.im] : [matrix])
    work(pointer, stride, rows, columns);
  return matrix;
}

export const scaleRows = (matrix: CoreMatrix, factors: CoreArray): CoreMatrix =>
  forEachPart(matrix, (...block) => kernels().scaleEachRow(...block, factors.pointer));

export const scaleColumns = (matrix: CoreMatrix, factors: CoreArray): CoreMatrix =>
  forEachPart(matrix, (...block) => kernels().scaleEachColumn(...block, factors.pointer));

/** The squared length of each row, after multiplying the columns by `gains` if there are any. */
export function rowEnergies(scope: Scope, matrix: CoreMatrix, gains?: CoreArray): CoreArray {
  const energies = scope.zeros(matrix.rows);
  forEachPart(matrix, (...block) =>
    scope.kernels.addRowEnergies(energies.pointer, ...block, gains?.pointer ?? 0),
  );
  return energies;
}

/** The factors σ/(σ² + α), for the first `rank` singular values. */
export function filterGains(scope: Scope, values: CoreArray, alpha: number, rank = values.length): CoreArray {
  const gains = scope.uninitialized(values.length);
  scope.kernels.filterGains(gains.pointer, values.pointer, values.length, alpha, rank);
  return gains;
}

/** The singular values, which descend, that stand clear of the rounding error of a matrix whose longer side is `extent`. */
export function numericalRank(values: CoreArray, extent: number, largest = values.view()[0]): number {
  return values.view().findLastIndex((value) => value > extent * Number.EPSILON * largest) + 1;
}
