// The Cholesky factorisation A = L·Lᴴ, in place in the lower triangle.
import { at, get, set } from '../access';
import { scaleBlock } from './blocks';
import { ADJOINT_A, COMPLEX, entry, imaginary, planeOf, RIGHT_SIDE, splitPoint, TRANSPOSE_A } from './layout';
import { addGram } from './multiply';
import { complexModulus, imaginaryPart, modulus } from './rows';
import { solveTriangular } from './triangular';

const LEAF_ORDER = 12;
const UPDATE_ROWS = 8;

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

/**
 * Overwrites L with the lower triangle of (L·Lᴴ)⁻¹, touching nothing else. With N = L₂₂⁻¹·L₂₁·L₁₁⁻¹, its blocks are
 * (L₁₁L₁₁ᴴ)⁻¹ + NᴴN, −L₂₂⁻ᴴ·N and (L₂₂L₂₂ᴴ)⁻¹. Flags: COMPLEX.
 */
export function invertCholesky(l: usize, stride: i32, order: i32, flags: i32, workspace: usize): void {
  if (order <= 1) {
    if (order == 1) set(l, 0, 1 / get(l, 0) / get(l, 0));
    return;
  }
  const split = splitPoint(order);
  const rest = order - split;
  const below = at(l, split * stride);
  const corner = at(below, split);
  solveTriangular(below, stride, l, stride, split, rest, flags | RIGHT_SIDE, workspace);
  solveTriangular(below, stride, corner, stride, rest, split, flags, workspace);
  invertCholesky(l, stride, split, flags, workspace);
  addGram(l, stride, 1, below, stride, split, rest, flags | TRANSPOSE_A, workspace);
  solveTriangular(below, stride, corner, stride, rest, split, flags | ADJOINT_A, workspace);
  scaleBlock(below, stride, -1, below, stride, rest, split);
  if (flags & COMPLEX)
    scaleBlock(imaginary(below, stride), stride, -1, imaginary(below, stride), stride, rest, split);
  invertCholesky(corner, stride, rest, flags, workspace);
}

/**
 * Applies the rotation (1/c, s/c) to `count` entries of a column of L and of x. A downdate takes the new l to form
 * the new x: that mixed form of the hyperbolic rotation is the stable one.
 */
function rotateColumn(
  l: usize,
  stride: i32,
  plane: i32,
  x: usize,
  xStride: i32,
  count: i32,
  rotation: usize,
  sign: f64,
): void {
  const inverse = get(rotation, 0),
    re = get(rotation, 1),
    im = get(rotation, 2),
    c = get(rotation, 3);
  const keep = sign > 0 ? inverse : c;
  const take = sign > 0 ? 1.0 : c;
  for (let i = 0; i < count; i++, l = at(l, stride), x = at(x, xStride)) {
    const xRe = get(x, 0);
    let lRe = get(l, 0);
    if (!plane) {
      const next = inverse * lRe + sign * re * xRe;
      set(l, 0, next);
      set(x, 0, keep * xRe - take * re * (sign > 0 ? lRe : next));
      continue;
    }
    const xIm = get(x, xStride >> 1);
    let lIm = get(l, plane);
    set(l, 0, inverse * lRe + sign * (re * xRe + im * xIm));
    set(l, plane, inverse * lIm + sign * (re * xIm - im * xRe));
    if (sign < 0) {
      lRe = get(l, 0);
      lIm = get(l, plane);
    }
    set(x, 0, keep * xRe - take * (re * lRe - im * lIm));
    set(x, xStride >> 1, keep * xIm - take * (re * lIm + im * lRe));
  }
}

/**
 * Overwrites L with the factor of L·Lᴴ + sign·x·xᴴ, sign = ±1, and destroys the column x. The workspace is 4·order f64.
 * Returns −1, or the first pivot that would not be positive, leaving L partly overwritten. Flags: COMPLEX.
 */
export function updateCholesky(
  l: usize,
  stride: i32,
  order: i32,
  x: usize,
  xStride: i32,
  sign: f64,
  flags: i32,
  rotations: usize,
): i32 {
  const plane = planeOf(stride, flags);
  const xPlane = planeOf(xStride, flags);
  // Bands of rows keep the walk down a column within the cache.
  for (let top = 0; top < order; top += UPDATE_ROWS) {
    const bottom = min(top + UPDATE_ROWS, order);
    for (let k = 0; k < bottom; k++) {
      const rotation = at(rotations, 4 * k);
      if (k >= top) {
        const old = get(l, k * stride + k);
        const head = at(x, k * xStride);
        const size = modulus(head, xPlane);
        const pivot = sign > 0 ? complexModulus(old, size) : sqrt(old - size) * sqrt(old + size);
        if (!(pivot > 0)) return k;
        set(l, k * stride + k, pivot);
        set(rotation, 0, old / pivot);
        set(rotation, 1, get(head, 0) / pivot);
        set(rotation, 2, imaginaryPart(head, xPlane) / pivot);
        set(rotation, 3, pivot / old);
      }
      const i = max(top, k + 1);
      rotateColumn(
        entry(l, stride, i, k),
        stride,
        plane,
        at(x, i * xStride),
        xStride,
        bottom - i,
        rotation,
        sign,
      );
    }
  }
  return -1;
}
