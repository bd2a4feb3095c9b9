import type { CoreArray, Scope } from '../../../bindings/scope.js';

const STATE_WORDS = 8;

/** A seeded stream of variates whose state lives in a scope. */
export class RandomStream {
  /** The generator's state, for kernels that draw their own variates. */
  readonly state: number;
  private readonly words: CoreArray<Int32Array>;

  /** `start` is a seed, or what `save` returned. */
  constructor(
    private readonly scope: Scope,
    start: number | Int32Array,
  ) {
    this.words = scope.integers(STATE_WORDS);
    this.state = this.words.pointer;
    if (typeof start === 'number') scope.kernels.randomSeed(this.state, start);
    else this.words.set(start);
  }

  /** The state, from which a stream in a later scope can go on. */
  save(): Int32Array {
    return this.words.copy();
  }

  /** Fills `out` with variates uniform on [0, 1). */
  uniform(out: CoreArray): CoreArray {
    this.scope.kernels.randomUniform(this.state, out.pointer, out.length);
    return out;
  }

  /** Fills `out` with standard normal variates. */
  normal(out: CoreArray): CoreArray {
    this.scope.kernels.randomNormal(this.state, out.pointer, out.length);
    return out;
  }

  /** Fills `out`, which may be `shapes`, with a gamma variate of scale 1 for each positive shape. */
  gamma(shapes: CoreArray, out: CoreArray): CoreArray {
    this.scope.kernels.randomGamma(this.state, shapes.pointer, out.pointer, out.length);
    return out;
  }

  /** Fills `out`, which may be `means`, with a Poisson variate for each mean from 0 to 10¹⁵. */
  poisson(means: CoreArray, out: CoreArray): CoreArray {
    this.scope.kernels.randomPoisson(this.state, means.pointer, out.pointer, out.length);
    return out;
  }
}
