// The field's length scale and size, and the noise: where their fit starts, and how far it may go.
import { exp, log } from '../../../numerics/elementary.js';
import type { Centred } from './observations.js';
import type { Layer } from './prior.js';

export interface Constants extends Layer {
  noise: number;
}

const NAMES = ['rate', 'std', 'noise'] as const;
const [FIRST_RATE, LEAST_RATE] = [15, 0.5];

/** A search over the logarithms of the three constants, each relative to its start. */
export class ConstantSearch {
  readonly isFree: boolean[];
  readonly lower: number[];
  readonly upper: number[];
  private readonly start: Constants;

  /** `highestRate` is that beyond which the field is white noise to its discretisation. */
  constructor(
    given: Partial<Layer>,
    { size, gain, noise, leastNoise }: Centred,
    count: number,
    highestRate: number,
    earlier?: Constants,
  ) {
    const spread = size / Math.sqrt(count);
    const firstNoise = noise ?? earlier?.noise ?? 0.3 * spread;
    // No prior is narrower than the error of the level that was taken from the data.
    const leastStd = (noise ?? spread) / gain;
    const usualStd = Math.max(size / gain, leastStd);
    this.start = {
      rate: given.rate ?? earlier?.rate ?? Math.min(FIRST_RATE, highestRate),
      std: given.std ?? earlier?.std ?? usualStd,
      noise: firstNoise,
    };
    this.isFree = [given.rate, given.std, noise].map((own) => own === undefined);
    [this.lower, this.upper] = [
      [LEAST_RATE, leastStd / 4, Math.max(leastNoise, 1e-4 * spread)],
      [highestRate, 1e6 * usualStd, 2 * spread],
    ].map((bounds) =>
      bounds.map((bound, index) => (this.isFree[index] ? log(bound / this.start[NAMES[index]]) : 0)),
    );
  }

  at(logarithms: ArrayLike<number>): Constants {
    const [rate, std, noise] = NAMES.map((name, index) => this.start[name] * exp(logarithms[index]));
    return { rate, std, noise };
  }
}
