import { between, errorBars } from './bands.js';
import { type Chart, drawChart } from './chart/chart.js';
import type { Layer } from './chart/layers.js';
import type { Figure } from './figure.js';
import {
  bandKindOf,
  CURVE_OPTIONS,
  readAxis,
  readDeviations,
  readEach,
  readFrame,
  readSeries,
  readValues,
  withDefaults,
} from './input.js';
import { BAND_DEVIATIONS } from './style.js';
import type { CurveOptions, CurveSeries } from './types.js';

/** More points than this get a band in place of error bars. */
const MOST_BARS = 300;

export const counting = (length: number, first = 0): Float64Array =>
  new Float64Array(length).map((_, index) => first + index);

function endsOfBand(name: string, series: CurveSeries, y: Float64Array): Float64Array[] | undefined {
  const kind = bandKindOf(name, series);
  if (kind === 'ends')
    return (['lower', 'upper'] as const).map((end) => readEach(`${name}.${end}`, series[end], y.length));
  const std = kind && readDeviations(`${name}.std`, series.std, y.length);
  return std && [-1, 1].map((side) => y.map((value, index) => value + side * BAND_DEVIATIONS * std[index]));
}

function readCurves(given: CurveSeries | readonly CurveSeries[]): Layer[] {
  return readSeries('curves', given, ['x', 'y', 'std', 'lower', 'upper'], (name, series, look) => {
    const y = readValues(`${name}.y`, series.y);
    const x = series.x === undefined ? counting(y.length) : readValues(`${name}.x`, series.x, y.length);
    const [layer, ends] = [{ ...look, traces: [{ x, y }] }, endsOfBand(name, series, y)];
    if (!ends) return layer;
    if (y.length === 1 || (look.style === 'points' && y.length <= MOST_BARS))
      return { ...layer, bars: errorBars(x, ends[0], ends[1]) };
    return { ...layer, band: [between({ x, y: ends[0] }, { x, y: ends[1] })] };
  });
}

export function chartOfCurves(layers: Layer[], options: CurveOptions): Chart {
  const traces = layers.flatMap((layer) => layer.traces);
  const isWhole = traces.every(({ x }) =>
    Array.prototype.every.call(x, (place) => !(Math.abs(place % 1) > 0)),
  );
  const hasData = traces.some(({ x, y }) =>
    Array.prototype.some.call(x, (place, at) => !Number.isNaN(place + y[at])),
  );
  const x = readAxis('x', options, layers);
  return {
    ...readFrame(options),
    x: { ...x, isWhole: isWhole && (!options.xRange || x.scale.radius >= 1) },
    y: readAxis('y', options, layers),
    layers,
    notice: hasData ? '' : 'no data',
  };
}

/** Curves or points, each with a band if it has `std`, or `lower` and `upper`. */
export function plotCurves(curves: CurveSeries | readonly CurveSeries[], options: CurveOptions = {}): Figure {
  return drawChart(
    chartOfCurves(readCurves(curves), withDefaults(options, CURVE_OPTIONS, { xLabel: 'x', yLabel: 'y' })),
  );
}
