import { sizeOf, toDense } from '../../common/arrays.js';
import type { Matrix, VectorInput } from '../../common/shapes.js';
import type { Grid } from '../../discretization/rays/geometry.js';
import type { LayeredDomain } from '../../solvers/bayes/layered/types.js';
import type { Posterior } from '../../solvers/bayes/posterior/types.js';
import { extremesOf } from '../chart/scale.js';
import { formatNumber } from '../chart/ticks.js';
import { counting, plotCurves } from '../curves.js';
import type { Figure } from '../figure.js';
import { plotImage } from '../image.js';
import { columnOf } from '../outlines.js';
import type { CurveSeries, Extent, Iterated } from '../types.js';
import { convergencePanels, extentOfGrid, fitPanel, WALL_LABEL } from './parts.js';

/** What the figure uses of any Bayesian problem, where it is present. */
interface BayesianProblem extends LayeredDomain {
  operator?: object & { grid?: Grid };
  grid?: Partial<Grid>;
  points?: VectorInput;
  data?: VectorInput;
  counts?: VectorInput;
  noise?: number | VectorInput;
  value?: { readings: VectorInput; noise?: number | VectorInput };
}

/** An estimate without error bars has a `solution`. */
type BayesianResult = (Posterior | { solution: Float64Array }) &
  Partial<
    Iterated & {
      fitted: Float64Array;
      noise: number;
      shape: number[];
      positions: Float64Array;
      points: Matrix;
    }
  >;

/** More readings than this say little one by one. */
const MOST_READINGS = 5000;

const estimateOf = (result: BayesianResult): Float64Array =>
  'mean' in result ? result.mean : result.solution;

/** The ends of each axis of the box that the cells fill, which by default just holds the readings' points. */
function boxOf({ box, points }: BayesianProblem, dimension: number): number[] | undefined {
  const corners =
    box &&
    [box.from, box.to].flatMap((corner) => (typeof corner === 'number' ? [corner] : Array.from(corner)));
  const { data } = toDense('problem.points', corners ?? points ?? []);
  const all = { rows: Math.floor(data.length / dimension), columns: dimension, data };
  return all.rows < 2
    ? undefined
    : Array.from(counting(dimension)).flatMap((axis) => extremesOf([columnOf(all, axis)]) ?? []);
}

function placesOf(
  problem: BayesianProblem,
  result: BayesianResult,
): [x: Float64Array | undefined, label: string] {
  const { length } = estimateOf(result);
  if (result.positions) return [result.positions, WALL_LABEL];
  if (problem.at !== undefined) {
    const { data } = toDense('problem.at', problem.at);
    return data.length === length ? [data, 'x'] : [undefined, 'point'];
  }
  const box = boxOf(problem, 1);
  return box
    ? [counting(length, 0.5).map((cell) => box[0] + (cell / length) * (box[1] - box[0])), 'x']
    : [undefined, 'unknown'];
}

function curvePanel(problem: BayesianProblem, result: BayesianResult): Figure {
  const [places, xLabel] = placesOf(problem, result);
  const y = estimateOf(result);
  const x = places ?? counting(y.length);
  const order = counting(y.length).sort((first, second) => x[first] - x[second]);
  const sorted = (values: Float64Array): Float64Array => order.map((index) => values[index]);
  const series: CurveSeries = { x: sorted(x), y: sorted(y), role: 'estimate' };
  if (!('mean' in result)) return plotCurves(series, { title: 'Estimate', xLabel, yLabel: 'value' });
  const band = {
    lower: sorted(result.lower),
    upper: sorted(result.upper),
    bandLabel: `${formatNumber(100 * result.credibility, 5)} % band`,
  };
  return plotCurves({ ...series, ...band, label: 'mean' }, { title: 'Posterior', xLabel, yLabel: 'value' });
}

/** Of a volume, the middle slice. */
function mapPanels(problem: BayesianProblem, result: BayesianResult, shape: readonly number[]): Figure[] {
  const [rows, columns] = shape.slice(-2);
  const slice = Math.floor(sizeOf(shape.slice(0, -2)) / 2);
  const pixelSize = (problem.operator?.grid ?? problem.grid)?.pixelSize;
  const extent = pixelSize
    ? extentOfGrid({ rows, columns, pixelSize })
    : (boxOf(problem, 2) as Extent | undefined);
  const map = (values: Float64Array, title: string, colorMap?: 'magma'): Figure =>
    plotImage(
      {
        rows,
        columns,
        data: values
          .slice(slice * rows * columns, (slice + 1) * rows * columns)
          .map((value) => (Number.isFinite(value) ? value : NaN)),
      },
      { title: shape.length > 2 ? `${title}, slice ${slice}` : title, extent, colorMap, colorLabel: 'value' },
    );
  if (!('mean' in result)) return [map(result.solution, 'Estimate')];
  return [map(result.mean, 'Posterior mean'), map(result.std, 'Standard deviation', 'magma')];
}

function fitPanels(problem: BayesianProblem, result: BayesianResult): Figure[] {
  const { fitted } = result;
  const { data: readings } = toDense(
    'problem.data',
    problem.data ?? problem.counts ?? problem.value?.readings ?? [],
  );
  if (fitted?.length !== readings.length || readings.length > MOST_READINGS) return [];
  const sensors = problem.value && toDense('problem.value.readings', problem.value.readings);
  const places = toDense('problem.points', problem.points ?? []).data;
  const noise = problem.counts
    ? fitted.map((mean) => Math.sqrt(Math.max(mean, 0)))
    : (problem.noise ?? problem.value?.noise ?? result.noise);
  const data = {
    readings: sensors ?? readings,
    fitted,
    noise,
    x: places.length === readings.length ? places : undefined,
  };
  return [fitPanel(data, problem.counts ? 'counts' : 'value')];
}

export function posteriorPanels(problem: BayesianProblem, result: BayesianResult): Figure[] {
  const grid = problem.operator?.grid;
  const extents = result.shape ?? problem.shape ?? (grid ? [grid.rows, grid.columns] : []);
  const shape = Array.from(extents).filter((extent) => extent > 1);
  const isMap = shape.length > 1 && sizeOf(shape) === estimateOf(result).length;
  const fits = fitPanels(problem, result);
  return [
    ...(isMap ? mapPanels(problem, result, shape) : [curvePanel(problem, result)]),
    ...(fits.length > 0 ? fits : convergencePanels(result)),
  ];
}
