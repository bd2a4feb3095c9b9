// Levenberg–Marquardt with bounds. One SVD of the scaled Jacobian serves every damping that a step tries.
import { type CoreArray, type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import { checkChoice, checkNumber } from '../../common/checks.js';
import { drive, finish, type Steps } from '../../common/driver.js';
import { invalidInput, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { VectorInput } from '../../common/shapes.js';
import { checkSolverOptions, type HistoryEntry, type StopReason } from '../../common/solver.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { addProduct, product } from '../linalg/core/products.js';
import { type CoreSvd, svdOf } from '../linalg/core/svd.js';
import { discrepancyLevel } from '../regularize/rules.js';
import { filterGains, scaleColumns, scaleRows } from '../regularize/scaling.js';
import { combine, multiplyEntries, safeNorm } from '../vector.js';
import { type Bounds, uploadBounds } from './bounds.js';
import { type Uncertainty, uncertaintyOf } from './covariance.js';
import type { Fit, FitOptions } from './fit-types.js';
import { FitReporter, type Unfinished } from './fitting.js';
import {
  checkNonlinear,
  type Model,
  newTrial,
  type NonlinearProblem,
  type Trial,
  UserModel,
} from './model.js';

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

export interface Stopping {
  tolerance: number;
  /** The misfit at which to stop, if the iteration is to regularise. */
  noiseLevel?: number;
}

/** Each rejection at least doubles the damping, so this many leave no step to take. */
const MOST_REJECTIONS = 40;

class LevenbergMarquardt {
  private next: Trial;
  private readonly jacobian: CoreMatrix;
  /** The greatest length that each column has had: Marquardt's scaling. */
  private readonly lengths: CoreArray;
  /** Their reciprocals, and 0 for an unknown that a bound holds. */
  readonly scales: CoreArray;
  private damping: number;

  constructor(
    scope: Scope,
    private readonly model: Model,
    public current: Trial,
    private readonly bounds: Bounds,
    private readonly stopping: Stopping,
  ) {
    this.next = newTrial(scope, model);
    this.jacobian = CoreMatrix.uninitialized(scope, current.residual.length, model.unknowns);
    [this.lengths, this.scales] = [scope.zeros(model.unknowns), scope.zeros(model.unknowns)];
    this.damping = stopping.noiseLevel === undefined ? 1e-3 : 1;
  }

  /** The SVD of the scaled Jacobian at the current point. */
  linearize(scope: Scope): CoreSvd {
    const { current, jacobian, lengths, scales, bounds } = this;
    const columns = this.model.differentiate(current, jacobian).clone(scope, 'transpose');
    const isUniform = this.stopping.noiseLevel !== undefined;
    scope.kernels.marquardtScales(
      scales.pointer,
      lengths.pointer,
      columns.pointer,
      columns.rows,
      columns.columns,
      current.residual.pointer,
      current.x.pointer,
      bounds.lower.pointer,
      bounds.upper.pointer,
      isUniform,
    );
    return svdOf(scope, scaleColumns(jacobian.clone(scope), scales));
  }

  /** Takes one step, unless there is a reason to end instead. `isLast` if the step was within the tolerance. */
  step(scope: Scope): { isLast: boolean } | StopReason {
    const { current, next, lengths, bounds } = this;
    const { u, s, v } = this.linearize(scope);
    const coefficients = product(scope, u, CoreMatrix.over(current.residual), 'adjoint');
    const [step, scaled, linear] = [current.x.length, current.x.length, current.residual.length].map(
      (length) => scope.uninitialized(length),
    );
    const scaledNorm = (vector: CoreArray): number => {
      multiplyEntries(scaled, vector, lengths);
      return safeNorm(scaled);
    };
    const largest = s.view()[0];
    const negligible = this.stopping.tolerance * scaledNorm(current.x);

    for (
      let rejections = 0, growth = 2, firstPromise = 0;
      rejections < MOST_REJECTIONS;
      rejections++, this.damping *= growth, growth *= 2
    ) {
      const gains = filterGains(scope, s, this.damping * largest * largest);
      addProduct(CoreMatrix.over(step.fill(0)), 1, v, scaleRows(coefficients.clone(scope), gains));
      multiplyEntries(step, step, this.scales);
      scope.kernels.stepWithin(
        next.x.pointer,
        current.x.pointer,
        step.pointer,
        bounds.lower.pointer,
        bounds.upper.pointer,
        step.length,
      );
      combine(step, 1, next.x, -1, current.x);
      addProduct(
        CoreMatrix.over(linear).set(CoreMatrix.over(current.residual)),
        -1,
        this.jacobian,
        CoreMatrix.over(step),
      );
      const decrease = (misfit: number): number =>
        (1 - misfit / current.misfit) * (1 + misfit / current.misfit);
      const promised = decrease(safeNorm(linear));
      const gained = promised > 0 ? decrease(this.model.evaluate(next).misfit) : 0;
      const isShort = scaledNorm(step) <= negligible;
      firstPromise = Math.max(firstPromise, promised);
      if (gained > 0) {
        // Nielsen's update: less damping the better the linear model predicted the gain.
        const agreement = 2 * Math.min(1, gained / promised) - 1;
        this.damping = Math.max(1e-30, this.damping * Math.max(1 / 3, 1 - agreement * agreement * agreement));
        [this.current, this.next] = [next, current];
        return { isLast: isShort && rejections === 0 };
      }
      // At a minimum only rounding is left to gain. If much was promised and no step delivers, the derivative is wrong.
      if (isShort) return rejections === 0 || firstPromise < 1e-6 ? 'tolerance' : 'stalled';
    }
    return 'stalled';
  }
}

/** Fits from an evaluated trial, whose arrays it reuses. */
export function* levenbergMarquardtSteps(
  scope: Scope,
  model: Model,
  first: Trial,
  bounds: Bounds,
  stopping: Stopping,
  reporter: FitReporter,
): Steps<Float64Array, HistoryEntry, Unfinished<Omit<BoundedFit, 'evaluations'>>> {
  const method = new LevenbergMarquardt(scope, model, first, bounds, stopping);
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
