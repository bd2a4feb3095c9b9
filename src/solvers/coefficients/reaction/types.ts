// The problems, options and results of `recoverReactionRate` and its kin.
import type { Warning } from '../../../common/errors.js';
import type { Matrix, MatrixInput, VectorInput } from '../../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type { SimulationOptions } from '../../../discretization/bem/types.js';
import type {
  MeshedBody,
  MeshField,
  MeshFunction,
  TensorFunction,
} from '../../../discretization/fem/types.js';
import type { RegularizationRule } from '../../../numerics/regularize/types.js';

/** Samples are joined by straight lines, and the first and last hold beyond them. */
export type RateFunction = number | ((time: number) => number) | { times: VectorInput; values: VectorInput };

/** profile(x)·amplitude(t) */
export interface SeparableSource {
  profile: MeshFunction;
  amplitude: RateFunction;
}

/** ∂ᵅu/∂tᵅ − ∇·(diffusivity·∇u) + rate(t)·u = the sum of the sources. The walls do not change with time. */
export interface ReactionBody extends MeshedBody {
  /** α, above 0 and at most 1. */
  fractionalOrder: number;
  /** Default 1. */
  diffusivity?: MeshFunction | TensorFunction;
  /** u at time 0. Default 0. */
  initial?: MeshFunction;
  source?: MeshFunction;
  transientSource?:
    SeparableSource | readonly SeparableSource[] | ((point: number[], time: number) => number);
  /** A function of u, or the coefficients of 1, u, u², … */
  nonlinearSource?: VectorInput | ((value: number) => number);
}

/** The probes at points come first. */
export interface ReactionProbes {
  /** A flat list is one point, or places on an interval. */
  points?: VectorInput | MatrixInput;
  /** Each of these probes reads the mean of u with that weight. */
  averages?: readonly MeshFunction[];
  /** The standard deviation: one number, or one for each probe or for each reading. An inversion can estimate it. */
  noise?: number | VectorInput | MatrixInput;
}

export interface ReactionSensors extends ReactionProbes {
  /** Ascending, and counted from the moment of `initial`. */
  times: VectorInput;
}

export interface ReactionReadings<Readings = VectorInput | MatrixInput> extends ReactionSensors {
  /** A row for each probe. NaN marks a gap. */
  readings: Readings;
}

export interface ReactionBounds {
  /** On the rate. Default 0 and Infinity. */
  lower?: number;
  upper?: number;
}

export interface ReactionRateProblem extends ReactionBody, ReactionBounds {
  value: ReactionReadings;
}

export interface ReactionResolution {
  /** Of the elements. Default 2 on triangles, and otherwise 1. */
  order?: number;
  /** Of the triangles, for a domain. */
  size?: number;
}

export type ReactionRateMethod = 'smoothed' | 'corrected' | 'causal' | 'fixed-point';

export interface ReactionRateEntry extends HistoryEntry {
  /** The largest change in the rate. */
  change: number;
}

/** An estimate is the rate at the times of the readings. */
export interface ReactionRateOptions
  extends SolverOptions<Float64Array, ReactionRateEntry>, ReactionResolution {
  /** Default `'smoothed'`. `'fixed-point'` is the paper's. */
  method?: ReactionRateMethod;
  /** For `'smoothed'`: the weight of duration·∫rate′², or its rule. Default `'guarded-gcv'`. */
  regularization?: number | RegularizationRule;
  /** In time. By default about one for each sample. For the methods that do not smooth, `'balancing'` suits them to the noise. */
  steps?: number | 'balancing';
  /** Into which `'smoothed'` and `'corrected'` split a step, to find its error. Default 4. */
  substeps?: number;
  /** Times at which the whole field is wanted. */
  snapshots?: VectorInput;
}

export interface ReactionRateResult extends SolverResult<ReactionRateEntry> {
  /** Those of the readings. */
  times: Float64Array;
  rate: Float64Array;
  /** Infinity where nothing determines the rate. */
  std: Float64Array;
  /** 1 where the rate is at `lower` or `upper`. */
  atBound: Uint8Array;
  /** A row for each probe. */
  fitted: { value: Matrix };
  /** The misfit, relative to the readings. */
  residual: number;
  /** That of the most exact readings: as given, or else estimated. */
  noise: number;
  /** For the methods that do not smooth, the value is the time step. */
  regularization: Regularization<RegularizationRule | 'given'>;
  steps: number;
  /** One for each snapshot. */
  fields: MeshField[];
}

export interface ReactionRateSimulation extends ReactionBody {
  rate: RateFunction;
  sensors: { value: ReactionSensors };
}

export interface ReactionRateSimulationOptions extends SimulationOptions, ReactionResolution {
  /** In time. By default about one for each sample. */
  steps?: number;
  /** Into which each step is split. By default 16, or enough for 2048 in all; 1 is the paper's scheme. */
  substeps?: number;
  snapshots?: VectorInput;
}

export interface SimulatedReactionRate {
  /** Ready to be spread into a problem. */
  readings: { value: ReactionReadings<Matrix> };
  /** One for each snapshot. */
  fields: MeshField[];
  warnings: Warning[];
}

export interface ReactionRateSetUp extends ReactionBody, ReactionBounds {
  value: ReactionProbes;
  /** The first sample is taken this long after `initial`, and each other this long after the last. */
  timeStep: number;
}

export interface ReactionRateStreamOptions extends ReactionResolution {
  maxMemory?: number;
}

export interface ReactionRateSample {
  time: number;
  rate: number;
  /** Infinity if the sample was missing or lost in the noise, so that the last rate was kept. Otherwise 0 if no noise is given. */
  std: number;
  atBound: boolean;
}

export interface ReactionRateStream {
  /** Takes a reading for each probe, or NaN. After an error the stream is as it was. */
  push(sample: number | VectorInput): ReactionRateSample;
}
