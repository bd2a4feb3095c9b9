// Contour lines of a matrix over an extent.
import { contours } from 'd3-contour';
import { checkInteger } from '../common/checks.js';
import { unexpected } from '../common/errors.js';
import type { Matrix } from '../common/shapes.js';
import { toFiniteVector } from '../common/upload.js';
import type { Scale } from './chart/scale.js';
import { evenTicks, ticksOf } from './chart/ticks.js';
import type { Trace } from './chart/viewport.js';
import type { Extent } from './types.js';

const MOST_LEVELS = 100;

export function readLevels(given: unknown, scale: Scale): number[] {
  const name = 'options.contours';
  if (typeof given === 'number') {
    const count = checkInteger(name, given, 0, MOST_LEVELS / 2);
    const { values } = scale.isLog ? ticksOf(scale, 44 * count, false) : evenTicks(scale, count);
    // A level at an end of the range would trace the noise on a wall that is held there.
    return values.filter((level) => count > 0 && Math.abs(scale.share(level) - 0.5) < 0.495);
  }
  const levels = toFiniteVector(name, given);
  if (levels.length > MOST_LEVELS) throw unexpected(name, [...levels], `at most ${MOST_LEVELS} levels`);
  return [...levels];
}

/** d3 closes each ring along the edge of the matrix and of its NaN; those parts become gaps. */
export function contourLines(
  { rows, columns, data }: Matrix,
  levels: number[],
  [left, right, bottom, top]: Extent,
): Trace[] {
  const isKnown = (column: number, row: number): boolean =>
    column >= 0 && column < columns && row >= 0 && row < rows && !Number.isNaN(data[row * columns + column]);
  const isBetweenKnown = ([u, v]: number[]): boolean =>
    isKnown(Math.floor(u - 0.5), Math.floor(v - 0.5)) && isKnown(Math.ceil(u - 0.5), Math.ceil(v - 0.5));
  const [tracer, values] = [contours().size([columns, rows]), Array.from(data)];
  return levels
    .flatMap((level) => tracer.contour(values, level).coordinates.flat())
    .map((ring) => ({
      x: ring.map((point) =>
        isBetweenKnown(point) ? left * (1 - point[0] / columns) + right * (point[0] / columns) : NaN,
      ),
      y: ring.map(([, v]) => top * (1 - v / rows) + bottom * (v / rows)),
    }));
}
