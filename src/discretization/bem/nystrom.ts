// Nyström's method on smooth closed curves: the trapezoid rule, corrected for the logarithm.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { log, sin } from '../../numerics/elementary.js';
import { ComplexTransform } from '../../numerics/fft/transforms.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { sumOf } from '../../numerics/lists.js';
import { type Frame, REACH } from './frame.js';
import type { BoundaryGrid, GridNode, Portion, Run, Targets } from './grid.js';
import type { Layout, Span } from './layout.js';
import { stationAt, unwound } from './wall-functions.js';

const [FEWEST_NODES, INTERPOLATION_ORDER] = [16, 8];
/** A span that covers less of a node's length than this is not in it. */
const LEAST_SHARE = 1e-4;

/** What Kress's weights add to the third-order ones, for each distance between nodes, over −2π. */
function spectralCorrections(count: number): Float64Array {
  const weights = withScope((scope) => {
    const transform = new ComplexTransform(scope, count);
    const symbol = scope.copyOf(new Float64Array(count).map((_, k) => k && -0.5 / Math.min(k, count - k)));
    transform.rows(symbol, scope.zeros(count));
    return symbol.copy();
  });
  return weights.map(
    (weight, k) => (log(k === 0 ? 1 / count : 2 * sin((Math.PI * k) / count)) - weight) / (2 * Math.PI),
  );
}

export class NystromGrid implements BoundaryGrid {
  readonly nodes: GridNode[] = [];
  private readonly runs: Run[];

  /** The loops share the nodes by the roots of their lengths. */
  constructor(
    private readonly layout: Layout,
    total: number,
    private readonly isSpectral: boolean,
  ) {
    const roots = layout.rulers.map(({ length }) => Math.sqrt(length));
    const sum = sumOf(roots);
    this.runs = roots.map((root, loop) =>
      this.addLoop(loop, Math.max(FEWEST_NODES, Math.floor((total * root) / sum + 0.4))),
    );
  }

  runOf({ loop }: Span): Run {
    return this.runs[loop];
  }

  writeLayers(scope: Scope, frame: Frame, { xs, ys }: Targets, single: CoreMatrix, double: CoreMatrix): void {
    const count = this.nodes.length;
    const table = new Float64Array(5 * count);
    table.set(xs.view().subarray(0, count));
    table.set(ys.view().subarray(0, count), count);
    this.nodes.forEach((node, index) => {
      const { normal, stretch } = frame.normal(node.normal);
      const weight = stretch * node.weight;
      table[2 * count + index] = weight;
      table[3 * count + index] = weight * normal[0];
      table[4 * count + index] = weight * normal[1];
    });
    const { pointer } = scope.copyOf(table);
    scope.kernels.trapezoidLayers(
      single.pointer,
      double.pointer,
      single.stride,
      xs.pointer,
      ys.pointer,
      xs.length,
      pointer,
      count,
      REACH,
    );
    for (const { first, places } of this.isSpectral ? this.runs : []) {
      const corrections = scope.copyOf(spectralCorrections(places.length));
      const block = single.block(first, first, places.length, places.length);
      scope.kernels.addCirculant(
        block.pointer,
        block.stride,
        block.rows,
        corrections.pointer,
        pointer + 8 * (2 * count + first),
      );
    }
  }

  /** A curve of one piece keeps its parameter. One of several has none that is smooth but its length. */
  private addLoop(loop: number, count: number): Run {
    const { walls, rulers, spans } = this.layout;
    const [outline, ruler] = [walls.region.loops[loop], rulers[loop]];
    const isWhole = outline.pieces.length === 1;
    const parameterAt = (place: number): number =>
      isWhole ? place : ruler.parameterAt(place * ruler.length);
    const breaks = Array.from({ length: count + 1 }, (_, index) => parameterAt(index / count));
    const places = breaks.slice(1).map((_, index) => (index + 0.5) / count);
    const own = spans.filter((span) => span.loop === loop);
    const first = this.nodes.length;
    places.forEach((place, index) => {
      const [t, start, end] = [parameterAt(place), breaks[index], breaks[index + 1]];
      const { x, y, nx, ny, speed } = outline.at(t);
      const station = { loop, t, point: [x, y] as const, normal: [nx, ny] as const };
      const overlaps: { span: Span; middle: number; share: number }[] = [];
      for (const span of own) {
        for (let lap = -1; lap <= 0; lap++) {
          const [from, to] = [Math.max(start, span.from + lap), Math.min(end, span.to + lap)];
          if (to - from > LEAST_SHARE * (end - start))
            overlaps.push({ span, middle: (from + to) / 2, share: (to - from) / (end - start) });
        }
      }
      const portions = overlaps.map(({ span, middle, share }): Portion =>
        overlaps.length === 1
          ? { span, station, share: 1 }
          : { span, station: stationAt(walls, loop, middle), share },
      );
      this.nodes.push({ ...station, weight: (isWhole ? speed : outline.length) / count, portions });
    });
    const placeOf = (t: number): number =>
      isWhole ? unwound(t, 0) : ruler.distanceAt(unwound(t, 0)) / ruler.length;
    return { first, places, order: INTERPOLATION_ORDER, placeOf, breaks };
  }
}
