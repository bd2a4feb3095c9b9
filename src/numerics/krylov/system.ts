// What the iterative solvers of Ax = b share: checks, scaling, and the report.
import { type CoreArray, type Scope, withScopeSteps } from '../../../bindings/scope.js';
import { toVector } from '../../common/arrays.js';
import { checkNumber } from '../../common/checks.js';
import { drive, finish, mapSteps, type Steps } from '../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkSolverOptions, type HistoryEntry, type StopReason } from '../../common/solver.js';
import { uploadFinite } from '../../common/upload.js';
import { type CoreOperator, type OperatorSource, toOperatorSource } from '../operator.js';
import { combine, norm, scale, unitOf } from '../vector.js';
import { type InverseInPlace, openPreconditioner, preconditionerBytes } from './preconditioner.js';
import type { IterativeOptions, IterativeSolution } from './types.js';

/** In the core. A method improves `x` in place; `b` is not zero. */
export interface LinearSystem<Operator = Omit<CoreOperator, 'adjoint'>> {
  operator: Operator;
  b: CoreArray;
  x: CoreArray;
  tolerance: number;
  precondition?: InverseInPlace;
}

export type KrylovSteps = Steps<CoreArray, HistoryEntry, StopReason>;

interface KrylovMethod {
  name: string;
  /** Whether it takes any shape, and so needs the adjoint. */
  isLeastSquares?: boolean;
  ownOptions?: string[];
  /** The vectors that it holds, given the number of unknowns. */
  vectors(size: number): number;
  steps(scope: Scope, system: LinearSystem<CoreOperator>): KrylovSteps;
}

export function toSquareOperator(value: unknown): OperatorSource {
  const source = toOperatorSource('A', value, false);
  if (source.rows !== source.columns)
    throw invalidInput(`A is ${source.rows}×${source.columns}; expected a square one`);
  return source;
}

/** out = b − Ax; returns its norm. */
export function residualOf({ operator, b, x }: LinearSystem, out: CoreArray): number {
  operator.apply(x, out);
  combine(out, 1, b, -1, out);
  return norm(out);
}

export function solveIteratively(
  method: KrylovMethod,
  a: unknown,
  b: unknown,
  options: IterativeOptions,
): IterativeSolution {
  const settings = checkSolverOptions(options, [
    'tolerance',
    'start',
    'preconditioner',
    ...(method.ownOptions ?? []),
  ]);
  const tolerance = checkNumber('options.tolerance', options.tolerance ?? 1e-10, 0, 1);
  const source = method.isLeastSquares ? toOperatorSource('A', a) : toSquareOperator(a);
  const { rows, columns } = source;
  const rightSide = toVector('b', b, rows);
  const start = options.start === undefined ? undefined : toVector('options.start', options.start, columns);
  const bytes =
    source.bytes +
    preconditionerBytes(options.preconditioner) +
    8 * (method.vectors(columns) + 5) * Math.max(rows, columns);
  requireMemory(`${method.name} with ${columns} unknowns`, bytes, settings.maxMemory, 'raise maxMemory');

  function* steps(
    scope: Scope,
  ): Steps<Float64Array, HistoryEntry, Omit<IterativeSolution, 'converged' | 'iterations' | 'history'>> {
    const operator = source.open(scope);
    const precondition = openPreconditioner(scope, options.preconditioner, operator);
    const system = {
      operator,
      tolerance,
      precondition,
      b: uploadFinite(scope, 'b', rightSide),
      x: start ? uploadFinite(scope, 'options.start', start) : scope.zeros(columns),
    };
    const unit = unitOf(system.b);
    for (const vector of [system.b, system.x]) scale(vector, 1 / unit, vector);
    const size = norm(system.b);
    if (size === 0)
      return { solution: new Float64Array(columns), residual: 0, stopReason: 'direct', warnings: [] };

    const spare = scope.uninitialized(columns);
    const inUserUnits = (x: CoreArray): Float64Array => {
      scale(spare, unit, x);
      return spare.copy();
    };
    const stopReason = yield* mapSteps(method.steps(scope, system), ({ entry, estimate }) => ({
      entry,
      estimate: () => inUserUnits(estimate()),
    }));
    const residual = residualOf(system, scope.uninitialized(rows)) / size;
    const warnings: Warning[] = [];
    if (stopReason === 'max-iterations' || stopReason === 'stalled') {
      const message = `${method.name} ended at a relative residual of ${rounded(residual)} without meeting the tolerance ${tolerance}; precondition it, or raise ${stopReason === 'stalled' ? 'the tolerance' : 'maxIterations'}`;
      warnings.push({ code: 'NOT_CONVERGED', message });
    }
    return { solution: inUserUnits(system.x), residual, stopReason, warnings };
  }
  return finish(
    drive(withScopeSteps(steps), {
      ...settings,
      maxIterations: settings.maxIterations ?? Math.min(1e5, 100 + 10 * columns),
    }),
  );
}
