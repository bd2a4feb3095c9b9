// P·A = L·U with partial pivoting, in place. Recursion on the columns leaves only narrow panels to vector work.
import { at, get, getInt, getPair, set, setInt, setPair } from '../access';
import { transpose } from '../vector/transpose';
import { COMPLEX, entry, planeOf, splitPoint, UNIT_DIAGONAL } from './layout';
import { addProduct, productWorkspaceBytes } from './multiply';
import { imaginaryPart, modulus, swapRows } from './rows';
import { solveTriangular } from './triangular';

const LEAF_COLUMNS = 8;

export function luWorkspaceBytes(order: i32): f64 {
  return productWorkspaceBytes() + 16.0 * LEAF_COLUMNS * (order + 8);
}

/** The index of the first entry with the largest |re| + |im|. */
export function largestEntry(x: usize, plane: i32, step: i32, length: i32): i32 {
  let index = 0;
  let largest = -1.0;
  for (let i = 0; i < length; i++, x = at(x, step)) {
    const size = abs(get(x, 0)) + abs(imaginaryPart(x, plane));
    if (size > largest) {
      largest = size;
      index = i;
    }
  }
  return index;
}

/** Divides the entries after x₀ by it, unless it is 0. True division keeps exactly dependent rows exactly so. */
function divideByPivot(x: usize, plane: i32, length: i32): void {
  const size = max(abs(get(x, 0)), abs(imaginaryPart(x, plane)));
  if (size == 0) return;
  let i = 1;
  if (!plane) {
    const pivot = v128.load64_splat(x);
    for (; i + 1 < length; i += 2) setPair(x, i, f64x2.div(getPair(x, i), pivot));
    if (i < length) set(x, i, get(x, i) / get(x, 0));
    return;
  }
  const re = get(x, 0) / size;
  const im = get(x, plane) / size;
  const divisor = get(x, 0) * re + get(x, plane) * im;
  for (; i < length; i++) {
    const turned = get(x, i) * re + get(x, plane + i) * im;
    set(x, plane + i, (get(x, plane + i) * re - get(x, i) * im) / divisor);
    set(x, i, turned / divisor);
  }
}

/** Crout's order on a panel whose columns are stored as rows. `swaps` gets the row exchanged at each step. */
function factorPanel(panel: usize, stride: i32, width: i32, length: i32, swaps: usize, flags: i32): void {
  const plane = planeOf(stride, flags);
  for (let j = 0; j < width; j++) {
    const column = at(panel, j * stride);
    addProduct(at(column, j), stride, -1, column, stride, at(panel, j), stride, 1, length - j, j, flags, 0);
    const pivot = j + largestEntry(at(column, j), plane, 1, length - j);
    setInt(swaps, j, pivot);
    for (
      let part = 0, parts = plane ? 2 * width : width, x = panel;
      part < parts;
      part++, x = at(x, plane ? plane : stride)
    ) {
      const held = get(x, j);
      set(x, j, get(x, pivot));
      set(x, pivot, held);
    }
    divideByPivot(at(column, j), plane, length - j);
    // uⱼₖ −= Σᵢ lⱼᵢ·uᵢₖ
    for (let k = j + 1; k < width; k++) {
      const u = at(panel, k * stride);
      let re = get(u, j);
      let im = imaginaryPart(at(u, j), plane);
      for (let i = 0, l = at(panel, j); i < j; i++, l = at(l, stride)) {
        re -= get(l, 0) * get(u, i);
        if (!plane) continue;
        re += get(l, plane) * get(u, plane + i);
        im -= get(l, 0) * get(u, plane + i) + get(l, plane) * get(u, i);
      }
      set(u, j, re);
      if (plane) set(u, plane + j, im);
    }
  }
}

function factorLeaf(
  a: usize,
  stride: i32,
  order: i32,
  first: i32,
  width: i32,
  permutation: usize,
  flags: i32,
  workspace: usize,
): void {
  const length = order - first;
  const plane = planeOf(stride, flags);
  const padded = (length | 7) + 1;
  const panelStride = flags & COMPLEX ? 2 * padded : padded;
  const panel = workspace + productWorkspaceBytes();
  const swaps = workspace;
  const corner = entry(a, stride, first, first);
  transpose(panel, panelStride, corner, stride, length, width);
  if (plane) transpose(at(panel, padded), panelStride, at(corner, plane), stride, length, width);
  factorPanel(panel, panelStride, width, length, swaps, flags);
  for (let i = first; i < first + width; i++) {
    const other = first + getInt(swaps, i - first);
    if (other == i) continue;
    swapRows(at(a, i * stride), at(a, other * stride), plane, order);
    const held = getInt(permutation, i);
    setInt(permutation, i, getInt(permutation, other));
    setInt(permutation, other, held);
    setInt(permutation, order, -getInt(permutation, order));
  }
  // Row by row: with a stride that is a power of two, the rows of a long column would evict one another.
  for (let i = 0; i < length; i += 4) {
    const rows = min(4, length - i);
    transpose(at(corner, i * stride), stride, at(panel, i), panelStride, width, rows);
    if (plane)
      transpose(at(corner, i * stride + plane), stride, at(panel, padded + i), panelStride, width, rows);
  }
}

function factorColumns(
  a: usize,
  stride: i32,
  order: i32,
  first: i32,
  width: i32,
  permutation: usize,
  flags: i32,
  workspace: usize,
): void {
  if (width <= LEAF_COLUMNS) {
    factorLeaf(a, stride, order, first, width, permutation, flags, workspace);
    return;
  }
  const split = splitPoint(width);
  const corner = entry(a, stride, first, first);
  const beside = at(corner, split);
  factorColumns(a, stride, order, first, split, permutation, flags, workspace);
  solveTriangular(beside, stride, corner, stride, split, width - split, flags | UNIT_DIAGONAL, workspace);
  addProduct(
    at(beside, split * stride),
    stride,
    -1,
    at(corner, split * stride),
    stride,
    beside,
    stride,
    order - first - split,
    width - split,
    split,
    flags,
    workspace,
  );
  factorColumns(a, stride, order, first + split, width - split, permutation, flags, workspace);
}

/**
 * Overwrites A with L, below its unit diagonal, and U. Row i of L·U is row permutation[i] of A, and permutation[order]
 * gets the sign of that permutation. A singular matrix leaves a zero in U. Flags: COMPLEX.
 */
export function factorLu(
  a: usize,
  stride: i32,
  order: i32,
  permutation: usize,
  flags: i32,
  workspace: usize,
): void {
  for (let i = 0; i < order; i++) setInt(permutation, i, i);
  setInt(permutation, order, 1);
  factorColumns(a, stride, order, 0, order, permutation, flags, workspace);
}

/** Replaces each entry of a column by its phase x/|x|, or 1 for 0. Flags: COMPLEX. */
export function keepPhases(x: usize, stride: i32, length: i32, flags: i32): void {
  const plane = planeOf(stride, flags);
  for (let i = 0; i < length; i++, x = at(x, stride)) {
    const size = modulus(x, plane);
    set(x, 0, size > 0 ? get(x, 0) / size : 1);
    if (plane && size > 0) set(x, plane, get(x, plane) / size);
  }
}
