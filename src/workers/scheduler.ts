// Hands jobs to workers in the order in which they came. Workers start when needed, and are replaced when lost.
import { WellposedError } from '../common/errors.js';
import type { Job, Member } from './job.js';
import type { FromWorker } from './messages.js';
import { workerSource } from './source.js';
import { startThread, type Thread } from './threads.js';

/** A worker that is still within one step this long after it was dismissed is terminated. */
const PATIENCE_MS = 100;
const ENDINGS: readonly FromWorker['kind'][] = ['result', 'failure', 'free'];

interface Seat {
  thread: Thread;
  work?: { job: Job; member: number; timer?: ReturnType<typeof setTimeout> };
}

export class Scheduler {
  private readonly seats = new Set<Seat>();
  private waiting: Job[] = [];
  private isClosed = false;

  constructor(private readonly size: number) {}

  add(jobs: Job[]): void {
    if (this.isClosed)
      for (const job of jobs) job.fail(new WellposedError('ABORTED', 'the pool is closed; create another'));
    this.waiting = this.waiting.concat(jobs);
    this.dispatch();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const error = new WellposedError('ABORTED', 'the pool was closed before this solve ended');
    for (const job of this.waiting.splice(0)) job.fail(error);
    await Promise.all([...this.seats].map((seat) => this.remove(seat, error)));
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const [job] = this.waiting;
      const idle = [...this.seats].filter(({ work }) => !work);
      const leaving = [...this.seats].filter(({ work }) => work?.job.isSettled).length;
      const room = idle.length + this.size - this.seats.size;
      // Whole jobs side by side waste less than one job split.
      const count = Math.min(
        job.splitting.members,
        Math.max(1, Math.floor((room + leaving) / this.waiting.length)),
      );
      if (count > room && !job.isSettled) return;
      this.waiting.shift();
      if (job.isSettled) continue;
      try {
        const seats = Array.from({ length: count }, (_, index) => idle[index] ?? this.open());
        job.start(seats.map((seat, member) => this.enlist(seat, job, member)));
      } catch (error) {
        job.fail(error);
      }
    }
  }

  private open(): Seat {
    const thread = startThread(workerSource, {
      receive: (message) => this.receive(seat, message),
      die: (reason) =>
        void this.remove(
          seat,
          new WellposedError('ABORTED', `a worker died (${reason}); the pool goes on with a new one`),
        ),
    });
    const seat: Seat = { thread };
    thread.hold(false);
    this.seats.add(seat);
    return seat;
  }

  private enlist(seat: Seat, job: Job, member: number): Member {
    const work: Seat['work'] = (seat.work = { job, member });
    seat.thread.hold(true);
    const post: Member['post'] = (message) => {
      if (seat.work === work) seat.thread.post(message);
    };
    const dismiss = (): void => {
      post({ kind: 'cancel' });
      if (seat.work === work) work.timer = setTimeout(() => void this.remove(seat), PATIENCE_MS);
    };
    return { post, dismiss };
  }

  private release(seat: Seat): void {
    clearTimeout(seat.work?.timer);
    seat.work = undefined;
    seat.thread.hold(false);
  }

  private receive(seat: Seat, message: FromWorker): void {
    // Releasing a thread that is being terminated would let Node exit before it has ended.
    if (!this.seats.has(seat)) return;
    const { work } = seat;
    const isEnding = ENDINGS.includes(message.kind);
    if (isEnding) this.release(seat);
    work?.job.receive(work.member, message);
    if (isEnding) this.dispatch();
  }

  private async remove(seat: Seat, error?: WellposedError): Promise<void> {
    if (!this.seats.delete(seat)) return;
    const job = seat.work?.job;
    this.release(seat);
    job?.fail(error);
    const ended = seat.thread.terminate();
    this.dispatch();
    await ended;
  }
}
