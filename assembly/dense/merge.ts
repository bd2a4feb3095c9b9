// The conquering step that the tridiagonal eigenproblem and the bidiagonal SVD share. Two solved halves and the entry
// between them make a matrix D + z·zᵀ; its eigenvectors, found from the secular equation, mix those of the halves.
import { at, get, getInt, getPair, set, setInt, setPair } from '../access';
import { multiplyEntries, scale } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { entry } from './layout';
import { addProduct } from './multiply';
import { clearRow, complexModulus, copyRow, rotate } from './rows';
import { solveSecular } from './secular';

// The halves of the columns in which a vector has entries. Kept vectors are grouped in this order.
export const LEFT = 1;
const BOTH = 2;
export const RIGHT = 3;
/** Stands in for a zero z beside the zero pole, which cannot be deflated. */
const TINY_COUPLING = 1e-40;

/** The state of a merge, at the start of the workspace. Row indices count from the first row of the merge. */
@unmanaged
export class Merge {
  size: i32;
  /** The row of the pole at zero in an SVD, or −1 in an eigenproblem. */
  zeroRow: i32;
  /** The values of the halves on entry, near 1 at most; those of the whole on return, in no order. */
  values: usize;
  z: usize;
  /** LEFT or RIGHT for each row. */
  sides: usize;
  /** The block of right vectors, one a row, `width` columns wide with `split` in the left half. */
  right: usize;
  /** The block of left vectors, which is one column narrower, or 0. */
  left: usize;
  stride: i32;
  width: i32;
  split: i32;

  /** The rows in ascending order of value; after deflation the `kept` rows, which enter the secular equation. */
  rows: usize;
  kept: i32;
  /** Where each row goes: kept rows grouped by side, then the deflated ones. */
  slots: usize;
  leftOnly: i32;
  rightOnly: i32;
  poles: usize;
  couplings: usize;
  roots: usize;
  /** Three vectors. */
  scratch: usize;
  /** kept × kept: the eigenvectors of D + z·zᵀ as rows, their entries in slot order. */
  mixing: usize;
  gathered: usize;
  productWorkspace: usize;
}

/** Writes the indices that put `values` in ascending order. Insertion is negligible beside the secular equation. */
export function sortIndices(indices: usize, values: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const value = get(values, i);
    let j = i;
    for (; j > 0 && get(values, getInt(indices, j - 1)) > value; j--)
      setInt(indices, j, getInt(indices, j - 1));
    setInt(indices, j, i);
  }
}

/** Rotates the right vectors of two rows so that z of `from` moves into z of `into`. Returns the cosine. */
export function moveCoupling(merge: Merge, from: i32, into: i32, turnsLeft: bool): f64 {
  const z = merge.z;
  const stride = merge.stride;
  if (get(z, from) == 0) return 1;
  // In units of the larger, since the ratios of subnormal numbers to their rounded length are no rotation.
  const unit = max(abs(get(z, into)), abs(get(z, from)));
  const length = copysign(complexModulus(get(z, into) / unit, get(z, from) / unit), get(z, into));
  const c = get(z, into) / unit / length;
  const s = get(z, from) / unit / length;
  set(z, into, length * unit);
  set(z, from, 0);
  rotate(at(merge.right, into * stride), at(merge.right, from * stride), 1, merge.width, c, s);
  if (turnsLeft)
    rotate(at(merge.left, into * stride), at(merge.left, from * stride), 1, merge.width - 1, c, s);
  if (getInt(merge.sides, from) != getInt(merge.sides, into)) setInt(merge.sides, into, BOTH);
  return c;
}

/** Sets aside the vectors that are already converged: where z is negligible, or a rotation can make it so. */
function deflate(merge: Merge, tolerance: f64, negligibleZ: f64): void {
  const values = merge.values,
    z = merge.z,
    rows = merge.rows,
    zeroRow = merge.zeroRow;
  // The zero pole must come first, even among other zeros.
  if (zeroRow >= 0) set(values, zeroRow, -1);
  sortIndices(rows, values, merge.size);
  if (zeroRow >= 0) set(values, zeroRow, 0);
  const first = zeroRow >= 0 ? 1 : 0;
  let kept = first;
  for (let next = first; next < merge.size; next++) {
    const row = getInt(rows, next);
    const value = get(values, row);
    if (abs(get(z, row)) <= negligibleZ) continue;
    if (zeroRow >= 0 && value <= tolerance) {
      set(values, row, value * moveCoupling(merge, row, zeroRow, false));
      continue;
    }
    if (kept > first) {
      const last = getInt(rows, kept - 1);
      const gap = value - get(values, last);
      const squares = get(z, row) * get(z, row) + get(z, last) * get(z, last);
      if (abs(gap * get(z, row) * get(z, last)) <= tolerance * squares) {
        const shift = (gap * get(z, last) * get(z, last)) / squares;
        moveCoupling(merge, last, row, merge.left != 0);
        set(values, last, get(values, last) + shift);
        set(values, row, value - shift);
        kept--;
      }
    }
    setInt(rows, kept++, row);
  }
  merge.kept = kept;
}

