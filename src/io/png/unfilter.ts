import { damaged } from '../failures.js';

function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  if (toLeft <= toAbove && toLeft <= toCorner) return left;
  return toAbove <= toCorner ? above : corner;
}

/** Undoes the prediction of one row in place. `step` is the distance in bytes to the pixel on the left. */
export function unfilterRow(filter: number, row: Uint8Array, previous: Uint8Array, step: number): void {
  if (filter === 0) return;
  if (filter > 4) throw damaged('PNG', `a row has the unknown filter ${filter}`);
  for (let index = 0; index < row.length; index++) {
    const left = index < step ? 0 : row[index - step];
    const above = previous[index];
    if (filter === 1) row[index] += left;
    else if (filter === 2) row[index] += above;
    else if (filter === 3) row[index] += (left + above) >> 1;
    else row[index] += paeth(left, above, index < step ? 0 : previous[index - step]);
  }
}
