export { type ErrorCode, type Warning, WellposedError } from './common/errors.js';
export type * from './common/shapes.js';
export type {
  HistoryEntry,
  Progress,
  Regularization,
  SolverOptions,
  SolverResult,
  StopReason,
} from './common/solver.js';
