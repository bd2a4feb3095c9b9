// Householder QR. The kernels work on W = Aᵀ, so that the columns of A are contiguous: `columns` rows of `length`
// entries. They leave the reflectors in W's first rows, as reflectors.ts reads them, and write R's upper triangle to
// a matrix of min(columns, length) × columns that the caller has zeroed. Flags: COMPLEX.
import { at, get, getInt, set, setInt } from '../access';
import { makeReflector, reflectRows } from './householder';
import { ADJOINT_A, entry, planeOf, splitPoint } from './layout';
import { applyReflectors, REFLECTOR_BLOCK } from './reflectors';
import { clearRow, modulus, rowNorm, swapRows } from './rows';

const LEAF_COLUMNS = 8;
/** √ε: a downdated norm that has shrunk this much, squared, has lost half its digits. */
const STALE_NORM = 1.5e-8;

/** Moves the first `count` entries of W's row j to column j of R. */
function moveToTriangle(w: usize, stride: i32, r: usize, rStride: i32, j: i32, count: i32, flags: i32): void {
  const row = at(w, j * stride);
  const plane = planeOf(stride, flags);
  for (let i = 0; i < count; i++) set(r, i * rStride + j, get(row, i));
  if (plane) for (let i = 0; i < count; i++) set(r, i * rStride + (rStride >> 1) + j, get(row, plane + i));
  clearRow(row, plane, count);
}

/** Turns row j into a reflector, and applies it to the rows after it and before `end`. */
function eliminate(
  w: usize,
  stride: i32,
  r: usize,
  rStride: i32,
  j: i32,
  end: i32,
  length: i32,
  flags: i32,
): void {
  const v = entry(w, stride, j, j);
  moveToTriangle(w, stride, r, rStride, j, j, flags);
  makeReflector(v, planeOf(stride, flags), length - j, entry(r, rStride, j, j), rStride >> 1);
  reflectRows(at(v, stride), stride, end - j - 1, v, stride, length - j, flags);
}

/** Makes the reflectors from `first` up to `last`, and applies them to the rows up to `end`. */
function factorRange(
  w: usize,
  stride: i32,
  r: usize,
  rStride: i32,
  first: i32,
  last: i32,
  end: i32,
  length: i32,
  flags: i32,
  workspace: usize,
): void {
  for (let j = first; j < last;) {
    if (end - j <= LEAF_COLUMNS || (end - j) * (length - j) <= 2048) {
      eliminate(w, stride, r, rStride, j++, end, length, flags);
      continue;
    }
    const count = min(
      last - j,
      end - j > 4 * REFLECTOR_BLOCK ? REFLECTOR_BLOCK : min(splitPoint(end - j), REFLECTOR_BLOCK / 2),
    );
    const v = entry(w, stride, j, j);
    factorRange(w, stride, r, rStride, j, j + count, j + count, length, flags, workspace);
    applyReflectors(
      at(v, count * stride),
      stride,
      end - j - count,
      v,
      stride,
      count,
      length - j,
      flags | ADJOINT_A,
      workspace,
    );
    j += count;
  }
}

/** A = Q·R. The workspace is `reflectorWorkspaceBytes(columns)`. */
export function factorQr(
  w: usize,
  stride: i32,
  r: usize,
  rStride: i32,
  columns: i32,
  length: i32,
  flags: i32,
  workspace: usize,
): void {
  const steps = min(columns, length);
  factorRange(w, stride, r, rStride, 0, steps, columns, length, flags, workspace);
  for (let j = steps; j < columns; j++) moveToTriangle(w, stride, r, rStride, j, steps, flags);
}

/** Takes the first entry of x out of its norm. `norms` holds that norm, then its last value computed afresh. */
@inline
function downdateNorm(norms: usize, x: usize, plane: i32, length: i32): void {
  const norm = get(norms, 0);
  if (norm == 0) return;
  const share = modulus(x, plane) / norm;
  const left = (1 - share) * (1 + share);
  const shrinkage = norm / get(norms, 1);
  if (left * shrinkage * shrinkage > STALE_NORM) set(norms, 0, norm * sqrt(left));
  else v128.store(norms, f64x2.splat(rowNorm(x + 8, plane, length - 1)));
}

/**
 * A[:, permutation] ≈ Q·R, taking the longest remaining column first, until none is longer than `tolerance` times the
 * first, or than `least`. Returns the number of steps: the rank, and the rows of R. The workspace is 2·columns f64.
 */
export function factorPivotedQr(
  w: usize,
  stride: i32,
  r: usize,
  rStride: i32,
  permutation: usize,
  columns: i32,
  length: i32,
  tolerance: f64,
  least: f64,
  flags: i32,
  norms: usize,
): i32 {
  const plane = planeOf(stride, flags);
  for (let j = 0; j < columns; j++) {
    setInt(permutation, j, j);
    v128.store(at(norms, 2 * j), f64x2.splat(rowNorm(at(w, j * stride), plane, length)));
  }
  let rank = 0;
  for (let floor = least; rank < min(columns, length); rank++) {
    let longest = rank;
    for (let j = rank + 1; j < columns; j++) if (get(norms, 2 * j) > get(norms, 2 * longest)) longest = j;
    if (get(norms, 2 * longest) <= floor) break;
    if (rank == 0) floor = max(least, tolerance * get(norms, 2 * longest));
    swapRows(at(w, rank * stride), at(w, longest * stride), plane, length);
    swapRows(at(norms, 2 * rank), at(norms, 2 * longest), 0, 2);
    const chosen = getInt(permutation, longest);
    setInt(permutation, longest, getInt(permutation, rank));
    setInt(permutation, rank, chosen);
    eliminate(w, stride, r, rStride, rank, columns, length, flags);
    for (let j = rank + 1; j < columns; j++)
      downdateNorm(at(norms, 2 * j), entry(w, stride, j, rank), plane, length - rank);
  }
  for (let j = rank; j < columns; j++) moveToTriangle(w, stride, r, rStride, j, rank, flags);
  return rank;
}
