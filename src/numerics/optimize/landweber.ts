// Landweber's iteration and Brakhage's ν-method, which regularise by stopping when the misfit reaches the noise.
import { type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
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
import { type CoreOperator, toOperatorSource, withRowWeights } from '../operator.js';
import { largestEigenvalue } from '../power-iteration.js';
import { RandomStream } from '../random/stream.js';
import { uploadReadings } from '../regularize/readings.js';
import { discrepancyLevel } from '../regularize/rules.js';
import type { Noisy } from '../regularize/types.js';
import { combine, copy } from '../vector.js';
import type { Fit } from './fit-types.js';
import { FitReporter, type Unfinished } from './fitting.js';
import {
  checkNonlinear,
  compare,
  type Model,
  newTrial,
  type NonlinearProblem,
  type Trial,
  UserModel,
} from './model.js';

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

/** For step k = 1, 2, …: the share of the last step that is kept, and the length along the gradient. */
type Schedule = (step: number) => [momentum: number, length: number];

type GradientModel = Omit<Model, 'differentiate'> & { first: Trial; isLinear?: boolean };

/** The power iteration approaches ‖J‖² from below, and the ν-method diverges if it is short. */
const NORM_MARGIN = 1.05;
const MOST_HALVINGS = 30;

function* iterate(
  scope: Scope,
  model: GradientModel,
  schedule: Schedule,
  seed: number,
  warnings: Warning[],
): Steps<Float64Array, HistoryEntry, Unfinished<IteratedFit>> {
  const { noise, count } = model.readings;
  const reporter = new FitReporter(model, warnings);
  const level = (noise ?? 0) * Math.sqrt(discrepancyLevel(1, count));
  const [step, gradient, image] = [model.unknowns, model.unknowns, model.first.residual.length].map(
    (length) => scope.zeros(length),
  );
  const topVector = new RandomStream(scope, seed).normal(scope.uninitialized(model.unknowns));
  const squaredNorm = (jacobian: CoreOperator): number =>
    largestEigenvalue(
      (vector) => {
        jacobian.apply(vector, image);
        jacobian.adjoint(image, vector);
      },
      topVector,
      1e-4,
    );

  let [current, next] = [model.first, newTrial(scope, model)];
  let [steps, curvature] = [0, 0];
  let stopReason: StopReason | undefined = current.misfit <= level ? 'discrepancy' : undefined;
  while (!stopReason) {
    withScope((inner) => {
      const jacobian = model.linearize(inner, current);
      if (steps === 0 || !model.isLinear) curvature = NORM_MARGIN * squaredNorm(jacobian);
      jacobian.adjoint(current.residual, gradient);
    });
    if (!(curvature > 0 && curvature < Infinity))
      throw invalidInput(
        `the squared norm of the derivative is ${curvature}; expected a model that depends on x, at a moderate scale`,
      );
    const [momentum, length] = schedule(++steps);
    combine(step, momentum, step, length / curvature, gradient);
    for (let halvings = 0; ; halvings++) {
      combine(next.x, 1, current.x, 1, step);
      if (model.evaluate(next).misfit < Infinity) break;
      if (halvings === MOST_HALVINGS)
        throw new WellposedError(
          'NO_CONVERGENCE',
          `the model is not finite anywhere along step ${steps}; check the derivative and its adjoint`,
        );
      combine(step, 0.5, step, 0, step);
    }
    [current, next] = [next, current];
    const interruption = yield reporter.step(current, {});
    stopReason = current.misfit <= level ? 'discrepancy' : interruption;
  }
  // Without a noise level, the cap on the iterations is the regularisation that was asked for.
  const outcome = reporter.outcome(
    current,
    noise === undefined && stopReason === 'max-iterations' ? 'tolerance' : stopReason,
  );
  return {
    ...outcome,
    regularization: { value: steps, rule: noise === undefined ? 'given' : 'discrepancy' },
  };
}

interface Opener {
  bytes: number;
  open(scope: Scope, warnings: Warning[]): GradientModel;
}

function linearModel(problem: IteratedLinearProblem): Opener {
  const source = toOperatorSource(
    'operator',
    checkFields('problem', problem, ['operator', 'data', 'noise', 'start']).operator,
  );
  const data = toFlat('data', problem.data, source.rows);
  const start = problem.start === undefined ? undefined : toFlat('start', problem.start, source.columns);
  const open = (scope: Scope, warnings: Warning[]): GradientModel => {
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
  return run(problem, options, [], () => [0, 1]);
}

/** Brakhage's acceleration of `landweber`, which needs about the square root of its steps. */
export function nuMethod(
  problem: IteratedLinearProblem | NonlinearProblem,
  options: NuMethodOptions = {},
): IteratedFit {
  const nu = checkPositive('options.smoothness', options?.smoothness ?? 1);
  return run(problem, options, ['smoothness'], (k) => {
    const shared = (2 * k + 2 * nu - 1) / ((k + 2 * nu - 1) * (2 * k + 4 * nu - 1));
    return [k === 1 ? 0 : (shared * (k - 1) * (2 * k - 3)) / (2 * k + 2 * nu - 3), 4 * shared * (k + nu - 1)];
  });
}
