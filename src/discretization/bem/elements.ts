// Straight elements with two Gauss nodes each. The field is linear on each, and need not be continuous between them.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { between, distanceBetween } from '../geometry/points.js';
import { type Frame, REACH } from './frame.js';
import type { BoundaryGrid, GridNode, Run, Targets } from './grid.js';
import type { Layout, Span } from './layout.js';
import { type Element, outwardOf } from './mesh.js';
import { Tilt } from './tilt.js';
import { stationAt, unwound } from './wall-functions.js';

export const GAUSS_SHARES = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];
const INTERPOLATION_ORDER = 4;

/** Elements in the core, as the kernels take them. */
export class CoreElements implements Targets {
  /** (x₀, y₀, x₁, y₁) of each, in the frame. */
  readonly segments: CoreArray;
  readonly records: CoreArray;
  /** Of the nodes. */
  readonly xs: CoreArray;
  readonly ys: CoreArray;
  readonly workspace: number;
  readonly count: number;
  readonly tilt: Tilt;
  private readonly sides: CoreArray;

  constructor(
    private readonly scope: Scope,
    frame: Frame,
    grid: ElementGrid,
    /** Blocks start at node 0 or at this one. */
    split = 0,
  ) {
    const { elements, layout } = grid;
    this.tilt = new Tilt(scope, frame, grid, split);
    this.count = elements.length;
    const ends: number[] = [];
    for (const { start, end } of elements) {
      const [from, to] = [frame.point(start), frame.point(end)];
      ends.push(from[0], from[1], to[0], to[1]);
    }
    this.segments = scope.copyOf(ends);
    this.sides = scope.copyOf(elements.map(({ span }) => layout.walls.region.loops[span.loop].orientation));
    [this.records, this.xs, this.ys] = [8, 2, 2].map((each) => scope.uninitialized(each * this.count));
    this.workspace = scope.workspace(scope.kernels.elementWorkspaceBytes(this.count) + 32 * this.count);
    this.update();
  }

  /** After the segments have moved. */
  update(): void {
    const { records, xs, ys, segments, sides } = this;
    this.scope.kernels.describeElements(
      records.pointer,
      xs.pointer,
      ys.pointer,
      segments.pointer,
      sides.pointer,
      this.count,
      REACH,
    );
  }

  /** Writes a block of both layers. Its first row and column belong to nodes `top` and `left`, which are even. */
  writeBlock(
    single: CoreMatrix,
    double: CoreMatrix,
    top: number,
    left: number,
    { xs, ys }: Targets = this,
  ): void {
    this.scope.kernels.elementLayers(
      single.pointer,
      double.pointer,
      single.stride,
      xs.pointer + 8 * top,
      ys.pointer + 8 * top,
      single.rows,
      this.records.pointer + 32 * left,
      single.columns / 2,
      (top - left) / 2,
      this.workspace,
    );
    this.tilt.apply(single, double, left);
  }
}

export class ElementGrid implements BoundaryGrid {
  readonly nodes: GridNode[] = [];
  private readonly runs = new Map<Span, Run>();

  /** The elements of a span follow one another. */
  constructor(
    readonly layout: Layout,
    readonly elements: readonly Element[],
  ) {
    for (const element of elements) {
      const { span, from, to, start, end } = element;
      const [nx, ny] = outwardOf(layout, element);
      const ruler = layout.rulers[span.loop];
      const placeOf = (t: number): number => ruler.distanceAt(unwound(t, span.from));
      const run = this.runs.get(span) ?? {
        first: this.nodes.length,
        places: [],
        order: INTERPOLATION_ORDER,
        placeOf,
        breaks: [from],
      };
      this.runs.set(span, run);
      run.breaks.push(to);
      const [first, last] = [ruler.distanceAt(from), ruler.distanceAt(to)];
      const weight = distanceBetween(start, end) / 2;
      for (const share of GAUSS_SHARES) {
        const place = first + share * (last - first);
        const station = stationAt(layout.walls, span.loop, ruler.parameterAt(place));
        const point = between(start, end, share);
        run.places.push(place);
        this.nodes.push({
          loop: span.loop,
          t: station.t,
          point,
          normal: from < to ? station.normal : [nx / (2 * weight), ny / (2 * weight)],
          weight,
          portions: [{ span, station, share: 1 }],
        });
      }
    }
  }

  runOf(span: Span): Run {
    return this.runs.get(span) as Run;
  }

  writeLayers(scope: Scope, frame: Frame, targets: Targets, single: CoreMatrix, double: CoreMatrix): void {
    new CoreElements(scope, frame, this).writeBlock(single, double, 0, 0, targets);
  }
}
