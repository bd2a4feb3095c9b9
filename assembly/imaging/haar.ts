// The orthonormal Haar transform W with three levels, which acts on each 8 × 8 tile alone. An image is padded with
// zeros to whole tiles, so WᵀW = I for any size. Coefficients are stored tile by tile, 64 each.
// Every kernel takes a workspace of 160 f64.
import { at, clampPair, get, getPair, set, setPair, sumOfPair } from '../access';

export function haarCoefficientCount(rows: i32, columns: i32): i32 {
  return ((rows + 7) & ~7) * ((columns + 7) & ~7);
}

/** One level of a size × size block: the coarse band, then three detail bands, of (size/2)² entries each. */
@inline
function splitBlock(block: usize, stride: i32, size: i32, coarse: usize, details: usize): void {
  const half = f64x2.splat(0.5);
  const band = (size * size) >> 2;
  for (let r = 0, k = 0; r < size; r += 2) {
    for (let c = r * stride; c < r * stride + size; c += 4, k += 2) {
      const sum0 = f64x2.add(getPair(block, c), getPair(block, c + stride));
      const sum1 = f64x2.add(getPair(block, c + 2), getPair(block, c + stride + 2));
      const gap0 = f64x2.sub(getPair(block, c), getPair(block, c + stride));
      const gap1 = f64x2.sub(getPair(block, c + 2), getPair(block, c + stride + 2));
      const sumLeft = f64x2.mul(half, v128.shuffle<f64>(sum0, sum1, 0, 2));
      const sumRight = f64x2.mul(half, v128.shuffle<f64>(sum0, sum1, 1, 3));
      const gapLeft = f64x2.mul(half, v128.shuffle<f64>(gap0, gap1, 0, 2));
      const gapRight = f64x2.mul(half, v128.shuffle<f64>(gap0, gap1, 1, 3));
      setPair(coarse, k, f64x2.add(sumLeft, sumRight));
      setPair(details, k, f64x2.sub(sumLeft, sumRight));
      setPair(details, k + band, f64x2.add(gapLeft, gapRight));
      setPair(details, k + 2 * band, f64x2.sub(gapLeft, gapRight));
    }
  }
}

/** The inverse of `splitBlock`. */
@inline
function mergeBlock(block: usize, stride: i32, size: i32, coarse: usize, details: usize): void {
  const half = f64x2.splat(0.5);
  const band = (size * size) >> 2;
  for (let r = 0, k = 0; r < size; r += 2) {
    for (let c = r * stride; c < r * stride + size; c += 4, k += 2) {
      const sumLeft = f64x2.mul(half, f64x2.add(getPair(coarse, k), getPair(details, k)));
      const sumRight = f64x2.mul(half, f64x2.sub(getPair(coarse, k), getPair(details, k)));
      const gapLeft = f64x2.mul(half, f64x2.add(getPair(details, k + band), getPair(details, k + 2 * band)));
      const gapRight = f64x2.mul(half, f64x2.sub(getPair(details, k + band), getPair(details, k + 2 * band)));
      const upperLeft = f64x2.add(sumLeft, gapLeft);
      const upperRight = f64x2.add(sumRight, gapRight);
      const lowerLeft = f64x2.sub(sumLeft, gapLeft);
      const lowerRight = f64x2.sub(sumRight, gapRight);
      setPair(block, c, v128.shuffle<f64>(upperLeft, upperRight, 0, 2));
      setPair(block, c + 2, v128.shuffle<f64>(upperLeft, upperRight, 1, 3));
      setPair(block, c + stride, v128.shuffle<f64>(lowerLeft, lowerRight, 0, 2));
      setPair(block, c + stride + 2, v128.shuffle<f64>(lowerLeft, lowerRight, 1, 3));
    }
  }
}

/** The last level, on 2 × 2 entries. It is its own inverse. */
@inline
function transformCorner(out: usize, x: usize): void {
  const sums = f64x2.mul(f64x2.splat(0.5), f64x2.add(getPair(x, 0), getPair(x, 2)));
  const gaps = f64x2.mul(f64x2.splat(0.5), f64x2.sub(getPair(x, 0), getPair(x, 2)));
  const left = v128.shuffle<f64>(sums, gaps, 0, 2);
  const right = v128.shuffle<f64>(sums, gaps, 1, 3);
  setPair(out, 0, f64x2.add(left, right));
  setPair(out, 2, f64x2.sub(left, right));
}

