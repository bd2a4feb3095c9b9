// Paige and Saunders (1982): Golub–Kahan bidiagonalisation, with the small problem solved by one rotation a step.
import type { Scope } from '../../../bindings/scope.js';
import { checkNumber } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { OperatorInput, VectorInput } from '../../common/shapes.js';
import { hypot } from '../elementary.js';
import type { CoreOperator } from '../operator.js';
import { combine, norm } from '../vector.js';
import { Bidiagonalization } from './bidiagonalization.js';
import { type KrylovSteps, type LinearSystem, residualOf, solveIteratively } from './system.js';
import type { IterativeOptions, IterativeSolution } from './types.js';

export interface LsqrOptions extends IterativeOptions {
  /** Adds damping²·‖x − start‖² to the misfit, in the norm of the preconditioned matrix if there is one. Default 0. */
  damping?: number;
}

function* lsqrSteps(scope: Scope, system: LinearSystem<CoreOperator>, damping: number): KrylovSteps {
  const { operator, b, x, tolerance, precondition } = system;
  const residual = scope.uninitialized(operator.rows);
  const size = norm(b);
  if (residualOf(system, residual) <= tolerance * size) return 'tolerance';
  const lanczos = new Bidiagonalization(scope, operator, residual, { precondition });
  const { right } = lanczos;
  let [phiBar] = lanczos.betas;
  let [rhoBar] = lanczos.alphas;
  if (rhoBar === 0) return 'tolerance';
  const direction = scope.clone(right);
  for (let damped = 0, operatorNorm = rhoBar; ;) {
    const [beta, alpha] = lanczos.step();
    operatorNorm = Math.max(operatorNorm, hypot(alpha, beta));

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
