// The image as the solvers hold it: in their own units, and with a border when the object overhangs the grid.
import type { CoreArray } from '../../../bindings/scope.js';
import { withScope } from '../../../bindings/scope.js';
import type { Matrix } from '../../common/shapes.js';
import type { Grid } from '../../discretization/rays/geometry.js';
import { checkGrid } from '../../discretization/rays/grid.js';
import { detectorReach, rayDistance, type Scan } from '../../discretization/rays/scan.js';
import { scale } from '../../numerics/vector.js';

/** The grid, grown by whole pixels on each side until it covers the field of view of the padded detector. */
export function widenedGrid(grid: Grid, scan: Scan | undefined, padding: number | undefined): Grid {
  if (padding === undefined || scan?.kind !== 'views') return grid;
  const radius = rayDistance(scan, detectorReach(scan) + padding * scan.cellWidth) / grid.pixelSize;
  const widened = (size: number): number => size + 2 * Math.max(0, Math.round(radius - size / 2));
  return checkGrid({ ...grid, rows: widened(grid.rows), columns: widened(grid.columns) });
}

/** The user's part of an image on the widened grid, in the user's units. */
export function croppedImage(image: CoreArray, widened: Grid, { rows, columns }: Grid, unit: number): Matrix {
  return withScope((scope) => {
    const cropped = scope.uninitialized(rows * columns);
    const corner = ((widened.rows - rows) / 2) * widened.columns + (widened.columns - columns) / 2;
    for (let row = 0; row < rows; row++) {
      scale(cropped.part(row * columns, columns), unit, image.part(corner + row * widened.columns, columns));
    }
    return { rows, columns, data: cropped.copy() };
  });
}
