// A grid of pixels over a plane mesh.
import { checkFields } from '../../common/checks.js';
import type { Matrix } from '../../common/shapes.js';
import { toFiniteVector } from '../../common/upload.js';
import type { Point } from '../geometry/types.js';
import type { Grid } from '../rays/geometry.js';
import { checkGrid } from '../rays/grid.js';

/** Row 0 is the top. */
export type PlacedGrid = Grid & { center: Point };

/** With the pixels' centres, row by row. */
export function readPixels(
  name: string,
  given: Partial<Grid> & { center?: ArrayLike<number> },
): { grid: PlacedGrid; points: Matrix } {
  const { center = [0, 0], ...sizes } = checkFields(name, given, ['rows', 'columns', 'pixelSize', 'center']);
  const [{ rows, columns, pixelSize }, [x, y]] = [
    checkGrid(sizes),
    toFiniteVector(`${name}.center`, center, 2),
  ];
  const data = new Float64Array(2 * rows * columns);
  for (let pixel = 0; pixel < rows * columns; pixel++) {
    data[2 * pixel] = x + pixelSize * ((pixel % columns) - (columns - 1) / 2);
    data[2 * pixel + 1] = y - pixelSize * (Math.floor(pixel / columns) - (rows - 1) / 2);
  }
  return {
    grid: { rows, columns, pixelSize, center: [x, y] },
    points: { rows: rows * columns, columns: 2, data },
  };
}
