// The problems, options and results of the solvers for a corroded wall.
import type { Matrix, MatrixInput } from '../../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type {
  InspectedBody,
  PatternValues,
  SimulatedInspection,
  SimulationOptions,
  WallChannels,
  WallFunction,
  WallReadings,
  WallSensors,
  WallSolution,
} from '../../../discretization/bem/types.js';
import type { Ellipse, Point } from '../../../discretization/geometry/types.js';
import type { BalancingGrids } from '../../../numerics/regularize/balancing.js';

export type { BalancingGrids };

/** The domain is the undamaged one. */
export interface CorrodedBody extends InspectedBody {
  /** Whether material can only have been lost. Default false. */
  lossOnly?: boolean;
}

export interface CorrosionSimulationOptions extends SimulationOptions {
  /** On all the walls; an element has two. */
  nodes?: number;
}

export interface CorrosionResult<Entry extends HistoryEntry> extends SolverResult<Entry> {
  /** `point` is on the damaged wall, and `position` the distance along the undamaged one. */
  deepest: { loss: number; std: number; point: Point; position: number };
  /** Less any that was gained. */
  lostArea: { value: number; std: number };
  /** How many independent features of the wall the readings determine. */
  resolvedModes: number;
  /** That of the most exact readings: as given, with the error of the discretisation, or else as the misfit suggests. */
  noise: number;
  /** The misfit, relative to the readings. */
  residual: number;
  /** In the order of the readings. */
  fitted: WallChannels<Float64Array>;
  wall: WallSolution;
  /** `error` estimates how far it moves a reading. */
  discretization: { nodes: number; error: number };
}

/** The readings of the undamaged body. Without them they are computed. */
interface Baseline {
  baseline?: PatternValues;
}

export type WallLossSetUp = CorrodedBody & WallChannels<WallSensors & Baseline>;
export type WallLossProblem = CorrodedBody & WallChannels<WallReadings & Baseline>;

export type WallLossRule = 'balancing' | 'quasi-optimality' | 'marginal-likelihood' | 'discrepancy';

export interface WallLossEntry extends HistoryEntry {
  regularization: number;
}

/** An estimate is the displacement at the result's points. */
export interface WallLossOptions extends SolverOptions<Float64Array, WallLossEntry> {
  /** `'linearized'` is the paper's single step. */
  method?: 'relinearized' | 'linearized';
  /** Default `'balancing'` for the single step, and otherwise `'marginal-likelihood'`. */
  regularization?: number | WallLossRule;
  /** For `'balancing'`. The default ones do not depend on units. */
  grids?: BalancingGrids;
  /** The count of unknown depths between the ends of the hidden wall. Default 20, or more on a long, thin wall. */
  knots?: number;
  /** Whether the wall is undamaged at its ends. By default the likelier is taken, and `'zero'` for the single step. */
  ends?: 'zero' | 'free';
  /** On all the walls; an element has two. */
  nodes?: number;
}

export interface WallLossResult extends CorrosionResult<WallLossEntry> {
  /** On the undamaged hidden wall, and their distances along it. */
  points: Matrix;
  positions: Float64Array;
  /** Along the outward normal, so a loss is negative. */
  displacement: Float64Array;
  std: Float64Array;
  /** Where the points have moved to. */
  boundary: Matrix;
  /** The loss that would just be detected, if it peaked there and spread over a fifth of the hidden wall. */
  detectionLimit: Float64Array;
  /** The share of the damage's effect on the readings that the first linearisation misses. */
  linearizationError: number;
  ends: 'zero' | 'free';
  /** `constant` is the K of the balancing principle. */
  regularization: Regularization<WallLossRule | 'given'> & { constant?: number };
}

export interface PreparedWallLoss {
  solve(readings: WallChannels<PatternValues>): WallLossResult;
}

export interface WallLossSimulation extends InspectedBody {
  /** Along the outward normal, as a function on the undamaged wall. */
  displacement: WallFunction;
  sensors?: WallChannels<WallSensors>;
}

export interface SimulatedWallLoss extends SimulatedInspection {
  /** The exact readings of the undamaged body, on the same elements. */
  baseline: WallChannels<Float64Array | Matrix>;
}

export interface PolygonProblem extends CorrodedBody, WallChannels<WallReadings> {
  /** Where the corners between the fixed ends start, or how many to spread along the undamaged wall. */
  vertices?: number | MatrixInput;
  /** For each of those points, whether its x and its y are known. */
  frozen?: readonly (readonly [x: boolean, y: boolean])[];
}

/** An estimate is the vertices. */
export interface PolygonOptions extends SolverOptions<Matrix> {
  /** The last two are the paper's. `'gauss-newton'` is iteratively regularised. */
  method?: 'levenberg-marquardt' | 'gauss-newton' | 'landweber' | 'brakhage';
  /** Whether to merge close vertices and drop collinear ones. By default, unless they are given as points. */
  merge?: boolean;
  /** On all the walls; an element has two. */
  nodes?: number;
}

export interface VertexError {
  /** Of one standard deviation. */
  ellipse: Ellipse;
  /** The count of its axes, the longer first, along which the readings tell next to nothing. */
  undetermined: number;
}

export interface PolygonResult extends CorrosionResult<HistoryEntry> {
  /** In the order in which they were given. */
  vertices: Matrix;
  /** With the fixed ends. */
  boundary: Matrix;
  vertexErrors: VertexError[];
  /** Of the derivative of the weighted readings in the free coordinates. */
  singularValues: Float64Array;
  /** Along the wall found: the further loss that would just be detected, if it spread over a fifth of the wall. */
  sensitivity: { points: Matrix; positions: Float64Array; detectionLimit: Float64Array };
  /** The value is the count of steps. Without a noise level, the marginal likelihood estimates one. */
  regularization: Regularization<'discrepancy' | 'marginal-likelihood'>;
}

export interface PolygonSimulation extends InspectedBody {
  /** The corners between the fixed ends of the hidden wall. */
  vertices: MatrixInput;
  sensors?: WallChannels<WallSensors>;
}
