import { toEntries } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';
import { toFiniteVector } from '../../common/upload.js';
import type { Region } from '../geometry/region.js';
import type { Point } from '../geometry/types.js';

/** The distance R at which the kernel −ln(r/R)/2π vanishes: twice the diameter, which keeps the single layer regular. */
export const REACH = 4;

/** Coordinates in which the body lies within the unit circle, and its material is isotropic. */
export class Frame {
  /** The root of the anisotropy's determinant. */
  readonly strength: number = 1;
  /** The user's length of a unit. */
  readonly size: number;
  private readonly center: Point;
  /** The entries xx, xy and yy of the symmetric map, before it is divided by the size. Its determinant is 1. */
  private readonly shape = [1, 0, 1];

  constructor(region: Region, anisotropy?: unknown) {
    this.center = [region.center[0], region.center[1]];
    this.size = region.size;
    if (anisotropy === undefined) return;
    const [xx, xy, yx, yy] = toFiniteVector('anisotropy', toEntries('anisotropy', anisotropy, 2, 2));
    if (!(
      xx > 0 &&
      xx * yy - xy * yx > 1e-12 * (xx + yy) * (xx + yy) &&
      Math.abs(xy - yx) <= 1e-9 * (xx + yy)
    ))
      throw invalidInput(
        `anisotropy is [[${xx}, ${xy}], [${yx}, ${yy}]]; expected a symmetric, positive definite matrix`,
      );
    const strength = Math.sqrt(xx * yy - xy * xy);
    const divisor = Math.sqrt(strength * (xx + yy + 2 * strength));
    this.strength = strength;
    this.shape = [(yy + strength) / divisor, -xy / divisor, (xx + strength) / divisor];
    const farthest = region.loops[0].vertices.reduce((most, { x, y }) => {
      const [u, v] = this.point([x, y]);
      return Math.max(most, u * u + v * v);
    }, 0);
    this.size *= Math.sqrt(farthest);
  }

  point(point: Point): Point {
    const { shape, size } = this;
    const x = point[0] - this.center[0];
    const y = point[1] - this.center[1];
    return [(shape[0] * x + shape[1] * y) / size, (shape[1] * x + shape[2] * y) / size];
  }

  /** Back to the user's coordinates. It also takes the user's gradients, and normals times lengths, the other way. */
  userVector(vector: Point): Point {
    const { shape, size } = this;
    return [
      (shape[2] * vector[0] - shape[1] * vector[1]) * size,
      (shape[0] * vector[1] - shape[1] * vector[0]) * size,
    ];
  }

  /** The unit normal here, and the length here of a unit of the user's wall. */
  normal(normal: Point): { normal: Point; stretch: number } {
    const [x, y] = this.userVector(normal);
    const length = Math.sqrt(x * x + y * y);
    return { normal: [x / length, y / length], stretch: length / this.size / this.size };
  }
}
