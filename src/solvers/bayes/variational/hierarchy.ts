// The laws of the two precisions: λ of the prior and τ of the noise. Their ratio η is the regularisation.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import type { Settings } from './settings.js';
import type { GammaLaw, Precision } from './types.js';

export interface Precisions {
  prior: Precision;
  noise: Precision;
}

/** What the likelihood and the prior bring to the laws. */
interface Counts {
  readings: number;
  unknowns: number;
  /** Of the penalty. */
  rank: number;
  exponent: number;
}

/** The paper's τ and η. */
export const PAPER_START = { precision: 100, ratio: 0.1 };

const lawOf = (shape: number, rate: number): Precision => ({
  mean: shape / rate,
  std: Math.sqrt(shape) / rate,
  shape,
  rate,
});

const times = (factor: number, { mean, shape, rate }: Precision): Precision =>
  shape && rate ? lawOf(shape, rate / factor) : { mean: factor * mean, std: 0 };

export const ratioOf = ({ prior, noise }: Precisions): number => prior.mean / noise.mean;

/** The joint density is λ^(prior.shape − 1)·τ^(noise.shape − 1)·exp(−λ(prior.rate + roughness) − τ(noise.rate + misfit)). */
export class Hierarchy {
  readonly prior: GammaLaw;
  readonly noise: GammaLaw;
  /** τ and η, where they are known. */
  readonly precision?: number;
  readonly ratio?: number;

  constructor(
    { priorLaw, noiseLaw, regularization, isPaper, method }: Settings,
    readonly counts: Counts,
    knownNoise?: number,
  ) {
    const { readings, unknowns, rank, exponent } = counts;
    // Augmented Tikhonov takes the mode of each law, which is the mean of one with its shape lowered.
    const lowered = Number(method === 'augmented-tikhonov');
    const own = (isPaper ? unknowns : rank) / exponent - (regularization ? 0 : lowered);
    this.prior = { shape: priorLaw.shape + own, rate: priorLaw.rate };
    this.noise = { shape: noiseLaw.shape + readings / 2 - lowered, rate: noiseLaw.rate };
    this.precision = knownNoise && 1 / (knownNoise * knownNoise);
    this.ratio = regularization;
    if (this.prior.shape <= 0 || (!knownNoise && this.noise.shape <= 0))
      throw invalidInput(
        `options.method is '${method}', which needs a penalty of rank 3 and 3 readings; use 'mean-field'`,
      );
  }

  /** Given the energies. That of the misfit is half its square. */
  given(roughness: number, misfit: number): Precisions {
    const { prior, ratio, precision } = this;
    const noise = precision
      ? { mean: precision, std: 0 }
      : lawOf(
          this.noise.shape + (ratio ? prior.shape : 0),
          this.noise.rate + misfit + (ratio ?? 0) * roughness,
        );
    return { prior: ratio ? times(ratio, noise) : lawOf(prior.shape, prior.rate + roughness), noise };
  }

  /** The laws whose means are these. */
  withMeans(ratio: number, precision: number): Precisions {
    const shape = this.noise.shape + (this.ratio ? this.prior.shape : 0);
    const noise = this.precision ? { mean: precision, std: 0 } : lawOf(shape, shape / precision);
    return {
      prior: this.ratio
        ? times(ratio, noise)
        : lawOf(this.prior.shape, this.prior.shape / (ratio * precision)),
      noise,
    };
  }

  /** As assembly/variational/precisions.ts reads it. */
  get numbers(): number[] {
    const { prior, noise, precision = 0, ratio = 0 } = this;
    return [prior.shape, prior.rate, noise.shape, noise.rate, precision, ratio];
  }

  upload(scope: Scope): CoreArray {
    return scope.copyOf(this.numbers);
  }
}
