// The problem, options and result of `findVoids`.
import type { Matrix, MatrixInput, VectorInput } from '../../../common/shapes.js';
import type { Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type { BoundaryCloud, Circle, Curve, Domain, Point } from '../../../discretization/geometry/types.js';
import type { PotentialCondition } from '../../../discretization/mfs/condition-types.js';
import type { Field } from '../../../discretization/mfs/field.js';
import type {
  ElectrodePatterns,
  ElectrodePlaces,
  ElectrodeReadings,
} from '../../../discretization/sensors/electrode-types.js';
import type { KnownWall, SensorReadings } from '../../../discretization/sensors/types.js';
import type { DescentEntry } from '../../../discretization/voids/descent.js';
import type { VoidType } from '../../../discretization/voids/star.js';

export type { VoidType };
export type VoidEntry = DescentEntry;

/** What is known of a void beforehand. Whatever is left out is found. */
export interface VoidGuess {
  type?: VoidType;
  /** Of the circle from which the search starts. */
  center?: ArrayLike<number>;
  radius?: number;
  fixedCenter?: boolean;
}

/** One pattern, or a row of readings for each. */
export type PatternReadings = SensorReadings<VectorInput | MatrixInput>;

export interface VoidProblem {
  /** Its holes are ones that are known. */
  domain: Domain | BoundaryCloud;
  value?: PatternReadings;
  normalDerivative?: PatternReadings;
  /** They hold in every pattern. */
  parts?: Record<string, KnownWall<PotentialCondition, number>>;
  /** Their count, or what is known of each. By default the count is found too. */
  voids?: number | readonly VoidGuess[];
}

export type VoidRule = 'discrepancy' | 'gcv' | 'l-curve' | 'marginal-likelihood';

export interface VoidOutline {
  type: VoidType;
  /** Can be a hole of a domain. */
  curve: Curve;
}

export interface VoidOptions extends SolverOptions<VoidOutline[], VoidEntry> {
  /** `'radii'` is the paper's method. */
  method?: 'fourier' | 'radii';
  /** The weight of the penalty, one for each void, or the rule that chooses it. */
  regularization?: number | readonly number[] | VoidRule;
  /** Of the radius, for `'fourier'`. Default 8, or 12 for clean data. */
  degree?: number;
  /** The radii of each void, for `'radii'`. Default 48, or as many as the readings allow. */
  nodes?: number;
  /** For `'radii'`: on the roughness, the same without the closing term, on the strengths, or none but `maxIterations`. */
  penalty?: 'shape' | 'open-shape' | 'strengths' | 'none';
  /** For `'radii'`: the length that counts as 1 in its functional. Default the body's radius. */
  lengthUnit?: number;
  /** The most that an automatic count may reach. Default 4. */
  maxVoids?: number;
}

export interface RecoveredVoid extends VoidOutline {
  /** On the curve, anticlockwise. */
  points: Matrix;
  centroid: Point;
  area: number;
  /** That of the points is along the normal. */
  std: { points: Float64Array; centroid: Point; area: number };
  /** Its sources lie on the curve scaled by this. */
  sourceScale: number;
}

export interface VoidResult extends SolverResult<VoidEntry> {
  voids: RecoveredVoid[];
  /** One for each pattern. */
  fields: Field<'laplace'>[];
  /** That of the first. */
  field: Field<'laplace'>;
  regularization: Regularization<VoidRule | 'given'>;
  /** At each weight, descending: the relative misfit, the root of what is penalised, and the GCV score. */
  path: { regularization: number; residual: number; penalty: number; gcv: number }[];
  /** The relative misfit with each count of voids that was tried, from 0. */
  counts: { count: number; residual: number }[];
  /** The outer sources lie this, less 1, times the body's radius beyond it. */
  outerScale: number;
  /** In the order of the readings. */
  fitted: Partial<Record<'value' | 'normalDerivative', Float64Array>>;
  /** The misfit, relative to the readings. */
  residual: number;
}

export interface ElectrodeVoidProblem
  extends ElectrodePatterns, ElectrodeReadings, Pick<VoidProblem, 'voids'> {
  domain: Circle;
  electrodes: ElectrodePlaces;
}

export interface ElectrodeVoidOptions
  extends SolverOptions<VoidOutline[], VoidEntry>, Pick<VoidOptions, 'maxVoids'> {
  method?: 'fourier';
  /** The weight of the penalty, one for each void, or by default the first whose misfit is within 5 % of the least. */
  regularization?: number | readonly number[] | 'plateau';
  /** Of the radius. Default 6. */
  degree?: number;
}

/** Its `fields` and `fitted` are those of `pairs`, and its misfits are relative to what the voids change in them. */
export interface ElectrodeVoidResult extends Omit<VoidResult, 'regularization'> {
  regularization: Regularization<'plateau' | 'given'>;
  /** The uniform disk that fits the baseline best, and its relative misfit. */
  background: { conductivity: number; residual: number };
  /** What the voids add to the map from flux to potential on a unit disk, in the modes cos θ, sin θ, cos 2θ, … over √π. */
  mapChange: Matrix;
  /** The potentials that this gives for the lowest modes of flux, a row for each. */
  pairs: Record<'value' | 'normalDerivative', { points: Matrix; readings: Matrix }>;
}
