// What the options and results of all solvers share.
import { checkFields, checkFunction, checkInteger } from './checks.js';
import { unexpected, type Warning } from './errors.js';
import { DEFAULT_MAX_MEMORY } from './memory-budget.js';
import { ALONE, TEAM, type Team } from './team.js';

/** One entry of a solver's history. Solvers add fields of their own. */
export interface HistoryEntry {
  /** The misfit to the readings, relative to their size. */
  residual: number;
}

export type Progress<Estimate, Entry extends HistoryEntry = HistoryEntry> = Entry & {
  /** Counts from 1. */
  iteration: number;
  /** A copy of the current estimate, made on request. Call it before the callback returns. */
  estimate(): Estimate;
};

export interface SolverOptions<Estimate, Entry extends HistoryEntry = HistoryEntry> {
  /** A cap on all the iterations of a run, those of a search for the regularisation included. */
  maxIterations?: number;
  /** The working memory allowed, in bytes. Default 2 GiB. */
  maxMemory?: number;
  /** Seeds every random choice. Default 0. */
  seed?: number;
  /** Called after each iteration. Returning `'stop'` ends the run with the best estimate so far. */
  onProgress?: (progress: Progress<Estimate, Entry>) => unknown;
}

/** Why the driver ends a run that the method would have continued. */
export type Interruption = 'max-iterations' | 'stopped';

/**
 * Why a run ended: the estimate settled (`'tolerance'`), the misfit reached the noise (`'discrepancy'`), the method
 * does not iterate (`'direct'`), it can get no closer to the tolerance (`'stalled'`),
 * the cap was reached (`'max-iterations'`), or `onProgress` said so (`'stopped'`).
 */
export type StopReason = 'tolerance' | 'discrepancy' | 'direct' | 'stalled' | Interruption;

export interface SolverResult<Entry extends HistoryEntry = HistoryEntry> {
  converged: boolean;
  stopReason: StopReason;
  iterations: number;
  /** One entry an iteration. */
  history: Entry[];
  warnings: Warning[];
}

/** The weight that an inverse solver used, and how it was chosen. */
export interface Regularization<Rule extends string = string> {
  value: number;
  rule: Rule;
}

/** The shared options, checked and with their defaults. */
export interface SolverSettings<Estimate, Entry extends HistoryEntry> extends SolverOptions<Estimate, Entry> {
  maxMemory: number;
  seed: number;
  team: Team;
}

const SHARED_OPTIONS = ['maxIterations', 'maxMemory', 'seed', 'onProgress'];

export function checkMaxMemory(value: unknown = DEFAULT_MAX_MEMORY): number {
  if (typeof value === 'number' && value > 0) return value;
  throw unexpected('options.maxMemory', value, 'a number of bytes above 0');
}

export const checkSeed = (value: unknown = 0): number => checkInteger('options.seed', value);

/** Checks the shared options, and that every other name is among the solver's own. */
export function checkSolverOptions<Estimate, Entry extends HistoryEntry>(
  options: SolverOptions<Estimate, Entry>,
  ownNames: readonly string[],
): SolverSettings<Estimate, Entry> {
  const {
    maxIterations,
    maxMemory,
    seed = 0,
    onProgress,
  } = checkFields('options', options, [...ownNames, ...SHARED_OPTIONS]);
  if (maxIterations !== undefined) checkInteger('options.maxIterations', maxIterations, 1);
  if (onProgress !== undefined) checkFunction('options.onProgress', onProgress);
  return {
    maxIterations,
    maxMemory: checkMaxMemory(maxMemory),
    seed: checkSeed(seed),
    onProgress,
    team: (options as { [TEAM]?: Team })[TEAM] ?? ALONE,
  };
}
