import { type Scope, withScope } from '../../../bindings/scope.js';
import { toEntries } from '../../common/arrays.js';
import { checkFields } from '../../common/checks.js';
import { requireMemory } from '../../common/memory-budget.js';
import { plainCopy } from '../../common/plain.js';
import { checkMaxMemory } from '../../common/solver.js';
import { type ArrayOperator, type OperatorSource, publishOperator } from '../../numerics/operator.js';
import type { Geometry, Grid } from './geometry.js';
import { checkGrid } from './grid.js';
import { traceNonzeros } from './nonzeros.js';
import { checkScan, readingCount } from './scan.js';
import { buildTraces, planTraces, traceOperator, type TraceTable } from './traces.js';

export interface ProjectorOptions {
  /** The working memory allowed, in bytes. Default 2 GiB. */
  maxMemory?: number;
}

export interface Projector extends ArrayOperator {
  geometry: Geometry;
  /** With its defaults filled in. */
  grid: Grid;
}

/**
 * The map from an image to its line integrals, views × cells in row order, with its exact transpose.
 * Rays interpolate linearly between pixels, and sum in single precision.
 */
export function createProjector(
  geometry: Geometry,
  grid?: Partial<Grid>,
  options: ProjectorOptions = {},
): Projector {
  const maxMemory = checkMaxMemory(checkFields('options', options, ['maxMemory']).maxMemory);
  const scan = checkScan(geometry);
  const pixels = checkGrid(grid, scan);
  const plan = planTraces(scan, pixels);
  const [views, cells] = [scan.radians.length, scan.cells];
  const [rows, columns] = [readingCount(scan), pixels.rows * pixels.columns];
  const work = `a projector from ${pixels.rows}×${pixels.columns} pixels to ${rows} rays`;
  requireMemory(
    work,
    2 * plan.bytes + 8 * (rows + columns),
    maxMemory,
    'raise maxMemory or use fewer pixels or rays',
  );

  const tables = withScope((scope) =>
    buildTraces(scope, plan).map(([{ lanes, count, pointer }]) => ({
      lanes,
      count,
      traces: scope.bytesAt(pointer, count * scope.kernels.traceBytes()),
    })),
  );
  const tablesIn = (scope: Scope): TraceTable[] =>
    tables.map(({ lanes, count, traces }) => ({ lanes, count, pointer: scope.resident(traces) }));
  const source: OperatorSource = {
    rows,
    columns,
    bytes: plan.bytes,
    open: (scope) => traceOperator(tablesIn(scope), rows, pixels, pixels.pixelSize),
    nonzeros: (budget) => withScope((scope) => traceNonzeros(scope, tablesIn(scope), rows, pixels, budget)),
  };
  return publishOperator(
    source,
    (direction, value) =>
      direction === 'apply'
        ? toEntries('x', value, pixels.rows, pixels.columns)
        : toEntries('y', value, views, cells),
    { geometry: plainCopy('geometry', geometry), grid: Object.freeze({ ...pixels }) },
  );
}
