import type { Matrix, MatrixInput, OperatorInput, VectorInput } from '../../../common/shapes.js';
import type { Regularization, SolverOptions, SolverResult } from '../../../common/solver.js';
import type { ForwardOperator } from '../../../discretization/rays/operator-input.js';
import type { ChainOptions, Posterior, PosteriorOptions, WithFunctionals } from '../posterior/types.js';

/** Where the signal or image lives. */
export interface LayeredDomain {
  /** `[length]` or `[rows, columns]`: equal cells that fill the box, with a value at each centre. Row 0 is the top. */
  shape?: readonly number[];
  /** Opposite corners, as numbers or [x, y]. By default the box just holds any `points`; otherwise a cell is 1 wide. */
  box?: { from: number | ArrayLike<number>; to: number | ArrayLike<number> };
  /** Whether the field wraps round the box. */
  periodic?: boolean;
  /** Points at which to give the result, in place of the cells. */
  at?: VectorInput | MatrixInput;
}

/** With none of `operator`, `points` and `model`, the data are the cells' own values. */
export interface LayeredProblem extends LayeredDomain, WithFunctionals {
  /** From the cells to the readings. A projector's grid sets the cells and the box. */
  operator?: ForwardOperator;
  /** Where scattered readings were taken: numbers, or one [x, y] a row. */
  points?: VectorInput | MatrixInput;
  /** The readings that the cells predict. A number that is not finite marks them as impossible. */
  model?(x: Float64Array): ArrayLike<number>;
  /** Its derivative, readings × cells. By default, forward differences. */
  jacobian?(x: Float64Array): OperatorInput;
  /** Where `model` is first linearised: one number, or one for each cell. */
  start?: number | VectorInput;
  /** NaN marks a missing reading. */
  data: VectorInput;
  /** The standard deviation: one number, or one for each reading. By default it is fitted. */
  noise?: number | VectorInput;
  /** In place of `noise`, when that is correlated. */
  noiseCovariance?: MatrixInput;
}

export interface LayerConstants {
  /** The length scale 1/κ where the layer above is 0, in the unit of the box. */
  length: number;
  std: number;
}

/** The field's own constants and mean, and its hyperlayers from the top down. */
export interface LayeredPrior extends LayerConstants {
  level: number;
  layers: LayerConstants[];
}

export interface LayeredPriorOptions extends Partial<Omit<LayeredPrior, 'layers'>> {
  /** How many hyperlayers there are (default 1), or their constants from the top down. */
  layers?: number | readonly Partial<LayerConstants>[];
  /** By default `'grid'` for an image or a long signal, unless something asked for needs `'fourier'`. */
  form?: 'fourier' | 'grid';
  /** The Fourier form's highest wavenumber along the longer side. */
  modes?: number;
}

export interface LayeredOptions
  extends SolverOptions<Float64Array>, LayeredPriorOptions, PosteriorOptions, ChainOptions {
  /** Default `'mode'`. */
  method?: 'mode' | 'pcn' | 'tikhonov';
  /** The λ of `'tikhonov'`. By default the likeliest. */
  regularization?: number;
  /** For the grid form: how many draws estimate `std`. By default 50 to 400, by their cost. */
  probes?: number;
}

export interface LayeredResult extends Posterior, SolverResult {
  /** `'conditional'` bands take the length scales as known; `'marginal'` ones include their uncertainty. */
  bands: 'conditional' | 'marginal';
  /** The local length scale, wherever `mean` is given. It is short at edges, and 0 for `'tikhonov'`. */
  lengthScale: Float64Array;
  /** The constants, given or fitted. They can be spread into the options of another call. */
  prior: LayeredPrior;
  form: 'fourier' | 'grid';
  /** Of the results: that of the cells, or the count of points. */
  shape: number[];
  /** As given (the least, if there are several), or else fitted. */
  noise: number;
  /** The readings that the mean predicts. */
  fitted: Float64Array;
  /** The misfit, relative to the readings. */
  residual: number;
  /** (noise/std)² */
  regularization: Regularization<'marginal-likelihood' | 'given'>;
}

export interface LayeredDrawOptions extends LayeredPriorOptions {
  /** Default 1. */
  samples?: number;
  seed?: number;
  maxMemory?: number;
}

/** One draw a row. */
export interface LayeredDraws {
  samples: Matrix;
  lengthScales: Matrix;
  shape: number[];
}
