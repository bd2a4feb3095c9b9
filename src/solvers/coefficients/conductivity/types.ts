// The problem, options and result of `recoverConductivity`.
import type { Matrix, MatrixInput, VectorInput } from '../../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type { SimulationOptions } from '../../../discretization/bem/types.js';
import type {
  InPatterns,
  MeshedBody,
  MeshField,
  MeshFunction,
  TensorFunction,
} from '../../../discretization/fem/types.js';
import type { Grid } from '../../../discretization/rays/geometry.js';

export interface FluxSensors {
  /** Scattered points, or else a grid of pixels. Row 0 is its top, and pixels outside the mesh are left out. */
  points?: MatrixInput;
  grid?: Grid & { center?: ArrayLike<number> };
  /** The area that each point stands for. By default they count alike. */
  weights?: VectorInput;
  /** The standard deviation: one number, or one for each point or for each reading of one component. */
  noise?: number | VectorInput;
}

/** For each pattern, a row of readings or an image. NaN marks a gap. */
export type FluxComponent = VectorInput | MatrixInput | readonly MatrixInput[];

/** The two components of conductivity·∇u. A current density has the opposite sign. */
export interface FluxReadings<Component = FluxComponent> extends FluxSensors {
  x: Component;
  y: Component;
}

/** −∇·(conductivity·∇u) = source. Lists in the conditions or the source make several patterns. */
export interface ConductivityBody extends MeshedBody {
  source?: InPatterns<MeshFunction>;
}

export interface ConductivityProblem extends ConductivityBody {
  flux: FluxReadings;
  /** On the eigenvalues. By default a hundredth of the usual conductivity, and a hundred times it. */
  lower?: number;
  upper?: number;
  /** By default the prior, or else the constant that the readings suggest. */
  start?: MeshFunction | TensorFunction;
  /** What the penalty pulls towards, and for the model `'scaled'` what the unknown multiplies. */
  prior?: MeshFunction | TensorFunction;
}

export interface ConductivityResolution {
  /** Of the potential: 1 to 3. Default 3. */
  order?: number;
  /** Of the triangles, for a domain. */
  size?: number;
}

export type ConductivityModel = 'full' | 'diagonal' | 'isotropic' | 'scaled';
export type ConductivityPenalty = 'gradient' | 'total-variation' | 'l2';
export type ConductivityRule = 'plateau' | 'quasi-optimality' | 'discrepancy';

export interface ConductivityEntry extends HistoryEntry {
  regularization: number;
}

export type TensorField = Record<'xx' | 'xy' | 'yy', MeshField>;

export interface ConductivityOptions
  extends SolverOptions<TensorField, ConductivityEntry>, ConductivityResolution {
  /** `'newton'` is the paper's. */
  method?: 'gauss-newton' | 'newton';
  model?: ConductivityModel;
  /** `'l2'` is the paper's. Use `'total-variation'` where the conductivity jumps. */
  penalty?: ConductivityPenalty;
  /** The last weight of the path, or the rule that ends it. Each penalty has its own default. */
  regularization?: number | ConductivityRule;
}

export interface ConductivityResult extends SolverResult<ConductivityEntry> {
  tensor: TensorField;
  /** Where the tensor's values are: the nodes for the penalty `'gradient'`, and otherwise each vertex of each cell. */
  points: Matrix;
  eigenvalues: { least: Float64Array; greatest: Float64Array };
  /** The angle of the greatest one's axis, anticlockwise from x, within ±90. */
  degrees: Float64Array;
  /** The greatest over the least. */
  anisotropy: Float64Array;
  /** For each cell, how well the readings there see the change that they see worst: about 1 at best, and 0 where the penalty alone decides. */
  determinacy: Float64Array;
  /** The potential of each pattern. */
  fields: MeshField[];
  /** The relative misfit at each weight. */
  path: ConductivityEntry[];
  regularization: Regularization<ConductivityRule | 'given'>;
  residual: number;
  /** A row for each pattern. */
  fitted: { x: Matrix; y: Matrix };
}

export interface ConductivitySimulation extends ConductivityBody {
  conductivity: MeshFunction | TensorFunction;
  sensors: { flux: FluxSensors };
}

export type ConductivitySimulationOptions = SimulationOptions & ConductivityResolution;

export interface SimulatedConductivity {
  /** Ready to be spread into a problem. */
  readings: { flux: FluxReadings<Matrix> };
  fields: MeshField[];
}