/** The coefficients of the tile at `corner`, of which height × width pixels exist. `spare` is 96 f64. */
function analyseTile(corner: usize, stride: i32, height: i32, width: i32, out: usize, spare: usize): void {
  if (height < 8 || width < 8) {
    const padded = at(spare, 32);
    for (let k = 0; k < 64; k++)
      set(padded, k, k >> 3 < height && (k & 7) < width ? get(corner, (k >> 3) * stride + (k & 7)) : 0);
    corner = padded;
    stride = 8;
  }
  splitBlock(corner, stride, 8, spare, at(out, 16));
  splitBlock(spare, 4, 4, at(spare, 16), at(out, 4));
  transformCorner(out, at(spare, 16));
}

function synthesiseTile(
  corner: usize,
  stride: i32,
  height: i32,
  width: i32,
  coefficients: usize,
  spare: usize,
): void {
  const isWhole = height >= 8 && width >= 8;
  const padded = at(spare, 32);
  transformCorner(at(spare, 16), coefficients);
  mergeBlock(spare, 4, 4, at(spare, 16), at(coefficients, 4));
  mergeBlock(isWhole ? corner : padded, isWhole ? stride : 8, 8, spare, at(coefficients, 16));
  if (isWhole) return;
  for (let k = 0; k < 64; k++)
    if (k >> 3 < height && (k & 7) < width) set(corner, (k >> 3) * stride + (k & 7), get(padded, k));
}

/** out = Wf */
export function haarAnalyse(image: usize, rows: i32, columns: i32, out: usize, workspace: usize): void {
  for (let r = 0; r < rows; r += 8) {
    for (let c = 0; c < columns; c += 8, out = at(out, 64)) {
      analyseTile(at(image, r * columns + c), columns, rows - r, columns - c, out, workspace);
    }
  }
}

/** v ← clip(v + Wf, ±bound), and out = Wᵀv. */
export function haarDualStep(
  image: usize,
  rows: i32,
  columns: i32,
  dual: usize,
  bound: f64,
  out: usize,
  workspace: usize,
): void {
  const high = f64x2.splat(bound);
  const low = f64x2.neg(high);
  const spare = at(workspace, 64);
  for (let r = 0; r < rows; r += 8) {
    for (let c = 0; c < columns; c += 8, dual = at(dual, 64)) {
      analyseTile(at(image, r * columns + c), columns, rows - r, columns - c, workspace, spare);
      for (let k = 0; k < 64; k += 2)
        setPair(dual, k, clampPair(f64x2.add(getPair(dual, k), getPair(workspace, k)), low, high));
      synthesiseTile(at(out, r * columns + c), columns, rows - r, columns - c, dual, spare);
    }
  }
}

/** The sum over Wf of each magnitude, or of 1 for each magnitude above the threshold. */
@inline
function measure(
  image: usize,
  rows: i32,
  columns: i32,
  threshold: f64,
  workspace: usize,
  isCount: bool,
): f64 {
  const thresholds = f64x2.splat(threshold);
  let total = f64x2.splat(0);
  for (let r = 0; r < rows; r += 8) {
    for (let c = 0; c < columns; c += 8) {
      analyseTile(at(image, r * columns + c), columns, rows - r, columns - c, workspace, at(workspace, 64));
      for (let k = 0; k < 64; k += 2) {
        const magnitude = f64x2.abs(getPair(workspace, k));
        total = f64x2.add(
          total,
          isCount ? v128.and(f64x2.splat(1), f64x2.gt(magnitude, thresholds)) : magnitude,
        );
      }
    }
  }
  return sumOfPair(total);
}

/** ‖Wf‖₁ */
export function haarNorm(image: usize, rows: i32, columns: i32, workspace: usize): f64 {
  return measure(image, rows, columns, 0, workspace, false);
}

/** The number of coefficients of Wf whose magnitude exceeds the threshold. */
export function haarCountAbove(image: usize, rows: i32, columns: i32, threshold: f64, workspace: usize): f64 {
  return measure(image, rows, columns, threshold, workspace, true);
}
