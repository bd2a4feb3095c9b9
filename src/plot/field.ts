import { checkChoice, checkFields, checkInteger, checkNumber } from '../common/checks.js';
import { invalidInput } from '../common/errors.js';
import type { Matrix } from '../common/shapes.js';
import type { MeshField } from '../discretization/fem/types.js';
import type { Field } from '../discretization/mfs/field.js';
import { clamp } from '../numerics/lists.js';
import { drawChart } from './chart/chart.js';
import { colorsOf } from './chart/colors.js';
import type { Layer } from './chart/layers.js';
import { ringOf } from './chart/marks.js';
import type { Viewport } from './chart/viewport.js';
import { counting, plotCurves } from './curves.js';
import { type FieldSource, readSource } from './field-source.js';
import type { Figure, Mark } from './figure.js';
import { FIGURE_OPTIONS, withDefaults } from './input.js';
import { chartOfMap, MAP_OPTIONS, readColorWish, readExtent } from './map.js';
import type { Section, Silhouette } from './outlines.js';
import { INK, PAPER, SOLID } from './style.js';
import type { Extent, FieldOptions, MeshData } from './types.js';

const OPTIONS = [...MAP_OPTIONS, 'quantity', 'total', 'plane', 'at', 'samples'];
const PLANES: Record<string, Section['axes']> = { xy: [0, 1], xz: [0, 2], yz: [1, 2] };
/** Samples times the cost of each: about half a second's work. */
const BUDGET = 6e7;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [64, 400];

function readSection({ bounds }: FieldSource, { plane, at }: FieldOptions): Section {
  if (bounds.length < 3) {
    if (plane === undefined && at === undefined) return { axes: [0, 1], at: 0 };
    throw invalidInput(
      `options.${plane === undefined ? 'at' : 'plane'} is set, but the field is not in space; leave it out`,
    );
  }
  const axes = PLANES[checkChoice('options.plane', plane ?? 'xz', Object.keys(PLANES))];
  const [low, high] = bounds[3 - axes[0] - axes[1]];
  return { axes, at: checkNumber('options.at', at ?? (low + high) / 2) };
}

/** The domain with a little room, or the bodies with their surroundings. */
function usualExtent({ bounds, isExterior }: FieldSource, { axes }: Section): Extent {
  const [[left, right], [bottom, top]] = axes.map((axis) => bounds[axis]);
  const longer = Math.max(right - left, top - bottom);
  const [across, up] = isExterior
    ? [1.25 * longer, 0.75 * longer]
    : [right - left, top - bottom].map((side) => Math.min(0.03 * longer, side / 4));
  return [left - across, right + across, bottom - up, top + up];
}

function gridOver(
  [left, right, bottom, top]: Extent,
  { cost }: FieldSource,
  samples: number | undefined,
): number[] {
  const sides = [Math.abs(top / 2 - bottom / 2), Math.abs(right / 2 - left / 2)];
  const shares = sides.map((side) => Math.max(side / Math.max(...sides), 1 / 8));
  const affordable = clamp(Math.sqrt(BUDGET / cost / (shares[0] * shares[1])), FEWEST_SAMPLES, MOST_SAMPLES);
  return shares.map((share) => Math.ceil(share * (samples ?? affordable)));
}

function pointsOn(
  [rows, columns]: number[],
  extent: Extent,
  { axes, at }: Section,
  dimension: number,
): Matrix {
  const data = new Float64Array(rows * columns * dimension).fill(at);
  for (let pixel = 0; pixel < rows * columns; pixel++) {
    const [across, down] = [((pixel % columns) + 0.5) / columns, (Math.floor(pixel / columns) + 0.5) / rows];
    data[dimension * pixel + axes[0]] = extent[0] * (1 - across) + extent[1] * across;
    data[dimension * pixel + axes[1]] = extent[3] * (1 - down) + extent[2] * down;
  }
  return { rows: rows * columns, columns: dimension, data };
}

/** Carries the values one pixel further beyond the boundary, so that colour reaches right up to its exact outline. */
function spread({ rows, columns, data }: Matrix, outside: Uint8Array): Matrix {
  const next = data.map((value, pixel) => {
    if (!outside[pixel] || !Number.isNaN(value)) return value;
    const column = pixel % columns;
    let [mean, count] = [NaN, 0];
    for (const near of [
      pixel - columns,
      pixel + columns,
      column > 0 ? pixel - 1 : -1,
      column + 1 < columns ? pixel + 1 : -1,
    ]) {
      if (near < 0 || near >= data.length || Number.isNaN(data[near])) continue;
      mean = ++count === 1 ? data[near] : mean + (data[near] / count - mean / count);
    }
    return mean;
  });
  return { rows, columns, data: next };
}

/** Paints out what lies beyond the domain. */
function coverOf({ rings }: Silhouette, isExterior: boolean, viewport: Viewport): Mark[] {
  const runs = rings.flatMap((ring) => viewport.rings(ring));
  return [
    isExterior
      ? { kind: 'path', runs, fill: SOLID }
      : { kind: 'path', runs: [ringOf(viewport.box), ...runs], fill: PAPER },
  ];
}

function plotAlongLine(source: FieldSource, options: FieldOptions): Figure {
  const {
    samples = MOST_SAMPLES,
    title,
    xLabel,
    yLabel = source.label,
    width,
    height,
  } = checkFields('options', options, [...FIGURE_OPTIONS, 'quantity', 'samples']);
  const [[low, high]] = source.bounds;
  const x = counting(samples).map((step) => clamp(low + (step / (samples - 1)) * (high - low), low, high));
  const { values } = source.sample({ rows: samples, columns: 1, data: x });
  return plotCurves({ x, y: values }, { title, xLabel, yLabel, width, height });
}

/** A solved field or values on a mesh, within their domain. One in space is shown by a section, and one on a line as a curve. */
export function plotField(field: Field | MeshField | MeshData, options: FieldOptions = {}): Figure {
  const { samples } = checkFields('options', options, OPTIONS);
  if (samples !== undefined) checkInteger('options.samples', samples, 8, 1024);
  const source = readSource(field, options);
  if (source.bounds.length === 1) return plotAlongLine(source, options);
  const section = readSection(source, options);
  const [xLabel, yLabel] = section.axes.map((axis) => 'xyz'[axis]);
  const wishes = withDefaults(options, OPTIONS, { xLabel, yLabel, colorLabel: source.label });
  const extent = options.extent === undefined ? usualExtent(source, section) : readExtent(options.extent);
  const colorWish = readColorWish(wishes);

  const [rows, columns] = gridOver(extent, source, samples);
  const sampled = source.sample(pointsOn([rows, columns], extent, section, source.bounds.length));
  const colors = colorsOf(sampled.values, colorWish, source.mayBeSingular);
  const silhouette = source.silhouette(section);
  let values: Matrix = { rows, columns, data: sampled.values };
  for (let pass = 0; silhouette && pass < 3; pass++) values = spread(values, sampled.outside);

  const cover =
    silhouette && ((viewport: Viewport): Mark[] => coverOf(silhouette, source.isExterior, viewport));
  const outline: Layer = { traces: silhouette?.edges ?? [], style: 'line', color: INK, weight: 1 };
  return drawChart(chartOfMap({ values, extent, colors, isSmooth: true, cover }, wishes, [outline]));
}
