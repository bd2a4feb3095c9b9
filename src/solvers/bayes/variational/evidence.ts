// The exact posterior of ln η, with x and τ integrated out. The mean field's fixed points are its stationary points.
import { exp, log } from '../../../numerics/elementary.js';
import { findRoot } from '../../../numerics/optimize/brent.js';
import type { Hierarchy } from './hierarchy.js';
import type { Modes } from './modes.js';

/** The scan, in ln η from the greatest squared singular value. */
const [HIGHEST, LOWEST, SPACING] = [14, -64, 0.5];
/** With fewer degrees of freedom left, the readings are interpolated, and a smaller η changes nothing. */
const LEAST_FREEDOM = 1e-3;

interface Scan {
  /** The ends, and the global maximum. */
  lowest: number;
  highest: number;
  best: number;
}

export class Evidence {
  /** That of τ's Gamma law at any η. */
  readonly shape: number;
  private readonly power: number;
  private scanned?: Scan;

  constructor(
    readonly modes: Modes,
    readonly hierarchy: Hierarchy,
  ) {
    this.power = hierarchy.prior.shape - modes.rank / 2;
    this.shape = hierarchy.prior.shape + hierarchy.noise.shape - modes.size / 2;
  }

  /** The mean of τ. */
  precisionAt(ratio: number, state = this.modes.at(ratio)): number {
    return this.hierarchy.precision ?? this.shape / this.rateOf(ratio, state.objective);
  }

  /** Up to a constant. */
  logDensity(ratio: number, state = this.modes.at(ratio)): number {
    const { precision } = this.hierarchy;
    const rate = this.rateOf(ratio, state.objective);
    return (
      this.power * log(ratio) - state.complexity / 2 - (precision ? precision * rate : this.shape * log(rate))
    );
  }

  get scan(): Scan {
    return (this.scanned ??= this.search());
  }

  private rateOf(ratio: number, objective: number): number {
    const { prior, noise, precision } = this.hierarchy;
    return prior.rate * ratio + (precision ? 0 : noise.rate) + objective / 2;
  }

  private slopeAt(ratio: number): number {
    const state = this.modes.at(ratio);
    return (
      this.power +
      state.resolved / 2 -
      this.precisionAt(ratio, state) * ratio * (this.hierarchy.prior.rate + state.size / 2)
    );
  }

  private search(): Scan {
    const { modes, hierarchy } = this;
    const ratioAt = (place: number): number => modes.largest * modes.largest * exp(place);
    const mayBeExact = !hierarchy.precision && hierarchy.noise.rate === 0;
    let [place, peak, height] = [HIGHEST, HIGHEST, -Infinity];
    for (; ; place -= SPACING) {
      const ratio = ratioAt(place);
      const state = modes.at(ratio);
      const own = this.logDensity(ratio, state);
      // On a level stretch, rounding must not choose.
      if (own > height + 1e-9) [peak, height] = [place, own];
      if (place <= LOWEST || (mayBeExact && state.freedom < LEAST_FREEDOM)) break;
    }
    const slope = (at: number): number => this.slopeAt(ratioAt(at));
    const [below, above] = [Math.max(peak - SPACING, place), Math.min(peak + SPACING, HIGHEST)];
    if (slope(below) > 0 && slope(above) < 0) peak = findRoot(slope, below, above, 1e-12).solution;
    return { lowest: ratioAt(place), highest: ratioAt(HIGHEST), best: ratioAt(peak) };
  }
}
