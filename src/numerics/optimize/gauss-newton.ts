// Regularised Gauss–Newton: each step solves Tikhonov's problem for the linearised model, with its own weight.
import { type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import { checkNumber } from '../../common/checks.js';
import { drive, finish, type Steps } from '../../common/driver.js';
import type { Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkSolverOptions, type HistoryEntry, type StopReason } from '../../common/solver.js';
import { hypot } from '../elementary.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { addProduct } from '../linalg/core/products.js';
import type { OperatorSource } from '../operator.js';
import {
  decompose,
  decompositionBytes,
  penaltyBasis,
  solveDecomposed,
  standardErrorsOf,
} from '../regularize/decomposition.js';
import { checkWish, type Wish } from '../regularize/filtering.js';
import { penaltyOf } from '../regularize/penalty.js';
import type { DirectInversion, InversionOptions, Penalised } from '../regularize/types.js';
import { combine, safeNorm } from '../vector.js';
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

export interface GaussNewtonEntry extends HistoryEntry {
  regularization: number;
}

export interface GaussNewtonOptions
  extends FitOptions<GaussNewtonEntry>, InversionOptions<GaussNewtonEntry> {}

/** The regularisation, noise, curve and standard errors are those of the last linearisation. */
export interface RegularizedFit
  extends
    Fit<GaussNewtonEntry>,
    Pick<DirectInversion, 'regularization' | 'noise' | 'curve' | 'standardErrors'> {}

const MOST_HALVINGS = 30;
/** Far from the solution a rule takes the linearisation at its word; letting the weight fall slowly keeps steps within its reach. */
const FASTEST_FALL = 0.1;

/** A rule that has changed its mind this often is circling, and its weight is then kept. */
const MOST_REVERSALS = 4;

/** The weight to use, given the one that the rule chose and those used so far. */
function temperedWeight(chosen: number, used: number[], largestValue: number): number {
  const last = used.at(-1) ?? largestValue * largestValue;
  const reversals = used.filter(
    (weight, index) => index > 1 && weight > used[index - 1] !== used[index - 1] > used[index - 2],
  );
  return reversals.length >= MOST_REVERSALS ? last : Math.max(chosen, FASTEST_FALL * last);
}

export function* gaussNewtonSteps(
  scope: Scope,
  model: Model,
  first: Trial,
  penalty: OperatorSource | undefined,
  wish: Wish,
  tolerance: number,
  reporter: FitReporter,
): Steps<Float64Array, GaussNewtonEntry, Unfinished<RegularizedFit>> {
  const { unknowns, readings } = model;
  const basis = penalty && penaltyBasis(scope, penalty, false);
  const roughness = penalty?.open(scope);
  const start = scope.clone(first.x);
  const [offset, step, rough] = [unknowns, unknowns, penalty?.rows ?? 0].map((length) =>
    scope.uninitialized(length),
  );
  const jacobian = CoreMatrix.uninitialized(scope, first.residual.length, unknowns);
  let [current, next] = [first, newTrial(scope, model)];

  /** The root of ‖r‖² + α‖L(x − start)‖². Leaves x − start in `offset`. */
  const merit = ({ x, misfit }: Trial, weight: number): number => {
    combine(offset, 1, x, -1, start);
    roughness?.apply(offset, rough);
    return hypot(misfit, Math.sqrt(weight) * safeNorm(roughness ? rough : offset));
  };

  /** Leaves the step to the solution of the linearised problem in `step`. */
  const linearStep = (
    inner: Scope,
    used: number[],
  ): Omit<RegularizedFit, Exclude<keyof Fit, 'warnings'>> & { isHeldBack: boolean } => {
    combine(offset, 1, current.x, -1, start);
    const data = CoreMatrix.over(inner.clone(current.residual));
    addProduct(data, 1, model.differentiate(current, jacobian), CoreMatrix.over(offset));
    const decomposition = decompose(inner, jacobian, readings.count, basis);
    const solve = (wanted: Wish): ReturnType<typeof solveDecomposed> =>
      solveDecomposed(
        inner,
        decomposition,
        data.clone(inner),
        { readings: readings.count, noise: readings.noise },
        wanted,
        CoreMatrix.over(step),
      );
    const chosen = solve(wish);
    const { value } = chosen.regularization;
    const weight =
      typeof wish.regularization === 'number'
        ? value
        : temperedWeight(value, used, decomposition.largestValue);
    const isHeldBack = weight > value && weight !== used.at(-1);
    const filter = weight === value ? chosen : solve({ ...wish, regularization: weight });
    combine(step, 1, step, -1, offset);
    const regularization = { value: filter.regularization.value, rule: chosen.regularization.rule };
    return {
      regularization,
      noise: filter.noise,
      curve: chosen.curve(),
      warnings: chosen.warnings,
      standardErrors: standardErrorsOf(inner, decomposition, filter),
      isHeldBack,
    };
  };

  for (const used: number[] = []; ;) {
    const { isHeldBack, warnings, ...linear } = withScope((inner) => linearStep(inner, used));
    const weight = linear.regularization.value;
    used.push(weight);
    const before = merit(current, weight);
    const relativeStep = safeNorm(step) / (safeNorm(current.x) || safeNorm(step) || 1);
    let isLower = false;
    for (
      let halvings = 0, length = 1;
      halvings < MOST_HALVINGS && !isLower && (halvings === 0 || length * relativeStep > tolerance);
      halvings++, length /= 2
    ) {
      combine(next.x, 1, current.x, length, step);
      isLower = merit(model.evaluate(next), weight) < before;
    }
    if (isLower) [current, next] = [next, current];
    const interruption = yield reporter.step(current, { regularization: weight });
    // A step that is short but gains nothing is the error of the derivative, not a failure.
    const ending: StopReason | undefined =
      relativeStep <= (isLower ? tolerance : Math.max(tolerance, 1e-4))
        ? 'tolerance'
        : isLower
          ? undefined
          : 'stalled';
    const stopReason = (isHeldBack ? undefined : ending) ?? interruption;
    if (!stopReason) continue;
    reporter.warnings.push(...warnings);
    return { ...reporter.outcome(current, stopReason), ...linear };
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
    return gaussNewtonSteps(
      scope,
      model,
      model.first,
      penalty,
      wish,
      tolerance,
      new FitReporter(model, warnings),
    );
  });
  return finish(drive(steps, { ...settings, maxIterations: settings.maxIterations ?? 100 }));
}
