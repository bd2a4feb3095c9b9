// A body under inspection: its walls, what drives it, and its sensors.
import type { Matrix, MatrixInput, VectorInput } from '../../common/shapes.js';
import type { Domain } from '../geometry/types.js';
import type { OnBoundary } from '../mfs/condition-types.js';

/** Values at points of a wall, joined by local cubics. */
export interface WallSamples {
  points: MatrixInput;
  values: VectorInput;
}

export type WallFunction = number | OnBoundary<number> | WallSamples;

/** The same in every pattern, or a list with one for each. */
export type WallData = WallFunction | readonly WallFunction[];

/**
 * The potential, or else conductivity·∂u/∂n + coefficient·(u − ambient) = flux, where what is left out is 0.
 * So a positive flux enters the body.
 */
export type WallCondition =
  | 'grounded'
  | 'insulated'
  | { value: WallData }
  | { flux?: WallData; coefficient?: WallFunction; ambient?: WallData };

/** The stretch of a boundary curve from one point anticlockwise to another. */
export interface WallArc {
  from: ArrayLike<number>;
  to: ArrayLike<number>;
}

export interface InspectedBody {
  domain: Domain;
  /** Names for stretches that have no tag. They may overlap. */
  arcs?: Record<string, WallArc>;
  /** The tags or arcs of the wall in question. */
  hidden: string | readonly string[];
  /** A condition for each tag or arc. */
  parts?: Record<string, WallCondition>;
  /** The condition on the walls that `parts` leaves out. Default `'insulated'`. */
  elsewhere?: WallCondition;
  /** Default 1. */
  conductivity?: number;
}

/** A constant, or a function of a point of the body. */
export type BodyFunction = number | ((point: number[]) => number);

/** `laplacian` is ∇·(K∇ξ), with K the anisotropy. */
export interface DifferentiatedFunction {
  value: (point: number[]) => number;
  gradient: (point: number[]) => ArrayLike<number>;
  laplacian: (point: number[]) => number;
}

/** −∇·(conductivity·anisotropy·∇u) + absorption·u = source */
export interface GradedMaterial {
  conductivity?: BodyFunction | DifferentiatedFunction;
  /** A symmetric positive definite 2×2 matrix. */
  anisotropy?: MatrixInput;
  absorption?: BodyFunction;
  /** The same in every pattern, or a list with one for each. */
  source?: BodyFunction | readonly BodyFunction[];
}

export interface WallSensors {
  points: MatrixInput;
  /** Each sensor reads the mean over this length of wall round its point. Default 0. */
  widths?: number | VectorInput;
  /** The standard deviation: one number, or one for each sensor or reading. 0 means exact. By default it is estimated. */
  noise?: number | VectorInput;
}

/** One pattern, or a row for each. NaN marks a missing reading. */
export type PatternValues = VectorInput | MatrixInput;

export type WallReadings<Values = PatternValues> = WallSensors & { readings: Values };

/** Of the potential, and of the flux that enters the body. */
export type WallChannels<Each> = Partial<Record<'value' | 'flux', Each>>;

export type BoundaryDiscretization = 'spectral' | 'trapezoid' | 'elements' | 'equal-elements';

/** At the nodes of the discretisation. `value` and `flux` have a row for each pattern. */
export interface WallSolution {
  points: Matrix;
  normals: Matrix;
  /** The length of wall that each node stands for. */
  weights: Float64Array;
  value: Matrix;
  flux: Matrix;
}

export interface SimulationOptions {
  /** Of the sensors' noise. Default 0. */
  seed?: number;
  maxMemory?: number;
}

export interface SimulatedInspection {
  /** The sensors with their readings, ready to be spread into a problem. Several patterns make a matrix. */
  readings: WallChannels<WallReadings<Float64Array | Matrix>>;
  wall: WallSolution;
}
