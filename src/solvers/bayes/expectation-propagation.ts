// A posterior from Poisson counts, by expectation propagation (Zhang, Arridge and Jin).
import { type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import { toFlat } from '../../common/arrays.js';
import { checkFields } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkMaxMemory, checkSeed } from '../../common/solver.js';
import { toFiniteVector } from '../../common/upload.js';
import { readOperator } from '../../discretization/rays/operator-input.js';
import { RandomStream } from '../../numerics/random/stream.js';
import { readRequest } from './posterior/request.js';
import { drawableMeans, readBins, SET_UP_FIELDS } from './propagation/bins.js';
import { runMethod } from './propagation/methods.js';
import { readModel } from './propagation/model.js';
import { reportFit } from './propagation/report.js';
import { type Options, planSchedule, readSettings } from './propagation/settings.js';
import { Sites } from './propagation/sites.js';
import type {
  CountEstimate,
  CountEstimateOptions,
  CountPosterior,
  CountProblem,
  CountSimulation,
  CountSimulationOptions,
  PropagationOptions,
  SimulatedCounts,
} from './propagation/types.js';

export function* expectationPropagationTask(
  problem: CountProblem,
  options: Options = {},
): Task<CountPosterior | CountEstimate> {
  const settings = readSettings(options);
  const model = readModel(problem, settings.maxMemory);
  const { support } = model;
  const request = readRequest(problem, options as PropagationOptions, model.source.columns);
  request.functionals &&= support.narrow(request.functionals);
  const plan = planSchedule(model, settings, request);

  return yield* withScopeSteps(function* (scope: Scope): Task<CountPosterior | CountEstimate> {
    const sites = new Sites(scope, model, settings);
    const { answer, weight, warnings, ...progress } = yield* runMethod({
      scope,
      sites,
      settings,
      request,
      ...plan,
    });
    const isPoint = answer instanceof Float64Array;
    const fit = reportFit(sites, isPoint ? answer : answer.mean);
    return {
      ...(isPoint ? { solution: support.spread(answer) } : support.spreadPosterior(answer)),
      method: settings.method ?? plan.schedule,
      regularization: { value: weight?.value ?? 0, rule: weight?.rule ?? 'none' },
      ...fit,
      ...progress,
      warnings: [...fit.warnings, ...(weight?.warnings ?? []), ...warnings],
    } as CountPosterior | CountEstimate;
  });
}

/** The mode of the posterior, or MLEM's estimate, for comparison. */
export function expectationPropagation(problem: CountProblem, options: CountEstimateOptions): CountEstimate;
/** The posterior of x, given Poisson counts of mean Ax + background and the prior exp(−α‖Lx‖₁). */
export function expectationPropagation(problem: CountProblem, options?: PropagationOptions): CountPosterior;
export function expectationPropagation(
  problem: CountProblem,
  options?: Options,
): CountPosterior | CountEstimate {
  return finish(expectationPropagationTask(problem, options));
}

/** The counts that an activity gives. */
export function simulateCounts(
  problem: CountSimulation,
  options: CountSimulationOptions = {},
): SimulatedCounts {
  checkFields('problem', problem, [...SET_UP_FIELDS, 'activity']);
  checkFields('options', options, ['seed', 'maxMemory']);
  const seed = checkSeed(options.seed);
  const maxMemory = checkMaxMemory(options.maxMemory);
  const { source } = readOperator('operator', problem.operator, maxMemory);
  const activity = toFiniteVector('activity', toFlat('activity', problem.activity));
  if (activity.length !== source.columns)
    throw invalidInput(`activity has ${activity.length} numbers, but operator has ${source.columns} columns`);
  const bytes = source.bytes + 8 * (source.columns + 8 * source.rows);
  requireMemory(`a simulation of ${source.rows} bins`, bytes, maxMemory, 'raise maxMemory');
  const expected = drawableMeans(source, readBins(problem, source.rows), activity);
  return withScope((scope) => {
    const means = scope.copyOf(expected);
    return { readings: { counts: new RandomStream(scope, seed).poisson(means, means).copy() }, expected };
  });
}
