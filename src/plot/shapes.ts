import { concatenate, toMatrix } from '../common/arrays.js';
import { checkBoolean } from '../common/checks.js';
import { invalidInput } from '../common/errors.js';
import { isCloud } from '../discretization/geometry/cloud.js';
import type { BoundaryCloud } from '../discretization/geometry/types.js';
import { between, sidesOf } from './bands.js';
import { type Axis, drawChart } from './chart/chart.js';
import { type Layer, tracesOf } from './chart/layers.js';
import { extremesOf, finite, isConstant, Scale } from './chart/scale.js';
import type { Trace } from './chart/viewport.js';
import type { Figure } from './figure.js';
import {
  bandKindOf,
  MARGIN,
  RANGE_OPTIONS,
  readAxis,
  readDeviations,
  readFrame,
  readSeries,
  refuseInfinite,
  withDefaults,
} from './input.js';
import { columnOf, edgesOf } from './outlines.js';
import { BAND_DEVIATIONS } from './style.js';
import type { RangeOptions, ShapeSeries } from './types.js';

/** The axes round a slender shape are at least this share as wide as they are long. */
const SLIMMEST = 0.3;

function readPoints(name: string, value: unknown, count?: number): Trace {
  const points = toMatrix(name, value);
  if (points.columns !== 2 || points.rows !== (count ?? points.rows))
    throw invalidInput(
      `${name} is ${points.rows}×${points.columns}; expected ${count ?? 'its'} points (x, y), one a row`,
    );
  refuseInfinite(name, points.data, 2);
  return { x: columnOf(points, 0), y: columnOf(points, 1) };
}

const joined = ({ x, y }: Trace): Trace => ({ x: concatenate([x, [x[0]]]), y: concatenate([y, [y[0]]]) });

function sidesOfBand(
  name: string,
  series: ShapeSeries,
  trace: Trace,
  isClosed: boolean,
): Trace[] | undefined {
  const [kind, count] = [bandKindOf(name, series), trace.x.length];
  if (kind === 'ends')
    return (['lower', 'upper'] as const).map((end) => readPoints(`${name}.${end}`, series[end], count));
  const std = kind && refuseInfinite(`${name}.std`, readDeviations(`${name}.std`, series.std, count));
  return (
    std &&
    sidesOf(
      trace,
      std.map((deviation) => BAND_DEVIATIONS * deviation),
      isClosed,
    )
  );
}

export function readShapes(listName: string, given: ShapeSeries | readonly ShapeSeries[]): Layer[] {
  const ofPoints = ['points', 'closed', 'std', 'lower', 'upper'] as const;
  return readSeries(listName, given, ['shape', ...ofPoints], (name, series, look) => {
    const { shape } = series;
    if (shape !== undefined) {
      const stray = ofPoints.find((field) => series[field] !== undefined);
      if (stray) throw invalidInput(`${name} has both shape and ${stray}; give points in place of the shape`);
      if (!isCloud(shape)) return { ...look, traces: edgesOf(`${name}.shape`, shape) };
      return {
        ...look,
        style: 'points',
        traces: [readPoints(`${name}.shape.points`, (shape as BoundaryCloud).points)],
      };
    }
    const trace = readPoints(`${name}.points`, series.points);
    const isClosed = checkBoolean(`${name}.closed`, series.closed ?? false);
    const drawn = (own: Trace): Trace => (isClosed ? joined(own) : own);
    const sides = sidesOfBand(name, series, trace, isClosed)?.map(drawn);
    return { ...look, traces: [drawn(trace)], band: sides && [between(sides[0], sides[1])] };
  });
}

/** Leaves the same room on all sides, and more across a slender shape. A range that was given stays. */
function evenedOut(axes: Axis[], layers: Layer[], options: RangeOptions): Axis[] {
  const extremes = (['x', 'y'] as const).map(
    (axis) => options[`${axis}Range`] ?? extremesOf(tracesOf(layers).map((trace) => trace[axis])) ?? [0, 0],
  );
  const radii = extremes.map(([low, high]) => (isConstant([low, high]) ? 0 : high / 2 - low / 2));
  const longer = Math.max(...radii) || Math.max(...axes.map(({ scale }) => scale.radius));
  return axes.map((axis, index) => {
    const middle = extremes[index][0] / 2 + extremes[index][1] / 2;
    const radius = Math.max(radii[index] + 2 * MARGIN * longer, SLIMMEST * longer);
    const [low, high] = [finite(middle - radius), finite(middle + radius)];
    const stays = [options.xRange, options.yRange][index] !== undefined || isConstant([low, high]);
    return stays ? axis : { ...axis, scale: new Scale(low, high) };
  });
}

/** Shapes and lines through points at equal aspect, such as a recovered wall with its band against the initial one. */
export function plotShapes(shapes: ShapeSeries | readonly ShapeSeries[], options: RangeOptions = {}): Figure {
  const wishes = withDefaults(options, RANGE_OPTIONS, { xLabel: 'x', yLabel: 'y' });
  const layers = readShapes('shapes', shapes);
  const [x, y] = evenedOut([readAxis('x', wishes, layers), readAxis('y', wishes, layers)], layers, wishes);
  return drawChart({ ...readFrame(wishes), x, y, layers, isToScale: true });
}
