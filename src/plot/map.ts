// Values on a grid of pixels, with a colour bar: what images and fields share.
import { checkChoice, optional } from '../common/checks.js';
import { invalidInput } from '../common/errors.js';
import type { Matrix } from '../common/shapes.js';
import { toFiniteVector } from '../common/upload.js';
import type { Chart } from './chart/chart.js';
import { COLOR_MAPS, type Colors, type ColorWish, pixelsOf } from './chart/colors.js';
import type { Layer } from './chart/layers.js';
import { isConstant, Scale } from './chart/scale.js';
import type { Viewport } from './chart/viewport.js';
import { contourLines, readLevels } from './contours.js';
import type { Mark } from './figure.js';
import { FIGURE_OPTIONS, readFrame, readIsLog, readRange } from './input.js';
import { readShapes } from './shapes.js';
import { INK } from './style.js';
import { readText } from './text/text.js';
import type { Extent, MapOptions } from './types.js';

export const MAP_OPTIONS = [
  ...FIGURE_OPTIONS,
  'extent',
  'colorMap',
  'range',
  'colorScale',
  'colorLabel',
  'contours',
  'shapes',
];

/** The most pixels on a side that a figure keeps, and that contours are traced on. */
const [MOST_PIXELS, MOST_FOR_CONTOURS] = [1024, 400];
/** Axes at equal aspect may be this many times as long as they are wide. */
const MOST_ELONGATION = 8;

interface Shading {
  values: Matrix;
  extent: Extent;
  colors: Colors;
  isSmooth: boolean;
  /** Drawn over the colours and the contours. */
  cover?(viewport: Viewport): Mark[];
}

export function readExtent(value: unknown): Extent {
  const [left, right, bottom, top] = toFiniteVector('options.extent', value, 4);
  const isFlat = (from: number, to: number): boolean => isConstant([Math.min(from, to), Math.max(from, to)]);
  if (!isFlat(left, right) && !isFlat(bottom, top)) return [left, right, bottom, top];
  throw invalidInput(
    `options.extent is [${left}, ${right}, ${bottom}, ${top}]; expected [left, right, bottom, top] with a width and a height`,
  );
}

export function readColorWish({ colorMap, range, colorScale, colorLabel }: MapOptions): ColorWish {
  const isLog = readIsLog('options.colorScale', colorScale);
  return {
    map: optional(colorMap, (map) => checkChoice('options.colorMap', map, COLOR_MAPS)),
    range: readRange('options.range', range, isLog),
    isLog,
    label: readText('options.colorLabel', colorLabel),
  };
}

/** At most `most` on a side, each the mean of the known values that it stands for. */
function reduced(matrix: Matrix, most: number): Matrix {
  const [rows, columns] = [matrix.rows, matrix.columns].map((count) =>
    Math.ceil(count / Math.ceil(count / most)),
  );
  if (rows === matrix.rows && columns === matrix.columns) return matrix;
  const [means, counts] = [new Float64Array(rows * columns).fill(NaN), new Int32Array(rows * columns)];
  for (let row = 0, from = 0; row < matrix.rows; row++) {
    const first = columns * Math.floor((row * rows) / matrix.rows);
    for (let column = 0; column < matrix.columns; column++) {
      const value = matrix.data[from++];
      if (Number.isNaN(value)) continue;
      const to = first + Math.floor((column * columns) / matrix.columns);
      const count = ++counts[to];
      means[to] = count === 1 ? value : means[to] + (value / count - means[to] / count);
    }
  }
  return { rows, columns, data: means };
}

function contourMarks(
  { values, extent, colors }: Shading,
  contours: unknown,
): (viewport: Viewport) => Mark[] {
  if (contours === undefined) return () => [];
  const traces = contourLines(reduced(values, MOST_FOR_CONTOURS), readLevels(contours, colors.scale), extent);
  return (viewport) => [
    {
      kind: 'path',
      runs: traces.flatMap((trace) => viewport.lines(trace)),
      stroke: INK,
      width: 0.7,
      opacity: 0.55,
    },
  ];
}

export function chartOfMap(shading: Shading, options: MapOptions, outlines: Layer[] = []): Chart {
  const { extent, colors, isSmooth, cover } = shading;
  const { rows, columns, data } = reduced(shading.values, MOST_PIXELS);
  const [x, y] = [new Scale(extent[0], extent[1]), new Scale(extent[2], extent[3])];
  const { shapes = [] } = options;
  const overlay = Array.isArray(shapes) && shapes.length === 0 ? [] : readShapes('options.shapes', shapes);
  const contours = contourMarks(shading, options.contours);
  return {
    ...readFrame(options),
    x: { scale: x, label: readText('options.xLabel', options.xLabel, 'x') },
    y: { scale: y, label: readText('options.yLabel', options.yLabel, 'y') },
    layers: [...outlines, ...overlay],
    isToScale: Math.max(x.radius / y.radius, y.radius / x.radius) <= MOST_ELONGATION,
    backdrop: {
      colors,
      marks: (viewport) => [
        { kind: 'raster', box: viewport.box, rows, columns, pixels: pixelsOf(data, colors), isSmooth },
        ...contours(viewport),
        ...(cover?.(viewport) ?? []),
      ],
    },
    notice: data.every(Number.isNaN) ? 'no data' : '',
  };
}
