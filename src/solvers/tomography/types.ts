// The public types of `reconstruct`.
import type { MaskInput, Matrix, MatrixInput, ShapedArray, VectorInput } from '../../common/shapes.js';
import type { HistoryEntry, Regularization, SolverOptions, SolverResult } from '../../common/solver.js';
import type { Geometry, Grid } from '../../discretization/rays/geometry.js';
import type { ForwardOperator } from '../../discretization/rays/operator-input.js';

/** The order of a sinogram's axes. In a stack, the slice comes first unless it is named. */
export type SinogramLayout = 'views-cells' | 'cells-views' | 'views-slices-cells';

/** `Data` is the form of the readings: one slice, or a stack. */
export interface TomographyProblem<Data = VectorInput> {
  /** Line integrals; NaN marks a missing one. Give this or `counts`. */
  sinogram?: Data;
  /** Raw detector readings, which are corrected with `dark` and `flat` and then logged. */
  counts?: Data;
  /** Readings without the beam: a number, one for each cell, or frames laid out like `counts`. Default 0. */
  dark?: number | VectorInput | Data;
  /** Readings without the object, in the same forms. Default: the level at the ends of the detector. */
  flat?: number | VectorInput | Data;
  /** Default `'views-cells'`. */
  layout?: SinogramLayout;
  /** Give this or `operator`. `offset: 'auto'` finds the axis from the readings. */
  geometry?: Geometry<number | 'auto'>;
  /** Your own map from the pixels, in row order, to the readings. */
  operator?: ForwardOperator;
  /** By default square, as wide as the detector at the axis, with a pixel for each cell. */
  grid?: Partial<Grid>;
  /** The standard deviation of the line integrals: one number, or one for each reading. */
  noise?: number | VectorInput | Data;
  /** The weight of each reading's squared misfit; 0 leaves it out. */
  weights?: VectorInput | Data;
  /** An entry for each pixel; where it is 0 or false, the image is 0. */
  support?: MaskInput;
  /** The least value of a pixel; default 0. Not for CGLS or FBP. */
  lower?: number;
  /** The greatest; by default there is none. */
  upper?: number;
}

/** A list of sinograms, or an array of rank 3. */
export type StackInput = readonly MatrixInput[] | ShapedArray;

export type TomographyMethod =
  'tv' | 'wavelet' | 'undecimated-wavelet' | 'controlled-sparsity' | 'smoothed-tv' | 'cgls' | 'fbp';

export type FilterWindow = 'ramp' | 'shepp-logan' | 'cosine' | 'hann';

export interface TomographyEntry extends HistoryEntry {
  /** `'search'` while readings are held out to choose the weight. */
  stage: 'search' | 'solve';
  /** The weight α of this iteration; 0 for CGLS. */
  regularization: number;
  /** The step, relative to the image. */
  change: number;
  /** The share of wavelet coefficients that are not zero; controlled sparsity only. */
  sparsity?: number;
}

export interface TomographyOptions<Entry extends TomographyEntry = TomographyEntry> extends SolverOptions<
  Matrix,
  Entry
> {
  /** Default `'tv'`, or `'controlled-sparsity'` if `sparsity` or `references` is given. */
  method?: TomographyMethod;
  /**
   * The weight α in ½‖Af − m‖²/‖A‖² + α·penalty(f), in the unit of the image, or the rule that chooses it.
   * For CGLS a number counts iterations. Default `'discrepancy'` if the noise is given, and otherwise `'hold-out'`.
   */
  regularization?: number | 'discrepancy' | 'hold-out';
  /** The share of wavelet coefficients that controlled sparsity keeps. */
  sparsity?: number;
  /** Images like the one sought, whose mean sparsity becomes the target. */
  references?: readonly MatrixInput[];
  /** A wavelet coefficient counts as zero below this share of the image's largest value. Default 1e-6. */
  sparsityThreshold?: number;
  /** Iteration ends when a step is this small relative to the image. Default 5e-4. */
  tolerance?: number;
  /**
   * With many views, an iteration makes a step for each of several subsets of them, which reaches the same image sooner.
   * This caps their number; 1 gives plain FISTA.
   */
  subsets?: number;
  /** The window of FBP's ramp filter. Default `'ramp'`: none. */
  window?: FilterWindow;
  /** Cells to leave out; `'auto'` finds dead and erratic ones. Default `'auto'` for counts, and none for a sinogram. */
  deadCells?: 'auto' | readonly number[];
  /** Removes stripes from the sinogram, up to this many cells wide; `true` means 4. Default false. */
  rings?: boolean | number;
  /** The line integral that air reads, which is subtracted; `'auto'` takes it from the ends of the detector. Default 0. */
  airOffset?: number | 'auto';
  /** For an object wider than the grid: the cells by which it overhangs each end of the detector, 0 if it does not. */
  padding?: number;
}

export type TomographyRule = 'given' | 'discrepancy' | 'hold-out' | 'sparsity' | 'none';

export interface Reconstruction extends SolverResult<TomographyEntry> {
  /** The line integral per unit of length, whatever the method. */
  image: Matrix;
  grid: Grid;
  method: TomographyMethod;
  regularization: Regularization<TomographyRule>;
  /** The line integrals of the image, views × cells. */
  fitted: Matrix;
  /** The misfit to the corrected readings, relative to their size. */
  residual: number;
  /** The offset used, and the fractional index of the cell behind the axis; for parallel and fan beams. */
  axis?: { offset: number; cell: number };
  /** The sparsity aimed at and reached; controlled sparsity only. */
  sparsity?: { target: number; reached: number };
}

export interface StackEntry extends TomographyEntry {
  slice: number;
}

export interface StackReconstruction extends SolverResult<StackEntry> {
  /** Each is what `reconstruct` gives for that slice alone. After a stop, later slices are left out. */
  slices: Reconstruction[];
}
