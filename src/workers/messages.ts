// What a pool and its workers tell each other.
import type { ErrorCode } from '../common/errors.js';
import type { HistoryEntry } from '../common/solver.js';
import type { Delivery } from '../common/team.js';
import type { SolverName } from '../solvers/problem-types.js';

export interface Call {
  solver: SolverName;
  problem: unknown;
  options: object;
}

export interface Assignment extends Call {
  kind: 'run';
  member: number;
  members: number;
  reportsProgress: boolean;
}

/** `stop` asks for the best estimate so far, and `cancel` for nothing more. */
export type ToWorker =
  Assignment | { kind: 'stop' | 'cancel' } | { kind: 'parts'; parts: unknown[]; delivery: Delivery };

export type Iteration = HistoryEntry & { iteration: number };

/** A worker answers each assignment with exactly one ending, after which it is free. */
export type Ending =
  | { kind: 'result'; result: unknown }
  | { kind: 'failure'; code?: ErrorCode; message: string; stack?: string }
  | { kind: 'free' };

export type FromWorker =
  | Ending
  | { kind: 'progress'; iterations: Iteration[]; estimate?: unknown }
  | { kind: 'part'; part: unknown; delivery: Delivery };

/** The buffers that move with a message. */
export function transfersOf(message: ToWorker | FromWorker): ArrayBuffer[] {
  if (!('delivery' in message) || message.delivery !== 'dealt') return [];
  const arrays = (message.kind === 'part' ? message.part : message.parts) as Float64Array<ArrayBuffer>[];
  return arrays.map(({ buffer }) => buffer);
}
