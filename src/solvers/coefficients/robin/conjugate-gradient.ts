// Ma and Lin's Fletcher–Reeves iterations: with the linearised step, or with an exact search from it.
import { finishSteps } from '../../../common/driver.js';
import type { StopReason } from '../../../common/solver.js';
import { conjugateDirections } from '../../../numerics/optimize/directions.js';
import { MisfitDescent } from '../../../numerics/optimize/misfit-descent.js';
import type { Ends, RobinFit, RobinSteps } from './fit.js';
import type { RobinRule } from './types.js';

/** The gradient at which to stop, relative to the first. */
const FLAT = 1e-6;

/** They need a weight beforehand. A rule's is the one on which Gauss–Newton settles. */
export function* conjugateGradient(
  fit: RobinFit,
  wanted: number | RobinRule,
  given: Ends | undefined,
  isExact: boolean,
): RobinSteps {
  const { regularization, ends } =
    typeof wanted === 'number' && given
      ? { regularization: { value: wanted, rule: 'given' as const }, ends: given }
      : finishSteps(fit.regularize(wanted, given), 100);
  const method = new MisfitDescent(fit.scope, fit.model, fit.trialAt(fit.start), {
    rule: conjugateDirections('fletcher-reeves', false),
    search: isExact ? 'exact' : 'linear',
    prior: fit.priorOf(ends),
    weight: regularization.value,
  });
  let stopReason: StopReason | undefined;
  while (!stopReason) {
    const slope = method.step();
    const { misfit, x } = method.current;
    const interruption = yield fit.stepOf(misfit, regularization.value, () => x);
    stopReason = slope === undefined || slope <= FLAT ? 'tolerance' : interruption;
  }
  // The bounds hold at the end only.
  fit.clip(method.current.x);
  return { trial: fit.model.evaluate(method.current), stopReason, regularization, ends };
}
