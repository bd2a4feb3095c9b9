// Entrywise work on strided blocks. Those without flags are real: call them once for each part of a complex matrix.
import { at, get, getInt, getPair, set, setPair } from '../access';
import { scale } from '../vector/arithmetic';
import { transpose } from '../vector/transpose';
import { entry, planeOf, splitPoint } from './layout';
import { clearRow, copyRow, modulus } from './rows';

/** out = factor·A. The two are the same block or do not overlap. */
export function scaleBlock(
  out: usize,
  outStride: i32,
  factor: f64,
  a: usize,
  stride: i32,
  rows: i32,
  columns: i32,
): void {
  for (let i = 0; i < rows; i++) scale(at(out, i * outStride), factor, at(a, i * stride), columns);
}

export function addToDiagonal(a: usize, stride: i32, order: i32, value: f64): void {
  for (let i = 0; i < order; i++, a = at(a, stride + 1)) set(a, 0, get(a, 0) + value);
}

/** Zeroes the entries (i, j) with j ≥ i + `diagonal`. A diagonal of 1 leaves a lower triangle, and −rows nothing. */
export function clearFromDiagonal(a: usize, stride: i32, rows: i32, columns: i32, diagonal: i32): void {
  for (let i = 0; i < rows; i++) {
    const first = max(0, i + diagonal);
    if (first < columns) clearRow(entry(a, stride, i, first), 0, columns - first);
  }
}

/** Row i of `out` becomes row indices[i] of A or, to scatter, row indices[i] of `out` becomes row i of A. */
export function moveRows(
  out: usize,
  outStride: i32,
  a: usize,
  stride: i32,
  indices: usize,
  rows: i32,
  columns: i32,
  scatters: bool,
): void {
  for (let i = 0; i < rows; i++) {
    const other = getInt(indices, i);
    const target = at(out, (scatters ? other : i) * outStride);
    const source = at(a, (scatters ? i : other) * stride);
    if (columns == 1) set(target, 0, get(source, 0));
    else copyRow(target, 0, source, 0, columns);
  }
}

/** Copies the rows of A's lower triangle end to end into `packed`, or back. */
export function packLower(packed: usize, a: usize, stride: i32, order: i32, unpacks: bool): void {
  for (let length = 1; length <= order; packed = at(packed, length++), a = at(a, stride)) {
    scale(unpacks ? a : packed, 1, unpacks ? packed : a, length);
  }
}

/** aⱼᵢ = sign·aᵢⱼ for j < i. With a negative sign the diagonal is zeroed. */
export function mirrorLower(a: usize, stride: i32, order: i32, sign: f64): void {
  if (order <= 8) {
    for (let i = 0; i < order; i++) {
      for (let j = 0; j < i; j++) set(a, j * stride + i, sign * get(a, i * stride + j));
      if (sign < 0) set(a, i * stride + i, 0);
    }
    return;
  }
  const split = splitPoint(order);
  const above = at(a, split);
  mirrorLower(a, stride, split, sign);
  transpose(above, stride, at(a, split * stride), stride, order - split, split);
  if (sign < 0) scaleBlock(above, stride, sign, above, stride, split, order - split);
  mirrorLower(entry(a, stride, split, split), stride, order - split, sign);
}

/** Whether the 2 × 2 blocks at `lower` and `upper` may fail to mirror each other within the tolerance. */
@inline
function squaresDiffer(lower: usize, upper: usize, stride: i32, sign: v128, tolerance: v128): bool {
  const top = v128.load(upper);
  const bottom = getPair(upper, stride);
  const first = f64x2.sub(v128.load(lower), f64x2.mul(sign, v128.shuffle<f64>(top, bottom, 0, 2)));
  const second = f64x2.sub(getPair(lower, stride), f64x2.mul(sign, v128.shuffle<f64>(top, bottom, 1, 3)));
  return !i64x2.all_true(f64x2.le(f64x2.add(f64x2.abs(first), f64x2.abs(second)), tolerance));
}

/** i·order + j for the first j ≤ i with |aᵢⱼ − sign·aⱼᵢ| > tolerance, or −1. An entry that is not finite always fails. */
export function firstAsymmetry(a: usize, stride: i32, order: i32, sign: f64, tolerance: f64): i32 {
  const signs = f64x2.splat(sign);
  const tolerances = f64x2.splat(tolerance);
  // Bands of 8 rows use every cache line of the mirrored columns whole. The exact loop below names the entry.
  let top = 0;
  for (let differs = false; top + 8 <= order; top += 8) {
    for (let j = 0; j < top + 8; j += 2) {
      for (let i = top; i < top + 8; i += 2) {
        if (squaresDiffer(entry(a, stride, i, j), entry(a, stride, j, i), stride, signs, tolerances))
          differs = true;
      }
    }
    if (differs) break;
  }
  for (let i = top; i < order; i++) {
    for (let j = 0; j <= i; j++) {
      if (!(abs(get(a, i * stride + j) - sign * get(a, j * stride + i)) <= tolerance)) return i * order + j;
    }
  }
  return -1;
}

/** outⱼ += Σᵢ |aᵢⱼ|. Flags: COMPLEX. */
export function addColumnModuli(
  out: usize,
  a: usize,
  stride: i32,
  rows: i32,
  columns: i32,
  flags: i32,
): void {
  const plane = planeOf(stride, flags);
  for (let i = 0; i < rows; i++, a = at(a, stride)) {
    let j = 0;
    if (!plane)
      for (; j + 1 < columns; j += 2) setPair(out, j, f64x2.add(getPair(out, j), f64x2.abs(getPair(a, j))));
    for (; j < columns; j++) set(out, j, get(out, j) + modulus(at(a, j), plane));
  }
}
