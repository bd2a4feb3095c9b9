// The problems, options and results of the solvers for a Robin coefficient.
import type { Matrix, MatrixInput } from '../../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type {
  BoundaryDiscretization,
  GradedMaterial,
  InspectedBody,
  PatternValues,
  SimulatedInspection,
  WallChannels,
  WallFunction,
  WallReadings,
  WallSensors,
  WallSolution,
} from '../../../discretization/bem/types.js';
import type { Point } from '../../../discretization/geometry/types.js';

/** The hidden wall's part may give it `flux` and `ambient`. */
export type RobinProfileBody = InspectedBody & Pick<GradedMaterial, 'anisotropy'>;
export type RobinGradedBody = Omit<InspectedBody, 'conductivity'> & GradedMaterial;

/** What is known of the coefficient beforehand. */
export interface RobinExpectation {
  /** By default the constant that fits best. */
  start?: WallFunction;
  /** Default 0 and Infinity. */
  lower?: number;
  upper?: number;
}

export type RobinSetUp<Body> = Body & RobinExpectation & WallChannels<WallSensors>;
export type RobinProfileProblem = RobinProfileBody & RobinExpectation & WallChannels<WallReadings>;
export type RobinGradedProblem = RobinGradedBody & RobinExpectation & WallChannels<WallReadings>;

export interface RobinEntry extends HistoryEntry {
  regularization: number;
}

export type RobinRule = 'discrepancy' | 'marginal-likelihood';

export interface BoundaryResolution {
  /** By default `'spectral'` for smooth curves without given values, and otherwise `'elements'`. */
  discretization?: BoundaryDiscretization;
  /** On all the walls; an element has two. By default as many as the noise asks for. */
  nodes?: number;
}

export interface GradedResolution extends BoundaryResolution {
  /** The points of dual reciprocity within the body, or the spacing of their grid. */
  interior?: number | MatrixInput;
}

/** An estimate is the coefficient at the result's points. */
export interface RobinProfileOptions extends SolverOptions<Float64Array, RobinEntry>, BoundaryResolution {
  /** `'exact-conjugate-gradient'` is the paper's proposal. */
  method?: 'gauss-newton' | 'exact-conjugate-gradient' | 'conjugate-gradient' | 'quadratic-program';
  /** Default `'discrepancy'` if the noise is given, and otherwise `'marginal-likelihood'`. */
  regularization?: number | RobinRule;
  /** Whether the coefficient falls to 0 at the ends of the hidden wall. By default the likelier is taken. */
  ends?: 'zero' | 'free';
}

export interface RobinGradedOptions extends SolverOptions<Float64Array, RobinEntry>, GradedResolution {
  /** The last two are the paper's, and stop when the misfit reaches the noise. */
  method?: 'gauss-newton' | 'levenberg-marquardt' | 'bfgs';
  /** For `'gauss-newton'`, by default `'marginal-likelihood'`. For `'bfgs'`, a weight on the coefficient's norm. */
  regularization?: number | RobinRule;
  /** The norm in which the coefficient is measured. Default `'h1'`; the paper's is `'l2'`. */
  metric?: 'h1' | 'l2';
}

/** `value` has a row for each pattern. */
export interface InteriorSolution {
  points: Matrix;
  value: Matrix;
}

export interface RobinResult extends SolverResult<RobinEntry> {
  /** On the hidden wall, and their distances along it. */
  points: Matrix;
  positions: Float64Array;
  coefficient: Float64Array;
  std: Float64Array;
  /** The change that would just be detected, if it peaked there and spread over a fifth of the hidden wall. */
  detectionLimit: Float64Array;
  /** Where the coefficient is largest. */
  peak: { value: number; std: number; point: Point; position: number };
  mean: { value: number; std: number };
  /** How many independent features of the coefficient the readings determine. */
  resolvedModes: number;
  /** What was assumed of the coefficient at the ends of the hidden wall. */
  ends: 'zero' | 'free';
  /** For the methods that stop early, the value is the count of their steps. */
  regularization: Regularization<RobinRule | 'given'>;
  /** That of the most exact readings: as given, with the error of the discretisation, or else as the misfit suggests. */
  noise: number;
  /** The misfit, relative to the readings. */
  residual: number;
  /** In the order of the readings. */
  fitted: WallChannels<Float64Array>;
  wall: WallSolution;
  interior: InteriorSolution;
  /** `error` estimates how far it moves a reading. */
  discretization: { kind: BoundaryDiscretization; nodes: number; error: number };
}

export interface PreparedRobin {
  solve(readings: WallChannels<PatternValues>): RobinResult;
}

export type RobinSimulation<Body> = Body & { coefficient: WallFunction; sensors?: WallChannels<WallSensors> };

export interface SimulatedRobin extends SimulatedInspection {
  interior: InteriorSolution;
}
