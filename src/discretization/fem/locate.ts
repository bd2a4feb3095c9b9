// The cells in which points lie, and what a space's functions are there.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { pow } from '../../numerics/elementary.js';
import type { CoreSparse } from '../../numerics/sparse/input.js';
import { nameOfPoint } from '../geometry/points.js';
import { boundsOf } from '../mesh/check.js';
import type { Space } from './space.js';

interface Located {
  /** −1 for a point outside the mesh. */
  cellOf: CoreArray<Int32Array>;
  /** Its barycentric coordinates. */
  shares: CoreArray;
}

/** A point of a curved wall lies beyond the chord that stands for it, by up to this share of a cell. */
const BEYOND_CHORDS = 0.1;
/** Just what rounding needs. */
export const STRICTLY = 1e-9;

export function locate(scope: Scope, space: Space, { rows, data }: Matrix, margin = BEYOND_CHORDS): Located {
  const { dimension, cells: count } = space;
  const [cellOf, shares] = [scope.integers(rows), scope.uninitialized(rows * (dimension + 1))];
  const bounds = boundsOf(space.mesh.nodes);
  const step = pow(
    (2 * bounds.reduce((volume, [low, high]) => volume * (high - low), 1)) / count,
    1 / dimension,
  );
  const axes = [0, 1, 2].map((axis) => {
    const [low, high] = bounds[axis] ?? [0, step];
    const buckets = Math.min(Math.ceil((high - low) / step), axis < dimension ? count : 1);
    return [low, buckets / (high - low), buckets];
  });
  withScope((inner) => {
    const { kernels } = inner;
    const own = space.upload(inner);
    const [grid, starts] = [
      inner.copyOf(axes.flat()).pointer,
      inner.workspace(4 + 4 * axes.reduce((all, axis) => all * axis[2], 1)),
    ];
    const mesh = [grid, own.nodes, own.cells, count, dimension, dimension * margin] as const;
    const members = inner.workspace(4 * kernels.bucketCells(starts, 0, ...mesh));
    kernels.bucketCells(starts, members, ...mesh);
    kernels.locatePoints(
      cellOf.pointer,
      shares.pointer,
      inner.copyOf(data).pointer,
      rows,
      grid,
      starts,
      members,
      own.nodes,
      own.cells,
      space.geometry(inner, own).pointer,
      dimension,
      margin,
    );
  });
  return { cellOf, shares };
}

export function locateWithin(scope: Scope, space: Space, name: string, points: Matrix): Located {
  const located = locate(scope, space, points);
  const stray = located.cellOf.view().indexOf(-1);
  if (stray < 0) return located;
  const point = [...points.data.subarray(stray * points.columns, (stray + 1) * points.columns)];
  throw invalidInput(
    `${name}[${stray}], ${nameOfPoint(point)}, lies outside the mesh; check the units and the origin`,
  );
}

/** A row for each point, of zeros if it is outside. With gradients, a row for each axis at each point instead. */
export function interpolationOf(
  scope: Scope,
  space: Space,
  { cellOf, shares }: Located,
  isGradient = false,
  unknowns = space.unknowns,
): CoreSparse {
  const { element, dimension } = space;
  const { local } = element;
  const each = isGradient ? dimension : 1;
  const rows = cellOf.length * each;
  const matrix = {
    rows,
    columns: space.size,
    rowStarts: scope.integers(rows + 1),
    columnIndices: scope.integers(rows * local),
    values: scope.zeros(rows * local),
  };
  withScope((inner) => {
    const basis = element.basisAt(inner, cellOf, shares, isGradient ? space.geometry(inner) : undefined);
    inner.kernels.interpolationRows(
      matrix.rowStarts.pointer,
      matrix.columnIndices.pointer,
      matrix.values.pointer,
      (isGradient ? basis.slopes : basis.values).pointer,
      cellOf.pointer,
      cellOf.length,
      inner.integersOf(unknowns).pointer,
      local,
      each,
    );
  });
  return matrix;
}
