// A grid of pixels over a plane mesh.
import { checkFields } from '../../common/checks.js';
import type { Matrix } from '../../common/shapes.js';
import { toFiniteVector } from '../../common/upload.js';
import type { Point } from '../geometry/types.js';
import type { Grid } from '../rays/geometry.js';
import { checkGrid } from '../rays/grid.js';

/** Row 0 is the top. */
export type PlacedGrid = Grid & { center: Point };

type GivenGrid = Partial<Grid> & { center?: ArrayLike<number> };

export function readPlacedGrid(name: string, given: GivenGrid): PlacedGrid {
  const { center = [0, 0], ...sizes } = checkFields(name, given, ['rows', 'columns', 'pixelSize', 'center']);
  const [grid, [x, y]] = [checkGrid(sizes), toFiniteVector(`${name}.center`, center, 2)];
  return { ...grid, center: [x, y] };
}

/** Row by row. */
export function centersOf({ rows, columns, pixelSize, center: [x, y] }: PlacedGrid): Matrix {
  const data = new Float64Array(2 * rows * columns);
  for (let pixel = 0; pixel < rows * columns; pixel++) {
    data[2 * pixel] = x + pixelSize * ((pixel % columns) - (columns - 1) / 2);
    data[2 * pixel + 1] = y - pixelSize * (Math.floor(pixel / columns) - (rows - 1) / 2);
  }
  return { rows: rows * columns, columns: 2, data };
}

/** With the pixels' centres. */
export function readPixels(name: string, given: GivenGrid): { grid: PlacedGrid; points: Matrix } {
  const grid = readPlacedGrid(name, given);
  return { grid, points: centersOf(grid) };
}
