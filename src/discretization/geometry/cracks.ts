// A crack is a straight edge of a closed curve, followed by the same edge backwards.
import { invalidInput } from '../../common/errors.js';
import { type Chain, endOf, extentOfPieces, startOf } from './pieces.js';
import { distanceBetween, nameOfPoint } from './points.js';
import { COINCIDENT } from './read-curve.js';
import type { Region } from './region.js';
import type { Point } from './types.js';

export interface Crack {
  mouth: Point;
  tip: Point;
}

/** The chain with its cracks closed up. */
export function heal({ pieces, closed }: Chain): { chain: Chain; cracks: Crack[] } {
  const tolerance = COINCIDENT * extentOfPieces(pieces);
  const next = (index: number): number => (index + 1) % pieces.length;
  const firsts = [...pieces.keys()].filter((index) => {
    const [going, returning] = [pieces[index], pieces[next(index)]];
    const isStraight = going.steps === 1 && returning.steps === 1;
    return closed && isStraight && distanceBetween(startOf(going), endOf(returning)) <= tolerance;
  });
  const faces = new Set(firsts.flatMap((index) => [index, next(index)]));
  if (faces.size === pieces.length) return { chain: { pieces, closed }, cracks: [] };
  return {
    chain: { pieces: pieces.filter((_, index) => !faces.has(index)), closed },
    cracks: firsts.map((index) => ({ mouth: startOf(pieces[index]), tip: endOf(pieces[index]) })),
  };
}

/** How far a ray goes before it meets the boundary or a crack, leaving out what it starts on; Infinity if it never does. */
export function firstCrossing(region: Region, [x, y]: Point, [dx, dy]: Point): number {
  let nearest = Infinity;
  for (const { vertices } of region.loops) {
    for (let index = 1; index < vertices.length; index++) {
      const [from, to] = [vertices[index - 1], vertices[index]];
      const [first, last] = [from, to].map((vertex) => dx * (vertex.y - y) - dy * (vertex.x - x));
      if (first * last > 0 || Math.abs(first - last) <= COINCIDENT * region.size) continue;
      const share = first / (first - last);
      const way = dx * (from.x + share * (to.x - from.x) - x) + dy * (from.y + share * (to.y - from.y) - y);
      if (way > region.slack) nearest = Math.min(nearest, way);
    }
  }
  return nearest;
}

function directionTo(from: Point, to: Point): Point {
  const length = distanceBetween(from, to);
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}

export function refuseStrayCracks(name: string, region: Region, cracks: readonly Crack[]): void {
  for (const { mouth, tip } of cracks) {
    const isClear = firstCrossing(region, mouth, directionTo(mouth, tip)) > distanceBetween(mouth, tip);
    if (isClear && region.excess(tip)[0] < 0) continue;
    throw invalidInput(
      `${name} has a crack from ${nameOfPoint(mouth)} to ${nameOfPoint(tip)} that leaves the domain or meets another; expected it within`,
    );
  }
}
