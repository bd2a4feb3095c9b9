// How a scan's angles are spread.
import type { ViewScan } from './scan.js';

/** Angles this close are one direction. It is the rounding of an angle kept in f32: 0.001 pixels across 2000. */
const SAME_ANGLE = 5e-7;
export const FULL_TURN = 2 * Math.PI;

/** The views that share an angle, modulo a period. */
interface Direction {
  /** From 0 up to the period, to within the tolerance. */
  angle: number;
  views: number[];
}

/** Distinct directions, ascending. */
export function directionsOf(radians: Float64Array, period: number): Direction[] {
  const reduced = radians.map((angle) => angle - period * Math.floor((angle + SAME_ANGLE) / period));
  const directions: Direction[] = [];
  for (const view of [...reduced.keys()].sort((a, b) => reduced[a] - reduced[b] || a - b)) {
    const last = directions.at(-1);
    if (last && reduced[view] - last.angle <= SAME_ANGLE) last.views.push(view);
    else directions.push({ angle: reduced[view], views: [view] });
  }
  return directions;
}

/** Directions in order around a circle, starting after the widest gap, with angles counted from there. */
export interface Arc {
  directions: Direction[];
  /** From the first direction to the last. */
  span: number;
  /** Whether the widest gap is like the others, rather than a range that was not scanned. */
  isClosed: boolean;
}

export function arcOf(radians: Float64Array, period: number): Arc {
  const sorted = directionsOf(radians, period);
  const gaps = sorted.map(
    ({ angle }, index) => angle - (sorted.at(index - 1) as Direction).angle + (index === 0 ? period : 0),
  );
  const [widest, nextWidest = 0] = gaps.toSorted((a, b) => b - a);
  const first = gaps.indexOf(widest);
  const directions = sorted.map((_, index) => {
    const { angle, views } = sorted[(first + index) % sorted.length];
    return { angle: angle - sorted[first].angle + (first + index >= sorted.length ? period : 0), views };
  });
  const isClosed = widest <= Math.max(2.5 * nextWidest, period / 36);
  return { directions, span: period - widest, isClosed };
}

interface Coverage {
  /** The angles around the full circle. */
  turn: Arc;
  /** Whether the detector is moved so far aside that a full turn measures many lines only once. */
  isDisplaced: boolean;
}

export function coverageOf({ radians, cells, cellWidth, offset }: ViewScan): Coverage {
  const turn = arcOf(radians, FULL_TURN);
  const shift = Math.abs(offset) / (cells * cellWidth);
  return { turn, isDisplaced: turn.isClosed && shift > 0.1 && shift < 0.5 };
}
