// A division of an outline into cells, each of which gets one source.
import { sumOf } from '../../numerics/lists.js';
import type { Outline, Place } from '../geometry/outline.js';

/** Neighbouring cells differ in length by at most this share of their distance. */
const GRADATION = 0.12;

export class Cells {
  readonly middles: Place[];
  readonly lengths: number[];

  /** `edges` ascend from 0 to 1. */
  constructor(
    readonly outline: Outline,
    readonly edges: readonly number[],
  ) {
    this.middles = this.parameters([0.5]).map((t) => outline.at(t));
    this.lengths = this.middles.map(({ speed }, cell) => speed * (edges[cell + 1] - edges[cell]));
  }

  static even(outline: Outline, count: number): Cells {
    return new Cells(
      outline,
      Array.from({ length: count + 1 }, (_, index) => index / count),
    );
  }

  /** At the given shares of each cell. */
  parameters(shares: readonly number[]): number[] {
    return this.edges
      .slice(1)
      .flatMap((end, cell) => shares.map((share) => end + (1 - share) * (this.edges[cell] - end)));
  }

  cellAt(t: number): number {
    return Math.max(
      0,
      this.edges.findLastIndex((edge, index) => edge <= t && index < this.lengths.length),
    );
  }

  /** New cells, about as long as is wanted in each of these, and evenly graded. */
  resized(wanted: readonly number[]): Cells {
    const { lengths, edges, outline } = this;
    const count = lengths.length;
    const sizes = [...wanted];
    const limit = (cell: number, by: number): void => {
      sizes[cell] = Math.min(sizes[cell], sizes[by] + (GRADATION * (lengths[cell] + lengths[by])) / 2);
    };
    const steps = outline.closed ? 2 * count : count - 1;
    for (let step = 0; step < steps; step++) limit((step + 1) % count, step % count);
    for (let step = steps - 1; step >= 0; step--) limit(step % count, (step + 1) % count);
    const shares = lengths.map((length, cell) => length / sizes[cell]);
    const total = sumOf(shares);
    const step = total / Math.ceil(total);
    const next = [0];
    for (let cell = 0, passed = 0; cell < count; passed += shares[cell++]) {
      while (next.length < Math.ceil(total) && next.length * step <= passed + shares[cell])
        next.push(
          edges[cell] + ((next.length * step - passed) / shares[cell]) * (edges[cell + 1] - edges[cell]),
        );
    }
    return new Cells(outline, [...next, 1]);
  }
}
