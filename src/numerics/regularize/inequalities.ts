// A quadratic's minimum under linear inequalities, as a least-distance problem (Lawson and Hanson, chapter 23).
import { type CoreArray, withScope } from '../../../bindings/scope.js';
import { nonNegativeLeastSquaresOf } from '../linalg/core/least-squares.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { addProduct, product } from '../linalg/core/products.js';
import { type Bounds, clipTo } from '../optimize/bounds.js';
import { rangeOf } from '../vector.js';
import { rowEnergies, scaleRows } from './scaling.js';

/**
 * Adds to x the R·z with the shortest z for which A·z ≥ shortfall. For the quadratic ‖R⁻¹(y − x)‖² and the inequalities
 * E·y ≥ f, A is E·R and the shortfall f − E·x. Returns false, and leaves x, if they cannot all hold.
 */
export function meetInequalities(
  x: CoreArray,
  root: CoreMatrix,
  a: CoreMatrix,
  shortfall: Float64Array,
): boolean {
  return withScope((scope) => {
    const { rows, columns } = a;
    const scales = rowEnergies(scope, a);
    scales.set(scales.view().map((square) => (square > 0 ? 1 / Math.sqrt(square) : 0)));
    const distances = scope.copyOf(scales.view().map((scale, row) => scale * shortfall[row]));
    const [, unit] = rangeOf(distances);
    if (!(unit > 0)) return true;

    const planes = CoreMatrix.uninitialized(scope, rows, columns + 1);
    scaleRows(planes.block(0, 0, rows, columns).set(a), scales);
    planes
      .block(0, columns, rows, 1)
      .set(CoreMatrix.over(distances))
      .scale(1 / unit);
    // A plane that lies far behind would set the scale of the whole matrix.
    const shrinks = rowEnergies(scope, planes);
    scaleRows(planes, shrinks.set(shrinks.view().map((square) => 1 / Math.sqrt(square || 1))));
    const residual = scope.zeros(columns + 1);
    residual.view()[columns] = 1;
    const forces = nonNegativeLeastSquaresOf(
      scope,
      planes.clone(scope, 'transpose'),
      CoreMatrix.over(residual),
    );
    addProduct(CoreMatrix.over(residual), -1, planes, CoreMatrix.over(forces), 'adjoint');
    const last = residual.view()[columns];
    if (!(last > 0)) return false;
    const move = product(scope, root, CoreMatrix.over(residual.part(0, columns)));
    scope.kernels.combine(x.pointer, 1, x.pointer, -unit / last, move.pointer, x.length);
    return true;
  });
}

/** Moves x to the point within bounds that is nearest in the norm ‖R⁻¹·‖. R is asked for only if x lies outside. */
export function meetBounds(x: CoreArray, { lower, upper }: Bounds, rootOf: () => CoreMatrix): void {
  const [values, lowest, highest] = [x.view(), lower.view(), upper.view()];
  const faces: { index: number; sign: number; gap: number }[] = [];
  for (let index = 0; index < values.length; index++) {
    if (lowest[index] > -Infinity) faces.push({ index, sign: 1, gap: lowest[index] - values[index] });
    if (highest[index] < Infinity) faces.push({ index, sign: -1, gap: values[index] - highest[index] });
  }
  if (faces.every(({ gap }) => gap <= 0)) return;
  const root = rootOf();
  withScope((scope) => {
    const a = CoreMatrix.uninitialized(scope, faces.length, root.columns);
    a.gatherRows(root, scope.integersOf(faces.map(({ index }) => index)).pointer);
    scaleRows(a, scope.copyOf(faces.map(({ sign }) => sign)));
    meetInequalities(x, root, a, new Float64Array(faces.map(({ gap }) => gap)));
    clipTo(x, { lower, upper });
  });
}
