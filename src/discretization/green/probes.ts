import type { Vector } from '../geometry/region.js';
import { type Complex, isZero, ZERO } from './basis.js';

/** A reading of a field at a point: value·u + slope·∂u/∂n, or for a solid direction·(value·u + slope·traction). */
export interface Probe {
  position: Vector;
  normal: Vector;
  direction?: Vector;
  value: Complex;
  slope: Complex;
  /** It reads ∂²u/∂n∂direction instead. */
  isSecondOrder?: boolean;
}

export const PROBE_BYTES = 128;
export const ORIGIN: Vector = [0, 0, 0];
export const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Probes as the core's records. They come in runs of `perPlace` that share a position. */
export class Probes {
  readonly count: number;
  readonly records: Float64Array;
  readonly isComplex: boolean;
  /** For a probe in the plane y = 0: 1 if it changes sign with y, as what it reads round a ring then does. */
  readonly odd: Float64Array;

  constructor(
    readonly list: readonly Probe[],
    readonly perPlace = 1,
  ) {
    this.count = list.length;
    this.records = new Float64Array((list.length * PROBE_BYTES) / 8);
    this.odd = new Float64Array(list.length);
    this.isComplex = list.some(({ value, slope }) => value[1] !== 0 || slope[1] !== 0);
    const { records } = this;
    list.forEach(({ position, normal, direction = ORIGIN, value, slope, isSecondOrder }, index) => {
      const order = isSecondOrder ? 2 : isZero(slope) ? 0 : 1;
      const start = (index * PROBE_BYTES) / 8;
      for (let axis = 0; axis < 3; axis++) {
        records[start + axis] = position[axis];
        records[start + 3 + axis] = normal[axis];
        records[start + 6 + axis] = direction[axis];
      }
      records[start + 9] = value[0];
      records[start + 10] = value[1];
      records[start + 11] = slope[0];
      records[start + 12] = slope[1];
      records[start + 13] = order;
      this.odd[index] = Number((order > 0 && normal[1] !== 0) !== (direction[1] !== 0));
    });
  }

  /** Up to `count` of them, from the first of a place. */
  part(first: number, count: number): Probes {
    return count >= this.count ? this : new Probes(this.list.slice(first, first + count), this.perPlace);
  }
}

export const valueProbe = (position: Vector, weight = 1): Probe => ({
  position,
  normal: ORIGIN,
  value: [weight, 0],
  slope: ZERO,
});

export const slopeProbe = (position: Vector, normal: Vector, weight = 1): Probe => ({
  position,
  normal,
  value: ZERO,
  slope: [weight, 0],
});
