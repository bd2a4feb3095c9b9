import { checkFields, checkInteger, checkPositive } from '../../common/checks.js';
import { invalidInput, WellposedError } from '../../common/errors.js';
import { coverageOf } from './coverage.js';
import type { Grid } from './geometry.js';
import { detectorReach, type Scan, widthAtAxis } from './scan.js';

/** Keeps every index of a sheet within 31 bits. */
const MOST_PIXELS = 0x4000000;

/** The width that the views span, at the axis. */
function scannedWidth(scan: Scan & { kind: 'views' }): number {
  const cells = coverageOf(scan).isDisplaced ? (2 * detectorReach(scan)) / scan.cellWidth : scan.cells;
  return cells * widthAtAxis(scan);
}

/**
 * Completes a grid. What is left out makes it square, as wide as the detector at the axis, with a pixel for each cell.
 * Without a scan, `rows` and `columns` are needed, and `pixelSize` is `defaultPixelSize` if there is one.
 */
export function checkGrid(grid: Partial<Grid> = {}, scan?: Scan, defaultPixelSize?: number): Grid {
  let { rows, columns, pixelSize } = checkFields('grid', grid, ['rows', 'columns', 'pixelSize']);
  if (rows !== undefined) checkInteger('grid.rows', rows, 1);
  if (columns !== undefined) checkInteger('grid.columns', columns, 1);
  if (pixelSize !== undefined) checkPositive('grid.pixelSize', pixelSize);
  rows ??= columns;
  columns ??= rows;
  if (scan?.kind === 'views') {
    const width = scannedWidth(scan);
    if (rows === undefined || columns === undefined) {
      pixelSize ??= widthAtAxis(scan);
      rows = columns = Math.max(1, Math.round(width / pixelSize));
    }
    pixelSize ??= width / Math.max(rows, columns);
  }
  pixelSize ??= defaultPixelSize;
  if (rows === undefined || columns === undefined || pixelSize === undefined) {
    const fields = defaultPixelSize === undefined ? 'rows, columns, pixelSize' : 'rows, columns';
    throw invalidInput(
      `grid.${rows === undefined ? 'rows' : 'pixelSize'} is missing; without a detector to size it from, expected grid: { ${fields} }`,
    );
  }
  if (rows * columns > MOST_PIXELS) {
    throw new WellposedError(
      'TOO_LARGE',
      `grid is ${rows}×${columns}; expected at most ${MOST_PIXELS} pixels. Check grid.pixelSize`,
    );
  }
  return { rows, columns, pixelSize };
}
