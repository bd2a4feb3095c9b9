import type { CoreArray, Scope } from '../../../bindings/scope.js';

/** A linear problem in its singular basis, scaled so that the largest singular value is 1. */
interface SpectrumParts {
  /** Descending. */
  values: CoreArray;
  /** The squared coefficients of the data. */
  energies: CoreArray;
  /** The squared norm of the data outside those modes. */
  rest: number;
  /** The readings, less the unknowns that are not penalised. */
  readings: number;
  /** No rule looks below this weight. */
  leastWeight?: number;
  /** If `values` are only the first few, an estimate of all of them: nodes, and how many each stands for. */
  estimate?: { values: CoreArray; multiplicities: CoreArray };
}

/** What the rules need to know of the Tikhonov solution x at one weight α. */
export interface FilterState {
  /** ‖Ax − b‖² */
  misfit: number;
  /** ‖Ax − b‖² + α‖Lx‖² */
  objective: number;
  /** ‖Lx‖² */
  size: number;
  /** −½·d‖Lx‖²/dα */
  shrinkage: number;
  /** ‖α·d(Lx)/dα‖² */
  drift: number;
  /** The degrees of freedom left to the residual. */
  freedom: number;
  /** log det(I + AAᵀ/α) */
  complexity: number;
}

export class Spectrum {
  private readonly sums: CoreArray;

  constructor(
    readonly scope: Scope,
    readonly parts: SpectrumParts,
  ) {
    this.sums = scope.uninitialized(7);
  }

  at(alpha: number): FilterState {
    const { values, energies, rest, readings, estimate } = this.parts;
    const { kernels } = this.scope;
    kernels.filterSums(this.sums.pointer, values.pointer, energies.pointer, values.length, alpha);
    const traces = this.sums.pointer + 8 * 5;
    kernels.filterTraces(traces, values.pointer, 0, values.length, alpha);
    const sums = this.sums.view();
    let freedom = sums[5] + (readings - values.length);
    let complexity = sums[6];
    if (estimate) {
      // The known values alone give bounds, which keep an unlucky estimate from fitting noise.
      kernels.filterTraces(
        traces,
        estimate.values.pointer,
        estimate.multiplicities.pointer,
        estimate.values.length,
        alpha,
      );
      freedom = Math.min(freedom, sums[5]);
      complexity = Math.max(complexity, sums[6]);
    }
    return {
      misfit: sums[0] + rest,
      objective: sums[1] + rest,
      size: sums[2],
      shrinkage: sums[3],
      drift: sums[4],
      freedom,
      complexity,
    };
  }
}
