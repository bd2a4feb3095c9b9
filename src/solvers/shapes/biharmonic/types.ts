// The problem, options and result of `findBiharmonicBoundary`.
import type { Matrix, MatrixInput, VectorInput } from '../../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type { Curve } from '../../../discretization/geometry/types.js';
import type { Field } from '../../../discretization/mfs/field.js';
import type { PlateQuantity } from '../../../discretization/mfs/plate-readings.js';
import type { SourceOptions } from '../../../discretization/mfs/source-options.js';
import type { SensorReadings, Sensors } from '../../../discretization/sensors/types.js';
import type { RegularizationRule } from '../../../numerics/regularize/types.js';

export type { PlateQuantity };

/** The boundary is sought at origin + t·direction on each line. Any field may have one entry for all lines. */
export interface SearchLines {
  origins: MatrixInput | VectorInput;
  /** They are scaled to unit length. */
  directions: MatrixInput | VectorInput;
  /** The first and the last t: from within the body outwards. */
  range: MatrixInput | VectorInput;
}

/** One number, or one for each line. */
export type HiddenCondition =
  | { value: number | VectorInput }
  | {
      /** Out of the body. The lines must then follow one another along the boundary. */
      normalDerivative: number | VectorInput;
      /** The points at which the hidden boundary starts and ends. */
      ends: MatrixInput;
      /** The first t. Default the middle of the range. */
      start?: number | VectorInput;
    };

export interface BiharmonicBoundarySpace {
  lines: SearchLines;
  /** What holds on the hidden boundary. Default { value: 0 }. */
  hidden?: HiddenCondition;
  /** A curve that holds the body. By default the convex hull of the sensors and the lines. */
  outline?: Curve;
}

export type PlateSensors = Partial<Record<PlateQuantity, Sensors>>;
export type PlateReadings<Values = VectorInput> = Partial<Record<PlateQuantity, Values>>;
export type BiharmonicBoundaryProblem = BiharmonicBoundarySpace & PlateReadings<SensorReadings>;

export interface BoundaryEntry extends HistoryEntry {
  regularization: number;
}

/** An estimate is the t of each line. */
export interface BiharmonicBoundaryOptions extends SolverOptions<Float64Array, BoundaryEntry>, SourceOptions {
  /** `'joint'` is the paper's method. */
  method?: 'two-stage' | 'joint';
  /** For `'two-stage'` the share of the largest singular value below which modes are damped; for `'joint'` the paper's λ. */
  regularization?: number | RegularizationRule;
  /** The t towards which `'joint'` draws each line. Default the middle of its range. */
  reference?: number | VectorInput;
}

export interface BiharmonicBoundaryResult extends SolverResult<BoundaryEntry> {
  /** One for each line. */
  points: Matrix;
  /** Their t, with its standard deviation and the ends of its 95 % interval. */
  positions: Float64Array;
  std: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  /** 0 where the condition holds nowhere on the line, whose point is then its closest approach. */
  found: Uint8Array;
  /** Within the outline; beyond the boundary it is the field's continuation. */
  field: Field<'biharmonic'>;
  regularization: Regularization<RegularizationRule | 'given'>;
  /** The paper's functional, for `'joint'`. */
  objective?: number;
  fitted: PlateReadings<Float64Array>;
  /** The misfit, relative to the readings. */
  residual: number;
  /** The root mean square misfit of each quantity. */
  residuals: PlateReadings<number>;
  discretization: { sources: number; offset?: number };
}
