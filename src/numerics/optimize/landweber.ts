// Landweber's iteration and Brakhage's ν-method, which regularise by stopping when the misfit reaches the noise.
import { type Scope, withScopeSteps } from '../../../bindings/scope.js';
import { toFlat } from '../../common/arrays.js';
import { checkFields, checkPositive, isRecord } from '../../common/checks.js';
import { drive, finish, type Steps } from '../../common/driver.js';
import { invalidInput, type Warning, WellposedError } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { OperatorInput, VectorInput } from '../../common/shapes.js';
import {
  checkSolverOptions,
  type HistoryEntry,
  type Regularization,
  type SolverOptions,
  type StopReason,
} from '../../common/solver.js';
import { uploadFinite } from '../../common/upload.js';
import { toOperatorSource, withRowWeights } from '../operator.js';
import { uploadReadings } from '../regularize/readings.js';
import { discrepancyLevel } from '../regularize/rules.js';
import type { Noisy } from '../regularize/types.js';
import { copy } from '../vector.js';
import type { Fit } from './fit-types.js';
import { FitReporter, type Unfinished } from './fitting.js';
import {
  GradientIteration,
  type GradientModel,
  landweberSchedule,
  nuSchedule,
  type Schedule,
} from './gradient-step.js';
import { checkNonlinear, compare, newTrial, type NonlinearProblem, type Trial, UserModel } from './model.js';

export interface IteratedLinearProblem extends Noisy {
  operator: OperatorInput;
  data: VectorInput;
  /** Default zero. */
  start?: VectorInput;
}

export interface NuMethodOptions extends SolverOptions<Float64Array> {
  /** Larger values suit smoother solutions, and are slower. Default 1. */
  smoothness?: number;
}

export interface IteratedFit extends Fit {
  /** The value is the number of steps. */
  regularization: Regularization<'discrepancy' | 'given'>;
}

type StartedModel = GradientModel & { first: Trial };

/** The ν-method diverges if ‖J‖² is underestimated. */
const NORM_MARGIN = 1.05;

function* iterate(
  scope: Scope,
  model: StartedModel,
  schedule: Schedule,
  seed: number,
  warnings: Warning[],
): Steps<Float64Array, HistoryEntry, Unfinished<IteratedFit>> {
  const { noise, count } = model.readings;
  const reporter = new FitReporter(model, warnings);
  const level = (noise ?? 0) * Math.sqrt(discrepancyLevel(1, count));
  const method = new GradientIteration(scope, model, model.first, { schedule, margin: NORM_MARGIN, seed });
  let stopReason: StopReason | undefined = method.current.misfit <= level ? 'discrepancy' : undefined;
  while (!stopReason) {
    if (!method.step())
      throw new WellposedError(
        'NO_CONVERGENCE',
        `the model is not finite anywhere along step ${method.steps}; check the derivative and its adjoint`,
      );
    const interruption = yield reporter.step(method.current, {});
    stopReason = method.current.misfit <= level ? 'discrepancy' : interruption;
  }
  // Without a noise level, the cap on the iterations is the regularisation that was asked for.
  const outcome = reporter.outcome(
    method.current,
    noise === undefined && stopReason === 'max-iterations' ? 'tolerance' : stopReason,
  );
  return {
    ...outcome,
    regularization: { value: method.steps, rule: noise === undefined ? 'given' : 'discrepancy' },
  };
}

interface Opener {
  bytes: number;
  open(scope: Scope, warnings: Warning[]): StartedModel;
}

function linearModel(problem: IteratedLinearProblem): Opener {
  const source = toOperatorSource(
    'operator',
    checkFields('problem', problem, ['operator', 'data', 'noise', 'start']).operator,
  );
  const data = toFlat('data', problem.data, source.rows);
  const start = problem.start === undefined ? undefined : toFlat('start', problem.start, source.columns);
  const open = (scope: Scope, warnings: Warning[]): StartedModel => {
    const operator = source.open(scope);
    const readings = uploadReadings(scope, [data], problem.noise, warnings);
    const weighted = withRowWeights(scope, operator, readings.weights);
    const evaluate = (trial: Trial): Trial => {
      operator.apply(trial.x, trial.fitted);
      return compare(trial, readings);
    };
    const first = newTrial(scope, { readings, unknowns: source.columns });
    if (start) copy(first.x, uploadFinite(scope, 'start', start));
    return {
      readings,
      unknowns: source.columns,
      evaluate,
      linearize: () => weighted,
      first: evaluate(first),
      isLinear: true,
    };
  };
  return { bytes: source.bytes + 80 * (source.rows + source.columns), open };
}

function nonlinearModel(problem: NonlinearProblem): Opener {
  const checked = checkNonlinear(problem);
  const [rows, columns] = [checked.data.length, checked.start.length];
  return {
    bytes: 96 * (rows + columns) + (problem.jacobian ? 0 : 8 * rows * columns),
    open: (scope, warnings) => new UserModel(scope, checked, warnings),
  };
}

function run(
  problem: IteratedLinearProblem | NonlinearProblem,
  options: SolverOptions<Float64Array>,
  ownOptions: string[],
  schedule: Schedule,
): IteratedFit {
  const { bytes, open } =
    isRecord(problem) && 'model' in problem
      ? nonlinearModel(problem as NonlinearProblem)
      : linearModel(problem as IteratedLinearProblem);
  const settings = checkSolverOptions(options, ownOptions);
  if (problem.noise === undefined && settings.maxIterations === undefined) {
    throw invalidInput(
      'problem has no noise, so nothing says when to stop; give its standard deviation, or options.maxIterations',
    );
  }
  requireMemory('the iteration', bytes, settings.maxMemory, 'raise maxMemory, or give a jacobian');
  const warnings: Warning[] = [];
  const steps = withScopeSteps((scope) =>
    iterate(scope, open(scope, warnings), schedule, settings.seed, warnings),
  );
  return finish(drive(steps, { ...settings, maxIterations: settings.maxIterations ?? 20_000 }));
}

/** Gradient steps of length 1/‖J‖², for a linear operator or a nonlinear model. */
export function landweber(
  problem: IteratedLinearProblem | NonlinearProblem,
  options: SolverOptions<Float64Array> = {},
): IteratedFit {
  return run(problem, options, [], landweberSchedule);
}

/** Brakhage's acceleration of `landweber`, which needs about the square root of its steps. */
export function nuMethod(
  problem: IteratedLinearProblem | NonlinearProblem,
  options: NuMethodOptions = {},
): IteratedFit {
  const nu = checkPositive('options.smoothness', options?.smoothness ?? 1);
  return run(problem, options, ['smoothness'], nuSchedule(nu));
}
