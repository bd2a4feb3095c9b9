import { extentOf } from './points.js';
import type { Point } from './types.js';

/** The corners of the convex hull, anticlockwise, by Andrew's monotone chain. Turns lost in rounding are left out. */
export function convexHull(points: readonly Point[]): Point[] {
  const extent = extentOf(points);
  // The order along a slanted line has no ties where the points of a rectangle would.
  const sorted = points.toSorted(([x, y], [u, v]) => x - u + 0.1234 * (y - v));
  const half = (run: readonly Point[]): Point[] => {
    const chain: Point[] = [];
    for (const [x, y] of run) {
      for (let last = chain.length - 1; last > 0; last--) {
        const [[ax, ay], [bx, by]] = [chain[last - 1], chain[last]];
        if ((bx - ax) * (y - ay) - (by - ay) * (x - ax) > 1e-9 * extent * extent) break;
        chain.pop();
      }
      chain.push([x, y]);
    }
    return chain.slice(0, -1);
  };
  return [...half(sorted), ...half(sorted.toReversed())];
}
