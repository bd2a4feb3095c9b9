import { withScope } from '../../../bindings/scope.js';
import { atan2 } from '../../numerics/elementary.js';
import { Chords, type Ray } from './chords.js';
import { FLATNESS, type Outline } from './outline.js';
import type { Body, Curve, Domain } from './types.js';

export type Vector = [x: number, y: number, z: number];

/** What every kind of boundary can tell. The medium is where the field lives: inside the shape, or outside it. */
export interface Medium {
  readonly dimension: 2 | 3;
  readonly isExterior: boolean;
  /** The middle of the bounding box; for a body, on the axis. */
  readonly center: Vector;
  /** The distance from there to the farthest boundary point. */
  readonly size: number;
  /** How far each point lies beyond the medium; negative within it. */
  excess(points: ArrayLike<number>): Float64Array;
  /** The excess that a point on the boundary may have. */
  readonly slack: number;
}

/** Curves in the plane, or the profiles of bodies of revolution, and the side of them that is the medium. */
export class Region implements Medium {
  readonly center: Vector;
  readonly size: number;
  /** The largest distance from the axis, or in the plane the size. */
  readonly radius: number;
  readonly slack: number;
  /** Whether the outlines are circles about one centre, in the plane. Their chords are then seldom needed. */
  readonly isConcentric: boolean;
  private flattened: Chords | undefined;

  constructor(
    /** A checked copy of the user's shape. */
    readonly shape: Domain | Body | readonly (Curve | Body)[],
    readonly outlines: readonly Outline[],
    readonly dimension: 2 | 3,
    readonly isExterior: boolean,
    /** The outlines with their cracks. */
    readonly loops: readonly Outline[] = outlines,
  ) {
    const { circle } = outlines[0];
    this.isConcentric =
      dimension === 2 &&
      outlines.every((other) => other.circle?.center.every((value, axis) => value === circle?.center[axis]));
    this.slack = 2 * FLATNESS * outlines.reduce((most, { length }) => Math.max(most, length), 0);
    if (circle && this.isConcentric) {
      this.center = [...circle.center, 0];
      this.size = this.radius = circle.radius;
      return;
    }
    const vertices = outlines.flatMap((outline) => outline.vertices);
    const most = (measure: (vertex: { x: number; y: number }) => number): number =>
      vertices.reduce((largest, vertex) => Math.max(largest, measure(vertex)), -Infinity);
    const middleX = dimension === 3 ? 0 : (most(({ x }) => x) - most(({ x }) => -x)) / 2;
    const middleY = (most(({ y }) => y) - most(({ y }) => -y)) / 2;
    this.center = dimension === 3 ? [0, 0, middleY] : [middleX, middleY, 0];
    this.size = Math.sqrt(most(({ x, y }) => (x - middleX) * (x - middleX) + (y - middleY) * (y - middleY)));
    this.radius = dimension === 3 ? most(({ x }) => x) : this.size;
  }

  get chords(): Chords {
    return (this.flattened ??= new Chords(this.outlines));
  }

  /** 1 if the normals point away from the medium, and −1 if into it. */
  get beyond(): 1 | -1 {
    return this.isExterior ? -1 : 1;
  }

  /** `dimension` is 2 for points of the profiles' plane. */
  excess(points: ArrayLike<number>, dimension: number = this.dimension): Float64Array {
    const distances = this.isConcentric
      ? this.radialDistances(points)
      : this.chords.signedDistances(points, dimension);
    for (let index = 0; this.isExterior && index < distances.length; index++) distances[index] *= -1;
    return distances;
  }

  /** The nearest point of the outlines to each point (x, y). */
  project(points: ArrayLike<number>): { outline: number; t: number }[] {
    if (!this.isConcentric) return this.chords.project(points);
    const middle = (this.size + (this.outlines[1]?.circle?.radius ?? -Infinity)) / 2;
    return Array.from({ length: points.length / 2 }, (_, index) => {
      const [x, y] = [points[2 * index] - this.center[0], points[2 * index + 1] - this.center[1]];
      const turns = atan2(y, x) / (2 * Math.PI);
      return { outline: Number(Math.sqrt(x * x + y * y) < middle), t: turns - Math.floor(turns) };
    });
  }

  /** How far each ray gets before it nears another part of the boundary, or the axis. */
  clearRuns(rays: Ray[]): Float64Array {
    return this.chords.clearRuns(rays, this.dimension === 3 ? 0 : -Infinity, this.slack);
  }

  private radialDistances(points: ArrayLike<number>): Float64Array {
    const [inner, outer] = [this.outlines[1]?.circle?.radius ?? -Infinity, this.size];
    return withScope((scope) => {
      const count = points.length / 2;
      const radii = scope.uninitialized(count);
      const [given, center] = [scope.copyOf(points), scope.copyOf(this.center)];
      scope.kernels.nearestMembers(
        scope.integers(count).pointer,
        radii.pointer,
        given.pointer,
        count,
        center.pointer,
        1,
        2,
      );
      const distances = radii.copy();
      for (let index = 0; index < count; index++)
        distances[index] = Math.max(distances[index] - outer, inner - distances[index]);
      return distances;
    });
  }
}
