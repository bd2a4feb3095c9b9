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

export function* conjugateGradientSteps(scope: Scope, system: LinearSystem): KrylovSteps {
  const { operator, b, x, tolerance, precondition } = system;
  const [residual, direction, image] = [0, 1, 2].map(() => scope.zeros(x.length));
  const size = norm(b);
  // The updated residual drifts from the true one, so each cycle ends by checking that.
  for (
    let before = Infinity, misfit = residualOf(system, residual);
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
