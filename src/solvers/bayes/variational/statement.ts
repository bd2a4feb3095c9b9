// Every form of the problem, brought to a linear or a nonlinear one.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import { toFlat } from '../../../common/arrays.js';
import { checkFields } from '../../../common/checks.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import { checkRange, uploadFinite } from '../../../common/upload.js';
import { readOperator } from '../../../discretization/rays/operator-input.js';
import type { OperatorSource } from '../../../numerics/operator.js';
import { type Bounds, uploadBounds } from '../../../numerics/optimize/bounds.js';
import {
  checkNonlinear,
  compare,
  type Model,
  type Trial,
  UserModel,
} from '../../../numerics/optimize/model.js';
import type { Decomposition } from '../../../numerics/regularize/decomposition.js';
import { type Readings, uploadReadings } from '../../../numerics/regularize/readings.js';
import { largestMagnitude, multiplyEntries, sum } from '../../../numerics/vector.js';
import type { Stretch } from '../posterior/chain.js';
import type { WithFunctionals } from '../posterior/types.js';
import { checkSize, Prior, PRIOR_FIELDS, toUnknowns } from './prior.js';
import type { VariationalLinearSetUp, VariationalNonlinearProblem } from './types.js';

/** A problem without its readings. */
interface Stated extends WithFunctionals {
  rows: number;
  prior: Prior;
  /** Of the readings, unchecked. */
  noise: unknown;
  weights: unknown;
  /** What the result has beside the usual fields. */
  describe?(mean: Float64Array): object;
}

/** readings = offset + operator·x */
export interface LinearStatement extends Stated {
  operator: OperatorSource;
  offset?: Float64Array;
  /** Decompositions that were made beforehand, for when that many readings count. */
  prepared?: { count: number; openers: Map<Prior, ((scope: Scope) => Decomposition) | undefined> };
}

export interface OpenModel {
  model: Omit<Model, 'linearize'>;
  first: Trial;
  bounds?: Bounds;
  /** Runs Metropolis–Hastings steps in the core, for a model that lives there. */
  walk?(plan: number, stretch: Stretch): number;
}

export interface NonlinearStatement extends Stated {
  open(scope: Scope, data: Float64Array, warnings: Warning[]): OpenModel;
}

export type Statement = LinearStatement | NonlinearStatement;

const FIELDS = [...PRIOR_FIELDS, 'shape', 'weights'];

export function linearStatement(
  problem: VariationalLinearSetUp,
  maxMemory: number,
  ownFields: string[],
): LinearStatement {
  const { noise, weights, functionals } = checkFields('problem', problem, [
    ...FIELDS,
    'operator',
    'noise',
    ...ownFields,
  ]);
  const { source: operator, shape } = readOperator('operator', problem.operator, maxMemory);
  // Nothing of the unknowns' length is made before this is known to fit.
  requireVectors(operator, maxMemory);
  return {
    rows: operator.rows,
    operator,
    prior: new Prior({ ...problem, shape: problem.shape ?? shape }, operator.columns, maxMemory),
    noise,
    weights,
    functionals,
  };
}

export function nonlinearStatement(
  problem: VariationalNonlinearProblem,
  maxMemory: number,
): NonlinearStatement {
  const checked = checkNonlinear(problem, [...FIELDS, 'lower', 'upper']);
  const { noise, weights, functionals, lower, upper } = problem;
  const start = toUnknowns('start', checked.start, checked.start.length);
  const open = (scope: Scope, _: Float64Array, warnings: Warning[]): OpenModel => {
    const bounds = (lower ?? upper) === undefined ? undefined : uploadBounds(scope, start, lower, upper);
    const model = new UserModel(scope, checked, warnings, bounds);
    return { model, first: compare(model.first, weigh(scope, model.readings, weights)), bounds };
  };
  return {
    rows: checked.data.length,
    prior: new Prior(problem, start.length, maxMemory),
    noise,
    weights,
    functionals,
    open,
  };
}

function requireVectors({ rows, columns }: OperatorSource, maxMemory: number): void {
  requireMemory(`a ${rows}×${columns} operator`, 64 * (rows + 4 * columns), maxMemory, 'raise maxMemory');
}

export function readData(given: unknown, rows: number): Float64Array {
  const data = toFlat('data', given);
  if (data.length !== rows)
    throw invalidInput(`data has ${data.length} readings, but operator has ${rows} rows`);
  return data;
}

/** Multiplies the weights of the readings, and counts those that remain. */
export function reweigh(readings: Readings, factors: CoreArray): Readings {
  multiplyEntries(readings.weights, readings.weights, factors);
  readings.count = readings.weights.view().reduce((count, weight) => count + Number(weight > 0), 0);
  return readings;
}

/** Applies the user's weights, and refuses sizes whose precisions would overflow. */
function weigh(scope: Scope, readings: Readings, weights: unknown): Readings {
  if (weights !== undefined) {
    const given = uploadFinite(scope, 'weights', toFlat('weights', weights, readings.weights.length));
    checkSize(
      'weights',
      largestMagnitude(checkRange('weights', given, [0, Infinity], 'a number of at least 0')),
    );
    reweigh(readings, given);
  }
  checkSize('data', largestMagnitude(readings.parts[0]) || 1);
  checkSize('noise', readings.noise ?? 1);
  return readings;
}

export const readingsOf = (
  scope: Scope,
  { noise, weights }: Pick<Stated, 'noise' | 'weights'>,
  data: Float64Array,
  warnings: Warning[],
): Readings => weigh(scope, uploadReadings(scope, [data], noise, warnings), weights);

/** The log density of the readings exceeds that of the weighted ones by this. */
export function logWeight(scope: Scope, { weights, count }: Readings): number {
  const logs =
    count < weights.length
      ? scope.copyOf(weights.view().filter((weight) => weight > 0))
      : scope.clone(weights);
  scope.kernels.logEntries(logs.pointer, logs.length, logs.pointer);
  return sum(logs);
}
