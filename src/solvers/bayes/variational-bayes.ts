// Inversion with error bars, when neither the noise nor the regularisation is known (Jin and Zou).
import { withScopeSteps } from '../../../bindings/scope.js';
import { checkFields, isRecord } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { VectorInput } from '../../common/shapes.js';
import { readRequest } from './posterior/request.js';
import { infer } from './variational/infer.js';
import { denseBytes, prepared } from './variational/linear.js';
import { candidatesOf } from './variational/penalty-choice.js';
import { readSettings, WALL_OPTIONS } from './variational/settings.js';
import { linearStatement, nonlinearStatement, readData, type Statement } from './variational/statement.js';
import type {
  HiddenWallProblem,
  HiddenWallResult,
  HiddenWallSetUp,
  PreparedVariationalBayes,
  VariationalLinearProblem,
  VariationalLinearSetUp,
  VariationalNonlinearProblem,
  VariationalOptions,
  VariationalProblem,
  VariationalResult,
} from './variational/types.js';
import { wallStatement } from './variational/wall/statement.js';

export { simulateHiddenWall } from './variational/wall/simulate.js';

function formOf(problem: unknown): 'wall' | 'model' | 'operator' {
  if (!isRecord(problem))
    throw unexpected('problem', problem, 'an object with an operator, a model, a mesh or a domain');
  if ((problem.hidden ?? problem.mesh ?? problem.domain) !== undefined) return 'wall';
  return problem.model === undefined ? 'operator' : 'model';
}

function state(
  problem: VariationalProblem,
  options: VariationalOptions,
  maxMemory: number,
): [Statement, Float64Array] {
  const form = formOf(problem);
  if (form === 'wall') {
    const wall = wallStatement(problem as HiddenWallProblem, options, maxMemory, ['readings']);
    return [wall.statement, wall.readData((problem as HiddenWallProblem).value.readings)];
  }
  const statement =
    form === 'model'
      ? nonlinearStatement(problem as VariationalNonlinearProblem, maxMemory)
      : linearStatement(problem as VariationalLinearProblem, maxMemory, ['data']);
  return [statement, readData((problem as VariationalLinearProblem).data, statement.rows)];
}

export function* variationalBayesTask(
  problem: VariationalProblem,
  options: VariationalOptions = {},
): Task<VariationalResult> {
  const settings = readSettings(options, formOf(problem) === 'wall');
  const [statement, data] = state(problem, options, settings.maxMemory);
  return yield* withScopeSteps((scope) => infer(scope, statement, data, settings, options));
}

/** The posterior of x from readings of operator·x, of model(x), or of a meshed body with x on its hidden wall. */
export function variationalBayes(problem: HiddenWallProblem, options?: VariationalOptions): HiddenWallResult;
export function variationalBayes(
  problem: VariationalProblem,
  options?: VariationalOptions,
): VariationalResult;
export function variationalBayes(
  problem: VariationalProblem,
  options: VariationalOptions = {},
): VariationalResult {
  return finish(variationalBayesTask(problem, options));
}

/** Decomposes an operator or condenses a body once, for many sets of readings. */
export function prepareVariationalBayes(
  setUp: HiddenWallSetUp,
  options?: VariationalOptions,
): PreparedVariationalBayes<{ value: VectorInput }, HiddenWallResult>;
export function prepareVariationalBayes(
  setUp: VariationalLinearSetUp,
  options?: VariationalOptions,
): PreparedVariationalBayes;
export function prepareVariationalBayes(
  setUp: VariationalLinearSetUp | HiddenWallSetUp,
  options: VariationalOptions = {},
): PreparedVariationalBayes<never> {
  const form = formOf(setUp);
  if (form === 'model')
    throw invalidInput('the problem has a model, for which nothing can be prepared; use variationalBayes');
  const usualSettings = readSettings(options, form === 'wall');
  const { maxMemory } = usualSettings;
  const wall = form === 'wall' ? wallStatement(setUp as HiddenWallSetUp, options, maxMemory, []) : undefined;
  const stated = wall?.statement ?? linearStatement(setUp as VariationalLinearSetUp, maxMemory, []);
  readRequest(stated, options, stated.prior.size);
  const candidates = candidatesOf(stated.prior, usualSettings);
  requireMemory(
    `decomposing a ${stated.rows}×${stated.prior.size} operator`,
    denseBytes(stated.rows, candidates),
    maxMemory,
    'raise maxMemory, or use variationalBayes',
  );
  const statement = 'operator' in stated ? prepared(stated, candidates) : stated;
  const usual = Object.fromEntries(Object.entries(options).filter(([name]) => !WALL_OPTIONS.includes(name)));
  return Object.freeze({
    solve(channels: Record<string, unknown>, given: VariationalOptions = {}): VariationalResult {
      const name = wall ? 'value' : 'data';
      const readings = checkFields('readings', channels, [name])[name];
      const own = isRecord(given) ? { ...usual, ...given } : given;
      const [settings, data] = [
        readSettings(own, false),
        wall?.readData(readings) ?? readData(readings, statement.rows),
      ];
      return finish(withScopeSteps((scope) => infer(scope, statement, data, settings, own)));
    },
  });
}
