// The outline of what lies between two curves.
import type { Trace } from './chart/viewport.js';

/** One ring for each stretch in which both are known: out along the first, and back along the second. */
export function between(first: Trace, second: Trace): Trace {
  const [x, y]: number[][] = [[], []];
  const isKnown = (at: number): boolean =>
    !Number.isNaN(first.x[at]) &&
    !Number.isNaN(first.y[at]) &&
    !Number.isNaN(second.x[at]) &&
    !Number.isNaN(second.y[at]);
  const add = (trace: Trace, at: number): void => {
    x.push(trace.x[at]);
    y.push(trace.y[at]);
  };
  for (let start = 0, end = 0; start < first.x.length; start = ++end) {
    for (; end < first.x.length && isKnown(end); end++) add(first, end);
    for (let at = end - 1; at >= start; at--) add(second, at);
    add({ x: [NaN], y: [NaN] }, 0);
  }
  return { x, y };
}

export const errorBars = (x: Float64Array, lower: Float64Array, upper: Float64Array): Trace => ({
  x: Array.from(x).flatMap((place) => [place, place, NaN]),
  y: Array.from(lower).flatMap((end, index) => [end, upper[index], NaN]),
});

/** The unit normal of a line through points, from the neighbours of each. */
function normalsOf({ x, y }: Trace, isClosed: boolean): number[][] {
  const count = x.length;
  return Array.from({ length: count }, (_, index) => {
    const [before, after] = [index - 1, index + 1].map((near) => {
      const other = isClosed ? (near + count) % count : near;
      return Number.isNaN(x[other] + y[other]) ? index : other;
    });
    const [dx, dy] = [x[after] / 2 - x[before] / 2, y[after] / 2 - y[before] / 2];
    const larger = Math.max(Math.abs(dx), Math.abs(dy));
    const [u, v] = [dx / larger, dy / larger];
    return larger > 0 ? [v / Math.sqrt(u * u + v * v), -u / Math.sqrt(u * u + v * v)] : [0, 0];
  });
}

/** The two curves that keep `distances` from a line. */
export function sidesOf(trace: Trace, distances: Float64Array, isClosed: boolean): Trace[] {
  const normals = normalsOf(trace, isClosed);
  return [-1, 1].map((side) => ({
    x: distances.map((distance, index) => trace.x[index] + side * distance * normals[index][0]),
    y: distances.map((distance, index) => trace.y[index] + side * distance * normals[index][1]),
  }));
}
