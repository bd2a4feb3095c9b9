// The problems, options and result of `variationalBayes`.
import type { Matrix, MatrixInput, SparseMatrixInput, VectorInput } from '../../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type { SimulationOptions } from '../../../discretization/bem/types.js';
import type {
  BoundaryFunction,
  InPatterns,
  MeshedBody,
  MeshField,
  MeshFunction,
  TensorFunction,
} from '../../../discretization/fem/types.js';
import type { ForwardOperator } from '../../../discretization/rays/operator-input.js';
import type { NonlinearProblem } from '../../../numerics/optimize/model.js';
import type { LinearSetUp, Penalised } from '../../../numerics/regularize/types.js';
import type { ChainOptions, Posterior, PosteriorOptions, WithFunctionals } from '../posterior/types.js';

/** The prior is exp(−λ‖L(x − prior)‖²/2), where L is the penalty. */
export interface VariationalPrior extends Penalised, WithFunctionals {
  /** By default the identity or first differences, whichever the readings favour. */
  penalty?: Penalised['penalty'];
  /** LᵀL, in place of `penalty`. It may be singular. */
  gram?: MatrixInput | SparseMatrixInput;
  /** An r above 0 and up to 2 makes the prior exp(−λΣ|L(x − prior)|ʳ). 1 on first differences is total variation. */
  exponent?: number;
  /** The prior's mean. Default 0. */
  prior?: number | VectorInput;
}

export interface WeightedReadings {
  /** A reading's standard deviation is the noise over its weight. 0 leaves it out. */
  weights?: VectorInput;
}

/** One number, or one for each unknown. */
export interface VariationalBounds {
  lower?: number | VectorInput;
  upper?: number | VectorInput;
}

export interface VariationalLinearSetUp
  extends LinearSetUp<ForwardOperator>, VariationalPrior, WeightedReadings {}

export interface VariationalLinearProblem extends VariationalLinearSetUp {
  /** NaN marks a missing reading. */
  data: VectorInput;
}

export interface VariationalNonlinearProblem
  extends NonlinearProblem, VariationalPrior, WeightedReadings, VariationalBounds {}

/** −∇·(conductivity·∇u) = source, with something unknown on a part of the boundary. */
export interface HiddenWallBody extends MeshedBody {
  /** Default 1. */
  conductivity?: MeshFunction | TensorFunction;
  source?: InPatterns<MeshFunction>;
  /** The names of that part. */
  hidden: string | readonly string[];
  /** u there, or its Robin coefficient. For the latter, `parts` may give the hidden wall an `ambient` and a `flux`. */
  unknown: 'value' | 'coefficient';
}

/** They read u, on the boundary or within the body. */
export interface HiddenWallSensors extends WeightedReadings {
  points: MatrixInput;
  /** The standard deviation: one number, or one for each point or reading. By default it is estimated. */
  noise?: number | VectorInput;
}

export interface HiddenWallSetUp extends HiddenWallBody, Omit<VariationalPrior, 'shape'>, VariationalBounds {
  value: HiddenWallSensors;
  /** In the plane, the count of evenly spaced unknowns along the hidden wall. By default each node there has one. */
  knots?: number;
  /** For a coefficient. By default the constant that fits best. */
  start?: number | VectorInput;
}

export interface HiddenWallProblem extends HiddenWallSetUp {
  /** With a row of readings for each pattern. */
  value: HiddenWallSensors & { readings: VectorInput };
}

export type VariationalProblem = VariationalLinearProblem | VariationalNonlinearProblem | HiddenWallProblem;

export type VariationalMethod =
  | 'mean-field'
  | 'point-estimate'
  | 'augmented-tikhonov'
  | 'matrix-free'
  | 'grid'
  | 'gibbs'
  | 'metropolis-hastings';

export interface GammaLaw {
  shape: number;
  rate: number;
}

export interface HiddenWallResolution {
  /** Of the elements. On triangles it is 2 by default, and 3 in a simulation. */
  order?: number;
  /** Of the triangles, for a domain. */
  size?: number;
}

/** A sampler's entries have the residual alone. */
export interface VariationalEntry extends HistoryEntry {
  regularization?: number;
  noise?: number;
}

export interface VariationalOptions
  extends
    SolverOptions<Float64Array, VariationalEntry>,
    PosteriorOptions,
    ChainOptions,
    HiddenWallResolution {
  /** `'mean-field'`, the default, and `'point-estimate'` are the paper's approximations I and II. */
  method?: VariationalMethod;
  /** The hyperpriors and the start. Default `'scale-free'`. */
  preset?: 'scale-free' | 'paper';
  /** The hyperpriors of λ and of τ = 1/noise², where they differ from the preset's. */
  priorPrecision?: Partial<GammaLaw>;
  noisePrecision?: Partial<GammaLaw>;
  /** Fixes λ/τ. */
  regularization?: number;
  /** The λ/τ from which to iterate. */
  startRegularization?: number;
  /** The relative change at which to stop. */
  tolerance?: number;
  /** For `'metropolis-hastings'`: up to 1, which is the paper's independence sampler. By default the moves follow the precisions, and the burn-in tunes them. */
  stepSize?: number;
  /** For `'matrix-free'`: how many draws estimate `std`. Default 100. */
  probes?: number;
}

/** The variational methods give the Gamma law of one that is not known. */
export interface Precision extends Partial<GammaLaw> {
  mean: number;
  std: number;
}

export interface VariationalResult extends Posterior, SolverResult<VariationalEntry> {
  /** As given (the least, if there are several), or else as inferred. */
  noise: number;
  /** The mean of λ over that of τ. */
  regularization: Regularization<'marginal-likelihood' | 'given'>;
  /** The one taken, where the problem has no `penalty`, `gram` or `exponent`, and several unknowns. */
  penalty?: 'identity' | 'first-difference';
  /** λ and τ. */
  priorPrecision: Precision;
  noisePrecision: Precision;
  /** How many of the penalised features the readings determine. */
  resolvedModes: number;
  /** Whether the estimate has fallen to what the penalty leaves free. Its error bars are then too small. */
  collapsed: boolean;
  /** Of the readings, at the precisions of the approximation; the larger, the better the penalty. Not with `exponent` or `'matrix-free'`. */
  logEvidence?: number;
  fitted: Float64Array;
  /** The misfit, relative to the readings. */
  residual: number;
}

export interface HiddenWallResult extends VariationalResult {
  /** Where the unknowns are and, in the plane, their distances along the hidden wall. */
  points: Matrix;
  positions?: Float64Array;
  /** u at the mean: one for each pattern, and the first. */
  fields: MeshField[];
  field: MeshField;
}

export interface PreparedVariationalBayes<Readings = { data: VectorInput }, Result = VariationalResult> {
  /** Options given here replace those of the preparation. */
  solve(readings: Readings, options?: VariationalOptions): Result;
}

export interface HiddenWallSimulation extends HiddenWallBody {
  /** The unknown. */
  profile: BoundaryFunction;
  sensors: { value: Omit<HiddenWallSensors, 'weights'> };
}

export type HiddenWallSimulationOptions = SimulationOptions & HiddenWallResolution;

export interface SimulatedHiddenWall {
  /** Ready to be spread into a problem. */
  readings: { value: HiddenWallSensors & { readings: Float64Array | Matrix } };
  fields: MeshField[];
}
