import { checkChoice, checkFields, checkFunction, checkInteger, isRecord } from '../common/checks.js';
import { invalidInput, unexpected, WellposedError } from '../common/errors.js';
import { plainCopy } from '../common/plain.js';
import { checkProblemFile, FILE_VERSION, SOLVER_NAMES } from '../solvers/names.js';
import type { ProblemFile, SolverName } from '../solvers/problem-types.js';
import { Job } from './job.js';
import { Scheduler } from './scheduler.js';
import { coreCount } from './threads.js';
import type { Pool, PoolOptions, Watched } from './types.js';

const MOST_WORKERS = 1024;

interface Request extends Watched {
  solver: SolverName;
  problem: unknown;
  options: object;
}

/** What `watch` has goes before what the options have. */
function requestOf(solver: SolverName, problem: unknown, given: unknown = {}, watch: Watched = {}): Request {
  if (!isRecord(given)) throw unexpected('options', given, 'an object');
  const { signal: ownSignal, onProgress: ownCallback, ...options } = given as Watched;
  const { signal = ownSignal, onProgress = ownCallback } = checkFields('watch', watch, [
    'signal',
    'onProgress',
  ]);
  if (signal !== undefined && typeof signal?.addEventListener !== 'function')
    throw unexpected('options.signal', signal, 'an AbortSignal');
  if (onProgress !== undefined) checkFunction('options.onProgress', onProgress);
  return { solver, problem, options, signal, onProgress };
}

/** The problems are copied before the first `await`, so that the caller may change them at once. */
async function runAll(
  scheduler: Scheduler,
  requests: Request[],
  labelOf?: (index: number) => string,
): Promise<unknown[]> {
  const copies = new Map<unknown, unknown>();
  const jobs = requests.map(({ solver, problem, options, onProgress }, index) => {
    const call = {
      solver,
      problem: plainCopy(labelOf?.(index) ?? 'problem', problem, copies),
      options: plainCopy('options', options, copies),
    };
    return new Job(call, onProgress);
  });
  const failAll = (error: unknown): void => jobs.forEach((job) => job.fail(error));
  const signals = new Set(requests.flatMap(({ signal }) => signal ?? []));
  const abort = (): void => {
    const aborted = [...signals].find((signal) => signal.aborted);
    if (aborted) failAll(new WellposedError('ABORTED', 'the solve was aborted', { cause: aborted.reason }));
  };
  const results = Promise.all(
    jobs.map(({ promise }, index) =>
      promise.catch((error: unknown) => {
        failAll(error);
        const isOwn = labelOf && error instanceof WellposedError && error.code !== 'ABORTED';
        throw isOwn ? new WellposedError(error.code, `${labelOf(index)}: ${error.message}`) : error;
      }),
    ),
  );
  for (const signal of signals) signal.addEventListener('abort', abort);
  abort();
  scheduler.add(jobs);
  return results.finally(() => signals.forEach((signal) => signal.removeEventListener('abort', abort)));
}

function sweepOf(
  solver: SolverName,
  problems: unknown,
  options: unknown,
  watch: Watched<never> = {},
): Request[] {
  checkChoice('solver', solver, SOLVER_NAMES);
  if (!Array.isArray(problems)) throw unexpected('problems', problems, 'a list');
  if (Array.isArray(options) && options.length !== problems.length)
    throw invalidInput(`options is a list of ${options.length}, but there are ${problems.length} problems`);
  return Array.from(problems, (problem, index) => {
    const request = requestOf(
      solver,
      problem,
      Array.isArray(options) ? options[index] : options,
      watch as Watched,
    );
    const { onProgress } = request;
    return {
      ...request,
      onProgress: onProgress && ((progress) => onProgress({ ...progress, ...{ index } })),
    };
  });
}

/** Every solver as a promise, on workers that start when they are needed. Results have the bits that one thread gives. */
export function createPool(options: PoolOptions = {}): Pool {
  const { size = Math.min(coreCount(), MOST_WORKERS) } = checkFields('options', options, ['size']);
  const scheduler = new Scheduler(checkInteger('options.size', size, 1, MOST_WORKERS));
  const run = async (...request: Parameters<typeof requestOf>): Promise<unknown> =>
    (await runAll(scheduler, [requestOf(...request)]))[0];
  return Object.freeze({
    ...Object.fromEntries(
      SOLVER_NAMES.map((name) => [name, (problem: unknown, given?: unknown) => run(name, problem, given)]),
    ),
    size,
    map: async (...sweep: Parameters<typeof sweepOf>) =>
      runAll(scheduler, sweepOf(...sweep), (index) => `problems[${index}]`),
    async solveProblem(file: ProblemFile, watch?: Watched) {
      const { solver, problem, options: given } = checkProblemFile(file);
      return { version: FILE_VERSION, solver, result: await run(solver, problem, given, watch) };
    },
    close: () => scheduler.close(),
  }) as unknown as Pool;
}
