// What the plots take.
import type { ComplexVectorInput, MatrixInput, VectorInput } from '../common/shapes.js';
import type { HistoryEntry } from '../common/solver.js';
import type { Body, BoundaryCloud, Curve, Domain } from '../discretization/geometry/types.js';
import type { MeshInput } from '../discretization/mesh/types.js';
import type { RegularizationCurve } from '../numerics/regularize/types.js';

export type AxisScale = 'linear' | 'log';
export type AxisRange = readonly [low: number, high: number];

export interface FigureOptions {
  title?: string;
  xLabel?: string;
  yLabel?: string;
  /** Of the whole figure, in pixels. By default it fits round axes of 380 × 260. */
  width?: number;
  height?: number;
}

export interface RangeOptions extends FigureOptions {
  /** By default all the data. */
  xRange?: AxisRange;
  yRange?: AxisRange;
}

export interface CurveOptions extends RangeOptions {
  /** A logarithmic axis leaves out what is not above 0. */
  xScale?: AxisScale;
  yScale?: AxisScale;
}

export type SeriesRole = 'estimate' | 'truth' | 'initial' | 'boundary' | 'readings';
export type SeriesStyle = 'line' | 'dashed' | 'points' | 'line-points';

export interface SeriesLook {
  /** Sets the style, the colour and the label, alike in every figure. */
  role?: SeriesRole;
  style?: SeriesStyle;
  /** `'#rrggbb'` */
  color?: string;
  /** In the legend. */
  label?: string;
  bandLabel?: string;
}

export interface CurveSeries extends SeriesLook {
  /** Default 0, 1, 2, … */
  x?: VectorInput;
  /** NaN leaves a gap. */
  y: VectorInput;
  /** The band is 1.96 of these on either side, or else from `lower` to `upper`. Points get error bars. */
  std?: number | VectorInput;
  lower?: number | VectorInput;
  upper?: number | VectorInput;
}

export interface ShapeSeries extends SeriesLook {
  /** A body is shown by its section y = 0. Give this or `points`. */
  shape?: Domain | Body | BoundaryCloud | readonly (Curve | Body)[];
  /** One a row. NaN leaves a gap. */
  points?: MatrixInput;
  /** Whether the last of the points joins the first. */
  closed?: boolean;
  /** The band is 1.96 of these on either side of the points, or else between two further lists of points. */
  std?: number | VectorInput;
  lower?: MatrixInput;
  upper?: MatrixInput;
}

export type ColorMap = 'viridis' | 'magma' | 'cividis' | 'gray' | 'diverging';

/** The outer edges of the pixels. */
export type Extent = readonly [left: number, right: number, bottom: number, top: number];

export interface MapOptions extends FigureOptions {
  extent?: Extent;
  /** By default `'diverging'` about 0 for values that are well to both sides of it, and otherwise `'viridis'`. */
  colorMap?: ColorMap;
  /** The values at the ends of the colour bar. An end is pointed if values lie beyond it. */
  range?: AxisRange;
  colorScale?: AxisScale;
  colorLabel?: string;
  /** The levels of contour lines, or roughly their count. */
  contours?: number | VectorInput;
  /** Drawn on top. */
  shapes?: readonly ShapeSeries[];
}

export interface ImageOptions extends MapOptions {
  /** By default `'equal'`, unless one side is over eight times the other. */
  aspect?: 'equal' | 'free';
}

/** A value at each node, or in each cell. NaN is left blank. */
export type MeshData = { mesh: MeshInput } & ({ nodal: VectorInput } | { cellwise: VectorInput });

export type FieldQuantity =
  'value' | 'imaginary' | 'magnitude' | 'gradient' | 'std' | 'laplacian' | 'von-mises';

export interface FieldOptions extends MapOptions {
  /** `'value'` is the real part of a complex field and the size of a displacement; `'gradient'` is its size. */
  quantity?: FieldQuantity;
  /** Adds the incident field to a scattered one. */
  total?: boolean;
  /** The section through a field in space. Default `'xz'`. */
  plane?: 'xy' | 'xz' | 'yz';
  /** The third coordinate of that plane. By default that of the middle. */
  at?: number;
  /** The points along the longer side at which the field is evaluated. By default 64 to 400, by its cost. */
  samples?: number;
}

export interface FitData {
  /** One pattern, or a row for each. NaN marks a missing reading. */
  readings: VectorInput | ComplexVectorInput;
  fitted: VectorInput | ComplexVectorInput;
  /** For each reading, or for each in a pattern. By default the readings are counted from 0. */
  x?: VectorInput;
  /** The standard deviation: one number, or one for each sensor or reading. */
  noise?: number | VectorInput;
}

/** A result of `wellposed/regularize`, of a Cauchy solver or of `findVoids`, or a curve alone. */
export type RegularizedResult =
  | RegularizationCurve
  | ({ regularization: { value: number; rule: string } } & (
      | { curve: RegularizationCurve }
      | { path: readonly { regularization: number; residual: number; penalty: number; gcv: number }[] }
    ));

/** Any result, or a history with a label. */
export interface Iterated {
  history: readonly HistoryEntry[];
  label?: string;
}

export interface ConvergenceOptions extends CurveOptions {
  /** The field of the history's entries. Default `'residual'`. */
  quantity?: string;
}

export interface PanelOptions {
  /** By default up to three figures make one row, and more make a grid. */
  columns?: number;
}

export interface RenderOptions {
  /** The picture's pixels for each of the figure's. Default 2. */
  scale?: number;
  maxMemory?: number;
}
