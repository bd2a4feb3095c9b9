import type { HistoryEntry, Progress } from '../common/solver.js';
import type {
  Calls,
  OptionsOf,
  ProblemFile,
  ProblemOf,
  ResultFile,
  ResultOf,
  SolverName,
} from '../solvers/problem-types.js';

export interface PoolOptions {
  /** The most workers at once. Default: the count of cores. */
  size?: number;
}

export interface Abortable {
  /** Aborting it rejects the promise with the code `ABORTED`, and stops the work. */
  /** An `AbortSignal`. Spelt out, so that the types need neither the DOM's nor Node's. */
  signal?: {
    readonly aborted: boolean;
    readonly reason?: unknown;
    addEventListener(type: 'abort', listener: () => void): void;
    removeEventListener(type: 'abort', listener: () => void): void;
  };
}

export interface Watched<Entry extends HistoryEntry = HistoryEntry> extends Abortable {
  onProgress?: (progress: Progress<unknown, Entry>) => unknown;
}

/** The options are needed if the solver needs them. */
type Pooled<Call> = Call extends { problem: infer Problem; options: infer Options; result: infer Result }
  ? undefined extends Options
    ? (problem: Problem, options?: NonNullable<Options> & Abortable) => Promise<Result>
    : (problem: Problem, options: Options & Abortable) => Promise<Result>
  : never;

export type PooledSolver<Name extends SolverName> = Pooled<Calls<Name>[0]> & Pooled<Calls<Name>[1]>;

export type Pool = { readonly [Name in SolverName]: PooledSolver<Name> } & {
  readonly size: number;
  /**
   * Solves each problem, with the same options or a list of them. Progress has the problem's `index`.
   * The first failure rejects the promise, and stops the others.
   */
  map<Name extends SolverName>(
    solver: Name,
    problems: readonly ProblemOf<Name>[],
    options?: OptionsOf<Name> | readonly OptionsOf<Name>[],
    watch?: Watched<HistoryEntry & { index: number }>,
  ): Promise<ResultOf<Name>[]>;
  solveProblem<Name extends SolverName>(file: ProblemFile<Name>, watch?: Watched): Promise<ResultFile<Name>>;
  /** Rejects the solves that have not ended, and ends the workers. A program need not call it to exit. */
  close(): Promise<void>;
};
