import { concatenate } from '../common/arrays.js';
import { isRecord, suggestion } from '../common/checks.js';
import { invalidInput, unexpected } from '../common/errors.js';
import { drawChart } from './chart/chart.js';
import type { Layer } from './chart/layers.js';
import { chartOfCurves, counting } from './curves.js';
import type { Figure } from './figure.js';
import { CURVE_OPTIONS, withDefaults } from './input.js';
import { logIfAnyPositive } from './regularization.js';
import { PALETTE } from './style.js';
import { readText } from './text/text.js';
import type { ConvergenceOptions, Iterated } from './types.js';

const FEW_ITERATIONS = 40;

type Entry = Record<string, unknown>;

function readHistory(name: string, result: unknown): Entry[] {
  const history = isRecord(result) ? result.history : undefined;
  if (!Array.isArray(history)) throw unexpected(name, result, "a solver's result, with its history");
  const bad = history.findIndex((entry) => !isRecord(entry));
  if (bad >= 0) throw unexpected(`${name}.history[${bad}]`, history[bad], 'an entry such as { residual }');
  return history;
}

/** NaN where an entry lacks it. */
function valuesOf(name: string, history: Entry[], quantity: string): Float64Array {
  if (history.length > 0 && !history.some((entry) => typeof entry[quantity] === 'number')) {
    const fields = Object.keys(history[0]).filter((field) => typeof history[0][field] === 'number');
    throw invalidInput(
      `options.quantity is '${quantity}', which ${name}.history lacks; ${suggestion(quantity, fields)}`,
    );
  }
  return Float64Array.from(history, (entry) =>
    Number.isFinite(entry[quantity]) ? (entry[quantity] as number) : NaN,
  );
}

/** A run in stages, such as a search for the weight and then the solve, has a colour for each. */
function byStage(history: Entry[], y: Float64Array): [label: string, y: Float64Array][] {
  const stages = [...new Set(history.map(({ stage }) => stage))];
  if (
    stages.length < 2 ||
    stages.length > PALETTE.length ||
    stages.some((stage) => typeof stage !== 'string')
  )
    return [['', y]];
  return stages.map((stage) => [
    readText('stage', stage),
    y.map((value, at) => (history[at].stage === stage ? value : NaN)),
  ]);
}

/** The residual of each iteration, for one result or for several with labels. */
export function plotConvergence(
  results: Iterated | readonly Iterated[],
  options: ConvergenceOptions = {},
): Figure {
  const names = [...CURVE_OPTIONS, 'quantity'];
  const quantity = readText('options.quantity', withDefaults(options, names, {}).quantity, 'residual');
  const list: Iterated[] = Array.isArray(results) ? Array.from(results) : [results];
  if (list.length === 0) throw unexpected('results', results, 'at least one result');
  const series = list.flatMap((result, index): [string, Float64Array][] => {
    const name = Array.isArray(results) ? `results[${index}]` : 'result';
    const history = readHistory(name, result);
    const [label, y] = [readText(`${name}.label`, result.label), valuesOf(name, history, quantity)];
    return list.length === 1 && !label ? byStage(history, y) : [[label, y]];
  });
  const layers = series.map(([label, y], index): Layer => ({
    traces: [{ x: counting(y.length, 1), y }],
    style: y.length <= FEW_ITERATIONS ? 'line-points' : 'line',
    color: PALETTE[index % PALETTE.length],
    label,
  }));
  const values = concatenate(series.map(([, y]) => y));
  const wishes = withDefaults(options, names, {
    xLabel: 'iteration',
    yLabel: quantity === 'residual' ? 'relative residual' : quantity,
    yScale: values.some((value) => value < 0) ? 'linear' : logIfAnyPositive(values),
  });
  const chart = chartOfCurves(layers, wishes);
  return drawChart(values.length > 0 ? chart : { ...chart, notice: 'no iterations' });
}
