// Lays out one pair of axes with all that surrounds them.
import type { Box, Figure, Mark } from '../figure.js';
import { LABEL_SIZE, TITLE_SIZE } from '../style.js';
import { shortened, widthOf } from '../text/text.js';
import { bottomAxis, colorBar, gridLines, leftAxis, roomBelow, roomBeside, roomOfBar } from './axes.js';
import type { Colors } from './colors.js';
import { type Layer, marksOf } from './layers.js';
import { LEGEND_ROW, legendMarks, legendRows } from './legend.js';
import { textAt } from './marks.js';
import type { Scale } from './scale.js';
import { type Ticks, ticksOf } from './ticks.js';
import { Viewport } from './viewport.js';

export interface Axis {
  scale: Scale;
  label: string;
  /** Whether it counts something. */
  isWhole?: boolean;
}

export interface Chart {
  title: string;
  width?: number;
  height?: number;
  x: Axis;
  y: Axis;
  layers: Layer[];
  /** Whether a unit is as long on one axis as on the other. */
  isToScale?: boolean;
  /** What lies below the layers, in place of the grid. */
  backdrop?: { colors: Colors; marks(viewport: Viewport): Mark[] };
  /** Low axes beneath the main ones, with the same x. */
  strip?: { y: Axis; layers: Layer[] };
  /** Shown in the middle, where there is nothing else. */
  notice?: string;
}

/** The width and the height of the axes, unless the figure's are given. */
const USUAL_AREA = [380, 260];
const SMALLEST_SIDE = 24;
/** Most charts need no more on their left, so their axes line up in panels. */
const USUAL_LEFT = 62;
const [STRIP_SHARE, STRIP_GAP] = [0.24, 16];
const WIDEST_FOR_TITLE = 520;

interface Layout {
  size: number[];
  /** Of the axes, with any strip. */
  area: number[];
  margins: { left: number; right: number; top: number; bottom: number };
  stripHeight: number;
  ticks: Record<'x' | 'y' | 'strip' | 'bar', Ticks>;
  /** What the ticks and labels take on the left. */
  beside: number;
  legend: ReturnType<typeof legendRows>;
}

/** What axes of this size need round them. */
function layoutAround(chart: Chart, area: number[]): Layout {
  const { title, x, y, strip, backdrop, isToScale } = chart;
  const stripHeight = strip ? Math.round(STRIP_SHARE * area[1]) : 0;
  const yTicks = ticksOf(
    y.scale,
    area[1] - (strip ? stripHeight + STRIP_GAP : 0),
    false,
    y.isWhole,
    isToScale,
  );
  const ticks = {
    x: ticksOf(x.scale, area[0], true, x.isWhole, isToScale),
    y: yTicks,
    strip: strip ? ticksOf(strip.y.scale, stripHeight, false) : yTicks,
    bar: backdrop ? ticksOf(backdrop.colors.scale, area[1], false) : yTicks,
  };
  const beside = Math.max(roomBeside(ticks.y, y.label), roomBeside(ticks.strip, strip?.y.label ?? ''));
  const left = Math.max(beside, y.label ? USUAL_LEFT : 0);
  const right = backdrop ? roomOfBar(ticks.bar, backdrop.colors.label) : 20;
  const titleWidth = Math.min(WIDEST_FOR_TITLE, Math.ceil(widthOf(title, TITLE_SIZE)) + 16);
  const width = chart.width ?? Math.max(left + area[0] + right, titleWidth);
  const mostRows = chart.height ? Math.max(1, Math.floor(chart.height / 5 / LEGEND_ROW)) : 8;
  const legend = legendRows(chart.layers, width - 12, mostRows);
  const bottom = roomBelow(ticks.x, x.label) + (legend.length > 0 ? LEGEND_ROW * legend.length + 4 : 0);
  const top = title ? 38 : 20;
  const size = [width, chart.height ?? top + area[1] + bottom];
  return { size, area, margins: { left, right, top, bottom }, stripHeight, ticks, beside, legend };
}

/** The axes that fit within these margins. */
function areaWithin({ width, height, x, y, isToScale }: Chart, margins: Layout['margins']): number[] {
  const ratio = x.scale.radius / y.scale.radius;
  let across = width ? width - margins.left - margins.right : USUAL_AREA[0];
  let down = height ? height - margins.top - margins.bottom : USUAL_AREA[1];
  if (isToScale) {
    // One size alone sets both.
    if (width && !height) down = 2 * across;
    if (height && !width) across = 4 * down;
    [across, down] = [Math.min(across, down * ratio), Math.min(down, across / ratio)];
  }
  return [across, down].map((side) => Math.max(SMALLEST_SIDE, Math.round(side)));
}

/** The margins depend on the ticks, and those on the room that the margins leave: so margins only ever grow. */
function layOut(chart: Chart): Layout {
  const margins = { left: 0, right: 0, top: 0, bottom: 0 };
  for (let round = 0; ; round++) {
    const layout = layoutAround(chart, areaWithin(chart, margins));
    const short = (['left', 'right', 'top', 'bottom'] as const).filter(
      (side) => layout.margins[side] > margins[side],
    );
    if (short.length === 0 || round === 5) return layout;
    for (const side of short) margins[side] = layout.margins[side];
  }
}

export function drawChart(chart: Chart): Figure {
  const { title, x, y, layers, strip, backdrop, notice = '' } = chart;
  const { size, area, margins, stripHeight, ticks, beside, legend } = layOut(chart);
  const [width, height] = size;
  const left = Math.floor((width + margins.left - margins.right - area[0]) / 2) + 0.5;
  const top = Math.floor((height + margins.top - margins.bottom - area[1]) / 2) + 0.5;
  const [middle, bottom] = [left + area[0] / 2, top + area[1]];
  const box: Box = [left, top, area[0], Math.max(1, area[1] - (strip ? stripHeight + STRIP_GAP : 0))];
  const main = new Viewport(box, x.scale, y.scale);
  const lowest = strip
    ? new Viewport([left, bottom - stripHeight, area[0], stripHeight], x.scale, strip.y.scale)
    : main;

  const heading = shortened(title, TITLE_SIZE, width - 16);
  const half = widthOf(heading, TITLE_SIZE) / 2 + 8;
  const marks = [
    backdrop?.marks(main) ?? [gridLines(main, ticks.x, ticks.y)],
    marksOf(layers, main),
    leftAxis(main, ticks.y, y.label, beside),
    strip ? [gridLines(lowest, ticks.x, ticks.strip), ...marksOf(strip.layers, lowest)] : [],
    strip ? leftAxis(lowest, ticks.strip, strip.y.label, beside) : [],
    bottomAxis(lowest, ticks.x, x.label),
    backdrop ? colorBar(backdrop.colors, ticks.bar, box) : [],
    legendMarks(legend, middle, bottom + roomBelow(ticks.x, x.label) - 0.5, width),
    textAt(heading, Math.max(half, Math.min(middle, width - half)), top - 17.5, TITLE_SIZE, 'middle'),
    textAt(notice, middle, top + box[3] / 2 - 6, LABEL_SIZE, 'middle'),
  ].flat();
  return {
    version: 1,
    width,
    height,
    title: title || backdrop?.colors.label || y.label || 'Figure',
    marks: marks.filter((mark) => mark.kind !== 'text' || mark.text !== ''),
  };
}
