// The decomposition behind Tikhonov and truncated-SVD solutions, in the core.
//
// A general penalty is brought to standard form. With L = U·S·Vᵀ, the unknown is V·S⁻¹·y plus a part in
// L's null space W, which is fitted freely. What A·W cannot explain is a problem in y with the penalty ‖y‖².
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { WellposedError } from '../../common/errors.js';
import { CoreMatrix, normalize } from '../linalg/core/matrix.js';
import { addProduct, product } from '../linalg/core/products.js';
import { CoreQr } from '../linalg/core/qr.js';
import { svdOf } from '../linalg/core/svd.js';
import { materialize, type OperatorSource } from '../operator.js';
import { copy, divideEntries, scale, sum } from '../vector.js';
import { type Filter, filterFor, type Wish } from './filtering.js';
import { numericalRank, rowEnergies, scaleColumns, scaleRows } from './scaling.js';
import { Spectrum } from './spectrum.js';

/** The columns V·S⁻¹, then W. */
export interface PenaltyBasis {
  columns: CoreMatrix;
  rank: number;
}

/** The first `free` columns of `left` and `right` belong to the null space of the penalty; the others to `values`. */
export interface Decomposition {
  /** Orthonormal, in the space of the data. */
  left: CoreMatrix;
  /** A·right = left·diag(1, …, 1, values) */
  right: CoreMatrix;
  free: number;
  /** Divided by the largest, which is `largestValue`. */
  values: CoreArray;
  largestValue: number;
}

const columnsOf = (matrix: CoreMatrix, first: number, count = matrix.columns - first): CoreMatrix =>
  matrix.block(0, first, matrix.rows, count);

function reciprocals(scope: Scope, values: CoreArray): CoreArray {
  const result = scope.uninitialized(values.length).fill(1);
  divideEntries(result, result, values);
  return result;
}

/** What a real decomposition takes at its peak. */
export function decompositionBytes(
  rows: number,
  columns: number,
  penalty: OperatorSource | undefined,
): number {
  const modes = Math.min(rows, columns);
  return (
    8 *
    (5 * rows * columns +
      4 * (rows + columns) * modes +
      5 * modes * modes +
      (penalty ? columns * (8 * columns + 5 * penalty.rows) : 0))
  );
}

export function penaltyBasis(owner: Scope, penalty: OperatorSource, isComplex: boolean): PenaltyBasis {
  const size = penalty.columns;
  const columns = CoreMatrix.uninitialized(owner, size, size, isComplex);
  return withScope((scope) => {
    // Rows of zeros make a wide penalty square, so that its thin SVD holds the null space too.
    const padded = materialize(CoreMatrix.zeros(scope, Math.max(size, penalty.rows), size), penalty);
    const { s, v } = svdOf(scope, padded);
    const rank = numericalRank(s, padded.rows);
    scaleColumns(columnsOf(v, 0, rank), reciprocals(scope, s.part(0, rank)));
    return { columns: columns.set(v), rank };
  });
}

/** Fits the null space W: writes an orthonormal basis Q of A·W to `left`, and its preimage to `right`. */
function fitNullSpace(a: CoreMatrix, nullSpace: CoreMatrix, left: CoreMatrix, right: CoreMatrix): void {
  withScope((scope) => {
    const { u, s, v } = svdOf(scope, product(scope, a, nullSpace));
    const largestEntry = scope.kernels.largestMagnitude(a.pointer, a.rows * a.stride);
    if (numericalRank(s, 100 * Math.max(a.rows, a.columns), largestEntry) < nullSpace.columns) {
      throw new WellposedError(
        'SINGULAR',
        'the operator and the penalty both ignore some direction, so nothing determines it; use a penalty of lower order, or more readings',
      );
    }
    left.set(u);
    addProduct(right, 1, nullSpace, scaleColumns(v, reciprocals(scope, s)));
  });
}

/** Writes basis·Z, where the orthonormal Z completes the orthonormal columns `seen`. */
function completeBasis(out: CoreMatrix, basis: CoreMatrix | undefined, seen: CoreMatrix): void {
  withScope((scope) => {
    const turned = basis?.clone(scope, 'transpose') ?? CoreMatrix.identity(scope, out.rows, out.rows);
    CoreQr.factor(scope, seen).applyQ(turned, 'adjoint');
    out.set(turned.block(seen.columns, 0, out.columns, out.rows), 'transpose');
  });
}

