// Levenberg–Marquardt for a user's model.
import { type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import { checkChoice, checkNumber } from '../../common/checks.js';
import { drive, finish, type Steps } from '../../common/driver.js';
import { invalidInput, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { VectorInput } from '../../common/shapes.js';
import { checkSolverOptions, type HistoryEntry, type StopReason } from '../../common/solver.js';
import { discrepancyLevel } from '../regularize/rules.js';
import { type Bounds, uploadBounds } from './bounds.js';
import { type Uncertainty, uncertaintyOf } from './covariance.js';
import type { Fit, FitOptions } from './fit-types.js';
import { FitReporter, type Unfinished } from './fitting.js';
import { LevenbergMarquardt } from './marquardt-step.js';
import { checkNonlinear, type Model, type NonlinearProblem, type Trial, UserModel } from './model.js';

export interface BoundedProblem extends NonlinearProblem {
  /** A number, or one for each unknown. Equal bounds fix an unknown. */
  lower?: number | VectorInput;
  upper?: number | VectorInput;
}

export interface LevenbergMarquardtOptions extends FitOptions {
  /**
   * `'discrepancy'` is for ill-posed problems whose unknowns share a unit: it damps them alike, heavily at first, and
   * stops when the misfit reaches the noise. Default `'none'`.
   */
  regularization?: 'none' | 'discrepancy';
}

export interface BoundedFit extends Fit, Uncertainty {
  /** As given (the least, if there are several), or else as the misfit suggests. */
  noise: number;
  evaluations: number;
}

interface Stopping {
  tolerance: number;
  /** The misfit at which to stop, if the iteration is to regularise. */
  noiseLevel?: number;
}

/** Fits from an evaluated trial, whose arrays it reuses. */
function* levenbergMarquardtSteps(
  scope: Scope,
  model: Model,
  first: Trial,
  bounds: Bounds,
  stopping: Stopping,
  reporter: FitReporter,
): Steps<Float64Array, HistoryEntry, Unfinished<Omit<BoundedFit, 'evaluations'>>> {
  const isUniform = stopping.noiseLevel !== undefined;
  const policy = { tolerance: stopping.tolerance, isUniform, damping: isUniform ? 1 : 1e-3 };
  const method = new LevenbergMarquardt(scope, model, first, bounds, policy);
  const reached = (): StopReason | undefined => {
    if (method.current.misfit > (stopping.noiseLevel ?? 0)) return undefined;
    return stopping.noiseLevel === undefined ? 'tolerance' : 'discrepancy';
  };
  let stopReason = reached();
  while (!stopReason) {
    const taken = withScope((inner) => method.step(inner));
    if (typeof taken === 'string') stopReason = taken;
    else {
      const interruption = yield reporter.step(method.current, {});
      stopReason = reached() ?? (taken.isLast ? 'tolerance' : interruption);
    }
  }
  if (stopping.noiseLevel !== undefined && stopReason === 'tolerance') {
    const message =
      'the misfit never came down to the noise given, so nothing regularised the fit; raise noise, or use gaussNewton';
    reporter.warnings.push({ code: 'DISCREPANCY_OUT_OF_REACH', message });
  }

  const svd = method.linearize(scope);
  const freedom = model.readings.count - method.scales.view().filter((scale) => scale > 0).length;
  const noise = model.readings.noise ?? (freedom > 0 ? method.current.misfit / Math.sqrt(freedom) : NaN);
  return {
    ...uncertaintyOf(svd, method.scales, noise, reporter.warnings),
    ...reporter.outcome(method.current, stopReason),
    noise,
  };
}

/** The x within bounds whose predictions best fit the readings, with its covariance. */
export function levenbergMarquardt(
  problem: BoundedProblem,
  options: LevenbergMarquardtOptions = {},
): BoundedFit {
  const checked = checkNonlinear(problem, ['lower', 'upper']);
  const settings = checkSolverOptions(options, ['tolerance', 'regularization']);
  const tolerance = checkNumber('options.tolerance', options.tolerance ?? 1e-9, 0, 1);
  const regularizes =
    checkChoice('options.regularization', options.regularization ?? 'none', ['none', 'discrepancy']) ===
    'discrepancy';
  if (regularizes && problem.noise === undefined)
    throw invalidInput(
      "options.regularization is 'discrepancy', but the problem has no noise; give its standard deviation",
    );
  const [rows, columns] = [checked.data.length, checked.start.length];
  requireMemory(
    `a Jacobian of ${rows}×${columns}`,
    8 * columns * (9 * rows + 9 * columns),
    settings.maxMemory,
    'raise maxMemory, or use nuMethod',
  );

  function* steps(scope: Scope): Steps<Float64Array, HistoryEntry, Unfinished<BoundedFit>> {
    const warnings: Warning[] = [];
    const bounds = uploadBounds(scope, checked.start, problem.lower, problem.upper);
    const model = new UserModel(scope, checked, warnings, bounds);
    const { noise = 0, count } = model.readings;
    const stopping = {
      tolerance,
      noiseLevel: regularizes ? noise * Math.sqrt(discrepancyLevel(1, count)) : undefined,
    };
    const outcome = yield* levenbergMarquardtSteps(
      scope,
      model,
      model.first,
      bounds,
      stopping,
      new FitReporter(model, warnings),
    );
    return { ...outcome, evaluations: model.evaluations };
  }
  return finish(drive(withScopeSteps(steps), { ...settings, maxIterations: settings.maxIterations ?? 500 }));
}
