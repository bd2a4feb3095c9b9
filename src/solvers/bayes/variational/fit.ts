// A Gaussian approximation of the posterior, and the doubts about it.
import type { CoreArray } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import { invalidInput, rounded, type Warning, type WellposedError } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import type { Evidence } from './evidence.js';
import type { Hierarchy, Precisions } from './hierarchy.js';
import type { VariationalEntry } from './types.js';

/** What every method finds beside the posterior of x. */
export interface Findings {
  precisions: Precisions;
  resolved: number;
  collapsed: boolean;
  logEvidence?: number;
  stopReason: StopReason;
  warnings: Warning[];
}

export interface Fit extends Findings {
  mean: CoreArray;
  /** The covariance is root·rootᵀ. */
  root: CoreMatrix;
  hierarchy: Hierarchy;
  /** For a Gaussian prior. */
  evidence?: Evidence;
  /** The mean minimises the squared misfit plus Σ weight·(L(x − centre))². Without these, each weight is η. */
  penaltyWeights?: CoreArray;
}

export type FitSteps<Outcome = Fit> = Steps<Float64Array, VariationalEntry, Outcome>;

/** An estimate that resolves fewer of the penalised modes has collapsed. */
export const FEWEST_MODES = 0.5;

export function collapseWarning(resolved: number, better?: number): Warning {
  const cause = better
    ? `the iteration found a false fixed point; use the method 'mean-field' with the preset 'scale-free', or a startRegularization near ${rounded(better)}`
    : 'the readings show nothing more above their noise, and the error bars assume that there is nothing more';
  return {
    code: 'COLLAPSE',
    message: `the estimate has fallen to what the penalty leaves free, and resolves ${rounded(resolved)} modes beyond it: ${cause}`,
  };
}

export const NOISE_UNDETERMINED: Warning = {
  code: 'NOISE_UNDETERMINED',
  message:
    'the readings could as well be exact, so they do not tell their noise, and the error bars may be too small; give noise',
};

/** A misfit that implies this many times the noise given, or as small a share of it, contradicts it; if it has this much freedom. */
const [NOISE_MISMATCH, TELLING_FREEDOM] = [2, 10];

/** Warns if a squared misfit contradicts the noise that is given. Returns whether that is too low, of which `outcome` tells. */
export function reviewNoise(
  noise: number,
  misfit: number,
  freedom: number,
  outcome: string,
  warnings: Warning[],
): boolean {
  const ratio = Math.sqrt(misfit / freedom) / noise;
  if (freedom < TELLING_FREEDOM || (ratio <= NOISE_MISMATCH && ratio >= 1 / NOISE_MISMATCH)) return false;
  warnings.push({
    code: 'NOISE_MISMATCH',
    message: `the misfit implies ${rounded(ratio)} times the noise given; ${ratio > 1 ? outcome : 'the error bars may be wider than they need be'}`,
  });
  return ratio > 1;
}

export const silentReadings = (): WellposedError =>
  invalidInput(
    'the readings are all zero, or just what the prior predicts, so they do not tell their noise; give noise',
  );
