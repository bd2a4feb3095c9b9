import { withScope } from '../../../bindings/scope.js';
import { toMatrix } from '../../common/arrays.js';
import { checkFields, isRecord } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { toPoints } from '../../common/upload.js';
import { difference, dotOf, lengthOf, toDirections, vectorAt, vectorsOf } from './points.js';
import { COINCIDENT } from './read-curve.js';
import type { Medium, Vector } from './region.js';
import type { BoundaryCloud } from './types.js';

const FEWEST_POINTS = 8;

export const isCloud = (value: unknown): boolean =>
  isRecord(value) && 'points' in value && !('kind' in value);

/** A boundary known by its points and normals. */
export class Cloud implements Medium {
  readonly shape: { points: Matrix; normals: Matrix };
  readonly dimension: 2 | 3;
  readonly center: Vector;
  readonly size: number;
  readonly slack: number;
  /** From each point to its nearest neighbour. */
  readonly spacings: Float64Array;

  constructor(
    name: string,
    value: BoundaryCloud,
    readonly isExterior: boolean,
  ) {
    checkFields(name, value, ['points', 'normals']);
    this.dimension = toMatrix(`${name}.points`, value.points).columns >= 3 ? 3 : 2;
    const given = toPoints(`${name}.points`, value.points, this.dimension);
    if (given.rows < FEWEST_POINTS)
      throw invalidInput(`${name} has ${given.rows} points; expected at least ${FEWEST_POINTS}`);
    const points = { ...given, data: given.data.slice() };
    const normals = toDirections(`${name}.normals`, value.normals, this.dimension, points.rows);
    this.shape = { points, normals };
    const rows = vectorsOf(points);
    const most = (measure: (point: Vector) => number): number =>
      rows.reduce((largest, point) => Math.max(largest, measure(point)), -Infinity);
    this.center = [0, 1, 2].map(
      (axis) => (most((point) => point[axis]) - most((point) => -point[axis])) / 2,
    ) as Vector;
    this.size = most((point) => lengthOf(difference(point, this.center)));
    const { distances, nearest } = this.nearest();
    const twin = distances.findIndex((distance) => distance <= COINCIDENT * this.size);
    if (twin >= 0)
      throw invalidInput(`${name}.points[${nearest[twin]}] repeats ${name}.points[${twin}]; remove one`);
    this.spacings = distances;
    // The tangent plane of the nearest point stands for the boundary, which bends away from it.
    this.slack = 0.1 * distances.reduce((largest, distance) => Math.max(largest, distance));
    const volume = rows.reduce(
      (total, point, row) =>
        total +
        dotOf(difference(point, this.center), vectorAt(normals, row)) *
          distances[row] *
          (this.dimension === 3 ? distances[row] : 1),
      0,
    );
    if (volume <= 0) throw invalidInput(`${name}.normals point into the shape; reverse them`);
  }

  excess(points: ArrayLike<number>): Float64Array {
    const { dimension, shape } = this;
    const given = { rows: points.length / dimension, columns: dimension, data: Float64Array.from(points) };
    return Float64Array.from(this.nearest(points).nearest, (member, row) => {
      const height = dotOf(
        difference(vectorAt(given, row), vectorAt(shape.points, member)),
        vectorAt(shape.normals, member),
      );
      return this.isExterior ? -height : height;
    });
  }

  /** The member nearest to each point; by default, to each member. */
  nearest(points?: ArrayLike<number>): { nearest: Int32Array; distances: Float64Array } {
    const { rows, columns, data } = this.shape.points;
    return withScope((scope) => {
      const members = scope.copyOf(data);
      const from = points ? scope.copyOf(points) : members;
      const count = from.length / columns;
      const [nearest, distances] = [scope.integers(count), scope.uninitialized(count)];
      scope.kernels.nearestMembers(
        nearest.pointer,
        distances.pointer,
        from.pointer,
        count,
        members.pointer,
        rows,
        columns,
      );
      return { nearest: nearest.copy(), distances: distances.copy() };
    });
  }

  /** The numbers of `count` members that are spread evenly. */
  spread(count: number): Int32Array {
    const { rows, columns, data } = this.shape.points;
    return withScope((scope) => {
      const chosen = scope.integers(count);
      scope.kernels.spreadMembers(
        chosen.pointer,
        count,
        scope.copyOf(data).pointer,
        rows,
        columns,
        scope.workspace(8 * rows),
      );
      return chosen.copy();
    });
  }
}
