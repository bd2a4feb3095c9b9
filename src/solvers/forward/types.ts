// The problems, options and results of the forward solvers.
import type {
  ComplexMatrixInput,
  ComplexVector,
  ComplexVectorInput,
  MatrixInput,
  ShapedArray,
  VectorInput,
} from '../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../common/solver.js';
import type { ComplexNumber, OnBoundary } from '../../discretization/mfs/condition-types.js';
import type { Equation, Field } from '../../discretization/mfs/field.js';
import type { Spacing } from '../../discretization/mfs/placement.js';
import type { SourceOptions } from '../../discretization/mfs/source-options.js';
import type { RegularizationRule } from '../../numerics/regularize/types.js';

/** displacement·u + traction·t equals the data. */
export type ElasticCondition = 'displacement' | 'traction' | { displacement?: number; traction?: number };

export type RealData = number | OnBoundary<number> | VectorInput;
export type ComplexData =
  ComplexNumber | OnBoundary<ComplexNumber> | VectorInput | ComplexVectorInput | ComplexMatrixInput;
/** One vector, a function, or an array of rings × angles × 3. */
export type VectorData =
  | ArrayLike<number>
  | OnBoundary<ArrayLike<number>>
  | MatrixInput
  | ShapedArray
  | readonly (readonly ArrayLike<number>[])[];

/** What drives a field. A tagged part may have data of its own, other than an array. */
export interface Load<Data> {
  /** The right-hand side of the condition. Default 0. */
  data?: Data;
  parts?: Record<string, { data?: Data }>;
}

export interface Conditions<Condition, Data> extends Load<Data> {
  /** One for the whole boundary, a function, or with an array of data a list: one for each ring, or each point. */
  condition?: Condition | OnBoundary<Condition> | readonly Condition[];
  parts?: Record<string, { condition?: Condition | OnBoundary<Condition>; data?: Data }>;
  /** Points (x, y), or (r, z), at which a function's data jump. */
  jumps?: MatrixInput;
}

export interface ForwardEntry extends HistoryEntry {
  nodes: number;
  sources: number;
}

export interface ForwardOptions<Kind extends Equation, Method extends string>
  extends SolverOptions<Field<Kind>, ForwardEntry>, SourceOptions {
  method?: Method;
  /** The misfit at which refinement ends, and above which the result warns. Default 1e-6. */
  tolerance?: number;
  /** The nodes on each curve of a plane shape. */
  nodes?: number;
  /** The rings on each profile of a body, and the nodes round each. */
  rings?: number;
  angles?: number;
  spacing?: Spacing;
  /** By default LU for a square system of sources, and otherwise pivoted QR. */
  factorization?: 'lu' | 'qr';
  /** Solves one dense system, whatever the symmetry. */
  dense?: boolean;
}

export interface Rotatable {
  /** Turns the sources ahead of the nodes by this share of a step, from −½ to ½. */
  rotation?: number;
}

export interface Discretization {
  /** `'circles'` and `'rings'` are solved by FFT. */
  engine: 'circles' | 'rings' | 'dense';
  /** Rings count with all their angles. */
  nodes: number;
  sources: number;
  /** The points round a ring or circle; 1 without symmetry. */
  angles: number;
  /** The sources' distance from the boundary, if one was set or chosen. Near holes and bends it is less. */
  offset?: number;
  /** The sum of the numerical ranks of the systems that were solved. */
  rank: number;
}

export interface ForwardResult<Kind extends Equation> extends SolverResult<ForwardEntry> {
  field: Field<Kind>;
  /** The largest error in the boundary condition between the nodes, relative to the largest datum. */
  misfit: number;
  discretization: Discretization;
}

export interface Prepared<Driving, Result> {
  /** The first call chooses the nodes and factors. Later ones reuse that, and start afresh only if their misfit asks for it. */
  solve(load: Driving): Result;
}

/** Measured values or normal derivatives. NaN marks a missing reading. */
export interface Readings<Values> {
  /** One for each reading. */
  points?: MatrixInput;
  /** Or rings (r, z), with a row of readings at even angles for each. By default they lie evenly on the outer profile. */
  rings?: MatrixInput;
  /** For derivatives, one for each point or ring. By default the boundary's. */
  normals?: MatrixInput;
  readings: Values;
  /** The standard deviation: one number, or one for each reading. */
  noise?: number | VectorInput;
}

export type Measurements<Values> =
  | { value: Readings<Values>; normalDerivative?: Readings<Values> }
  | { value?: undefined; normalDerivative: Readings<Values> };

export type ComplexReadings = VectorInput | ComplexVectorInput | ComplexMatrixInput;

export interface MeasuredOptions<Kind extends Equation, Method extends string>
  extends SolverOptions<Field<Kind>>, SourceOptions {
  method?: Method;
  /** Tikhonov's weight, or the rule that chooses it. Default `'guarded-gcv'`. */
  regularization?: number | RegularizationRule;
}

export interface MeasuredResult<Kind extends Equation> extends SolverResult {
  field: Field<Kind>;
  /** The error to be expected at a further sensor, by cross-validation, relative to the readings. */
  misfit: number;
  /** The largest standard deviation of the field on the boundary, relative to the field there. A guide to its order only. */
  uncertainty: number;
  regularization: Regularization;
  /** What the field gives at the sensors, in the order of the readings. */
  fitted: Partial<
    Record<'value' | 'normalDerivative', Kind extends 'helmholtz' ? ComplexVector : Float64Array>
  >;
  discretization: Discretization;
}
