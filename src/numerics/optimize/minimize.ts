// Unconstrained minimisation with gradients.
import { type CoreArray, type Scope, withScopeSteps } from '../../../bindings/scope.js';
import { toVector } from '../../common/arrays.js';
import {
  checkChoice,
  checkFields,
  checkFunction,
  checkInteger,
  checkNumber,
  isRecord,
} from '../../common/checks.js';
import { drive, finish, mapSteps, type Steps } from '../../common/driver.js';
import { invalidInput, rounded, unexpected, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { VectorInput } from '../../common/shapes.js';
import {
  checkSolverOptions,
  type HistoryEntry,
  type SolverOptions,
  type SolverResult,
  type StopReason,
} from '../../common/solver.js';
import { checkFinite, uploadFinite } from '../../common/upload.js';
import { copy, dot, norm, scale, unitOf } from '../vector.js';
import {
  conjugateDirections,
  type ConjugateFormula,
  type DirectionRule,
  limitedMemoryBfgs,
} from './directions.js';
import { emptyPoint, type Evaluated, type Objective, wolfeSearch } from './line-search.js';

export interface MinimizationProblem {
  /** A value that is not finite makes the search step back. */
  objective(x: Float64Array): { value: number; gradient?: ArrayLike<number> };
  start: VectorInput;
}

/** `residual` is the norm of the gradient, relative to the first. */
export interface MinimizationEntry extends HistoryEntry {
  value: number;
}

export interface MinimizationOptions extends SolverOptions<Float64Array, MinimizationEntry> {
  /** The norm of the gradient at which to stop, relative to the first. Default 1e-8. */
  tolerance?: number;
}

export interface LbfgsOptions extends MinimizationOptions {
  /** The steps remembered. Default 10. */
  memory?: number;
}

export interface NonlinearCgOptions extends MinimizationOptions {
  /** Default `'polak-ribiere'`. */
  method?: ConjugateFormula;
}

export interface Minimum extends SolverResult<MinimizationEntry> {
  solution: Float64Array;
  value: number;
  gradient: Float64Array;
  evaluations: number;
}

/** Descends from an evaluated point, whose arrays it reuses. */
export function* descend(
  scope: Scope,
  objective: Objective,
  start: Evaluated,
  rule: DirectionRule,
  tolerance: number,
): Steps<CoreArray, MinimizationEntry, Evaluated & { stopReason: StopReason }> {
  let [current, other] = [start, emptyPoint(scope, start.x.length)];
  const direction = scope.uninitialized(start.x.length);
  const firstSlope = norm(start.gradient);
  if (firstSlope === 0) return { ...current, stopReason: 'tolerance' };
  for (let length = 0; ;) {
    const isSteepest = !(length > 0 && length < Infinity && dot(direction, current.gradient) < 0);
    if (isSteepest) {
      rule.reset();
      scale(direction, -1, current.gradient);
      length = (0.1 * (norm(current.x) || 1)) / norm(direction);
    }
    length = wolfeSearch(objective, current, direction, length, rule.flatness, other);
    if (length === 0 && isSteepest) return { ...current, stopReason: 'stalled' };
    if (length === 0) continue;
    [current, other] = [other, current];
    const residual = norm(current.gradient) / firstSlope;
    const interruption = yield { entry: { residual, value: current.value }, estimate: () => current.x };
    const stopReason = residual <= tolerance ? 'tolerance' : interruption;
    if (stopReason) return { ...current, stopReason };
    length = rule.next(direction, length, other, current);
  }
}

function userObjective(scope: Scope, problem: MinimizationProblem): Objective {
  return (x, gradient) => {
    if (scope.kernels.firstNonFinite(x.pointer, x.length) >= 0) return Infinity;
    const result = problem.objective(x.copy());
    if (!isRecord(result) || typeof result.value !== 'number')
      throw unexpected('objective(…)', result, '{ value, gradient }');
    const name = 'objective(…).gradient';
    if (Number.isFinite(result.value))
      checkFinite(scope, name, gradient.set(toVector(name, result.gradient, x.length)));
    return result.value;
  };
}

function minimize(
  problem: MinimizationProblem,
  options: MinimizationOptions,
  ownOption: string,
  vectors: number,
  ruleFor: (scope: Scope, size: number) => DirectionRule,
): Minimum {
  checkFunction('objective', checkFields('problem', problem, ['objective', 'start']).objective);
  const start = toVector('start', problem.start);
  const settings = checkSolverOptions(options, ['tolerance', ownOption]);
  const tolerance = checkNumber('options.tolerance', options.tolerance ?? 1e-8, 0, 1);
  requireMemory(
    `minimising over ${start.length} unknowns`,
    8 * (vectors + 6) * start.length,
    settings.maxMemory,
    'raise maxMemory',
  );

  function* steps(
    scope: Scope,
  ): Steps<Float64Array, MinimizationEntry, Omit<Minimum, 'converged' | 'iterations' | 'history'>> {
    const evaluate = userObjective(scope, problem);
    const first = emptyPoint(scope, start.length);
    copy(first.x, uploadFinite(scope, 'start', start));
    first.value = evaluate(first.x, first.gradient);
    if (!Number.isFinite(first.value))
      throw invalidInput(`objective(start).value is ${first.value}; expected a start at which it is finite`);
    // Dividing by the size of the first gradient keeps its squares in range.
    const unit = unitOf(first.gradient);
    const rescaled = (value: number, gradient: CoreArray): number => {
      scale(gradient, 1 / unit, gradient);
      return value / unit;
    };
    let evaluations = 1;
    const objective: Objective = (x, gradient) => {
      evaluations++;
      return rescaled(evaluate(x, gradient), gradient);
    };
    first.value = rescaled(first.value, first.gradient);
    const firstSlope = norm(first.gradient);
    const { x, gradient, value, stopReason } = yield* mapSteps(
      descend(scope, objective, first, ruleFor(scope, start.length), tolerance),
      ({ entry, estimate }) => ({
        entry: { ...entry, value: entry.value * unit },
        estimate: () => estimate().copy(),
      }),
    );
    const warnings: Warning[] = [];
    if (stopReason === 'stalled' || stopReason === 'max-iterations') {
      const mend =
        stopReason === 'stalled'
          ? 'no step lowers the value: check the gradient, or raise the tolerance'
          : 'raise maxIterations';
      warnings.push({
        code: 'NOT_CONVERGED',
        message: `the gradient is still ${rounded(norm(gradient) / firstSlope)} of the first; ${mend}`,
      });
    }
    scale(gradient, unit, gradient);
    return {
      solution: x.copy(),
      value: value * unit,
      gradient: gradient.copy(),
      evaluations,
      stopReason,
      warnings,
    };
  }
  return finish(drive(withScopeSteps(steps), { ...settings, maxIterations: settings.maxIterations ?? 5000 }));
}

/** Limited-memory BFGS. */
export function lbfgs(problem: MinimizationProblem, options: LbfgsOptions = {}): Minimum {
  const memory = checkInteger('options.memory', options?.memory ?? 10, 1, 1000);
  return minimize(problem, options, 'memory', 2 * memory + 2, (scope, size) =>
    limitedMemoryBfgs(scope, size, memory),
  );
}

/** Nonlinear conjugate gradients. */
export function nonlinearCg(problem: MinimizationProblem, options: NonlinearCgOptions = {}): Minimum {
  const formula = checkChoice('options.method', options?.method ?? 'polak-ribiere', [
    'polak-ribiere',
    'fletcher-reeves',
  ]);
  return minimize(problem, options, 'method', 0, () => conjugateDirections(formula));
}
