import type { Scope } from '../../../bindings/scope.js';
import { WellposedError } from '../../common/errors.js';
import type { VectorInput } from '../../common/shapes.js';
import { combine, copy, dot, norm } from '../vector.js';
import { type KrylovSteps, type LinearSystem, residualOf, solveIteratively } from './system.js';
import type { IterativeOptions, IterativeSolution, SquareOperatorInput } from './types.js';

function positive(product: number, name: string): number {
  if (product > 0 && product < Infinity) return product;
  throw new WellposedError(
    'NOT_POSITIVE_DEFINITE',
    `${name} is not positive definite: a direction has curvature ${product}; use gmres`,
  );
}

/** `isFromZero` says that x is 0. */
export function* conjugateGradientSteps(scope: Scope, system: LinearSystem, isFromZero = false): KrylovSteps {
  const { operator, b, x, tolerance, precondition } = system;
  const [residual, direction, image] = [0, 1, 2].map(() => scope.zeros(x.length));
  const size = norm(b);
  copy(residual, b);
  // The updated residual drifts from the true one, so each cycle ends by checking that.
  for (
    let before = Infinity, misfit = isFromZero ? size : residualOf(system, residual);
    misfit > tolerance * size;
    misfit = residualOf(system, residual)
  ) {
    if (misfit > before / 2) return 'stalled';
    before = misfit;
    for (
      let previous = Infinity;
      misfit > Math.max(tolerance, Number.EPSILON) * size || previous === Infinity;
    ) {
      if (precondition) {
        copy(image, residual);
        precondition(image);
      }
      const slope = precondition ? positive(dot(residual, image), 'options.preconditioner') : misfit * misfit;
      combine(direction, 1, precondition ? image : residual, slope / previous, direction);
      previous = slope;
      operator.apply(direction, image);
      const length = slope / positive(dot(direction, image), 'A');
      combine(x, 1, x, length, direction);
      combine(residual, 1, residual, -length, image);
      misfit = norm(residual);
      const interruption = yield { entry: { residual: misfit / size }, estimate: () => x };
      if (interruption) return residualOf(system, residual) > tolerance * size ? interruption : 'tolerance';
    }
  }
  return 'tolerance';
}

/**
 * The inner solve of a Newton step, from x = 0. It ends at the tolerance, after some steps, or where A is not positive; if that is
 * at once, x is the preconditioned b.
 */
export function approximateInverse(scope: Scope, system: LinearSystem, mostSteps: number): void {
  let steps = 0;
  try {
    for (const { entry } of conjugateGradientSteps(scope, system, true))
      if (++steps >= mostSteps || entry.residual <= system.tolerance) return;
  } catch (error) {
    if (!(error instanceof WellposedError && error.code === 'NOT_POSITIVE_DEFINITE')) throw error;
    if (steps > 0) return;
    copy(system.x, system.b);
    system.precondition?.(system.x);
  }
}

/** Solves Ax = b for a symmetric positive definite A. */
export function conjugateGradient(
  a: SquareOperatorInput,
  b: VectorInput,
  options: IterativeOptions = {},
): IterativeSolution {
  return solveIteratively(
    { name: 'conjugateGradient', vectors: () => 3, steps: conjugateGradientSteps },
    a,
    b,
    options,
  );
}
