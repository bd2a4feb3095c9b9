import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { WellposedError } from '../../../common/errors.js';
import { CoreLu } from './lu.js';
import { CoreMatrix, normalize, oneNorm } from './matrix.js';
import { CorePivotedQr, defaultRankTolerance } from './pivoted-qr.js';
import { solveTriangularInPlace } from './products.js';
import { CoreQr } from './qr.js';

/** The active-set method frees each column about once; many times that means that rounding makes it cycle. */
const STEPS_PER_COLUMN = 30;

/** From this many columns on, blocked QR is so much faster than what follows that it pays to run it first. */
const BLOCKED_FROM_COLUMNS = 96;
/** How far the condition estimate is allowed to fall short. */
const ESTIMATE_MARGIN = 10;

/** A triangular problem with the same minimisers, for A no wider than tall. */
function triangularize(scope: Scope, a: CoreMatrix, b: CoreMatrix): [CoreMatrix, CoreMatrix] {
  const qr = CoreQr.factor(scope, a);
  return [qr.r, qr.project(scope, b)];
}

/** Whether pivoting would keep every column: its pivots span less than κ₂, and κ₂ ≤ order·κ₁. */
function hasFullRank(scope: Scope, r: CoreMatrix, tolerance: number): boolean {
  // An upper triangle is its own LU factorisation.
  const unmoved = scope.integersOf(Int32Array.from({ length: r.rows }, (_, row) => row));
  const condition = new CoreLu(r, unmoved.pointer).estimateInverseNorm(oneNorm(r));
  return ESTIMATE_MARGIN * r.rows * condition * tolerance < 1;
}

/** The shortest X that minimises ‖A·X − B‖, for A of any shape and rank. Leaves A and B as they are. */
export function leastSquaresOf(
  scope: Scope,
  a: CoreMatrix,
  b: CoreMatrix,
  tolerance = defaultRankTolerance(a),
): CoreMatrix {
  const x = CoreMatrix.uninitialized(scope, a.columns, b.columns, b.isComplex);
  withScope((inner) => {
    const isBlocked = a.rows >= a.columns && a.columns >= BLOCKED_FROM_COLUMNS;
    const [matrix, rightSide] = isBlocked ? triangularize(inner, a, b) : [a, b];
    if (isBlocked && hasFullRank(inner, matrix, tolerance))
      solveTriangularInPlace(matrix, x.set(rightSide), { triangle: 'upper' });
    else x.set(CorePivotedQr.factor(inner, matrix, tolerance).solve(inner, rightSide));
  });
  return x;
}

/** The x ≥ 0 that minimises ‖A·x − b‖, for a real A and a column b. Leaves both as they are. */
export function nonNegativeLeastSquaresOf(scope: Scope, a: CoreMatrix, b: CoreMatrix): CoreArray {
  const x = scope.uninitialized(a.columns);
  withScope((inner) => {
    const [matrix, rightSide] = a.rows >= 2 * a.columns ? triangularize(inner, a, b) : [a, b];
    const { rows, columns } = matrix;
    const w = CoreMatrix.uninitialized(inner, columns + 1, rows);
    const matrixUnit = normalize(w.block(0, 0, columns, rows).set(matrix, 'transpose'));
    const dataUnit = normalize(w.block(columns, 0, 1, rows).set(rightSide, 'transpose'));
    const workspace = inner.workspace(inner.kernels.nonNegativeWorkspaceBytes(columns, rows));
    const maxSteps = STEPS_PER_COLUMN * columns;
    if (!inner.kernels.solveNonNegative(x.pointer, w.pointer, columns, rows, maxSteps, workspace)) {
      throw new WellposedError(
        'NO_CONVERGENCE',
        `non-negative least squares did not settle in ${maxSteps} steps; remove nearly dependent columns, or regularise`,
      );
    }
    CoreMatrix.over(x).scale(dataUnit / matrixUnit);
  });
  return x;
}
