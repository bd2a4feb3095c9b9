// The plane domain that points with normals lie on.
import { invalidInput } from '../../common/errors.js';
import type { Cloud } from './cloud.js';
import { difference, dotOf, lengthOf, vectorAt } from './points.js';
import type { Domain, Point, Polygon } from './types.js';

/** The nearest point ahead, where a turn of the normal counts as a longer way. */
function successorOf({ shape: { points, normals } }: Cloud, row: number): number {
  const [here, normal] = [vectorAt(points, row), vectorAt(normals, row)];
  let [best, least] = [-1, Infinity];
  for (let other = 0; other < points.rows; other++) {
    const [step, turned] = [difference(vectorAt(points, other), here), vectorAt(normals, other)];
    const ahead = step[1] * (normal[0] + turned[0]) - step[0] * (normal[1] + turned[1]);
    const way = lengthOf(step) * (2 - dotOf(normal, turned));
    if (ahead > 0 && way < least) [best, least] = [other, way];
  }
  return best;
}

/** Splines through the points, which may come in any order. The widest bounds the domain, and the others are holes. */
export function domainOfCloud(name: string, cloud: Cloud): Domain {
  const { points } = cloud.shape;
  const isTaken = new Uint8Array(points.rows);
  const loops: Point[][] = [];
  for (let first = 0; first < points.rows; first++) {
    if (isTaken[first]) continue;
    const loop: Point[] = [];
    let row = first;
    for (; row >= 0 && !isTaken[row]; row = successorOf(cloud, row)) {
      isTaken[row] = 1;
      loop.push([points.data[2 * row], points.data[2 * row + 1]]);
    }
    if (row !== first || loop.length < 3)
      throw invalidInput(
        `${name}.points[${first}] lies on no closed loop; give points all round, hidden walls included, with normals out of the domain, or a curve`,
      );
    loops.push(loop);
  }
  const reach = (loop: Point[]): number => loop.reduce((most, [x]) => Math.max(most, x), -Infinity);
  const [outer, ...holes] = loops
    .sort((first, second) => reach(second) - reach(first))
    .map((loop): Polygon => ({ kind: 'spline', points: loop, closed: true }));
  return { outer, holes };
}
