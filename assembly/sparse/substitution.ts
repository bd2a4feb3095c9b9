// Solves with a supernodal factor, for `count` right-hand sides stored as the columns of a row-major block.
import { at, get, getInt, getPair, set, setPair } from '../access';
import { TRANSPOSE_A } from '../dense/layout';
import { addMatrixVector, addTransposedVector } from '../dense/matrix-vector';
import { addProduct } from '../dense/multiply';
import { solveTriangular } from '../dense/triangular';
import { combine } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { intAt } from './integers';
import { Supernode, supernodeAt } from './supernodes';

/** Copies or adds one row. */
@inline
function moveRow(target: usize, source: usize, count: i32, isAdded: bool): void {
  let j = 0;
  for (; j + 1 < count; j += 2)
    setPair(target, j, isAdded ? f64x2.add(getPair(target, j), getPair(source, j)) : getPair(source, j));
  if (j < count) set(target, j, isAdded ? get(target, j) + get(source, j) : get(source, j));
}

/** Row k of `out` is row indices[k] of x. */
function gatherRows(out: usize, x: usize, indices: usize, rows: i32, count: i32): void {
  for (let k = 0; k < rows; k++) moveRow(at(out, k * count), at(x, getInt(indices, k) * count), count, false);
}

function forward(
  supernode: Supernode,
  panel: usize,
  rows: usize,
  x: usize,
  count: i32,
  buffer: usize,
  workspace: usize,
): void {
  const width = supernode.width;
  const below = supernode.below;
  const own = at(x, supernode.firstColumn * count);
  const lower = at(panel, width * width);
  memory.fill(buffer, 0, (<usize>(below * count)) << 3);
  if (count == 1) {
    for (let i = 0; i < width; i++)
      set(own, i, (get(own, i) - dot(at(panel, i * width), own, i)) / get(panel, i * width + i));
    addMatrixVector(buffer, -1, lower, width, below, width, own);
  } else {
    solveTriangular(own, count, panel, width, width, count, 0, workspace);
    addProduct(buffer, count, -1, lower, width, own, count, below, count, width, 0, workspace);
  }
  for (let k = 0; k < below; k++) moveRow(at(x, getInt(rows, k) * count), at(buffer, k * count), count, true);
}

function backward(
  supernode: Supernode,
  panel: usize,
  rows: usize,
  x: usize,
  count: i32,
  buffer: usize,
  workspace: usize,
): void {
  const width = supernode.width;
  const below = supernode.below;
  const own = at(x, supernode.firstColumn * count);
  const lower = at(panel, width * width);
  gatherRows(buffer, x, rows, below, count);
  if (count == 1) {
    addTransposedVector(own, -1, lower, width, below, width, buffer);
    for (let i = width - 1; i >= 0; i--) {
      set(own, i, get(own, i) / get(panel, i * width + i));
      combine(own, 1, own, -get(own, i), at(panel, i * width), i);
    }
  } else {
    addProduct(own, count, -1, lower, width, buffer, count, width, count, below, TRANSPOSE_A, workspace);
    solveTriangular(own, count, panel, width, width, count, TRANSPOSE_A, workspace);
  }
}

/** Overwrites B with A⁻¹B. `x` is as large as B, `buffer` has the most rows below a block, and the workspace is the dense product's. */
export function solveSupernodal(
  b: usize,
  count: i32,
  size: i32,
  order: usize,
  values: usize,
  supernodes: usize,
  supernodeCount: i32,
  rows: usize,
  x: usize,
  buffer: usize,
  workspace: usize,
): void {
  gatherRows(x, b, order, size, count);
  for (let index = 0; index < supernodeCount; index++) {
    const supernode = supernodeAt(supernodes, index);
    forward(
      supernode,
      at(values, supernode.panel),
      intAt(rows, supernode.firstRow),
      x,
      count,
      buffer,
      workspace,
    );
  }
  for (let index = supernodeCount - 1; index >= 0; index--) {
    const supernode = supernodeAt(supernodes, index);
    backward(
      supernode,
      at(values, supernode.panel),
      intAt(rows, supernode.firstRow),
      x,
      count,
      buffer,
      workspace,
    );
  }
  for (let k = 0; k < size; k++) moveRow(at(b, getInt(order, k) * count), at(x, k * count), count, false);
}
