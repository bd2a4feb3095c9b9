// The worker's side: runs one assignment at a time, and listens between its steps.
import { WellposedError } from '../common/errors.js';
import type { Progress } from '../common/solver.js';
import { type Delivery, TEAM, type Team } from '../common/team.js';
import { taskOf } from '../solvers/catalogue.js';
import type { Assignment, Ending, FromWorker, ToWorker } from './messages.js';
import { Reporter } from './reporter.js';

const LISTENING_GAP_MS = 10;

/** Resolves after the messages that are waiting. Timers would be slower, and are throttled in hidden tabs. */
function listen(): Promise<unknown> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

class Run {
  private wish?: 'stop' | 'cancel';
  private parts: unknown[] = [];
  private isWaiting = false;
  private wake?: () => void;
  private readonly reporter: Reporter;

  constructor(
    private readonly assignment: Assignment,
    private readonly post: (message: FromWorker) => void,
  ) {
    this.reporter = new Reporter(post);
  }

  receive(message: Exclude<ToWorker, Assignment>): void {
    if (message.kind === 'parts') this.parts = message.parts;
    else if (this.wish !== 'cancel') this.wish = message.kind;
    if (message.kind !== 'stop') this.wake?.();
  }

  async complete(): Promise<Ending> {
    const { solver, problem, options, member, members, reportsProgress } = this.assignment;
    const onProgress = (progress: Progress<unknown>): unknown => {
      if (reportsProgress) this.reporter.add(progress);
      return this.wish;
    };
    const team: Team = { member, members, offer: (part, delivery) => this.offer(part, delivery) };
    const task = taskOf(solver, problem, { ...options, onProgress, ...(members > 1 && { [TEAM]: team }) });
    try {
      for (let listened = performance.now(); this.wish !== 'cancel';) {
        const next = task.next();
        if (next.done) return member === 0 ? { kind: 'result', result: next.value } : { kind: 'free' };
        if (!this.isWaiting && performance.now() < listened + LISTENING_GAP_MS) continue;
        await (this.isWaiting ? new Promise<void>((resolve) => (this.wake = resolve)) : listen());
        [this.isWaiting, listened] = [false, performance.now()];
      }
      return { kind: 'free' };
    } finally {
      this.reporter.flush();
      task.return(undefined);
    }
  }

  private offer(part: unknown, delivery: Delivery): () => unknown[] {
    this.reporter.flush();
    this.post({ kind: 'part', part, delivery });
    if (delivery === 'last' && this.assignment.member > 0) this.wish = 'cancel';
    else this.isWaiting = true;
    // Taken out, so that large parts are not held for the rest of the run.
    return () => this.parts.splice(0);
  }
}

function failureOf(error: unknown): Ending {
  const { message = String(error), stack } = error as Partial<Error>;
  return { kind: 'failure', code: error instanceof WellposedError ? error.code : undefined, message, stack };
}

/** Returns the handler of the pool's messages. */
export function serve(post: (message: FromWorker) => void): (message: ToWorker) => void {
  let run: Run | undefined;
  return (message) => {
    if (message.kind !== 'run') return run?.receive(message);
    run = new Run(message, post);
    void run
      .complete()
      .finally(() => (run = undefined))
      .then(post)
      .catch((error: unknown) => post(failureOf(error)));
  };
}
