import { concatenate, formatShape, isFlat, toDense, toMaybeComplex } from '../common/arrays.js';
import { checkFields } from '../common/checks.js';
import { invalidInput } from '../common/errors.js';
import { type Chart, drawChart } from './chart/chart.js';
import type { Layer } from './chart/layers.js';
import { extremesOf, finite, Scale, widened } from './chart/scale.js';
import { chartOfCurves, counting } from './curves.js';
import type { Figure } from './figure.js';
import { CURVE_OPTIONS, readDeviations, readValues, refuseInfinite, withDefaults } from './input.js';
import { GREY, PALETTE } from './style.js';
import type { CurveOptions, FitData } from './types.js';

/** The real or the imaginary part. */
interface Part {
  readings: Float64Array;
  fitted: Float64Array;
  suffix: string;
  colors: [readings: string, fit: string];
}

/** With the count of readings in one pattern. */
function readParts(data: FitData): [Part[], number] {
  const [readings, fitted] = (['readings', 'fitted'] as const).map((name) =>
    toMaybeComplex(name, data[name]),
  );
  if (readings.re.length !== fitted.re.length)
    throw invalidInput(
      `fitted has size ${formatShape(fitted.shape)} but readings has size ${formatShape(readings.shape)}`,
    );
  const isComplex = Boolean(readings.im ?? fitted.im);
  const zeros = new Float64Array(isComplex ? readings.re.length : 0);
  const parts = (isComplex ? (['re', 'im'] as const) : (['re'] as const)).map((part, index): Part => ({
    readings: refuseInfinite('readings', readings[part] ?? zeros),
    fitted: refuseInfinite('fitted', fitted[part] ?? zeros),
    suffix: isComplex ? [', real', ', imaginary'][index] : '',
    colors: index === 0 ? [PALETTE[1], PALETTE[0]] : [PALETTE[3], PALETTE[2]],
  }));
  return [parts, isFlat(readings.shape) ? readings.re.length : readings.shape[readings.shape.length - 1]];
}

/** What is given for one pattern holds for all. */
function forAllPatterns(name: string, value: unknown, each: number, count: number): unknown {
  if (typeof value === 'number') return value;
  const { data } = toDense(name, value);
  return data.length === each ? new Float64Array(count).map((_, index) => data[index % each]) : data;
}

/** The readings in the order of x within each pattern, and −1 between patterns. */
function drawingOrder(x: Float64Array, each: number): Float64Array {
  const patterns = Array.from({ length: x.length / each }, (_, pattern) => {
    const order = Array.from(counting(each, pattern * each)).filter((index) => !Number.isNaN(x[index]));
    return [order.sort((first, second) => x[first] - x[second]), [-1]];
  });
  return concatenate(patterns.flat());
}

function residualStrip(
  parts: Part[],
  x: Float64Array,
  noise: Float64Array | undefined,
  span: Scale,
): Chart['strip'] {
  const scales = noise?.some((level) => level > 0) ? noise : undefined;
  const layers = parts.map(({ readings, fitted, colors }): Layer => {
    const y = readings.map((value, index) =>
      finite((value - fitted[index]) / (scales ? scales[index] || NaN : 1)),
    );
    return {
      traces: [{ x, y }],
      style: 'points',
      color: colors[0],
      weight: x.length <= 400 ? 1.6 : undefined,
    };
  });
  const [low, high] = extremesOf(layers.map(({ traces }) => traces[0].y)) ?? [0, 0];
  const reach = Math.max(-low, high, scales ? 2.5 : 0);
  const zero: Layer = {
    traces: [{ x: [span.low, span.high], y: [0, 0] }],
    style: 'line',
    color: GREY,
    weight: 1,
  };
  const scale = new Scale(...widened([-reach, reach], false, 0.08));
  return { y: { scale, label: scales ? 'misfit / noise' : 'misfit' }, layers: [zero, ...layers] };
}

/** Readings against what a model gives, and beneath them the difference, in units of the noise if that is known. */
export function plotFit(data: FitData, options: CurveOptions = {}): Figure {
  checkFields('data', data, ['readings', 'fitted', 'x', 'noise']);
  const [parts, each] = readParts(data);
  const count = parts[0].readings.length;
  const x =
    data.x === undefined ? counting(count) : readValues('x', forAllPatterns('x', data.x, each, count), count);
  const noise =
    data.noise === undefined
      ? undefined
      : readDeviations('noise', forAllPatterns('noise', data.noise, each, count), count);
  const order = drawingOrder(x, each);
  const inOrder = (values: Float64Array): Float64Array =>
    order.map((index) => (index < 0 ? NaN : values[index]));
  const layers = parts.flatMap(({ readings, fitted, suffix, colors }): Layer[] => [
    { traces: [{ x, y: readings }], style: 'points', color: colors[0], label: `readings${suffix}` },
    {
      traces: [{ x: inOrder(x), y: inOrder(fitted) }],
      style: 'line',
      color: colors[1],
      weight: 1.3,
      label: `fit${suffix}`,
    },
  ]);
  const labels = { xLabel: data.x === undefined ? 'reading' : 'x', yLabel: 'value' };
  const chart = chartOfCurves(layers, withDefaults(options, CURVE_OPTIONS, labels));
  return drawChart({ ...chart, strip: residualStrip(parts, x, noise, chart.x.scale) });
}
