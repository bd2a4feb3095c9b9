// The problems, options and results of the Cauchy solvers.
import type { Warning } from '../../common/errors.js';
import type {
  ComplexVector,
  ComplexVectorInput,
  Matrix,
  MatrixInput,
  VectorInput,
} from '../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../common/solver.js';
import type { BoundaryCloud, Domain, Point } from '../../discretization/geometry/types.js';
import type {
  AcousticCondition,
  ComplexNumber,
  OnBoundary,
  PotentialCondition,
} from '../../discretization/mfs/condition-types.js';
import type { EdgeCondition } from '../../discretization/mfs/corner-modes.js';
import type { Field } from '../../discretization/mfs/field.js';
import type { SourceOptions } from '../../discretization/mfs/source-options.js';
import type { KnownWall, SensorReadings, Sensors } from '../../discretization/sensors/types.js';
import type { RegularizationCurve, RegularizationRule } from '../../numerics/regularize/types.js';

export type CauchyQuantity = 'value' | 'normalDerivative' | 'flux';
export type CauchyEquation = 'laplace' | 'helmholtz' | 'real-helmholtz';

/** A singular point of the boundary. Its angles are the boundary's. */
export interface CornerInput {
  tip: ArrayLike<number>;
  /** On the edge from which the domain lies anticlockwise, and on the other. By default the data tell. */
  conditions?: readonly [EdgeCondition, EdgeCondition];
}

interface CauchySpace<Condition, Value> {
  domain: Domain | BoundaryCloud;
  parts?: Record<string, KnownWall<Condition, Value>>;
  /** Where the answer is wanted: tags, or points of the boundary. By default wherever nothing is known. */
  hidden?: string | readonly string[] | MatrixInput;
  /** By default they are found from the boundary and its data. */
  corners?: readonly CornerInput[];
  /** Relates `flux` to the normal derivative. */
  conductivity?: number;
  /** `'inward'`, the default, is conductivity·∂u/∂n: the heat that flows in. */
  fluxDirection?: 'inward' | 'outward';
}

export type LaplaceCauchySpace = CauchySpace<PotentialCondition, number>;

export interface HelmholtzCauchySpace extends CauchySpace<AcousticCondition, ComplexNumber> {
  wavenumber: number;
  /** Δu + k²u = 0, the default, or Δu − k²u = 0. */
  equation?: 'helmholtz' | 'modified';
}

export type CauchySensors = Partial<Record<CauchyQuantity, Sensors>>;
export type CauchyReadings<Values = VectorInput> = Partial<Record<CauchyQuantity, Values>>;

export type LaplaceCauchyProblem = LaplaceCauchySpace & CauchyReadings<SensorReadings>;
export type HelmholtzCauchyProblem = HelmholtzCauchySpace &
  CauchyReadings<SensorReadings<VectorInput | ComplexVectorInput>>;

export interface CauchyEntry extends HistoryEntry {
  /** That of the solve with the measured derivatives. */
  regularization: number;
}

export interface CauchyOptions<Kind extends CauchyEquation, Method extends string>
  extends SolverOptions<Field<Kind>, CauchyEntry>, SourceOptions {
  method?: Method;
  /** The share of the largest singular value below which modes are damped, or the rule that chooses it. */
  regularization?: number | RegularizationRule;
  /** The modes of each corner, smooth ones included. */
  modes?: number;
}

/** `'alternating'` and `'alternating-value'` are the paper's algorithms I and II. */
export interface LaplaceCauchyOptions extends CauchyOptions<
  'laplace',
  'direct' | 'alternating' | 'alternating-value'
> {
  /** Between 0 and 2. Default 1.5. */
  relaxation?: number;
  /** The least regularisation that a solve of the iteration may choose. By default the floor rule's. */
  floor?: number;
  /** The first iterate on the hidden wall: normal derivatives, or for `'alternating-value'` values. */
  start?: number | VectorInput;
}

/** `'side-conditions'` is the paper's method. */
export type HelmholtzCauchyOptions = CauchyOptions<
  'helmholtz' | 'real-helmholtz',
  'direct' | 'side-conditions'
>;

export interface RecoveredWall<Values> {
  points: Matrix;
  normals: Matrix;
  value: Values;
  normalDerivative: Values;
  /** With a conductivity. */
  flux?: Values;
  std: { value: Float64Array; normalDerivative: Float64Array; flux?: Float64Array };
}

export interface RecoveredCorner<Values> {
  tip: Point;
  /** The direction of the edge at φ = 0, and the angle that the domain spans anticlockwise from it. */
  startDegrees: number;
  openingDegrees: number;
  conditions: [EdgeCondition, EdgeCondition];
  /** The numbers, from 1, of the modes that were fitted. */
  orders: number[];
  exponents: Float64Array;
  intensities: Values;
  std: Float64Array;
}

export interface CauchyResult<
  Kind extends CauchyEquation,
  Values = Float64Array,
> extends SolverResult<CauchyEntry> {
  field: Field<Kind>;
  wall: RecoveredWall<Values>;
  corners: RecoveredCorner<Values>[];
  /** The error to expect in the wall's values, relative to the field's variation. */
  uncertainty: number;
  regularization: Regularization<RegularizationRule | 'given'>;
  /** Of the iteration. */
  floor?: number;
  /** The iteration that was returned. */
  bestIteration?: number;
  /** Of the direct fit, or of the paper's with side conditions. */
  curve: RegularizationCurve;
  fitted: CauchyReadings<Values>;
  /** The misfit, relative to the readings. */
  residual: number;
  /** The root mean square misfit of each kind of data on each tagged part. A known wall's is scaled to a value. */
  residuals: { quantity: CauchyQuantity | 'condition'; tag: string | null; rms: number }[];
  discretization: { sources: number; modes: number; offset?: number };
}

export type LaplaceCauchyResult = CauchyResult<'laplace'>;
/** Complex if any reading or known wall is. */
export type HelmholtzCauchyResult = CauchyResult<'real-helmholtz'> | CauchyResult<'helmholtz', ComplexVector>;

/** `condition` and `data` hold wherever no part has its own. */
export type CauchySimulation<Space, Condition, Value> = Omit<Space, 'hidden'> & {
  sensors?: CauchySensors;
  condition?: Condition | OnBoundary<Condition>;
  data?: Value | OnBoundary<Value>;
};

export interface SimulatedCauchy<Kind extends CauchyEquation, Values = Float64Array> {
  /** The sensors with their readings, ready for the solver. */
  readings: CauchyReadings<SensorReadings<Values>>;
  field: Field<Kind>;
  corners: RecoveredCorner<Values>[];
  warnings: Warning[];
}
