// Straight elements along the spans, graded towards the places where the field is singular.
import type { Point } from '../geometry/types.js';
import { KINK, type Layout, type Singularity, type Span } from './layout.js';
import { Ruler } from './ruler.js';
import { stationAt } from './wall-functions.js';

/** From the parameter `from` of its span to `to`. They are equal if it has left the span, and only takes its condition. */
export interface Element {
  span: Span;
  from: number;
  to: number;
  start: Point;
  end: Point;
}

export interface Resolution {
  /** The length of an element away from any singularity. */
  spacing: number;
  /** Multiplies every count. */
  level: number;
  isGraded: boolean;
}

/** The elements that shrink towards an end. Their ends go as the cube of their number. */
const GRADED: Record<Singularity, number> = { none: 0, weak: 3, strong: 5 };
/** The most that a curve turns along an element, in radians. */
const BEND = 0.15;
const [ELEMENTS_ROUND, ELEMENTS_ACROSS, MOST_ELEMENTS] = [56, 2.5, 400];

export const defaultSpacing = ({ perimeter, thickness }: Layout): number =>
  Math.max(Math.min(perimeter / ELEMENTS_ROUND, thickness / ELEMENTS_ACROSS), perimeter / MOST_ELEMENTS);

/** The ends of the elements on a stretch, as shares of its length. */
export function gradedShares(
  length: number,
  ends: readonly Singularity[],
  { spacing, level, isGraded }: Resolution,
): number[] {
  const graded = ends.map((end) => (isGraded ? GRADED[end] : 0));
  const both = graded[0] + graded[1];
  // The odd fraction keeps lengths that are whole multiples of the spacing from rounding either way.
  const base = Math.max(both, Math.floor(length / spacing + (2 * both) / 3 + (isGraded ? 0.87 : 0.43)), 1);
  const count = Math.max(1, Math.floor(base * level + 0.63));
  const fromEnd = (index: number, zone: number): number =>
    index < zone ? (index * index * index) / (3 * zone * zone) : index - (2 * zone) / 3;
  const total = base - (2 * both) / 3;
  const shares: number[] = [];
  for (let step = 0; step <= count; step++) {
    const index = (step * base) / count;
    shares.push(
      index <= base - graded[1]
        ? fromEnd(index, graded[0]) / total
        : 1 - fromEnd(base - index, graded[1]) / total,
    );
  }
  return shares;
}

/**
 * Moves the ends of chords out by two thirds of their sag. Their Gauss nodes then lie on the curve, and they enclose its
 * area to the fourth order.
 */
function balanceChords({ walls }: Layout, chords: Element[]): void {
  const sags = chords.map(({ span, from, to, start, end }) => {
    const { point, normal } = stationAt(walls, span.loop, (from + to) / 2);
    const sag =
      (point[0] - (start[0] + end[0]) / 2) * normal[0] + (point[1] - (start[1] + end[1]) / 2) * normal[1];
    return [sag * normal[0], sag * normal[1]];
  });
  chords.forEach((chord, index) => {
    const last = (index || chords.length) - 1;
    const isCorner = chord.from === chord.span.from && Math.abs(chord.span.turn) > KINK;
    const [x, y] = chord.start.map(
      (value, axis) => value + (isCorner ? 0 : (sags[index][axis] + sags[last][axis]) / 3),
    );
    chords[last].end = chord.start = [x, y];
  });
}

/** Loop by loop. `knotsOf` gives parameters within a span, ascending, at which an element must end. */
export function meshOf(
  layout: Layout,
  resolution: Resolution,
  knotsOf: (span: Span) => number[] = () => [],
): Element[] {
  return layout.walls.region.loops.flatMap((outline, loop) => {
    const ruler = resolution.isGraded ? new Ruler(outline, resolution.spacing / BEND) : layout.rulers[loop];
    const chords = layout.spans
      .filter((span) => span.loop === loop)
      .flatMap((span) => {
        const cuts = [span.from, ...knotsOf(span), span.to];
        const parameters = cuts.slice(1).flatMap((to, index) => {
          const [start, length] = [ruler.distanceAt(cuts[index]), ruler.between({ from: cuts[index], to })];
          const ends = [index === 0 ? span.ends[0] : 'none', to === span.to ? span.ends[1] : 'none'] as const;
          return gradedShares(length, ends, resolution)
            .slice(0, -1)
            .map((share) => (share === 0 ? cuts[index] : ruler.parameterAt(start + share * length)));
        });
        const points = [...parameters, span.to].map((t) => stationAt(layout.walls, loop, t).point);
        return parameters.map((from, index): Element => ({
          span,
          from,
          to: parameters[index + 1] ?? span.to,
          start: points[index],
          end: points[index + 1],
        }));
      });
    balanceChords(layout, chords);
    return chords;
  });
}

/** The normal times the length. */
export function outwardOf({ walls }: Layout, { span, start, end }: Element): Point {
  const { orientation } = walls.region.loops[span.loop];
  return [orientation * (end[1] - start[1]), orientation * (start[0] - end[0])];
}

export function areaOf(layout: Layout, elements: readonly Element[]): number {
  const [x, y] = layout.walls.region.center;
  return elements.reduce((area, element) => {
    const [nx, ny] = outwardOf(layout, element);
    return area + (nx * (element.start[0] - x) + ny * (element.start[1] - y)) / 2;
  }, 0);
}
