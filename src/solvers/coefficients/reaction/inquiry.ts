// What every method is given, and what it returns.
import type { Balance } from './marcher.js';
import type { Model } from './model.js';
import type { ProbeRecord } from './record.js';
import type { ReactionRateResult } from './types.js';

export interface Inquiry {
  model: Model;
  record: ProbeRecord;
  balance: Balance;
  substeps: number;
}

export interface Estimate extends Pick<
  ReactionRateResult,
  'steps' | 'std' | 'noise' | 'regularization' | 'stopReason' | 'warnings'
> {
  /** On an even grid, which may be coarser than the steps. */
  rates: Float64Array;
  /** For each probe, at the times of the readings. */
  fitted: Float64Array[];
}
