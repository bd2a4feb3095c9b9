// Divide and conquer for real symmetric tridiagonal (Cuppen) and bidiagonal (Gu and Eisenstat) matrices.
// Vectors are rows. A merge needs only the first and last entries of the halves' right vectors, so where values
// alone are wanted the matrix of right vectors has just those two columns, and the work is O(n²).
import { at, get, getInt, set, setInt } from '../access';
import { scale } from '../vector/arithmetic';
import { largestMagnitude, powerOfTwoBelow } from '../vector/reductions';
import { entry } from './layout';
import { conquer, LEFT, Merge, moveCoupling, RIGHT, sortIndices } from './merge';
import { productWorkspaceBytes } from './multiply';
import { copyRow } from './rows';

const STATE_BYTES = 128;
const VECTOR_COUNT = 10;
/** The deflation threshold, relative to the largest entry of a merge. */
const DEFLATION = 2 * f64.EPSILON;

export function divideWorkspaceBytes(order: i32, wantsVectors: bool): f64 {
  const length = <f64>(order + 2);
  return (
    productWorkspaceBytes() + STATE_BYTES + 8 * length * (VECTOR_COUNT + length + (wantsVectors ? length : 2))
  );
}

function layOut(workspace: usize, order: i32, stride: i32): Merge {
  const merge = changetype<Merge>(workspace + productWorkspaceBytes());
  const length = (order + 2) & ~1;
  merge.productWorkspace = workspace;
  merge.stride = stride;
  merge.z = changetype<usize>(merge) + STATE_BYTES;
  merge.sides = at(merge.z, length);
  merge.rows = at(merge.sides, length);
  merge.slots = at(merge.rows, length);
  merge.poles = at(merge.slots, length);
  merge.couplings = at(merge.poles, length);
  merge.roots = at(merge.couplings, length);
  merge.scratch = at(merge.roots, length);
  merge.mixing = at(merge.scratch, 3 * length);
  merge.gathered = at(merge.mixing, length * length);
  return merge;
}

/** The right vector of a single column. */
@inline
function startVector(right: usize, stride: i32, index: i32, wantsVectors: bool): void {
  if (wantsVectors) set(right, index * stride + index, 1);
  else v128.store(at(right, index * stride), f64x2.splat(1));
}

/** Points the merge at `count` vectors from `first`, `split` of them on the left, and takes z from their inner ends. */
function joinHalves(
  merge: Merge,
  right: usize,
  first: i32,
  split: i32,
  count: i32,
  leftWeight: f64,
  rightWeight: f64,
  wantsVectors: bool,
): void {
  const stride = merge.stride;
  merge.right = entry(right, stride, first, wantsVectors ? first : 0);
  merge.width = wantsVectors ? count : 2;
  merge.split = wantsVectors ? split : 1;
  for (let row = 0; row < count; row++) {
    const isLeft = row < split;
    const end = entry(merge.right, stride, row, wantsVectors ? split - <i32>isLeft : <i32>isLeft);
    set(merge.z, row, (isLeft ? leftWeight : rightWeight) * get(end, 0));
    setInt(merge.sides, row, isLeft ? LEFT : RIGHT);
    if (!wantsVectors) set(end, 0, 0);
  }
}

/** T is its two halves, each less |β| at its inner corner, plus |β|·w·wᵀ with w = (…, 0, 1, ±1, 0, …). */
function divideTridiagonal(
  merge: Merge,
  diagonal: usize,
  below: usize,
  vectors: usize,
  first: i32,
  size: i32,
  wantsVectors: bool,
): void {
  if (size == 1) {
    startVector(vectors, merge.stride, first, wantsVectors);
    return;
  }
  const split = size >> 1;
  const values = at(diagonal, first);
  const beta = get(below, first + split - 1);
  set(values, split - 1, get(values, split - 1) - abs(beta));
  set(values, split, get(values, split) - abs(beta));
  divideTridiagonal(merge, diagonal, below, vectors, first, split, wantsVectors);
  divideTridiagonal(merge, diagonal, below, vectors, first + split, size - split, wantsVectors);

  const largest = max(largestMagnitude(values, size), abs(beta));
  const unit = powerOfTwoBelow(largest);
  const weight = sqrt(abs(beta) / unit);
  const tolerance = DEFLATION * (largest / unit);
  joinHalves(merge, vectors, first, split, size, weight, copysign(weight, beta), wantsVectors);
  if (weight == 0) return;
  merge.size = size;
  merge.values = values;
  scale(values, 1 / unit, values, size);
  conquer(merge, tolerance, tolerance / weight);
  scale(values, unit, values, size);
}

