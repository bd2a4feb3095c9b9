// The problems, options and results of `imageFromElectrodes` and `simulateElectrodes`.
import type { Matrix, MatrixInput, VectorInput } from '../../../common/shapes.js';
import type { Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type { SimulationOptions } from '../../../discretization/bem/types.js';
import type { Meshed, MeshField, MeshFunction, TensorFunction } from '../../../discretization/fem/types.js';
import type { Point } from '../../../discretization/geometry/types.js';
import type { Grid } from '../../../discretization/rays/geometry.js';
import type {
  ElectrodePatterns,
  ElectrodePlaces,
  ElectrodeReadings,
  ElectrodeVoltages,
} from '../../../discretization/sensors/electrode-types.js';

export interface ElectrodeBody extends Meshed, ElectrodePatterns {
  /** For each electrode the name of a boundary, or its nodes in any order; or else their places and widths. */
  electrodes: readonly (string | number | ArrayLike<number> | MatrixInput)[] | ElectrodePlaces;
}

export interface ElectrodeImageSetUp extends ElectrodeBody, Pick<ElectrodeReadings, 'baseline'> {
  /** The pixels of the image; row 0 is its top. By default 128 span the body's longer side. */
  grid?: Grid & { center?: ArrayLike<number> };
}

export interface ElectrodeImageProblem extends ElectrodeImageSetUp, ElectrodeReadings {}

export interface ElectrodeImageOptions extends SolverOptions<MeshField> {
  method?: 'linearized';
  /** The weight, as a share of the largest squared singular value, or the rule that chooses it. */
  regularization?: number | 'marginal-likelihood';
  /** Of the triangles far from the electrodes, for a domain. */
  size?: number;
}

export interface ElectrodeImageResult extends SolverResult {
  /** The change of the conductivity over the baseline's, to first order, at `points`: the nodes of the mesh. */
  change: Float64Array;
  points: Matrix;
  /** The same for `evaluate`. */
  field: MeshField;
  /** The same on `grid`, with NaN outside the body. */
  image: Matrix;
  grid: Grid & { center: Point };
  /** `atFloor` if the rule asked for less than the least weight that is believed. */
  regularization: Regularization<'marginal-likelihood' | 'given'> & { atFloor: boolean };
  /** The uniform body that fits the baseline best, and its relative misfit. */
  background: { conductivity: number; contactImpedance: number; residual: number };
  /** How many readings are left when repeated and reciprocal ones count once. */
  independentReadings: number;
  /** The share of their change that the image leaves unexplained. */
  residual: number;
  /** Channels × patterns, with NaN where a reading was missing. */
  fitted: { voltages: Matrix };
}

export interface PreparedElectrodeImage {
  solve(readings: { voltages: ElectrodeVoltages }): ElectrodeImageResult;
}

export interface ElectrodeSimulation extends ElectrodeBody {
  /** Of a sheet: that of the material times its depth. */
  conductivity: MeshFunction | TensorFunction;
  /** If it is given, so is a baseline. */
  baselineConductivity?: MeshFunction | TensorFunction;
  /** The voltage across a contact over the current through a unit of its width: one number, or one for each. Default 0. */
  contactImpedance?: number | VectorInput;
  /** The standard deviation of what is added to each voltage. */
  noise?: number;
}

export interface ElectrodeSimulationOptions extends SimulationOptions {
  /** Of the potential: 1 to 3. Default 2. */
  order?: number;
  /** Of the triangles far from the electrodes, for a domain. */
  size?: number;
}

export interface SimulatedElectrodes<Readings = { voltages: Matrix; baseline?: Matrix }> {
  /** Ready to be spread into a problem. */
  readings: Readings;
  /** The potential of each pattern. That of the electrodes has the mean 0. */
  fields: MeshField[];
}