/**
 * Of a contiguous, already weighted A, whose rows stand for `readings` readings. If `isComplete`, a real A with at least
 * one mode gets a square `right`, whose further columns A does not see.
 */
export function decompose(
  owner: Scope,
  a: CoreMatrix,
  readings: number,
  penalty: PenaltyBasis | undefined,
  isComplete = false,
): Decomposition {
  const rank = penalty?.rank ?? a.columns;
  const free = a.columns - rank;
  const modes = Math.max(0, Math.min(Math.min(readings, a.rows) - free, rank));
  const left = CoreMatrix.zeros(owner, a.rows, free + modes, a.isComplex);
  const right = CoreMatrix.zeros(owner, a.columns, isComplete ? a.columns : free + modes, a.isComplex);
  const values = owner.uninitialized(modes);
  const [freeLeft, freeRight] = [left, right].map((matrix) => columnsOf(matrix, 0, free));
  if (penalty && free > 0) fitNullSpace(a, columnsOf(penalty.columns, rank), freeLeft, freeRight);
  if (modes === 0) return { left, right, free, values, largestValue: 1 };

  return withScope((scope) => {
    const basis = penalty && columnsOf(penalty.columns, 0, rank).clone(scope);
    const standard = basis ? product(scope, a, basis) : a;
    if (basis && free > 0) {
      const overlap = product(scope, freeLeft, standard, 'adjoint');
      addProduct(standard, -1, freeLeft, overlap);
      addProduct(basis, -1, freeRight, overlap);
    }
    const { u, s, v } = svdOf(scope, standard);
    const largestValue = s.view()[0] || 1;
    scale(values, 1 / largestValue, s.part(0, modes));
    columnsOf(left, free).set(columnsOf(u, 0, modes));
    if (basis) addProduct(columnsOf(right, free, modes), 1, basis, columnsOf(v, 0, modes));
    else columnsOf(right, 0, modes).set(columnsOf(v, 0, modes));
    if (right.columns > free + modes)
      completeBasis(columnsOf(right, free + modes), basis, columnsOf(v, 0, modes));
    return { left, right, free, values, largestValue };
  });
}

/** Removes from b its part along orthonormal columns, and returns the coefficients. */
function takeCoefficients(scope: Scope, basis: CoreMatrix, b: CoreMatrix): CoreMatrix {
  const coefficients = product(scope, basis, b, 'adjoint');
  addProduct(b, -1, basis, coefficients);
  return coefficients;
}

/** Solves for a weighted, contiguous column b, which is overwritten. Writes the solution to `x`. */
export function solveDecomposed(
  scope: Scope,
  decomposition: Decomposition,
  b: CoreMatrix,
  known: { readings: number; noise: number | undefined },
  wish: Wish,
  x: CoreMatrix,
): Filter {
  const { left, right, free, values, largestValue } = decomposition;
  const unit = normalize(b);
  const [freePart, penalised] = [columnsOf(left, 0, free), columnsOf(left, free)].map((basis) =>
    takeCoefficients(scope, basis, b),
  );
  const parts = {
    values,
    energies: rowEnergies(scope, penalised),
    rest: sum(rowEnergies(scope, b)),
    readings: known.readings - free,
  };
  const filter = filterFor(new Spectrum(scope, parts), wish, {
    largestValue,
    data: unit,
    noise: known.noise,
  });
  addProduct(x.clear(), unit, columnsOf(right, 0, free), freePart);
  addProduct(x, unit / largestValue, columnsOf(right, free), scaleRows(penalised, filter.gains));
  return filter;
}

/** The standard deviation that the noise gives each unknown, through a filter. */
export function stdOf(
  scope: Scope,
  { right, free, largestValue }: Decomposition,
  { gains, noise }: Filter,
): Float64Array {
  // Gains relative to 1/largestValue keep the squares in range.
  const allGains = scope.uninitialized(right.columns).fill(largestValue);
  copy(allGains.part(free, gains.length), gains);
  const variances = rowEnergies(scope, right, allGains);
  scope.kernels.scaledRoots(variances.pointer, noise / largestValue, variances.pointer, variances.length);
  return variances.copy();
}