function assignSlots(merge: Merge): void {
  const slots = merge.slots;
  for (let row = 0; row < merge.size; row++) setInt(slots, row, -1);
  let slot = 0;
  for (let side = LEFT; side <= RIGHT; side++) {
    if (side == BOTH) merge.leftOnly = slot;
    if (side == RIGHT) merge.rightOnly = merge.kept - slot;
    for (let j = 0; j < merge.kept; j++) {
      const row = getInt(merge.rows, j);
      if (getInt(merge.sides, row) == side) setInt(slots, row, slot++);
    }
  }
  for (let row = 0; row < merge.size; row++) {
    if (getInt(slots, row) >= 0) continue;
    set(merge.roots, slot, get(merge.values, row));
    setInt(slots, row, slot++);
  }
}

/** Replaces the vectors in a block by their mixtures. Each half of the columns skips the rows that are zero there. */
function mixVectors(merge: Merge, block: usize, width: i32, mixingStride: i32): void {
  const kept = merge.kept,
    stride = merge.stride,
    split = merge.split,
    gathered = merge.gathered;
  for (let row = 0; row < merge.size; row++) {
    scale(at(gathered, getInt(merge.slots, row) * width), 1, at(block, row * stride), width);
  }
  for (let row = 0; row < merge.size; row++) {
    if (row < kept) clearRow(at(block, row * stride), 0, width);
    else copyRow(at(block, row * stride), 0, at(gathered, row * width), 0, width);
  }
  const skipped = merge.leftOnly;
  addProduct(
    block,
    stride,
    1,
    merge.mixing,
    mixingStride,
    gathered,
    width,
    kept,
    split,
    kept - merge.rightOnly,
    0,
    merge.productWorkspace,
  );
  addProduct(
    at(block, split),
    stride,
    1,
    at(merge.mixing, skipped),
    mixingStride,
    entry(gathered, width, skipped, split),
    width,
    kept,
    width - split,
    kept - skipped,
    0,
    merge.productWorkspace,
  );
}

/** Turns a row of distances dⱼ − λ into the unit vector along zⱼ/(dⱼ − λ). Returns the factor that normalised it. */
function formRightVector(merge: Merge, row: usize): f64 {
  const kept = merge.kept,
    vector = merge.scratch,
    couplings = merge.couplings,
    slots = merge.slots,
    rows = merge.rows;
  for (let j = 0; j < kept; j += 2) setPair(vector, j, f64x2.div(getPair(couplings, j), getPair(row, j)));
  const factor = 1 / sqrt(dot(vector, vector, kept));
  for (let j = 0; j < kept; j++) set(row, getInt(slots, getInt(rows, j)), factor * get(vector, j));
  return factor;
}

/** A left singular vector is along dⱼ·zⱼ/(dⱼ² − σ²), with −1 at the zero pole. */
function formLeftVectors(merge: Merge, stride: i32, factors: usize): void {
  const kept = merge.kept;
  const slotPoles = merge.scratch;
  for (let j = 0; j < kept; j++)
    set(slotPoles, getInt(merge.slots, getInt(merge.rows, j)), get(merge.poles, j));
  for (let i = 0, row = merge.mixing; i < kept; i++, row = at(row, stride)) {
    multiplyEntries(row, row, slotPoles, kept);
    set(row, getInt(merge.slots, merge.zeroRow), -get(factors, i));
    scale(row, 1 / sqrt(dot(row, row, kept)), row, kept);
  }
}

/** Changes of `tolerance` in a value, and of `negligibleZ` in z, are taken to be rounding errors. */
export function conquer(merge: Merge, tolerance: f64, negligibleZ: f64): void {
  deflate(merge, tolerance, negligibleZ);
  const kept = merge.kept;
  if (kept == 0) return;
  const isSvd = merge.zeroRow >= 0;
  const isSingular = isSvd && abs(get(merge.z, merge.zeroRow)) < TINY_COUPLING;
  if (isSingular) set(merge.z, merge.zeroRow, TINY_COUPLING);
  assignSlots(merge);
  for (let j = 0; j < kept; j++) {
    set(merge.poles, j, get(merge.values, getInt(merge.rows, j)));
    set(merge.couplings, j, get(merge.z, getInt(merge.rows, j)));
  }
  // Vector loops run on into this padding, where a stale subnormal number would slow them.
  set(merge.poles, kept, 0);
  set(merge.couplings, kept, 0);
  const stride = (kept + 1) & ~1;
  solveSecular(merge.roots, merge.mixing, stride, merge.poles, merge.couplings, kept, isSvd, merge.scratch);
  if (isSingular) set(merge.roots, 0, 0);
  copyRow(merge.values, 0, merge.roots, 0, merge.size);

  const factors = merge.roots;
  for (let i = 0; i < kept; i++) set(factors, i, formRightVector(merge, at(merge.mixing, i * stride)));
  mixVectors(merge, merge.right, merge.width, stride);
  if (!merge.left) return;
  formLeftVectors(merge, stride, factors);
  mixVectors(merge, merge.left, merge.width - 1, stride);
}
