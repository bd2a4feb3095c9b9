import type { CoreArray, Scope } from '../../../bindings/scope.js';

const STATE_BYTES = 32;

/** A seeded stream of variates whose state lives in a scope. */
export class RandomStream {
  /** The generator's state, for kernels that draw their own variates. */
  readonly state: number;

  constructor(
    private readonly scope: Scope,
    seed: number,
  ) {
    this.state = scope.workspace(STATE_BYTES);
    scope.kernels.randomSeed(this.state, seed);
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
}
