// One march may be long, so the work pauses within an iteration too.
import { drive, type Step, type Steps, type Task } from '../../../common/driver.js';
import type { Interruption, Progress, SolverResult, StopReason } from '../../../common/solver.js';
import type { ReactionRateEntry as Entry } from './types.js';

export type Pausing<Result> = Generator<undefined, Result, unknown>;

/** Steps, with pauses between them. */
export type PausingSteps<Outcome> = Generator<
  Step<Float64Array, Entry> | undefined,
  Outcome,
  Interruption | undefined
>;

/** Hands the driver each step once the pauses before it are over. */
export function* driveWithPauses<Outcome extends { stopReason: StopReason }>(
  work: PausingSteps<Outcome>,
  maxIterations: number,
  onProgress?: (progress: Progress<Float64Array, Entry>) => unknown,
): Task<Outcome & Omit<SolverResult<Entry>, 'warnings'>> {
  let next = work.next();
  let interruption: Interruption | undefined;
  function* relay(): Steps<Float64Array, Entry, Outcome> {
    while (!next.done) yield next.value as Step<Float64Array, Entry>;
    return next.value;
  }
  const driver = drive(relay(), {
    maxIterations,
    onProgress(progress) {
      if (onProgress?.(progress) === 'stop') interruption = 'stopped';
      else if (progress.iteration >= maxIterations) interruption = 'max-iterations';
    },
  });
  try {
    for (; ; next = work.next(interruption)) {
      const driven = (next.done || next.value) && driver.next();
      if (driven?.done) return driven.value;
      yield;
    }
  } finally {
    work.return(undefined as never);
  }
}
