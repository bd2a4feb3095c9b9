// A stretch of a mesh's boundary with positions along it, and the integrals over spans of it.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { Facets } from '../../../discretization/fem/facets.js';
import type { Place } from '../../../discretization/fem/functions.js';
import { BoundaryPath, type Edge } from '../../../discretization/fem/path.js';
import type { Space } from '../../../discretization/fem/space.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';

/** One with no length stands for a point. `column` says which block of loads it adds to. */
export type Span = [from: number, to: number, factor: number, column: number];

/** The sides of the loops that have the body outside them. */
export function sidesOfHoles(boundary: BoundaryPath): Set<number> {
  const [areas, [x, y]] = [boundary.runs.map(() => 0), boundary.edges[0].ends[0]];
  for (const { run, ends } of boundary.edges)
    areas[run] += (ends[0][0] - x) * (ends[1][1] - y) - (ends[1][0] - x) * (ends[0][1] - y);
  return new Set(boundary.edges.filter(({ run }) => areas[run] < 0).map(({ side }) => side));
}

/** Positions run anticlockwise, round a hole too. Runs are in the order in which `sides` first meets them. */
export class Wall extends BoundaryPath {
  /** Edge by edge, and within each in the order of their positions. An unknown that two edges share is here twice. */
  readonly unknowns: number[] = [];
  readonly places: Place[] = [];

  constructor(
    readonly space: Space,
    sides: readonly number[],
    holes: ReadonlySet<number>,
  ) {
    super(space.mesh, sides);
    const edgesOfRun = this.runs.map((): Edge[] => []);
    for (const edge of this.edges) edgesOfRun[edge.run].push(edge);
    const runOf = new Map(this.edges.map(({ side, run }) => [side, run]));
    const [order, runs] = [new Set(sides.map((side) => runOf.get(side) as number)), this.runs.splice(0)];
    let [from, count] = [0, 0];
    for (const run of order) {
      const isTurned = holes.has(edgesOfRun[run][0].side);
      this.runs.push({ ...runs[run], from });
      for (const edge of isTurned ? edgesOfRun[run].reverse() : edgesOfRun[run]) {
        if (isTurned) [edge.nodes, edge.ends].forEach((pair) => pair.reverse());
        this.edges[count++] = { ...edge, from, run: this.runs.length - 1 };
        from += edge.length;
      }
    }
    const facets = new Facets(
      space,
      this.edges.map(({ side }) => side),
    );
    const [places, local] = [facets.nodes(), space.order + 1];
    const rising = [0, ...Array.from({ length: local - 2 }, (_, step) => step + 2), 1];
    this.edges.forEach(({ side }, edge) => {
      for (const own of holes.has(side) ? rising.toReversed() : rising) {
        this.unknowns.push(facets.unknowns[edge * local + own]);
        this.places.push(places[edge * local + own]);
      }
    });
  }

  /** Whether it is one loop. */
  get isClosed(): boolean {
    return this.runs.length === 1 && this.runs[0].isClosed;
  }

  /** On a loop, the same place within the first lap. */
  wrapped(position: number): number {
    return this.isClosed ? position - this.length * Math.floor(position / this.length) : position;
  }
}

/** A wall in the core, whose unknowns are rows of some system. */
export class WallForms {
  private readonly rows: CoreArray<Int32Array>;
  private readonly slots: number;
  private readonly layout: [starts: number, edges: number, order: number];

  /** `rows` has one for each of the wall's unknowns, and `slotOf` places the entries of the system's matrix. */
  constructor(
    scope: Scope,
    { edges, length, space: { order } }: Wall,
    rows: readonly number[],
    slotOf: (row: number, column: number) => number,
  ) {
    const slots: number[] = [];
    for (let first = 0; first < rows.length; first += order + 1)
      for (let i = 0; i <= order; i++)
        for (let j = 0; j <= order; j++) slots.push(slotOf(rows[first + i], rows[first + j]));
    [this.rows, this.slots] = [scope.integersOf(rows), scope.integersOf(slots).pointer];
    this.layout = [scope.copyOf([...edges.map(({ from }) => from), length]).pointer, edges.length, order];
  }

  /** The wall's rows of a solution, as `addLoads` takes them. */
  gathered(scope: Scope, u: CoreMatrix): CoreMatrix {
    return CoreMatrix.uninitialized(scope, this.rows.length, u.columns).gatherRows(u, this.rows.pointer);
  }

  /** Adds ∫factor·φᵢ·φⱼ to the matrix whose entries start at this address. */
  addMass({ pointer }: { pointer: number }, spans: readonly Span[]): void {
    withScope((scope) =>
      scope.kernels.addSpanMass(pointer, this.slots, ...this.layout, ...uploadSpans(scope, spans)),
    );
  }

  /** Adds sign·∫factor·φᵢ·field, in a block of columns as wide as the field for each span's `column`. */
  addLoads(out: CoreMatrix, spans: readonly Span[], field: CoreMatrix, sign = 1): CoreMatrix {
    withScope((scope) =>
      scope.kernels.addSpanLoads(
        out.pointer,
        out.stride,
        this.rows.pointer,
        sign,
        field.pointer,
        field.columns,
        ...this.layout,
        ...uploadSpans(scope, spans),
      ),
    );
    return out;
  }
}

function uploadSpans(
  scope: Scope,
  spans: readonly Span[],
): [spans: number, count: number, workspace: number] {
  const table = scope.uninitialized(4 * spans.length);
  const view = table.view();
  for (let at = 0; at < view.length; at++) view[at] = spans[at >> 2][at & 3];
  return [table.pointer, spans.length, scope.workspace(160)];
}

/** For a dense system in these unknowns, and one more row and column that take whatever falls on the others. */
export function denseForms(scope: Scope, wall: Wall, kept: readonly number[]): WallForms {
  const rowOf = new Map(kept.map((unknown, row) => [unknown, row]));
  return new WallForms(
    scope,
    wall,
    wall.unknowns.map((unknown) => rowOf.get(unknown) ?? kept.length),
    (row, column) => row * (kept.length + 1) + column,
  );
}
