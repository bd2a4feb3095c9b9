// The public types of expectation propagation.
import type { MaskInput, VectorInput } from '../../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type { ForwardOperator } from '../../../discretization/rays/operator-input.js';
import type { PenaltyInput } from '../../../numerics/regularize/types.js';
import type { ChainOptions, Posterior, PosteriorOptions, WithFunctionals } from '../posterior/types.js';

/** Counts are Poisson, with the mean attenuation·(operator·x) + background. Arrays of any shape are read in row order. */
export interface CountSetUp {
  /** No entry is negative. */
  operator: ForwardOperator;
  /** The mean counts that come from elsewhere: one number, or one for each bin. Default 0. */
  background?: number | VectorInput;
  /** Factors on the operator's rows, for attenuation, efficiency and exposure: one, or one for each bin. Default 1. */
  attenuation?: number | VectorInput;
  /** An entry for each bin; where it is 0 or false, the bin is left out. */
  mask?: MaskInput;
}

export interface CountProblem extends CountSetUp, WithFunctionals {
  /** NaN marks a missing reading. */
  counts: VectorInput;
  /** The matrix L of the prior exp(−α‖Lx‖₁). Default `'first-difference'`: total variation. */
  penalty?: PenaltyInput;
  /** The unknown's extents if it is an image or a volume. By default, a projector's grid. */
  shape?: readonly number[];
  /** An entry for each unknown; where it is 0 or false, the unknown is 0. */
  support?: MaskInput;
}

/** The order in which sites are updated. The two serial ones are the paper's Algorithms 2 and 1. */
export type PropagationSchedule = 'serial' | 'serial-cholesky' | 'parallel' | 'diagonal';
export type CountPosteriorMethod = PropagationSchedule | 'laplace' | 'hamiltonian';
export type CountEstimateMethod = 'map' | 'mlem';

export interface CountEntry extends HistoryEntry {
  /** The weight α of this iteration; 0 for MLEM. */
  regularization: number;
  /** What `tolerance` is compared with. A sampler has none. */
  change?: number;
}

interface CountOptions extends SolverOptions<Float64Array, CountEntry> {
  /** The weight α, in the inverse unit of Lx, or its rule. Default `'marginal-likelihood'`. */
  regularization?: number | 'marginal-likelihood';
  /** The relative change in an iteration at which the run ends. Default 1e-3, and 1e-4 for the mode and MLEM. */
  tolerance?: number;
}

export interface PropagationOptions extends CountOptions, PosteriorOptions, ChainOptions {
  /** By default a schedule that suits the size. */
  method?: CountPosteriorMethod;
  /** What must be positive in each bin: the `'signal'` Ax (default), or the `'rate'` Ax + background. */
  constraint?: 'signal' | 'rate';
  /** Whether every unknown must be positive too. Default false. */
  nonNegative?: boolean;
  /** The share of the way that a site moves in an update. Default 1 for the serial schedules, and otherwise 0.5. */
  damping?: number;
  /** The Laplace approximation takes √(s² + smoothing²) for |s|. Default 1/α. */
  smoothing?: number;
  /** Whether it takes the `'exact'` second derivative of that (default), or the `'lagged'` diffusivity. */
  curvature?: 'exact' | 'lagged';
}

export interface CountEstimateOptions extends CountOptions {
  method: CountEstimateMethod;
}

export interface CountFit<Method> extends SolverResult<CountEntry> {
  method: Method;
  regularization: Regularization<'marginal-likelihood' | 'given' | 'none'>;
  /** The mean counts at the estimate, in every bin. */
  fitted: Float64Array;
  /** The misfit, relative to the counts. */
  residual: number;
  /** The mean of (counts − fitted)²/fitted: near 1 for Poisson counts that the model explains. */
  dispersion: number;
}

export interface CountPosterior extends CountFit<CountPosteriorMethod>, Posterior {}

export interface CountEstimate extends CountFit<CountEstimateMethod> {
  solution: Float64Array;
}

export interface CountSimulation extends CountSetUp {
  /** The unknown. */
  activity: VectorInput;
}

export interface CountSimulationOptions {
  /** Default 0. */
  seed?: number;
  maxMemory?: number;
}

export interface SimulatedCounts {
  /** A Poisson draw for each bin; 0 where it is masked. */
  readings: { counts: Float64Array };
  /** Their means. */
  expected: Float64Array;
}
