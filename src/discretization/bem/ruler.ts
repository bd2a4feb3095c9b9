import { clamp } from '../../numerics/lists.js';
import type { Outline } from '../geometry/outline.js';
import { bracketOf } from '../../numerics/stencil.js';

function lookUp(from: Float64Array, to: Float64Array, at: number): number {
  const last = from.length - 1;
  const laps = Math.floor(at / from[last]);
  const rest = at - laps * from[last];
  const low = clamp(bracketOf(from, rest) - 1, 0, last - 1);
  return (
    laps * to[last] + to[low] + ((rest - from[low]) / (from[low + 1] - from[low])) * (to[low + 1] - to[low])
  );
}

/** Between a closed outline's parameter and the distance along it. Both go on past a full turn. */
export class Ruler {
  readonly length: number;
  private readonly parameters: Float64Array;
  private readonly distances: Float64Array;

  /** Where it bends, a radian counts as `radius` at least. Corners do not count. */
  constructor(outline: Outline, radius = 0) {
    const { vertices } = outline;
    const count = vertices.length - 1;
    const joints = new Set(radius > 0 ? outline.joints().map(({ t }) => Math.round(1e12 * t)) : []);
    this.parameters = new Float64Array(count + 1);
    this.distances = new Float64Array(count + 1);
    for (let index = 0; index < count; index++) {
      const [from, to] = [vertices[index], vertices[index + 1]];
      const [dx, dy] = [to.x - from.x, to.y - from.y];
      let step = Math.sqrt(dx * dx + dy * dy);
      if (radius > 0) {
        const isLast = index + 1 === count || joints.has(Math.round(1e12 * to.t));
        const isAlone = isLast && joints.has(Math.round(1e12 * from.t));
        const [u, v] = isAlone
          ? [from, to]
          : isLast
            ? [vertices[index - 1], from]
            : [to, vertices[index + 2]];
        const [ex, ey] = [v.x - u.x, v.y - u.y];
        const other = Math.sqrt(ex * ex + ey * ey);
        step = Math.max(step, (2 * radius * Math.abs(dx * ey - dy * ex)) / (other * (step + other)));
      }
      this.parameters[index + 1] = to.t;
      this.distances[index + 1] = this.distances[index] + step;
    }
    this.length = this.distances[count];
  }

  distanceAt(t: number): number {
    return lookUp(this.parameters, this.distances, t);
  }

  parameterAt(distance: number): number {
    return lookUp(this.distances, this.parameters, distance);
  }

  between({ from, to }: { from: number; to: number }): number {
    return this.distanceAt(to) - this.distanceAt(from);
  }
}
