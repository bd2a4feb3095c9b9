// From values at the nodes to pixels.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { Matrix, SparseMatrix } from '../../../common/shapes.js';
import { interpolationOf, locate } from '../../../discretization/fem/locate.js';
import { centersOf, type PlacedGrid, readPlacedGrid } from '../../../discretization/fem/pixels.js';
import type { Space } from '../../../discretization/fem/space.js';
import { boundsOf, widthOf } from '../../../discretization/mesh/check.js';
import { sparseApplied } from '../../../numerics/sparse/products.js';
import type { ElectrodeImageSetUp } from './types.js';

const [PIXELS, BYTES_A_PIXEL] = [128, 200];

function gridRound({ mesh }: Space): PlacedGrid {
  const [bounds, pixelSize] = [boundsOf(mesh.nodes), widthOf(mesh) / PIXELS];
  const [columns, rows] = bounds.map(([low, high]) => Math.max(1, Math.round((high - low) / pixelSize)));
  const [x, y] = bounds.map(([low, high]) => (low + high) / 2);
  return { rows, columns, pixelSize, center: [x, y] };
}

export class Raster {
  readonly grid: PlacedGrid;
  /** A pixel outside the mesh has a NaN in its row. */
  private readonly weights: SparseMatrix;

  constructor(space: Space, given: ElectrodeImageSetUp['grid'], maxMemory: number) {
    const { rows, columns } = (this.grid =
      given === undefined ? gridRound(space) : readPlacedGrid('grid', given));
    requireMemory(
      `an image of ${rows}×${columns} pixels`,
      BYTES_A_PIXEL * rows * columns,
      maxMemory,
      'raise maxMemory, or use a smaller grid',
    );
    this.weights = withScope((scope) => {
      const located = locate(scope, space, centersOf(this.grid));
      const matrix = interpolationOf(scope, space, located);
      const [values, cells] = [matrix.values.copy(), located.cellOf.view()];
      if (cells.every((cell) => cell < 0))
        throw invalidInput('no pixel of grid lies within the body; check its pixelSize and center');
      for (let pixel = cells.indexOf(-1); pixel >= 0; pixel = cells.indexOf(-1, pixel + 1))
        values[3 * pixel] = NaN;
      return {
        ...matrix,
        rowStarts: matrix.rowStarts.copy(),
        columnIndices: matrix.columnIndices.copy(),
        values,
      };
    });
  }

  /** Returns what makes an image in this scope. Call it before any allocation, so that the weights stay in the core. */
  open(scope: Scope): (nodal: CoreArray) => Matrix {
    const { weights, grid } = this;
    const [rowStarts, columnIndices] = [weights.rowStarts, weights.columnIndices].map((own) =>
      scope.integersOver(scope.resident(own), own.length),
    );
    const values = scope.over(scope.resident(weights.values), weights.values.length);
    return (nodal) => ({
      rows: grid.rows,
      columns: grid.columns,
      data: sparseApplied(scope, { ...weights, rowStarts, columnIndices, values }, nodal).copy(),
    });
  }
}
