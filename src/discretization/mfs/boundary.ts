// What a solution must satisfy on the boundary, and the rows of a linear system that say so.
import type { Vector } from '../geometry/region.js';
import { type Complex, ONE, scaled, sizeOfComplex, ZERO } from '../green/basis.js';
import { AXES, ORIGIN, type Probe, Probes } from '../green/probes.js';
import type { Seed } from '../green/sites.js';
import type { Term } from '../green/terms.js';

/** A boundary point, or the ring through it. A profile lies in the plane y = 0. */
export interface Station extends Seed {
  tag?: string;
  /** Its number among the nodes at which arrays of data are given. */
  index: number;
  /** Near a corner, how much misfits of the value and of the slope matter to the field; otherwise 1. */
  emphasis?: [value: number, slope: number];
}

/** value·u + slope·∂u/∂n, or for a solid value·displacement + slope·traction. */
export interface Weights {
  value: Complex;
  slope: Complex;
}

/** The right-hand side of a condition. A solid's has three components; a sample's index is the slowest. */
export type Datum = { name: string } & (
  | { kind: 'constant'; values: readonly number[] }
  | { kind: 'callback'; call: (point: number[], normal: number[]) => unknown }
  | { kind: 'samples'; shape: number[]; re: Float64Array; im?: Float64Array }
);

export interface Boundary {
  /** A plate has two conditions at each point, on the value and on the slope; a solid has one for each axis. */
  equation: 'scalar' | 'plate' | 'solid';
  dimension: 2 | 3;
  isComplex: boolean;
  /** Makes a slope, or a traction, comparable to a value. */
  slopeUnit: number;
  weightsAt(station: Station): Weights;
  /** For a plate two, and otherwise one. */
  dataAt(tag: string | undefined): readonly Datum[];
  /** Lone sources whose field is known: the solution makes up the rest of the data. */
  known: readonly Term[];
}

export const ROWS_PER_STATION = { scalar: 1, plate: 2, solid: 3 };

export const DIRICHLET: Weights = { value: ONE, slope: ZERO };
export const NEUMANN: Weights = { value: ZERO, slope: ONE };

/** The rows at some stations, scaled to one size. */
export class Rows {
  readonly probes: Probes;
  readonly perStation: number;
  /** What each row, and its datum, is multiplied by. */
  readonly scales: number[] = [];
  /** Where the emphasis raises a scale, what undoes that; otherwise 1. Data are sized without such gains. */
  readonly discounts: number[] = [];

  /** The probes are placed relative to `center`. */
  constructor(
    readonly boundary: Boundary,
    readonly stations: readonly Station[],
    readonly center: Vector = ORIGIN,
  ) {
    const { equation, slopeUnit } = boundary;
    const probes: Probe[] = [];
    for (const station of stations) {
      const [valueShare, slopeShare] = station.emphasis ?? [1, 1];
      const position = station.position.map((coordinate, axis) => coordinate - center[axis]) as Vector;
      for (const { value, slope } of equation === 'plate'
        ? [DIRICHLET, NEUMANN]
        : [boundary.weightsAt(station)]) {
        const [valueSize, slopeSize] = [sizeOfComplex(value), sizeOfComplex(slope) / slopeUnit];
        const scale = 1 / (valueSize / valueShare + slopeSize / slopeShare);
        for (const direction of equation === 'solid' ? AXES : [undefined]) {
          probes.push({
            position,
            normal: station.normal,
            direction,
            value: scaled(value, scale),
            slope: scaled(slope, scale),
          });
          this.scales.push(scale);
          this.discounts.push(Math.min(1, 1 / (valueSize + slopeSize) / scale));
        }
      }
    }
    this.perStation = ROWS_PER_STATION[equation];
    this.probes = new Probes(probes, this.perStation);
  }
}

/** The array of data, if the boundary has one. */
export const samplesOf = (boundary: Boundary): (Datum & { kind: 'samples' }) | undefined =>
  boundary.dataAt(undefined).find((datum) => datum.kind === 'samples');
