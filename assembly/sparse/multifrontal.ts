// The numeric sparse Cholesky factorisation. Each supernode adds up its children's updates, factors its panel with the
// dense kernels, and leaves an update of its own for its parent (Duff and Reid's multifrontal method).
import { at, get, getInt, set, setInt } from '../access';
import { factorCholesky } from '../dense/cholesky';
import { RIGHT_SIDE, TRANSPOSE_A } from '../dense/layout';
import { addGram } from '../dense/multiply';
import { solveTriangular } from '../dense/triangular';
import { intAt } from './integers';
import { Supernode, supernodeAt } from './supernodes';

/** Fronts of fewer rows are factored by plain loops. */
const SMALL_FRONT = 16;

/**
 * Puts A's lower triangle into the zeroed values, at `targets`. Returns −1, or an entry that differs from its mirror
 * image by more than `tolerance`·√|aᵢᵢaⱼⱼ|.
 */
export function loadEntries(
  values: usize,
  targets: usize,
  size: i32,
  rowStarts: usize,
  columns: usize,
  entries: usize,
  diagonal: usize,
  tolerance: f64,
): i32 {
  // The passes: add the lower entries and subtract the upper ones; check and clear what is left; add the lower ones.
  for (let pass = 0; pass < 3; pass++) {
    for (let row = 0; row < size; row++) {
      for (let k = getInt(rowStarts, row), end = getInt(rowStarts, row + 1); k < end; k++) {
        const column = getInt(columns, k);
        const target = getInt(targets, k);
        const value = get(values, target);
        if (pass == 1) {
          if (value == 0) continue;
          if (abs(value) > tolerance * sqrt(abs(get(diagonal, row))) * sqrt(abs(get(diagonal, column))))
            return k;
          set(values, target, 0);
        } else if (column < row || (pass == 2 && column == row)) set(values, target, value + get(entries, k));
        else if (pass == 0 && column > row) set(values, target, value - get(entries, k));
      }
    }
  }
  return -1;
}

/** Adds a child's update to its parent's panel and update. `local` gives the place of each of its rows in the parent. */
function addChild(
  source: usize,
  height: i32,
  local: usize,
  panel: usize,
  update: usize,
  width: i32,
  below: i32,
): void {
  let inPanel = 0;
  while (inPanel < height && getInt(local, inPanel) < width) inPanel++;
  for (let i = 0; i < height; i++, source = at(source, height)) {
    const row = getInt(local, i);
    let target = at(panel, row * width);
    for (let j = 0, end = min(i + 1, inPanel); j < end; j++)
      set(target, getInt(local, j), get(target, getInt(local, j)) + get(source, j));
    target = at(update, (row - width) * below - width);
    for (let j = inPanel; j <= i; j++)
      set(target, getInt(local, j), get(target, getInt(local, j)) + get(source, j));
  }
}

function factorSmallFront(panel: usize, update: usize, width: i32, below: i32): i32 {
  for (let i = 0; i < width + below; i++) {
    const row = at(panel, i * width);
    for (let j = 0; j <= i; j++) {
      const other = at(panel, j * width);
      const place = j < width ? at(row, j) : at(update, (i - width) * below + j - width);
      let value = load<f64>(place);
      for (let k = 0, end = min(j, width); k < end; k++) value -= get(row, k) * get(other, k);
      if (j < width) {
        if (j == i && !(value > 0)) return i;
        value = j == i ? sqrt(value) : value / get(other, j);
      }
      store<f64>(place, value);
    }
  }
  return -1;
}

function factorFront(panel: usize, update: usize, width: i32, below: i32, workspace: usize): i32 {
  if (width + below < SMALL_FRONT) return factorSmallFront(panel, update, width, below);
  const failed = factorCholesky(panel, width, width, 0, workspace);
  if (failed >= 0) return failed;
  const lower = at(panel, width * width);
  solveTriangular(lower, width, panel, width, width, below, RIGHT_SIDE | TRANSPOSE_A, workspace);
  addGram(update, below, -1, lower, width, below, width, 0, workspace);
  return -1;
}

function assembleFront(
  supernode: Supernode,
  supernodes: usize,
  rows: usize,
  values: usize,
  updates: usize,
  places: usize,
  local: usize,
): void {
  const width = supernode.width;
  const below = supernode.below;
  const update = at(updates, supernode.update);
  memory.fill(update, 0, (<usize>(below * below)) << 3);
  if (supernode.lastChild < 0) return;
  for (let k = 0; k < width; k++) setInt(places, supernode.firstColumn + k, k);
  for (let k = 0; k < below; k++) setInt(places, getInt(rows, supernode.firstRow + k), width + k);
  for (let index = supernode.lastChild; index >= 0; index = supernodeAt(supernodes, index).sibling) {
    const child = supernodeAt(supernodes, index);
    for (let k = 0; k < child.below; k++) setInt(local, k, getInt(places, getInt(rows, child.firstRow + k)));
    addChild(
      at(updates, child.update),
      child.below,
      local,
      at(values, supernode.panel),
      update,
      width,
      below,
    );
  }
}

/**
 * Factors the supernodes [first, end) in place. Returns −1, or the first column whose pivot is not positive.
 * `places` is 2·size i32, and the workspace that of the dense product.
 */
export function factorSupernodes(
  values: usize,
  supernodes: usize,
  first: i32,
  end: i32,
  rows: usize,
  size: i32,
  updates: usize,
  places: usize,
  workspace: usize,
): i32 {
  for (let index = first; index < end; index++) {
    const supernode = supernodeAt(supernodes, index);
    assembleFront(supernode, supernodes, rows, values, updates, places, intAt(places, size));
    const failed = factorFront(
      at(values, supernode.panel),
      at(updates, supernode.update),
      supernode.width,
      supernode.below,
      workspace,
    );
    if (failed >= 0) return supernode.firstColumn + failed;
  }
  return -1;
}

/** The factor's diagonal, at each variable's own index. */
export function factorDiagonal(out: usize, values: usize, supernodes: usize, count: i32, order: usize): void {
  for (let index = 0; index < count; index++) {
    const supernode = supernodeAt(supernodes, index);
    for (let k = 0; k < supernode.width; k++) {
      set(
        out,
        getInt(order, supernode.firstColumn + k),
        get(values, supernode.panel + k * (supernode.width + 1)),
      );
    }
  }
}

/** The first index whose pivot, the factor's diagonal squared, is at most `share` of A's diagonal entry; or −1. */
export function firstVanishingPivot(factor: usize, diagonal: usize, size: i32, share: f64): i32 {
  for (let i = 0; i < size; i++) if (!(get(factor, i) * get(factor, i) > share * get(diagonal, i))) return i;
  return -1;
}

export function sumOfLogarithms(x: usize, length: i32): f64 {
  let total = 0.0;
  for (let i = 0; i < length; i++) total += Math.log(get(x, i));
  return total;
}
