// The problems, options and results of the solver for a Robin coefficient that is constant in patches.
import type { Matrix, MatrixInput, VectorInput } from '../../../common/shapes.js';
import type { Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type { PatternValues, WallSensors } from '../../../discretization/bem/types.js';
import type {
  InPatterns,
  MeshedBody,
  MeshField,
  MeshFunction,
  TensorFunction,
} from '../../../discretization/fem/types.js';
import type { Point } from '../../../discretization/geometry/types.js';
import type { Grading } from '../../../discretization/mesh/triangulate.js';

/** capacity·∂u/∂t = ∇·(conductivity·∇u) + source, from time 0. */
export interface PatchTransient {
  /** When the sensors are read: once, or at rising times. */
  times: number | VectorInput;
  /** The potential at time 0. */
  initial: InPatterns<MeshFunction | MeshField>;
  /** Density times specific heat. Default 1. */
  capacity?: MeshFunction;
  /** What multiplies every flux and source. Samples are joined by straight lines, and a repeated time makes a jump. */
  modulation?: { times: VectorInput; values: VectorInput } | ((time: number) => number);
}

/** The hidden wall's part may give it `flux` and `ambient`. */
export interface RobinPatchesBody extends MeshedBody {
  /** The boundaries in question. Positions run anticlockwise along each, in this order. */
  hidden: string | readonly string[];
  /** Where the coefficient jumps: rising positions along the hidden wall, or points of it in that order. */
  breakpoints?: VectorInput | MatrixInput;
  /** Default 1. */
  conductivity?: MeshFunction | TensorFunction;
  source?: InPatterns<MeshFunction>;
  /** By default the body is steady. */
  transient?: PatchTransient;
}

/** On a wall or within the body. */
export type PatchSensors = Omit<WallSensors, 'widths'>;

export interface RobinPatchesProblem extends RobinPatchesBody {
  /** The readings have a row for each pattern and, within that, for each time. */
  value: PatchSensors & { readings: PatternValues };
  /** Which are unknown: all, none, or an entry for each. By default the coefficients are, and the breakpoints are not. */
  free?: { coefficient?: boolean | readonly boolean[]; breakpoints?: boolean | readonly boolean[] };
  /** One coefficient, or one for each patch. By default the constant that fits best, or `background` where it is not free. */
  start?: number | VectorInput;
  /** The coefficient of the sound wall. By default that of the longest patch, among those that are not free if there are any. */
  background?: number;
  /** Bounds on the coefficient. Default 0 and Infinity. */
  lower?: number;
  upper?: number;
  /** The least length that free breakpoints leave a patch. Default a hundredth of the hidden wall. */
  shortest?: number;
}

export interface PatchResolution {
  /** Of the elements, from 1 to 3. */
  order?: number;
  /** Of the triangles, for a domain. */
  size?: number;
  /** Makes a domain's triangles smaller towards some points. */
  grading?: Grading;
  /** The longest step of backward Euler. By default time is integrated exactly. */
  timeStep?: number;
}

/** `breakpoints` are positions along the hidden wall. */
export interface PatchEstimate {
  coefficient: Float64Array;
  breakpoints: Float64Array;
}

export interface RobinPatchesOptions extends SolverOptions<PatchEstimate>, PatchResolution {
  /** Default `'least-squares'`; the paper's is `'kohn-vogelius'`. */
  misfit?: 'least-squares' | 'kohn-vogelius';
  /** The last two are the paper's, for known and for unknown breakpoints. */
  method?: 'levenberg-marquardt' | 'conjugate-gradient' | 'gradient-descent';
  /** The paper's α, on the mean square in Kohn and Vogelius's misfit. Default 400 over the body's area. */
  massWeight?: number;
  /** The weight of the pull towards the start. By default 1 if a breakpoint is free, and otherwise 0. */
  regularization?: number;
  /** The relative step at which to stop. Default 1e-6. */
  tolerance?: number;
  /** The paper's rule: these hold at a noise of 1 % of the largest reading, and follow its powers 2/3, 4/3 and −4/3. */
  atOnePercent?: { size?: number; timeStep?: number; massWeight?: number };
}

export interface RobinPatch {
  /** Positions. The last patch of a closed wall passes the origin, and ends beyond the wall's length. */
  from: number;
  to: number;
  /** ∫(coefficient − background) ds, which is often well determined when height and width are not. */
  excess: { value: number; std: number };
  /** Its middle, along the wall. */
  centroid: { position: number; std: number; point: Point };
}

export interface RobinPatchesResult extends SolverResult {
  /** For each patch. */
  coefficient: Float64Array;
  /** Standard errors from the readings alone: 0 for what is not free, and Infinity for what they say nothing of. */
  std: Float64Array;
  /** `shifts` are from the start. */
  breakpoints: { positions: Float64Array; std: Float64Array; shifts: Float64Array; points: Matrix };
  patches: RobinPatch[];
  /** Of the coefficients, and then the breakpoints. */
  covariance: Matrix;
  background: number;
  mean: { value: number; std: number };
  /** Of the hidden wall. */
  length: number;
  regularization: Regularization<'prior' | 'none' | 'given'>;
  /** That of the most exact readings: as given, or else as the misfit suggests. */
  noise: number;
  /** The misfit, relative to the readings. */
  residual: number;
  /** In the order of the readings. */
  fitted: { value: Float64Array };
  /** The potential in each pattern, at the last time. */
  fields: MeshField[];
  /** `error` estimates how far it moves a reading. It is left out if the options fix the elements. */
  discretization: { order: number; cells: number; nodes: number; error?: number };
}

export interface RobinPatchesSimulation extends RobinPatchesBody {
  /** One number, or one for each patch. */
  coefficient: number | VectorInput;
  sensors: { value: PatchSensors };
}

export interface RobinPatchesSimulationOptions extends PatchResolution {
  /** Of the sensors' noise. Default 0. */
  seed?: number;
  maxMemory?: number;
}

export interface SimulatedRobinPatches {
  /** Ready to be spread into a problem. Several patterns or times make a matrix. */
  readings: { value: PatchSensors & { readings: Float64Array | Matrix } };
  /** The potential in each pattern, at the last time. */
  fields: MeshField[];
}
