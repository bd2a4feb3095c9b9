// Reads what several plots share.
import { toDense, toVector } from '../common/arrays.js';
import { checkChoice, checkFields, checkInteger, optional } from '../common/checks.js';
import { invalidInput, unexpected } from '../common/errors.js';
import { entryName, toFiniteVector } from '../common/upload.js';
import type { Axis, Chart } from './chart/chart.js';
import { type Layer, tracesOf } from './chart/layers.js';
import { extremesOf, type Interval, Scale, widened } from './chart/scale.js';
import { checkColor } from './check-figure.js';
import { GREY, INK, PALETTE } from './style.js';
import { readText } from './text/text.js';
import type { CurveOptions, FigureOptions, SeriesLook, SeriesRole, SeriesStyle } from './types.js';

export const FIGURE_OPTIONS = ['title', 'xLabel', 'yLabel', 'width', 'height'];
export const RANGE_OPTIONS = [...FIGURE_OPTIONS, 'xRange', 'yRange'];
export const CURVE_OPTIONS = [...RANGE_OPTIONS, 'xScale', 'yScale'];
const LOOK_FIELDS = ['role', 'style', 'color', 'label', 'bandLabel'];

const MOST_SERIES = 10_000;
/** The share of the data's width that is left free on each side. */
export const MARGIN = 0.04;

type Look = Omit<Layer, 'traces'>;

const STYLES: SeriesStyle[] = ['line', 'dashed', 'points', 'line-points'];
const ROLES: Record<SeriesRole, Look> = {
  estimate: { style: 'line', color: PALETTE[0], label: 'estimate', weight: 1.8 },
  truth: { style: 'dashed', color: INK, label: 'truth', weight: 1.2 },
  initial: { style: 'dashed', color: GREY, label: 'initial', weight: 1.2 },
  boundary: { style: 'line', color: INK, weight: 1.2 },
  readings: { style: 'points', color: PALETTE[1], label: 'readings' },
};

/** Checks the names of the options, and puts `defaults` where they are left out. */
export function withDefaults<Options extends object>(
  options: Options,
  names: string[],
  defaults: Options,
): Options {
  const given = Object.entries(checkFields('options', options, names)).filter(
    ([, value]) => value !== undefined,
  );
  return { ...defaults, ...Object.fromEntries(given) };
}

export function readFrame({
  title,
  width,
  height,
}: FigureOptions): Pick<Chart, 'title' | 'width' | 'height'> {
  return {
    title: readText('options.title', title),
    width: optional(width, (value) => checkInteger('options.width', value, 200, 4000)),
    height: optional(height, (value) => checkInteger('options.height', value, 160, 4000)),
  };
}

/** NaN is allowed: it means missing. */
export function refuseInfinite(name: string, values: Float64Array, columns?: number): Float64Array {
  for (let index = 0; index < values.length; index++) {
    if (Math.abs(values[index]) === Infinity)
      throw unexpected(entryName(name, index, columns), values[index], 'a finite number, or NaN for a gap');
  }
  return values;
}

export const readValues = (name: string, value: unknown, length?: number): Float64Array =>
  refuseInfinite(name, toVector(name, value, length));

/** One number for all, or one for each. */
export const readEach = (name: string, value: unknown, length: number): Float64Array =>
  typeof value === 'number' ? new Float64Array(length).fill(value) : toVector(name, value, length);

export function readDeviations(name: string, value: unknown, length: number): Float64Array {
  const deviations = readEach(name, typeof value === 'number' ? value : toDense(name, value).data, length);
  const negative = deviations.find((deviation) => deviation < 0);
  if (negative !== undefined) throw invalidInput(`${name} holds ${negative}; expected no number below 0`);
  return deviations;
}

export const readIsLog = (name: string, value: unknown = 'linear'): boolean =>
  checkChoice(name, value, ['linear', 'log']) === 'log';

export function readRange(name: string, value: unknown, isLog: boolean): Interval | undefined {
  if (value === undefined) return undefined;
  const [low, high] = toFiniteVector(name, value, 2);
  if (low < high && (low > 0 || !isLog)) return [low, high];
  throw invalidInput(`${name} is [${low}, ${high}]; expected ${isLog ? '0 < ' : ''}low < high`);
}

/** The axis that the options ask for, or else one that holds the layers. */
export function readAxis(axis: 'x' | 'y', options: CurveOptions, layers: Layer[]): Axis {
  const isLog = readIsLog(`options.${axis}Scale`, options[`${axis}Scale`]);
  const range = readRange(`options.${axis}Range`, options[`${axis}Range`], isLog);
  const lists = tracesOf(layers).map((trace) => trace[axis]);
  const extremes = range ?? extremesOf(lists, isLog ? 0 : -Infinity);
  if (!extremes && extremesOf(lists))
    throw invalidInput(`options.${axis}Scale is 'log', but no ${axis} is above 0; use 'linear'`);
  const ends = widened(extremes ?? (isLog ? [1, 10] : [0, 1]), isLog, range ? 0 : MARGIN);
  return {
    scale: new Scale(...ends, isLog),
    label: readText(`options.${axis}Label`, options[`${axis}Label`]),
  };
}

/** One series, or a list of them. `read` gets each with its name and its look. */
export function readSeries<Series extends SeriesLook & { std?: unknown }>(
  name: string,
  given: Series | readonly Series[],
  fields: string[],
  read: (name: string, series: Series, look: Look) => Layer,
): Layer[] {
  const list: Series[] = Array.isArray(given) ? given : [given];
  if (list.length === 0 || list.length > MOST_SERIES)
    throw unexpected(name, given, `from 1 to ${MOST_SERIES} series`);
  // The estimate and the readings own the first two colours.
  const roles = list.map((series) => series?.role);
  const free = PALETTE.filter((color) => !roles.some((role) => role && ROLES[role]?.color === color));
  let plain = 0;
  return Array.from(list, (series, index) => {
    const own = Array.isArray(given) ? `${name}[${index}]` : name;
    const { role, style, color, label, bandLabel, std } = checkFields(own, series, [
      ...fields,
      ...LOOK_FIELDS,
    ]);
    const usual: Look =
      role === undefined
        ? { style: 'line', color: free[(color === undefined ? plain++ : 0) % free.length] }
        : ROLES[checkChoice(`${own}.role`, role, Object.keys(ROLES) as SeriesRole[])];
    return read(own, series, {
      style: checkChoice(`${own}.style`, style ?? usual.style, STYLES),
      color: checkColor(`${own}.color`, color ?? usual.color),
      weight: style === 'points' ? undefined : usual.weight,
      label: readText(`${own}.label`, label, usual.label),
      bandLabel: readText(
        `${own}.bandLabel`,
        bandLabel,
        role === 'estimate' && std !== undefined ? '95 % band' : '',
      ),
    });
  });
}

/** Which kind of band a series has. */
export function bandKindOf(
  name: string,
  { std, lower, upper }: Partial<Record<'std' | 'lower' | 'upper', unknown>>,
): 'std' | 'ends' | undefined {
  if (lower === undefined && upper === undefined) return std === undefined ? undefined : 'std';
  if (std !== undefined)
    throw invalidInput(`${name} has std as well as lower or upper; give one kind of band`);
  return 'ends';
}
