// Posts a task's progress in batches, so that messages and estimates take a small share of its time.
import type { Progress } from '../common/solver.js';
import type { FromWorker, Iteration } from './messages.js';

const LEAST_GAP_MS = 50;
/** A gap is at least this many times as long as the last estimate took to make and post. */
const GAP_PER_COST = 20;

export class Reporter {
  private iterations: Iteration[] = [];
  private due = 0;

  constructor(private readonly post: (message: FromWorker) => void) {}

  add({ estimate, ...iteration }: Progress<unknown>): void {
    this.iterations.push(iteration);
    const start = performance.now();
    if (start < this.due) return;
    this.flush(estimate());
    const end = performance.now();
    this.due = end + Math.max(LEAST_GAP_MS, GAP_PER_COST * (end - start));
  }

  flush(estimate?: unknown): void {
    if (this.iterations.length > 0) this.post({ kind: 'progress', iterations: this.iterations, estimate });
    this.iterations = [];
  }
}
