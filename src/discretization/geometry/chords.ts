import { type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput, rounded } from '../../common/errors.js';
import { clamp } from '../../numerics/lists.js';
import { Fence } from './fence.js';
import type { Outline } from './outline.js';
import { COINCIDENT } from './read-curve.js';

/** A ray from the boundary, which may go as far as `limit` while it keeps `share` of its way clear. */
export type Ray = [x: number, y: number, dx: number, dy: number, share: number, limit: number];

/** A turn this near to half a circle leaves no room between the two sides. */
const SHARPEST = Math.PI - 1e-6;
const NEWTON_STEPS = 8;

const placeName = ({ x, y }: { x: number; y: number }, size: number): string =>
  `(${[x, y].map((value) => (Math.abs(value) < 1e-9 * size ? 0 : rounded(value))).join(', ')})`;

/** The chords of some outlines, for questions of distance. */
export class Chords {
  private readonly segments: Float64Array;
  /** The outline and the first vertex of each segment. */
  private readonly owners: [outline: number, vertex: number][] = [];

  constructor(private readonly outlines: readonly Outline[]) {
    const ends: number[] = [];
    outlines.forEach(({ vertices }, outline) => {
      for (let vertex = 0; vertex + 1 < vertices.length; vertex++) {
        this.owners.push([outline, vertex]);
        ends.push(vertices[vertex].x, vertices[vertex].y, vertices[vertex + 1].x, vertices[vertex + 1].y);
      }
    });
    this.segments = new Float64Array(ends);
  }

  /** The distance of each point, negative inside. Points in space are measured against the profiles. */
  signedDistances(points: ArrayLike<number>, dimension: number): Float64Array {
    return this.measure(points, dimension).distances;
  }

  /** The nearest point of the outlines themselves to each point (x, y). */
  project(points: ArrayLike<number>): { outline: number; t: number }[] {
    return Array.from(this.measure(points, 2).nearest, (segment, index) => {
      const [outline, vertex] = this.owners[segment];
      const curve = this.outlines[outline];
      const [low, high] = [curve.vertices[vertex].t, curve.vertices[vertex + 1].t];
      let t = (low + high) / 2;
      for (let step = 0; step < NEWTON_STEPS; step++) {
        const { x, y, nx, ny, speed } = curve.at(t);
        const along = curve.orientation * ((points[2 * index + 1] - y) * nx - (points[2 * index] - x) * ny);
        t = clamp(t + along / speed, low, high);
      }
      return { outline, t };
    });
  }

  /** How far each ray gets. It does not pass x = `left`; `slack` allows for the gap between curves and chords. */
  clearRuns(rays: Ray[], left: number, slack: number): Float64Array {
    return withScope((scope) => {
      const runs = scope.uninitialized(rays.length);
      scope.kernels.clearRuns(
        runs.pointer,
        scope.copyOf(rays.flat()).pointer,
        rays.length,
        left,
        slack,
        ...this.upload(scope),
      );
      return runs.copy();
    });
  }

  /** Refuses outlines that cross or touch themselves or one another. */
  refuseCrossings(): void {
    const { owners, outlines } = this;
    const size = outlines.reduce((most, { length }) => Math.max(most, length), 0);
    const followers = owners.map(([outline, vertex], index) =>
      owners[index + 1]?.[0] === outline ? index + 1 : outlines[outline].closed ? index - vertex : -1,
    );
    const pair = withScope((scope) => {
      const [found, [segments, boxes, count]] = [scope.integers(2), this.upload(scope)];
      const next = scope.integersOf(followers).pointer;
      return scope.kernels.findCrossing(found.pointer, segments, boxes, next, count, COINCIDENT * size)
        ? [...found.view()]
        : undefined;
    });
    if (pair) {
      const [first, second] = pair.map((segment) => outlines[owners[segment][0]]);
      const other = first === second ? 'itself' : first.name;
      throw invalidInput(
        `${second.name} crosses or touches ${other} near ${placeName(this.meetingOf(pair), size)}; ${first === second ? 'check the order of its points' : 'keep them apart'}`,
      );
    }
    for (const outline of outlines) {
      const spike = outline.joints().find(({ turn }) => !(Math.abs(turn) < SHARPEST));
      if (spike)
        throw invalidInput(
          `${outline.name} doubles back on itself at ${placeName(spike.after, size)}; open the angle there`,
        );
    }
  }

  private meetingOf(pair: number[]): { x: number; y: number } {
    const [[ax, ay, bx, by], [cx, cy, dx, dy]] = pair.map((segment) =>
      this.segments.subarray(4 * segment, 4 * segment + 4),
    );
    const share =
      ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / ((bx - ax) * (dy - cy) - (by - ay) * (dx - cx));
    const t = clamp(share || 0, 0, 1);
    return { x: ax + t * (bx - ax), y: ay + t * (by - ay) };
  }

  private measure(
    points: ArrayLike<number>,
    dimension: number,
  ): { distances: Float64Array; nearest: Int32Array } {
    return withScope((scope) => {
      const count = points.length / dimension;
      const [distances, nearest] = [scope.uninitialized(count), scope.integers(count)];
      scope.kernels.signedDistances(
        distances.pointer,
        nearest.pointer,
        scope.copyOf(points).pointer,
        count,
        dimension,
        ...this.upload(scope),
      );
      return { distances: distances.copy(), nearest: nearest.copy() };
    });
  }

  private upload(scope: Scope): [segments: number, boxes: number, count: number] {
    return new Fence(scope, scope.copyOf(this.segments)).arguments;
  }
}
