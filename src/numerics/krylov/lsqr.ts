// Paige and Saunders (1982): Golub–Kahan bidiagonalisation, with the small problem solved by one rotation a step.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { checkNumber } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { OperatorInput, VectorInput } from '../../common/shapes.js';
import { hypot } from '../elementary.js';
import { combine, copy, dot, norm, scale } from '../vector.js';
import { normalize } from './basis.js';
import { type KrylovSteps, type LinearSystem, residualOf, solveIteratively } from './system.js';
import type { IterativeOptions, IterativeSolution } from './types.js';

export interface LsqrOptions extends IterativeOptions {
  /** Adds damping²·‖x − start‖² to the misfit, in the norm of the preconditioned matrix if there is one. Default 0. */
  damping?: number;
}

function* lsqrSteps(scope: Scope, system: LinearSystem, damping: number): KrylovSteps {
  const { operator, b, x, tolerance, precondition } = system;
  const [left, image] = [0, 1].map(() => scope.uninitialized(operator.rows));
  // With a preconditioner M ≈ AᵀA, the right vectors are orthonormal in M's inner product, and `dual` is M times one.
  const [dual, back, direction] = [0, 1, 2].map(() => scope.zeros(x.length));
  const right: CoreArray = precondition ? scope.uninitialized(x.length) : dual;
  const nextRight = (beta: number): number => {
    operator.adjoint(left, back);
    combine(dual, 1, back, -beta, dual);
    const length = normalize(dual);
    if (!precondition || length === 0) return length;
    copy(right, dual);
    precondition(right);
    const weighted = Math.sqrt(dot(right, dual));
    if (!(weighted > 0))
      throw invalidInput(
        'options.preconditioner is not positive definite; expected an approximate inverse of AᵀA',
      );
    for (const vector of [right, dual]) scale(vector, 1 / weighted, vector);
    return length * weighted;
  };

  const size = norm(b);
  if (residualOf(system, left) <= tolerance * size) return 'tolerance';
  let phiBar = normalize(left);
  let alpha = nextRight(0);
  if (alpha === 0) return 'tolerance';
  copy(direction, right);
  for (let rhoBar = alpha, damped = 0, operatorNorm = 0; ;) {
    operator.apply(right, image);
    combine(left, 1, image, -alpha, left);
    const beta = normalize(left);
    operatorNorm = Math.max(operatorNorm, hypot(alpha, beta));
    alpha = nextRight(beta);

    const rhoDamped = hypot(rhoBar, damping);
    damped = hypot(damped, (damping / rhoDamped) * phiBar);
    phiBar *= rhoBar / rhoDamped;
    const rho = hypot(rhoDamped, beta);
    const [cosine, sine] = [rhoDamped / rho, beta / rho];
    combine(x, 1, x, (cosine * phiBar) / rho, direction);
    combine(direction, 1, right, (-sine * alpha) / rho, direction);
    rhoBar = -cosine * alpha;
    phiBar *= sine;

    const misfit = hypot(phiBar, damped);
    const interruption = yield { entry: { residual: misfit / size }, estimate: () => x };
    const isStationary =
      Math.abs(phiBar * rhoBar) <= Math.max(tolerance, Number.EPSILON) * operatorNorm * misfit;
    if (misfit <= tolerance * size || isStationary) return 'tolerance';
    if (interruption) return interruption;
  }
}

/**
 * The least-squares solution of Ax = b nearest to `start`, for A of any shape. It ends when ‖r‖/‖b‖ or ‖Aᵀr‖/(‖A‖‖r‖)
 * is within the tolerance. A preconditioner approximates the inverse of AᵀA.
 */
export function lsqr(a: OperatorInput, b: VectorInput, options: LsqrOptions = {}): IterativeSolution {
  const damping = checkNumber('options.damping', options?.damping ?? 0, 0);
  if (options?.preconditioner === 'jacobi')
    throw invalidInput(
      "options.preconditioner is 'jacobi', but lsqr needs an approximate inverse of AᵀA; give a function or a factor",
    );
  return solveIteratively(
    {
      name: 'lsqr',
      isLeastSquares: true,
      ownOptions: ['damping'],
      vectors: () => 6,
      steps: (scope, system) => lsqrSteps(scope, system, damping),
    },
    a,
    b,
    options,
  );
}
