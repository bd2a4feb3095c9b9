// The projector in the core: a table of traces, one for each ray or bundle of four, walked on the fly.
import { type CoreArray, kernels, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput, rounded } from '../../common/errors.js';
import { hypot } from '../../numerics/elementary.js';
import type { CoreOperator, OperatorSource } from '../../numerics/operator.js';
import { unitOf } from '../../numerics/vector.js';
import { type Bundle, bundlesOf, dealt, tiled } from './bundles.js';
import type { Grid } from './geometry.js';
import { LINE_LENGTH, linesOf } from './lines.js';
import { readingCount, type Scan } from './scan.js';

/** Traces of one width, in the core. */
export interface TraceTable {
  lanes: number;
  count: number;
  pointer: number;
}

/** What to trace, and the memory that it will take. */
interface TracePlan {
  scan: Scan;
  grid: Grid;
  groups: { lanes: number; bundles: Bundle[]; capacity: number }[];
  startsAtSource: boolean;
  bytes: number;
}

function walkBytes({ rows, columns }: Grid, lanes: number, count: number): number {
  return kernels().sheetBytes(rows, columns, lanes) + 4 * lanes * count;
}

/** Whether the source passes so close to the grid's corners that pixels could lie behind it. */
function isSourceNear(scan: Scan, { rows, columns, pixelSize }: Grid): boolean {
  if (scan.kind === 'rays' || !scan.fan) return false;
  const { sourceDistance } = scan.fan;
  const halfWidth = (Math.min(rows, columns) * pixelSize) / 2;
  if (sourceDistance < halfWidth) {
    throw invalidInput(
      `geometry.sourceDistance is ${sourceDistance}, which is inside the grid (half-width ${rounded(halfWidth)}); give grid.pixelSize and the distances in one unit`,
    );
  }
  return sourceDistance / pixelSize < hypot(rows, columns) / 2 + 3;
}

export function planTraces(scan: Scan, grid: Grid): TracePlan {
  const startsAtSource = isSourceNear(scan, grid);
  // A line that ends inside the grid has one more trace for each end.
  const tracesPerLine = scan.kind === 'rays' && 'sources' in scan.rays ? 3 : startsAtSource ? 2 : 1;
  const all = bundlesOf(scan, grid);
  const groups = [1, 4]
    .map((lanes) => {
      const bundles = all.filter(({ runs }) => runs.length === lanes);
      return {
        lanes,
        bundles,
        capacity: tracesPerLine * bundles.reduce((total, { cells }) => total + cells, 0),
      };
    })
    .filter(({ capacity }) => capacity > 0);
  const tableBytes = groups.reduce((total, { capacity }) => total + capacity * kernels().traceBytes(), 0);
  const workspaceBytes = Math.max(
    72 * scan.cells,
    ...groups.map(({ lanes, capacity }) => walkBytes(grid, lanes, capacity)),
  );
  return { scan, grid, groups, startsAtSource, bytes: tableBytes + workspaceBytes };
}

/** For each width, a table for each subset of the views. Those of one width follow each other in memory. */
export function buildTraces(
  owner: Scope,
  { scan, grid, groups, startsAtSource }: TracePlan,
  subsets = 1,
): TraceTable[][] {
  const traceBytes = owner.kernels.traceBytes();
  const ends = groups.map(({ capacity }) => owner.workspace(capacity * traceBytes));
  return withScope((scope) => {
    const lines = linesOf(scope, scan, grid.pixelSize, startsAtSource);
    const runTable = scope.integers(8);
    return groups.map(({ lanes, bundles }, group) =>
      dealt(bundles, subsets).map((subset) => {
        const pointer = ends[group];
        for (const { radians, firstCell, cells, runs } of tiled(subset)) {
          const first = lines.part(LINE_LENGTH * firstCell, LINE_LENGTH * cells).pointer;
          runTable.set(runs.flat());
          ends[group] +=
            traceBytes *
            scope.kernels.traceLines(
              ends[group],
              lanes,
              grid.rows,
              grid.columns,
              first,
              cells,
              radians,
              runTable.pointer,
            );
        }
        return { lanes, count: (ends[group] - pointer) / traceBytes, pointer };
      }),
    );
  });
}

/** The operator of the traces. A pixel's side counts as `pixelLength`. */
export function traceOperator(
  tables: TraceTable[],
  readings: number,
  grid: Grid,
  pixelLength: number,
): CoreOperator {
  const walk = (
    kernel: 'raysForward' | 'raysAdjoint',
    image: CoreArray,
    sinogram: CoreArray,
    unit: number,
  ): void => {
    for (const { lanes, count, pointer } of tables) {
      withScope((scope) => {
        const workspace = scope.workspace(walkBytes(grid, lanes, count));
        scope.kernels[kernel](
          pointer,
          count,
          lanes,
          image.pointer,
          grid.rows,
          grid.columns,
          sinogram.pointer,
          unit,
          unit * pixelLength,
          workspace,
        );
      });
    }
  };
  return {
    rows: readings,
    columns: grid.rows * grid.columns,
    apply: (x, out) => walk('raysForward', x, out.fill(0), unitOf(x)),
    adjoint: (y, out) => walk('raysAdjoint', out.fill(0), y, unitOf(y)),
  };
}

/** A projector that is traced afresh in each scope, with lengths in pixels. It has `parts` if `subsets` is above 1. */
export function projectorSource(scan: Scan, grid: Grid, subsets: number): OperatorSource {
  const plan = planTraces(scan, grid);
  const rows = readingCount(scan);
  const open = (scope: Scope): CoreOperator => {
    const widths = buildTraces(scope, plan, subsets);
    const joined = widths.map((tables) => ({
      ...tables[0],
      count: tables.reduce((total, { count }) => total + count, 0),
    }));
    const parts = Array.from({ length: subsets }, (_, subset) =>
      traceOperator(
        widths.map((tables) => tables[subset]),
        rows,
        grid,
        1,
      ),
    );
    return { ...traceOperator(joined, rows, grid, 1), ...(subsets > 1 && { parts }) };
  };
  return { rows, columns: grid.rows * grid.columns, bytes: plan.bytes, open };
}
