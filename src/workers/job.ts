// One call on its way through a team of workers: it passes their parts round, and forwards their progress.
import { WellposedError } from '../common/errors.js';
import type { Progress } from '../common/solver.js';
import type { Delivery } from '../common/team.js';
import type { Call, FromWorker, Iteration, ToWorker } from './messages.js';
import { type Splitting, splittingOf } from './splitting.js';

/** A worker, for as long as it is on the job. */
export interface Member {
  post(message: ToWorker): void;
  /** Makes it drop the job, by force if it does not answer. */
  dismiss(): void;
}

export class Job {
  readonly splitting: Splitting;
  readonly promise: Promise<unknown>;
  isSettled = false;
  private resolve!: (result: unknown) => void;
  private reject!: (error: unknown) => void;
  private members: Member[] = [];
  private readonly parts = new Map<number, unknown>();
  private readonly estimates: unknown[] = [];
  private isStopping = false;

  constructor(
    private readonly call: Call,
    private readonly onProgress?: (progress: Progress<unknown>) => unknown,
  ) {
    this.splitting = splittingOf(call);
    this.promise = new Promise((resolve, reject) => ([this.resolve, this.reject] = [resolve, reject]));
  }

  start(members: Member[]): void {
    this.members = members;
    members.forEach((own, member) => {
      const reportsProgress = this.onProgress !== undefined && (member === 0 || this.splitting.allReport);
      own.post({ kind: 'run', ...this.call, member, members: members.length, reportsProgress });
    });
  }

  receive(member: number, message: FromWorker): void {
    if (this.isSettled) return;
    if (message.kind === 'progress') this.report(member, message.iterations, message.estimate);
    if (message.kind === 'part') this.collect(member, message.part, message.delivery);
    if (message.kind === 'result') this.settle(this.resolve, message.result);
    if (message.kind !== 'failure') return;
    const { code, stack } = message;
    this.fail(
      code ? new WellposedError(code, message.message) : Object.assign(new Error(message.message), { stack }),
    );
  }

  fail(error: unknown): void {
    if (!this.isSettled) this.settle(this.reject, error);
  }

  private settle(end: (value: unknown) => void, value: unknown): void {
    this.isSettled = true;
    for (const member of this.members) member.dismiss();
    end(value);
  }

  private collect(member: number, part: unknown, delivery: Delivery): void {
    if (this.parts.set(member, part).size < this.members.length) return;
    const parts = this.members.map((_, index) => this.parts.get(index));
    this.parts.clear();
    this.members.slice(0, delivery === 'last' ? 1 : undefined).forEach((own, index) => {
      const sent = delivery === 'dealt' ? parts.map((arrays) => (arrays as unknown[])[index]) : parts;
      own.post({ kind: 'parts', parts: sent, delivery });
    });
  }

  private report(member: number, iterations: Iteration[], posted: unknown): void {
    const latest = (this.estimates[member] = posted ?? this.estimates[member]);
    const estimate = (): unknown => structuredClone(latest);
    try {
      for (const iteration of iterations) {
        if (this.isStopping || this.isSettled) return;
        this.isStopping = this.onProgress?.({ ...iteration, estimate }) === 'stop';
        if (!this.isStopping) continue;
        for (const own of this.members.slice(0, this.splitting.allStop ? undefined : 1))
          own.post({ kind: 'stop' });
      }
    } catch (error) {
      this.fail(error);
    }
  }
}
