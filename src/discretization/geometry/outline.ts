import { atan2 } from '../../numerics/elementary.js';
import type { Chain, Piece } from './pieces.js';
import { distanceBetween } from './points.js';
import type { Circle } from './types.js';

/** A point of an outline. */
export interface Place {
  x: number;
  y: number;
  /** The unit normal, out of the shape. */
  nx: number;
  ny: number;
  /** The length for a unit of the parameter. */
  speed: number;
  tag: string | undefined;
}

/** Where two pieces meet. */
export interface Joint {
  t: number;
  before: Place;
  after: Place;
  /** The angle by which the normal turns: positive at a convex corner of the shape. */
  turn: number;
}

/** The chords stay within this share of the length from the curve. */
export const FLATNESS = 2e-6;
const DEEPEST_HALVING = 12;

/** By Simpson's rule. */
function lengthOf({ at, steps }: Piece): number {
  const intervals = 2 * steps;
  let total = 0;
  for (let index = 0; index <= intervals; index++) {
    const [, , dx, dy] = at(index / intervals);
    total += (index % intervals === 0 ? 1 : index & 1 ? 4 : 2) * Math.sqrt(dx * dx + dy * dy);
  }
  return total / (3 * intervals);
}

/** One connected boundary curve on [0, 1]. Each piece keeps its own parameter, and takes its share of the length. */
export class Outline {
  readonly pieces: Piece[];
  readonly closed: boolean;
  readonly length: number;
  /** 1 if the shape lies to the left. The region that knows its other outlines sets it. */
  orientation = 1;
  private readonly starts = [0];
  private flattened: { t: number; x: number; y: number }[] | undefined;

  constructor(
    readonly name: string,
    { pieces, closed }: Chain,
    /** Set if it is a whole circle. */
    readonly circle?: Circle,
  ) {
    this.pieces = pieces;
    this.closed = closed;
    pieces.forEach((piece, index) => this.starts.push(this.starts[index] + lengthOf(piece)));
    this.length = this.starts[pieces.length];
    this.starts = this.starts.map((start) => start / this.length);
  }

  at(t: number): Place {
    const { starts } = this;
    if (this.closed) t -= Math.floor(t);
    let low = 0;
    let high = this.pieces.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= t) low = middle;
      else high = middle;
    }
    return this.onPiece(low, (t - starts[low]) / (starts[low + 1] - starts[low]));
  }

  /** The joints of its pieces; on a closed outline the first is at 0. */
  joints(): Joint[] {
    const count = this.pieces.length;
    const joints = this.pieces.map((_, index) =>
      this.jointOf(this.starts[index], this.onPiece((index + count - 1) % count, 1), this.onPiece(index, 0)),
    );
    return this.closed ? joints : joints.slice(1);
  }

  /** Where an open profile meets its mirror image on the axis. */
  tips(): Joint[] {
    if (this.closed) return [];
    const mirrored = (place: Place): Place => ({ ...place, nx: -place.nx });
    const [start, end] = [this.at(0), this.at(1)];
    return [this.jointOf(0, mirrored(start), start), this.jointOf(1, end, mirrored(end))];
  }

  /** The ends of chords that follow it, from 0 to 1. */
  get vertices(): { t: number; x: number; y: number }[] {
    if (this.flattened) return this.flattened;
    const [x, y] = this.pieces[0].at(0);
    const vertices = [{ t: 0, x, y }];
    this.pieces.forEach(({ at, steps }, index) => {
      const [start, share] = [this.starts[index], this.starts[index + 1] - this.starts[index]];
      const follow = (from: number, first: number[], to: number, last: number[], depth: number): void => {
        // Thousands of calls come before this is optimised, and until then destructuring is slow.
        const half = (from + to) / 2;
        const middle = at(half);
        const sag = distanceBetween(middle, [(first[0] + last[0]) / 2, (first[1] + last[1]) / 2]);
        if (sag <= FLATNESS * this.length || depth === DEEPEST_HALVING)
          vertices.push({ t: start + share * to, x: last[0], y: last[1] });
        else {
          follow(from, first, half, middle, depth + 1);
          follow(half, middle, to, last, depth + 1);
        }
      };
      for (let step = 0; step < steps; step++)
        follow(step / steps, at(step / steps), (step + 1) / steps, at((step + 1) / steps), 0);
    });
    if (this.closed) vertices[vertices.length - 1] = { t: 1, x, y };
    return (this.flattened = vertices);
  }

  /** Positive if it runs anticlockwise. The axis closes a profile. */
  get signedArea(): number {
    const { vertices } = this;
    const left = this.closed ? vertices[0].x : 0;
    return vertices
      .slice(1)
      .reduce(
        (area, { x, y }, index) => area + ((x + vertices[index].x) / 2 - left) * (y - vertices[index].y),
        0,
      );
  }

  private onPiece(index: number, local: number): Place {
    const { at, tag } = this.pieces[index];
    const { 0: x, 1: y, 2: dx, 3: dy } = at(local);
    const speed = Math.sqrt(dx * dx + dy * dy);
    const factor = this.orientation / speed;
    return {
      x,
      y,
      nx: factor * dy,
      ny: -factor * dx,
      speed: speed / (this.starts[index + 1] - this.starts[index]),
      tag,
    };
  }

  private jointOf(t: number, before: Place, after: Place): Joint {
    const turn = atan2(
      before.nx * after.ny - before.ny * after.nx,
      before.nx * after.nx + before.ny * after.ny,
    );
    return { t, before, after, turn: this.orientation * turn };
  }
}
