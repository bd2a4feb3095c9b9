// The public types of the linear solvers.
import type {
  ComplexMatrixInput,
  ComplexVector,
  ComplexVectorInput,
  MatrixInput,
  OperatorInput,
  SparseMatrixInput,
  VectorInput,
} from '../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../common/solver.js';

export type RegularizationRule =
  | 'guarded-gcv'
  | 'discrepancy'
  | 'gcv'
  | 'marginal-likelihood'
  | 'l-curve'
  | 'quasi-optimality'
  | 'balancing';

/** The matrix L of the penalty ‖Lx‖². */
export type PenaltyInput =
  'identity' | 'first-difference' | 'second-difference' | MatrixInput | SparseMatrixInput;

export interface Penalised {
  /** Default `'identity'`. */
  penalty?: PenaltyInput;
  /** The unknown's extents if it is an image or a volume; differences are then taken along each axis. */
  shape?: readonly number[];
}

export interface Noisy {
  /** The standard deviation of the readings: one number, or one for each, which then also weighs it. */
  noise?: number | VectorInput;
}

/** A linear problem without its readings. */
export interface LinearSetUp<Operator = OperatorInput> extends Penalised, Noisy {
  operator: Operator;
}

export interface LinearProblem extends LinearSetUp {
  /** NaN marks a missing reading. */
  data: VectorInput;
}

export interface ComplexLinearProblem extends LinearSetUp<OperatorInput | ComplexMatrixInput> {
  data: VectorInput | ComplexVectorInput;
}

export interface InversionOptions<Entry extends HistoryEntry = HistoryEntry> extends SolverOptions<
  Float64Array,
  Entry
> {
  /**
   * The weight α in ‖Ax − b‖² + α‖Lx‖² (for a truncated SVD, the rank), or its rule.
   * Default `'discrepancy'` if the noise is given, and otherwise `'guarded-gcv'`.
   */
  regularization?: number | RegularizationRule;
}

export interface PreparedInversionOptions extends InversionOptions {
  /** Default `'tikhonov'`. */
  method?: 'tikhonov' | 'truncated-svd';
}

/** The solutions that a rule chose among. */
export interface RegularizationCurve {
  /** Weights or ranks, ascending. */
  regularization: Float64Array;
  /** ‖Ax − b‖ */
  misfit: Float64Array;
  /** ‖Lx‖ */
  penalty: Float64Array;
  /** What the rule minimised, or brought to 0, or for the balancing principle compared. Empty without one. */
  score: Float64Array;
}

export interface Inversion<
  Vector = Float64Array,
  Entry extends HistoryEntry = HistoryEntry,
> extends SolverResult<Entry> {
  solution: Vector;
  fitted: Vector;
  /** The misfit, relative to the readings. */
  residual: number;
  regularization: Regularization<RegularizationRule | 'given'>;
  /** As given (the least, if there are several), or else as the misfit suggests. */
  noise: number;
  curve: RegularizationCurve;
}

export interface DirectInversion<Vector = Float64Array> extends Inversion<Vector> {
  /** How far noise moves each unknown at this regularisation. The bias of the smoothing is not included. */
  std: Float64Array;
}

export interface PreparedInversion<Real = Float64Array> {
  /** Descending; with a penalty, the generalised ones. */
  readonly singularValues: Float64Array;
  solve(data: ComplexVectorInput, options?: PreparedInversionOptions): DirectInversion<ComplexVector>;
  solve(data: VectorInput, options?: PreparedInversionOptions): DirectInversion<Real>;
}
