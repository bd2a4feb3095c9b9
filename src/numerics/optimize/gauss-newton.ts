// Regularised Gauss–Newton for a user's model.
import { withScope, withScopeSteps } from '../../../bindings/scope.js';
import { checkNumber } from '../../common/checks.js';
import { drive, finish, type Steps } from '../../common/driver.js';
import type { Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkSolverOptions, type HistoryEntry } from '../../common/solver.js';
import { decompositionBytes, stdOf } from '../regularize/decomposition.js';
import { checkWish } from '../regularize/filtering.js';
import { penaltyOf } from '../regularize/penalty.js';
import { penaltyPrior } from '../regularize/prior.js';
import type { DirectInversion, InversionOptions, Penalised } from '../regularize/types.js';
import type { Fit, FitOptions } from './fit-types.js';
import { FitReporter, type Unfinished } from './fitting.js';
import { GaussNewton } from './gauss-newton-step.js';
import { checkNonlinear, type NonlinearProblem, UserModel } from './model.js';

export interface GaussNewtonEntry extends HistoryEntry {
  regularization: number;
}

export interface GaussNewtonOptions
  extends FitOptions<GaussNewtonEntry>, InversionOptions<GaussNewtonEntry> {}

/** The regularisation, noise, curve and standard errors are those of the last linearisation. */
export interface RegularizedFit
  extends Fit<GaussNewtonEntry>, Pick<DirectInversion, 'regularization' | 'noise' | 'curve' | 'std'> {}

function* gaussNewtonSteps(
  method: GaussNewton,
  reporter: FitReporter,
): Steps<Float64Array, GaussNewtonEntry, Unfinished<RegularizedFit>> {
  for (;;) {
    const { ending, warnings, ...linear } = withScope((scope) => {
      const { fit, chosen, filter, ending } = method.step(scope);
      return {
        regularization: { value: filter.regularization.value, rule: chosen.regularization.rule },
        noise: filter.noise,
        curve: chosen.curve(),
        std: stdOf(scope, fit.decomposition, filter),
        warnings: chosen.warnings,
        ending,
      };
    });
    const interruption = yield reporter.step(method.current, { regularization: linear.regularization.value });
    const stopReason = ending ?? interruption;
    if (!stopReason) continue;
    reporter.warnings.push(...warnings);
    return { ...reporter.outcome(method.current, stopReason), ...linear };
  }
}

/** Minimises ‖model(x) − data‖² + α‖L(x − start)‖², with α chosen from the data. With α = 0 it is plain Gauss–Newton. */
export function gaussNewton(
  problem: NonlinearProblem & Penalised,
  options: GaussNewtonOptions = {},
): RegularizedFit {
  const checked = checkNonlinear(problem, ['penalty', 'shape']);
  const settings = checkSolverOptions(options, ['tolerance', 'regularization']);
  const wish = checkWish(options.regularization, false, problem.noise !== undefined);
  // A weight that a rule chose is not sharp enough to deserve more digits.
  const tolerance = checkNumber(
    'options.tolerance',
    options.tolerance ?? (typeof wish.regularization === 'number' ? 1e-6 : 1e-4),
    0,
    1,
  );
  const [rows, columns] = [checked.data.length, checked.start.length];
  const penalty = penaltyOf(problem, columns);
  requireMemory(
    `a Jacobian of ${rows}×${columns}`,
    decompositionBytes(rows, columns, penalty),
    settings.maxMemory,
    'raise maxMemory, or use nuMethod',
  );
  const steps = withScopeSteps((scope) => {
    const warnings: Warning[] = [];
    const model = new UserModel(scope, checked, warnings);
    const prior = penaltyPrior(scope, penalty, scope.clone(model.first.x));
    const method = new GaussNewton(scope, model, model.first, prior, { wish, tolerance });
    return gaussNewtonSteps(method, new FitReporter(model, warnings));
  });
  return finish(drive(steps, { ...settings, maxIterations: settings.maxIterations ?? 100 }));
}
