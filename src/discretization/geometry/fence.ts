import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';

/** Closed chords that stay in the core, for many questions of distance. */
export class Fence {
  private readonly boxes: number;
  private readonly count: number;

  /** `chords` has (x, y) of the two ends of each. */
  constructor(
    private readonly scope: Scope,
    readonly chords: CoreArray,
  ) {
    this.count = chords.length / 4;
    this.boxes = scope.workspace(2 * this.count + 32);
    this.update();
  }

  /** After the chords have moved. */
  update(): void {
    this.scope.kernels.boxSegments(this.boxes, this.chords.pointer, this.count);
  }

  /** The chords, their boxes and their count, as the kernels take them. */
  get arguments(): [number, number, number] {
    return [this.chords.pointer, this.boxes, this.count];
  }

  /** The distance of each point (x, y), negative inside. */
  distances(scope: Scope, points: CoreArray): CoreArray {
    const out = scope.uninitialized(points.length / 2);
    scope.kernels.signedDistances(
      out.pointer,
      scope.workspace(4 * out.length),
      points.pointer,
      out.length,
      2,
      ...this.arguments,
    );
    return out;
  }

  /** The least distance of some points on one side, 1 for the outside; negative if any lies on the other. */
  clearance(points: CoreArray, side: 1 | -1): number {
    if (points.length === 0) return Infinity;
    return withScope((scope) => {
      const { pointer, length } = this.distances(scope, points);
      return -scope.kernels.largestSigned(pointer, length, -side);
    });
  }
}
