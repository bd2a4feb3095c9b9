import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { WellposedError } from '../../../common/errors.js';
import { CoreMatrix, normalize } from './matrix.js';
import { CorePivotedQr, defaultRankTolerance } from './pivoted-qr.js';
import { CoreQr } from './qr.js';

/** The active-set method frees each column about once; many times that means that rounding makes it cycle. */
const STEPS_PER_COLUMN = 30;

/** A problem with the same minimisers. A tall one is cut to a square by blocked QR, which is faster than what follows. */
function compress(scope: Scope, a: CoreMatrix, b: CoreMatrix): [CoreMatrix, CoreMatrix] {
  if (a.rows < 2 * a.columns || a.columns < 64) return [a, b];
  const qr = CoreQr.factor(scope, a);
  return [qr.r, qr.project(scope, b)];
}

/** The shortest X that minimises ‖A·X − B‖, for A of any shape and rank. Leaves A and B as they are. */
export function leastSquaresOf(
  scope: Scope,
  a: CoreMatrix,
  b: CoreMatrix,
  tolerance = defaultRankTolerance(a),
): CoreMatrix {
  const x = CoreMatrix.uninitialized(scope, a.columns, b.columns, b.isComplex);
  return withScope((inner) => {
    const [matrix, rightSide] = compress(inner, a, b);
    return x.set(CorePivotedQr.factor(inner, matrix, tolerance).solve(inner, rightSide));
  });
}

/** The x ≥ 0 that minimises ‖A·x − b‖, for a real A and a column b. Leaves both as they are. */
export function nonNegativeLeastSquaresOf(scope: Scope, a: CoreMatrix, b: CoreMatrix): CoreArray {
  const x = scope.uninitialized(a.columns);
  withScope((inner) => {
    const [matrix, rightSide] = compress(inner, a, b);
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