/**
 * A block of `size` rows has size + 1 columns, and its last right vector spans the null space. Without its middle row
 * (α, β) it falls into two such blocks. `chain` alternates diagonal and superdiagonal entries.
 */
function divideBidiagonal(
  merge: Merge,
  singular: usize,
  chain: usize,
  left: usize,
  right: usize,
  first: i32,
  size: i32,
): void {
  const stride = merge.stride;
  if (size == 0) {
    startVector(right, stride, first, left != 0);
    return;
  }
  const middle = size >> 1;
  divideBidiagonal(merge, singular, chain, left, right, first, middle);
  divideBidiagonal(merge, singular, chain, left, right, first + middle + 1, size - middle - 1);

  const values = at(singular, first);
  const alpha = get(chain, 2 * (first + middle));
  const beta = get(chain, 2 * (first + middle) + 1);
  set(values, middle, 0);
  if (left) set(left, (first + middle) * (stride + 1), 1);
  const largest = max(largestMagnitude(values, size), max(abs(alpha), abs(beta)));
  const unit = powerOfTwoBelow(largest);
  const tolerance = DEFLATION * (largest / unit);
  joinHalves(merge, right, first, middle + 1, size + 1, alpha / unit, beta / unit, left != 0);
  merge.size = size;
  merge.values = values;
  merge.zeroRow = middle;
  merge.left = left ? entry(left, stride, first, first) : 0;
  moveCoupling(merge, size, middle, false);
  scale(values, 1 / unit, values, size);
  conquer(merge, tolerance, tolerance);
  scale(values, unit, values, size);
}

/** Sorts the values by sign·value, and writes the row that each came from. */
function sortValues(merge: Merge, values: usize, ranking: usize, order: i32, sign: f64): void {
  scale(merge.z, sign, values, order);
  sortIndices(ranking, merge.z, order);
  for (let i = 0; i < order; i++) set(merge.roots, i, get(values, getInt(ranking, i)));
  copyRow(values, 0, merge.roots, 0, order);
}

/**
 * Overwrites `diagonal` with the ascending eigenvalues; that of index i has row ranking[i] of `vectors` for its
 * eigenvector. `vectors` is zeroed by the caller: order × order, or order × 2 where only values are wanted.
 */
export function tridiagonalEigen(
  diagonal: usize,
  below: usize,
  vectors: usize,
  stride: i32,
  ranking: usize,
  order: i32,
  wantsVectors: bool,
  workspace: usize,
): void {
  const merge = layOut(workspace, order, stride);
  merge.zeroRow = -1;
  merge.left = 0;
  divideTridiagonal(merge, diagonal, below, vectors, 0, order, wantsVectors);
  sortValues(merge, diagonal, ranking, order, 1);
}

/**
 * Writes the descending singular values of the upper bidiagonal matrix b₀₀, b₀₁, b₁₁, …, 0 (2·order entries); that of
 * index i has rows ranking[i] of `left` and `right` for its vectors. Both are zeroed by the caller, with order + 1 rows
 * and columns and one stride. For values alone `left` is 0, and `right` has two columns.
 */
export function bidiagonalSvd(
  values: usize,
  chain: usize,
  left: usize,
  right: usize,
  stride: i32,
  ranking: usize,
  order: i32,
  workspace: usize,
): void {
  const merge = layOut(workspace, order, stride);
  divideBidiagonal(merge, values, chain, left, right, 0, order);
  sortValues(merge, values, ranking, order, -1);
}
