// Solvers are generators of steps. The driver owns their progress reports, interruption and history.
import { invalidInput } from './errors.js';
import type { HistoryEntry, Interruption, SolverOptions, SolverResult, StopReason } from './solver.js';

export interface Step<Estimate, Entry extends HistoryEntry> {
  entry: Entry;
  estimate: () => Estimate;
}

/** Yields after each iteration. On receiving an interruption it returns its best estimate without another step. */
export type Steps<Estimate, Entry extends HistoryEntry, Outcome> = Generator<
  Step<Estimate, Entry>,
  Outcome,
  Interruption | undefined
>;

/** Work that pauses between iterations, so that a host can handle messages. */
export type Task<Result> = Generator<void, Result, void>;

/** Yielded among steps where no iteration has ended, but a host may have something to do. */
export const PAUSE = Object.freeze({}) as Step<never, never>;

/** Part of an iteration, which may pause. */
export type Pausing<Result> = Generator<typeof PAUSE, Result, unknown>;

/** Work that is done in one piece, where work that pauses is expected. */
export function* completed<Result>(result: Result): Pausing<Result> {
  yield PAUSE;
  return result;
}

const CONVERGED: readonly StopReason[] = ['tolerance', 'discrepancy', 'direct'];

/** Whether the user's callback asks to stop. */
function report<Estimate, Entry extends HistoryEntry>(
  step: Step<Estimate, Entry>,
  iteration: number,
  onProgress: NonNullable<SolverOptions<Estimate, Entry>['onProgress']>,
): boolean {
  let isCurrent = true;
  const estimate = (): Estimate => {
    if (isCurrent) return step.estimate();
    throw invalidInput(
      'progress.estimate() was called after onProgress returned; call it inside the callback',
    );
  };
  try {
    return onProgress({ ...step.entry, iteration, estimate }) === 'stop';
  } finally {
    isCurrent = false;
  }
}

/** Runs steps to their end, and adds the fields that every result shares. */
export function* drive<Estimate, Entry extends HistoryEntry, Outcome extends { stopReason: StopReason }>(
  steps: Steps<Estimate, Entry, Outcome>,
  { maxIterations, onProgress }: SolverOptions<Estimate, Entry> & { maxIterations: number },
): Task<Outcome & Omit<SolverResult<Entry>, 'warnings'>> {
  const history: Entry[] = [];
  try {
    let next = steps.next();
    while (!next.done) {
      if (next.value === PAUSE) {
        yield;
        next = steps.next();
        continue;
      }
      history.push(next.value.entry);
      const isStopped = onProgress !== undefined && report(next.value, history.length, onProgress);
      yield;
      next = steps.next(
        isStopped ? 'stopped' : history.length >= maxIterations ? 'max-iterations' : undefined,
      );
    }
    const converged = CONVERGED.includes(next.value.stopReason);
    return { ...next.value, converged, iterations: history.length, history };
  } finally {
    // Releases the solver's scopes when a callback throws or the task is abandoned.
    steps.return(undefined as never);
  }
}

/** Runs a task without pausing. */
export function finish<Result>(task: Task<Result> | Pausing<Result>): Result {
  let next = task.next();
  while (!next.done) next = task.next();
  return next.value;
}

/** Runs steps that nobody watches. */
export function finishSteps<Outcome extends { stopReason: StopReason }>(
  steps: Steps<unknown, HistoryEntry, Outcome>,
  maxIterations: number,
): Outcome {
  return finish(drive(steps, { maxIterations }));
}

/** The same steps as another layer sees them, such as in the user's units. */
export function* mapSteps<
  Inner,
  InnerEntry extends HistoryEntry,
  Estimate,
  Entry extends HistoryEntry,
  Outcome,
>(
  steps: Steps<Inner, InnerEntry, Outcome>,
  map: (step: Step<Inner, InnerEntry>) => Step<Estimate, Entry>,
): Steps<Estimate, Entry, Outcome> {
  try {
    let next = steps.next();
    while (!next.done) next = steps.next(yield next.value === PAUSE ? PAUSE : map(next.value));
    return next.value;
  } finally {
    steps.return(undefined as never);
  }
}
