import { type CoreArray, kernels, type Scope } from '../../../bindings/scope.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import { RandomStream } from '../../numerics/random/stream.js';
import { combine } from '../../numerics/vector.js';
import type { Fit } from './fit.js';

/** One reading in this many is held out. */
const PERIOD = 10;
const FEWEST_HELD_OUT = 2;

/** Hides a random tenth of the readings from a fit, to measure how well it predicts them. */
export class HeldOutReadings {
  private readonly weights: CoreArray;

  constructor(
    scope: Scope,
    private readonly fit: Fit,
    seed: number,
  ) {
    const { pointer, length } = fit.weights;
    this.weights = scope.uninitialized(length);
    const count = scope.kernels.holdOut(
      this.weights.pointer,
      pointer,
      length,
      PERIOD,
      new RandomStream(scope, seed).state,
    );
    if (count < FEWEST_HELD_OUT) {
      throw invalidInput(
        `choosing the weight on held-out readings takes at least ${PERIOD * FEWEST_HELD_OUT} readings; give noise, or a number as regularization`,
      );
    }
  }

  /** How much better one projection predicts the held-out readings than another, in standard errors. */
  gain(projection: CoreArray, rival: CoreArray): number {
    const { pointer, length } = this.fit.readings;
    return kernels().predictionGain(projection.pointer, rival.pointer, pointer, this.weights.pointer, length);
  }

  /** Gives the readings back to the fit. */
  restore(): void {
    combine(this.fit.weights, 1, this.fit.weights, 1, this.weights);
  }
}

/** The warning for a fall back to held-out readings. `ratio` is the nearest misfit over the norm of the noise. */
export function discrepancyOutOfReach(ratio: number): Warning {
  const cause =
    ratio > 1 ? 'it leaves out the error of the geometry or the pixels' : 'it is larger than the signal';
  return {
    code: 'DISCREPANCY_OUT_OF_REACH',
    message: `the misfit stayed at ${rounded(ratio)} times the noise given, perhaps because ${cause}; held-out readings chose the regularisation instead`,
  };
}
