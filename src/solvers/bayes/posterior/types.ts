// The posterior that every Bayesian solver returns, and the options that shape it.
import type { Matrix, OperatorInput, VectorInput } from '../../../common/shapes.js';

export interface WithFunctionals {
  /** Weights on the unknowns, such as 1 within a region for its total: one vector, or a row for each functional. */
  functionals?: VectorInput | OperatorInput;
}

export interface PosteriorOptions {
  /** The probability within `lower` and `upper`. Default 0.95. */
  credibility?: number;
  /** How many samples to return. Default 0. */
  samples?: number;
  /** Whether to return the covariance. */
  covariance?: boolean;
}

export interface Marginals {
  mean: Float64Array;
  std: Float64Array;
  /** The credible band, point by point. */
  lower: Float64Array;
  upper: Float64Array;
}

export interface Posterior extends Marginals {
  credibility: number;
  functionals?: Marginals;
  /** One a row. */
  samples?: Matrix;
  covariance?: Matrix;
  /** From a sampler. */
  chain?: ChainReport;
}

export interface ChainOptions {
  /** Of each chain, after its burn-in. When resuming, those already drawn count. */
  draws?: number;
  /** The steps before those. By default a third of `draws`. */
  burnIn?: number;
  /** How many independent chains to run. Chain k takes `seed` + k. Default 1. */
  chains?: number;
  /** Goes on from `chain.saved` of a run on the same problem, with the bits of a run that was never broken. */
  resume?: SavedChains;
}

export interface ChainReport {
  /** Of all the chains. */
  draws: number;
  /** The share of proposals that were accepted after the burn-in. */
  acceptance: number;
  /** The least over the unknowns. */
  effectiveSize: number;
  /** The greatest over the unknowns. Chains that have mixed are near 1. */
  splitRHat: number;
  saved: SavedChains;
}

/** Plain data, to store and to give to `resume`. */
export interface SavedChains {
  version: 1;
  sampler: string;
  /** Numbers that tell this problem from others. */
  signature: Float64Array;
  burnIn: number;
  /** Of each chain, with the burn-in. */
  steps: number;
  chains: { accepted: number; random: Int32Array; state: Float64Array; record: Float64Array }[];
}
