// Error bars for any estimate, however it was found: its root mean square distance from the posterior.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { rounded, type Warning } from '../../common/errors.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { product } from '../../numerics/linalg/core/products.js';
import { sumOf } from '../../numerics/lists.js';
import type { LinearizedFit } from '../../numerics/regularize/linearized-fit.js';
import type { Readings } from '../../numerics/regularize/readings.js';
import { rowEnergies } from '../../numerics/regularize/scaling.js';
import { combine } from '../../numerics/vector.js';

export const LIKELIEST = { regularization: 'marginal-likelihood', isTruncated: false } as const;

/** A misfit of this many times the noise, or without any this share of the readings, leaves them unexplained. */
const [UNEXPLAINED_NOISES, UNEXPLAINED_SHARE] = [2, 0.2];

/** Whether the second fit's prior makes the readings likelier than the first's, by a margin in −2·log of the likelihood. */
export function isSecondLikelier(fitsOf: (scope: Scope) => LinearizedFit[], margin = 0): boolean {
  return withScope((scope) => {
    const [first, second] = fitsOf(scope).map((fit) => {
      const x = scope.uninitialized(fit.jacobian.columns);
      return fit.surprise(fit.solve(LIKELIEST, x).regularization.value, x);
    });
    return second + margin <= first;
  });
}

export class Appraisal {
  /** As given, unless the misfit contradicts that. */
  readonly noise: number;
  /** The count of independent features that the readings determine. */
  readonly resolvedModes: number;
  /** The standard deviation of the prior, in its norm. */
  readonly priorSpread: number;
  /** For each unknown: a root of the covariance, and then the estimate's distance from the posterior's mode. */
  private readonly spread: CoreMatrix;

  /**
   * The prior is the likeliest one, but never narrower than `leastSpread`, nor than the best-seen mode needs: readings
   * that show no variation do not prove that there is none.
   */
  constructor(
    private readonly scope: Scope,
    fit: LinearizedFit,
    estimate: CoreArray,
    leastSpread = 0,
  ) {
    const mode = scope.uninitialized(estimate.length);
    const { noise, regularization } = fit.solve(LIKELIEST, mode);
    const { largestValue } = fit.decomposition;
    const weight = Math.max(
      1e-26 * largestValue * largestValue,
      Math.min(
        regularization.value,
        0.1 * largestValue * largestValue,
        (noise * noise) / (leastSpread * leastSpread) || Infinity,
      ),
    );
    if (weight !== regularization.value) fit.solve({ regularization: weight, isTruncated: false }, mode);
    fit.confine(weight, mode);
    combine(mode, 1, mode, -1, estimate);
    const { length } = estimate;
    this.noise = noise;
    this.priorSpread = noise / Math.sqrt(weight);
    this.resolvedModes = sumOf(fit.filterFactors(weight));
    this.spread = CoreMatrix.uninitialized(scope, length, length + 1);
    this.spread.block(0, 0, length, length).set(fit.root(weight)).scale(noise);
    this.spread.block(0, length, length, 1).set(CoreMatrix.over(mode));
  }

  /** Of each unknown, or of each row of a matrix times the unknowns. */
  deviations(rows?: CoreMatrix): Float64Array {
    const { scope, spread } = this;
    return rowEnergies(scope, rows ? product(scope, rows, spread) : spread)
      .copy()
      .map(Math.sqrt);
  }

  deviationOf(weights: ArrayLike<number>): number {
    return this.deviations(CoreMatrix.over(this.scope.copyOf(weights), 1, weights.length))[0];
  }
}

/** `size` is the norm of what was to be explained, and `mend` what to check. */
export function misfitDoubts(
  misfit: number,
  size: number,
  { noise, count }: Pick<Readings, 'noise' | 'count'>,
  mend: string,
): Warning[] {
  const ratio = noise ? misfit / (noise * Math.sqrt(count)) : misfit / size;
  if (!(ratio > (noise ? UNEXPLAINED_NOISES : UNEXPLAINED_SHARE))) return [];
  const found = noise ? `${rounded(ratio)} times the noise` : `${rounded(ratio)} of the readings`;
  return [
    {
      code: 'LARGE_MISFIT',
      message: `the misfit is ${found}, so neither the result nor its error bars can be trusted; ${mend}`,
    },
  ];
}

export const unsettled = (stopReason: string): Warning[] =>
  stopReason === 'max-iterations'
    ? [{ code: 'NOT_CONVERGED', message: 'the iteration had not settled; raise options.maxIterations' }]
    : [];

/** When the discretisation, not the sensors, limits the answer. */
export function coarseness(error: number, noise: number | undefined): Warning[] {
  if (!noise || error <= noise) return [];
  const message = `the discretisation is off by about ${rounded(error / noise)} times the noise, and that was counted as noise too; raise options.nodes for a sharper result`;
  return [{ code: 'COARSE_DISCRETIZATION', message }];
}
