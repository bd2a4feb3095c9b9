import { checkFields, checkNumber } from '../../common/checks.js';
import { requireMemory } from '../../common/memory-budget.js';
import { encodePng } from '../../common/png.js';
import { checkMaxMemory } from '../../common/solver.js';
import { checkFigure } from '../check-figure.js';
import type { Figure, Mark } from '../figure.js';
import { channelsOf, INK } from '../style.js';
import { PEN_WIDTH, strokesOf } from '../text/lettering.js';
import { printable } from '../text/text.js';
import type { RenderOptions } from '../types.js';
import { Canvas } from './canvas.js';
import { drawRaster } from './resample.js';

/** The colours, the coverage, and the encoder's two copies. */
const BYTES_FOR_PIXEL = 14;

/** The parts of a run that are drawn, each a segment. */
function dashesOf(run: number[], [drawn, skipped]: [number, number]): number[][] {
  const dashes: number[][] = [];
  const period = drawn + skipped;
  for (let at = 2, phase = 0; at < run.length; at += 2) {
    const [x, y, dx, dy] = [run[at - 2], run[at - 1], run[at] - run[at - 2], run[at + 1] - run[at - 1]];
    const length = Math.sqrt(dx * dx + dy * dy);
    for (let start = -phase; start < length && length > 0; start += period) {
      const [from, to] = [Math.max(0, start) / length, Math.min(length, start + drawn) / length];
      if (to > from) dashes.push([x + from * dx, y + from * dy, x + to * dx, y + to * dy]);
    }
    phase = (phase + length) % period;
  }
  return dashes;
}

function draw(canvas: Canvas, marks: Mark[], scale: number, origin: number[]): void {
  const placed = (run: number[]): number[] => run.map((place, at) => scale * (place + origin[at % 2]));
  const stroke = (runs: number[][], width: number, color: string, opacity?: number): void => {
    for (const run of runs.map(placed)) {
      for (let at = 2; at < run.length; at += 2)
        canvas.addSegment(run[at - 2], run[at - 1], run[at], run[at + 1], (scale * width) / 2);
    }
    canvas.paint(channelsOf(color), opacity);
  };
  for (const mark of marks) {
    if (mark.kind === 'group') {
      draw(canvas, mark.marks, scale, [origin[0] + mark.offset[0], origin[1] + mark.offset[1]]);
    } else if (mark.kind === 'text') {
      stroke(strokesOf({ ...mark, text: printable(mark.text) }), PEN_WIDTH * mark.size, INK);
    } else if (mark.kind === 'raster') {
      const [left, top] = placed(mark.box);
      drawRaster(canvas, mark, [left, top, scale * mark.box[2], scale * mark.box[3]]);
    } else if (mark.kind === 'dots') {
      const centers = placed(mark.centers);
      for (let at = 0; at < centers.length; at += 2)
        canvas.addSegment(centers[at], centers[at + 1], centers[at], centers[at + 1], scale * mark.radius);
      canvas.paint(channelsOf(mark.fill));
    } else {
      const { runs, fill, opacity, width = 1, dash } = mark;
      if (fill) {
        canvas.addRings(runs.map(placed));
        canvas.paint(channelsOf(fill), opacity);
      }
      if (mark.stroke)
        stroke(dash ? runs.flatMap((run) => dashesOf(run, dash)) : runs, width, mark.stroke, opacity);
    }
  }
}

/** One channel, if the picture has no colour: its file is half as large. */
function greyOf(bytes: Uint8Array): Uint8Array | undefined {
  for (let at = 0; at < bytes.length; at += 3)
    if (bytes[at] !== bytes[at + 1] || bytes[at] !== bytes[at + 2]) return undefined;
  return new Uint8Array(bytes.length / 3).map((_, pixel) => bytes[3 * pixel]);
}

/** A PNG file. Its text is in the library's own font, which shows a box for a letter that it lacks. */
export function toPng(figure: Figure, options: RenderOptions = {}): Uint8Array<ArrayBuffer> {
  const { width, height, marks } = checkFigure('figure', figure);
  const { scale = 2, maxMemory } = checkFields('options', options, ['scale', 'maxMemory']);
  checkNumber('options.scale', scale, 0.1, 16);
  const [columns, rows] = [Math.ceil(scale * width), Math.ceil(scale * height)];
  requireMemory(
    `a picture of ${columns}×${rows} pixels`,
    BYTES_FOR_PIXEL * columns * rows,
    checkMaxMemory(maxMemory),
    'lower options.scale',
  );
  const canvas = new Canvas(columns, rows);
  draw(canvas, marks, scale, [0, 0]);
  const grey = greyOf(canvas.bytes);
  return encodePng({ rows, columns, channels: grey ? 1 : 3, depth: 8, bytes: grey ?? canvas.bytes });
}
