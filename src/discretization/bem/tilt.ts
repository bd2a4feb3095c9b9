// A chord's normal differs from its curve's by the first power of its length. So the slope across the chord is a cosine times
// the wall's, plus a share of the slope along the wall. With that, fluxes on curves are as accurate as on straight walls.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { clamp } from '../../numerics/lists.js';
import type { ElementGrid } from './elements.js';
import type { Frame } from './frame.js';
import { outwardOf } from './mesh.js';
import { bracketOf, slopeWeights } from '../../numerics/stencil.js';

const RECORD = 8;
/** Below this sine the wall is straight. */
const LEAST_TILT = 1e-9;

export class Tilt {
  /** Those that are tilted, ascending, and their records for the kernel. */
  private readonly nodes: number[] = [];
  private readonly records: CoreArray;

  /** No slope is taken across the node `split`. */
  constructor(
    private readonly scope: Scope,
    frame: Frame,
    grid: ElementGrid,
    split: number,
  ) {
    const records: number[] = [];
    grid.nodes.forEach(({ normal: own, loop, weight }, node) => {
      const element = grid.elements[node >> 1];
      const outward = outwardOf(grid.layout, element);
      if (Math.abs(own[0] * outward[1] - own[1] * outward[0]) < LEAST_TILT * weight) return;
      const [{ normal, stretch }, chord] = [frame.normal(own), frame.normal(outward).normal];
      const sine =
        grid.layout.walls.region.loops[loop].orientation * (normal[0] * chord[1] - normal[1] * chord[0]);
      const run = grid.runOf(element.span);
      const [low, high] = [
        Math.max(run.first, node < split ? 0 : split),
        Math.min(run.first + run.places.length, node < split ? split : Infinity),
      ];
      const count = Math.min(4, high - low);
      const first = clamp((node | 1) - 2, low, high - count);
      const weights = slopeWeights(
        run.places.slice(first - run.first, first - run.first + count),
        node - first,
      );
      this.nodes.push(node);
      records.push(
        node,
        first,
        count,
        normal[0] * chord[0] + normal[1] * chord[1],
        ...[0, 1, 2, 3].map((index) => (sine * (weights[index] ?? 0)) / stretch),
      );
    });
    this.records = scope.copyOf(records);
  }

  /** Turns a block of the chords' layers, from the node `left` on, into those for the wall's slopes. */
  apply(single: CoreMatrix, double: CoreMatrix, left: number): void {
    const [from, to] = [left, left + single.columns].map((node) => bracketOf(this.nodes, node - 1));
    this.scope.kernels.tiltColumns(
      double.pointer,
      single.pointer,
      single.stride,
      single.rows,
      left,
      this.records.pointer + 8 * RECORD * from,
      to - from,
    );
  }

  /** Overwrites the slopes across the wall by those across the chords. */
  toChords(values: Float64Array, slopes: Float64Array): void {
    const records = this.records.view();
    for (let at = 0; at < records.length; at += RECORD) {
      slopes[records[at]] *= records[at + 3];
      for (let index = 0; index < records[at + 2]; index++)
        slopes[records[at]] += records[at + 4 + index] * values[records[at + 1] + index];
    }
  }
}
