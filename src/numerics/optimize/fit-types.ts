import type { HistoryEntry, SolverOptions, SolverResult } from '../../common/solver.js';

export interface FitOptions<Entry extends HistoryEntry = HistoryEntry> extends SolverOptions<
  Float64Array,
  Entry
> {
  /** The relative step at which to stop. */
  tolerance?: number;
}

export interface Fit<Entry extends HistoryEntry = HistoryEntry> extends SolverResult<Entry> {
  solution: Float64Array;
  fitted: Float64Array;
  /** The misfit, relative to the readings. */
  residual: number;
}
