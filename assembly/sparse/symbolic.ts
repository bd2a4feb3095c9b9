// The structure of a sparse Cholesky factor. A graph is `starts` and `neighbours`; `order` lists the variables as they
// are eliminated, and `place` is its inverse. Columns of the factor are numbered by place.
import { getInt, setInt } from '../access';
import { bump, countsToStarts, fillInts, intAt, rewindStarts } from './integers';

/** The graph of A + Aᵀ, without loops or repeats. `neighbours` has room for twice A's entries; the workspace is `size` i32. */
export function symmetricGraph(
  starts: usize,
  neighbours: usize,
  size: i32,
  rowStarts: usize,
  columns: usize,
  workspace: usize,
): void {
  fillInts(starts, size, 0);
  for (let pass = 0; pass < 2; pass++) {
    for (let row = 0; row < size; row++) {
      for (let k = getInt(rowStarts, row), end = getInt(rowStarts, row + 1); k < end; k++) {
        const column = getInt(columns, k);
        if (column == row) continue;
        const forward = bump(starts, row);
        const backward = bump(starts, column);
        if (pass == 0) continue;
        setInt(neighbours, forward, column);
        setInt(neighbours, backward, row);
      }
    }
    if (pass == 0) countsToStarts(starts, size);
  }
  fillInts(workspace, size, -1);
  for (let row = 0, k = 0, count = 0; row < size; row++) {
    for (const end = getInt(starts, row); k < end; k++) {
      const column = getInt(neighbours, k);
      if (getInt(workspace, column) != row) setInt(neighbours, count++, column);
      setInt(workspace, column, row);
    }
    setInt(starts, row, count);
  }
  rewindStarts(starts, size);
}

function invert(place: usize, order: usize, size: i32): void {
  for (let k = 0; k < size; k++) setInt(place, getInt(order, k), k);
}

/** Liu's algorithm, with path compression in `ancestor`. A root's parent is −1. */
function eliminationTree(
  parent: usize,
  size: i32,
  starts: usize,
  neighbours: usize,
  order: usize,
  place: usize,
  ancestor: usize,
): void {
  for (let column = 0; column < size; column++) {
    setInt(parent, column, -1);
    setInt(ancestor, column, -1);
    const variable = getInt(order, column);
    for (let k = getInt(starts, variable), end = getInt(starts, variable + 1); k < end; k++) {
      for (let node = getInt(place, getInt(neighbours, k)); node >= 0 && node < column;) {
        const above = getInt(ancestor, node);
        setInt(ancestor, node, column);
        if (above < 0) setInt(parent, node, column);
        node = above;
      }
    }
  }
}

/** The entries of each column, diagonal included: row i holds the tree's paths from its neighbours up to i. */
function columnCounts(
  counts: usize,
  parent: usize,
  size: i32,
  starts: usize,
  neighbours: usize,
  order: usize,
  place: usize,
  visited: usize,
): void {
  for (let row = 0; row < size; row++) {
    setInt(counts, row, 1);
    setInt(visited, row, row);
    const variable = getInt(order, row);
    for (let k = getInt(starts, variable), end = getInt(starts, variable + 1); k < end; k++) {
      for (
        let node = getInt(place, getInt(neighbours, k));
        node < row && getInt(visited, node) != row;
        node = getInt(parent, node)
      ) {
        setInt(visited, node, row);
        bump(counts, node);
      }
    }
  }
}

/** Renumbers so that each subtree is contiguous and ends with its root, children keeping their order. */
function postorder(order: usize, parent: usize, size: i32, subtree: usize, end: usize, former: usize): void {
  fillInts(subtree, size, 0);
  for (let node = 0; node < size; node++) {
    bump(subtree, node);
    if (getInt(parent, node) >= 0) bump(subtree, getInt(parent, node), getInt(subtree, node));
  }
  memory.copy(former, order, (<usize>size) << 2);
  // `end` is where a node's next child, from the last one back, must end.
  for (let node = size - 1, forestEnd = size; node >= 0; node--) {
    const above = getInt(parent, node);
    const last = (above < 0 ? forestEnd : bump(end, above, -getInt(subtree, node))) - 1;
    if (above < 0) forestEnd -= getInt(subtree, node);
    setInt(end, node, last);
    setInt(order, last, getInt(former, node));
  }
}

/** Postorders `order`, and writes its inverse, the tree and the column counts. The workspace is 2·size i32. */
export function analyseOrder(
  order: usize,
  place: usize,
  parent: usize,
  counts: usize,
  size: i32,
  starts: usize,
  neighbours: usize,
  workspace: usize,
): void {
  for (let pass = 0; pass < 2; pass++) {
    invert(place, order, size);
    eliminationTree(parent, size, starts, neighbours, order, place, workspace);
    if (pass == 0) postorder(order, parent, size, counts, workspace, intAt(workspace, size));
  }
  columnCounts(counts, parent, size, starts, neighbours, order, place, workspace);
}
