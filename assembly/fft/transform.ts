// In-place transforms Xₖ = Σ xⱼ exp(−2πijk/n) of split arrays. Exchanging `re` and `im` gives the unscaled inverse.
import { at, get, set } from '../access';
import { bluestein } from './bluestein';
import { bufferBytes, gatherColumns, LANES, scatterColumns } from './layout';
import { isSmooth, LONGEST_COLUMN, planLength, TABLE } from './plan';
import { smoothTransform } from './smooth';
import { stockham } from './stockham';

/** Transforms `rows` consecutive sequences. */
export function fftRows(plan: usize, re: usize, im: usize, rows: i32, workspace: usize): void {
  const length = planLength(plan);
  for (let row = 0; row < rows; row++, re = at(re, length), im = at(im, length)) {
    if (isSmooth(plan)) smoothTransform(plan + TABLE, length, re, im, workspace);
    else bluestein(plan + TABLE, length, re, im, workspace);
  }
}

function transformColumnAsRow(plan: usize, re: usize, im: usize, stride: i32, workspace: usize): void {
  const length = planLength(plan);
  for (let i = 0; i < length; i++) {
    set(workspace, i, get(re, i * stride));
    set(workspace, length + i, get(im, i * stride));
  }
  fftRows(plan, workspace, at(workspace, length), 1, at(workspace, 2 * length));
  for (let i = 0; i < length; i++) {
    set(re, i * stride, get(workspace, i));
    set(im, i * stride, get(workspace, length + i));
  }
}

/** Transforms `columns` adjacent columns of a matrix whose rows are `stride` entries apart. */
export function fftColumns(
  plan: usize,
  re: usize,
  im: usize,
  columns: i32,
  stride: i32,
  workspace: usize,
): void {
  const length = planLength(plan);
  if (!isSmooth(plan) || length > LONGEST_COLUMN) {
    for (let column = 0; column < columns; column++)
      transformColumnAsRow(plan, at(re, column), at(im, column), stride, workspace);
    return;
  }
  for (let column = 0; column < columns; column += LANES) {
    const lanes = min(LANES, columns - column);
    gatherColumns(workspace, at(re, column), at(im, column), length, stride, lanes);
    const block = stockham(plan + TABLE, length, lanes, workspace, workspace + bufferBytes(length * LANES));
    scatterColumns(block, at(re, column), at(im, column), length, stride, lanes);
  }
}
