// The Cholesky factorisation A = L·Lᴴ, in place in the lower triangle.
import { at, get, set } from '../access';
import { ADJOINT_A, COMPLEX, entry, imaginary, RIGHT_SIDE, splitPoint } from './layout';
import { addGram } from './multiply';
import { solveTriangular } from './triangular';

const LEAF_ORDER = 12;

/** lᵢⱼ = (aᵢⱼ − Σₖ lᵢₖ·conj(lⱼₖ)) / lⱼⱼ, a column at a time, so that the divisions overlap. */
function factorLeaf(a: usize, stride: i32, order: i32, isComplex: bool): i32 {
  for (let j = 0; j < order; j++) {
    const pivotRow = at(a, j * stride);
    const pivotRowIm = imaginary(pivotRow, stride);
    let pivot = 0.0;
    for (let i = j, row = pivotRow; i < order; i++, row = at(row, stride)) {
      let re = get(row, j);
      for (let k = 0; k < j; k++) re -= get(row, k) * get(pivotRow, k);
      if (isComplex) {
        const rowIm = imaginary(row, stride);
        let im = get(rowIm, j);
        for (let k = 0; k < j; k++) {
          re -= get(rowIm, k) * get(pivotRowIm, k);
          im -= get(rowIm, k) * get(pivotRow, k) - get(row, k) * get(pivotRowIm, k);
        }
        set(rowIm, j, i == j ? 0 : im / pivot);
      }
      if (i > j) set(row, j, re / pivot);
      else if (re > 0) set(row, j, (pivot = sqrt(re)));
      else return j;
    }
  }
  return -1;
}

/**
 * Overwrites the lower triangle of A with L; the rest is neither read nor written. Flags: COMPLEX.
 * Returns −1, or the index of the first pivot that is not positive, leaving A partly overwritten.
 */
export function factorCholesky(a: usize, stride: i32, order: i32, flags: i32, workspace: usize): i32 {
  if (order <= LEAF_ORDER) return factorLeaf(a, stride, order, (flags & COMPLEX) != 0);
  const split = splitPoint(order);
  const below = at(a, split * stride);
  const corner = entry(a, stride, split, split);
  let failure = factorCholesky(a, stride, split, flags, workspace);
  if (failure >= 0) return failure;
  solveTriangular(below, stride, a, stride, split, order - split, flags | RIGHT_SIDE | ADJOINT_A, workspace);
  addGram(corner, stride, -1, below, stride, order - split, split, flags, workspace);
  failure = factorCholesky(corner, stride, order - split, flags, workspace);
  return failure < 0 ? -1 : split + failure;
}
