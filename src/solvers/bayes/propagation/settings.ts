// The options, checked, and the choice of a schedule.
import { checkBoolean, checkChoice, checkNumber, checkPositive, optional } from '../../../common/checks.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import { formatBytes, requireMemory } from '../../../common/memory-budget.js';
import { checkSolverOptions, type SolverSettings } from '../../../common/solver.js';
import { CHAIN_OPTIONS } from '../posterior/chain.js';
import { POSTERIOR_OPTIONS, type PosteriorRequest } from '../posterior/request.js';
import type { ChainOptions } from '../posterior/types.js';
import { diagonalBytes } from './diagonal.js';
import { fullBytes } from './full.js';
import type { CountModel } from './model.js';
import type { Constraints } from './sites.js';
import type {
  CountEntry,
  CountEstimateMethod,
  CountEstimateOptions,
  CountPosteriorMethod,
  PropagationOptions,
  PropagationSchedule,
} from './types.js';

export type Method = CountPosteriorMethod | CountEstimateMethod;
export type Options = PropagationOptions | CountEstimateOptions;

const SWEEP_OPTIONS = [
  'regularization',
  'tolerance',
  'constraint',
  'nonNegative',
  'damping',
  ...POSTERIOR_OPTIONS,
];
const OPTIONS_OF: Record<Method, string[]> = {
  serial: SWEEP_OPTIONS,
  'serial-cholesky': SWEEP_OPTIONS,
  parallel: SWEEP_OPTIONS,
  diagonal: SWEEP_OPTIONS.filter((name) => name !== 'covariance'),
  hamiltonian: ['regularization', 'constraint', 'nonNegative', ...POSTERIOR_OPTIONS, ...CHAIN_OPTIONS],
  laplace: ['regularization', 'tolerance', 'smoothing', 'curvature', ...POSTERIOR_OPTIONS],
  map: ['regularization', 'tolerance'],
  mlem: ['tolerance'],
};
const METHODS = Object.keys(OPTIONS_OF) as Method[];
const OWN_OPTIONS = [...new Set(Object.values(OPTIONS_OF).flat())];

/** The multiplications of a serial sweep that takes a millisecond or two, and the unknowns of a parallel one of a second. */
const [MOST_SERIAL_WORK, MOST_PARALLEL_SIZE] = [1e6, 2500];

export interface Settings extends SolverSettings<Float64Array, CountEntry>, Constraints, ChainOptions {
  method: Method | undefined;
  /** Undefined if it is to be chosen. */
  regularization: number | undefined;
  tolerance: number | undefined;
  damping: number | undefined;
  smoothing: number | undefined;
  curvature: 'exact' | 'lagged';
}

function readWeight(given: unknown): number | undefined {
  if (typeof given === 'number') return checkPositive('options.regularization', given);
  if (given !== undefined) checkChoice('options.regularization', given, ['marginal-likelihood']);
  return undefined;
}

export function readSettings(options: Options): Settings {
  const shared = checkSolverOptions(options, ['method', ...OWN_OPTIONS]);
  const given = options as Record<string, unknown>;
  const method = optional(given.method, (value) => checkChoice('options.method', value, METHODS));
  const allowed = OPTIONS_OF[method ?? 'parallel'];
  const stray = OWN_OPTIONS.find(
    (name) => given[name] !== undefined && given[name] !== false && !allowed.includes(name),
  );
  if (stray) {
    const takers = METHODS.filter((other) => OPTIONS_OF[other].includes(stray)).map((other) => `'${other}'`);
    throw invalidInput(
      `options.${stray} does not apply to ${method ? `the method '${method}'` : 'the default method'}; it is for ${takers.join(', ')}`,
    );
  }
  if (given.nonNegative === false && !allowed.includes('nonNegative'))
    throw invalidInput(
      `options.nonNegative is false, but the method '${method}' has no negative unknowns; leave it out`,
    );
  const { draws, burnIn, chains, resume } = options as ChainOptions;
  return {
    ...shared,
    draws,
    burnIn,
    chains,
    resume,
    method,
    regularization: readWeight(given.regularization),
    tolerance: optional(given.tolerance, (value) => checkNumber('options.tolerance', value, 0, 1)),
    damping: optional(given.damping, (value) => checkNumber('options.damping', value, 0.01, 1)),
    smoothing: optional(given.smoothing, (value) => checkNumber('options.smoothing', value, 1e-100, 1e100)),
    curvature: checkChoice('options.curvature', given.curvature ?? 'exact', ['exact', 'lagged']),
    constraint: checkChoice('options.constraint', given.constraint ?? 'signal', ['signal', 'rate']),
    nonNegative: checkBoolean('options.nonNegative', given.nonNegative ?? false),
  };
}

/** The schedule that the method runs or builds on, and the memory that is then left. */
export function planSchedule(
  { operator, penalty, support, bytes, warnings }: CountModel,
  { method, maxMemory, regularization }: Settings,
  request: PosteriorRequest,
): { schedule: PropagationSchedule; spareMemory: number } {
  const size = support.columns.length;
  const isPoint = method === 'mlem' || (method === 'map' && regularization !== undefined);
  const lean =
    bytes +
    request.bytes +
    (isPoint ? 0 : diagonalBytes(operator.values.length + penalty.values.length + size));
  const full = lean + fullBytes(size);
  let schedule: PropagationSchedule;
  if (isPoint) schedule = 'diagonal';
  else if (method === 'hamiltonian') schedule = 'parallel';
  else if (method && method !== 'map' && method !== 'laplace') schedule = method;
  else if (size * size * (operator.rows + penalty.rows) <= MOST_SERIAL_WORK) schedule = 'serial';
  else if (request.covariance) schedule = 'parallel';
  else if (size > MOST_PARALLEL_SIZE) schedule = 'diagonal';
  else if (full <= maxMemory) schedule = 'parallel';
  else {
    schedule = 'diagonal';
    warnings.push(memoryLimit(full, maxMemory));
  }
  const needed = schedule === 'diagonal' ? lean : full;
  requireMemory(
    `${schedule === 'diagonal' ? 'a problem' : 'the covariance'} of ${size} unknowns`,
    needed,
    maxMemory,
    `raise maxMemory, or ${schedule === 'diagonal' ? 'ask for fewer unknowns or samples' : "use the method 'diagonal'"}`,
  );
  return { schedule, spareMemory: maxMemory - needed + request.bytes };
}

const memoryLimit = (needed: number, maxMemory: number): Warning => ({
  code: 'MEMORY_LIMIT',
  message: `the whole covariance needs about ${formatBytes(needed)}, but maxMemory is ${formatBytes(maxMemory)}, so the diagonal schedule ran instead`,
});
