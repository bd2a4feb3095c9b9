// Supernodes: runs of columns of the factor that share their rows, each stored as a dense row-major panel.
import { get, getInt, set, setInt } from '../access';
import { bump, fillInts, intAt } from './integers';

/** They are numbered in postorder. */
@unmanaged
export class Supernode {
  firstColumn: i32;
  width: i32;
  /** The rows below the diagonal block, which are listed ascending from `firstRow` of the row list. */
  below: i32;
  firstRow: i32;
  /** Where its (width + below) × width panel starts among the values. */
  panel: i32;
  /** Where its below × below update waits for its parent. */
  update: i32;
  /** Its last child, and its parent's child before it; −1 for none. */
  lastChild: i32;
  sibling: i32;
}


@inline
export function supernodeAt(supernodes: usize, index: i32): Supernode {
  return changetype<Supernode>(supernodes + ((<usize>index) << 5));
}

/** Whether a panel is worth its explicit zeros: narrow ones run far below the speed of wide ones. */
@inline
function isWorthMerging(width: i32, zeros: f64, entries: f64): bool {
  return zeros <= entries * (width <= 4 ? 0.5 : width <= 16 ? 0.25 : width <= 48 ? 0.08 : 0.02);
}

/** Groups the columns, writes each one's supernode to `owner`, and returns their number. The workspace is `size` f64. */
export function findSupernodes(
  supernodes: usize,
  owner: usize,
  size: i32,
  parent: usize,
  counts: usize,
  nonzeros: usize,
): i32 {
  let count = 0;
  for (let first = 0, last = 0; first < size; first = ++last) {
    while (getInt(parent, last) == last + 1 && getInt(counts, last) == getInt(counts, last + 1) + 1) last++;
    const below = getInt(counts, last) - 1;
    let width = last - first + 1;
    let filled = width * (below + 0.5 * (width + 1));
    // The supernode that ends just before this one may be a child, and then it can join.
    for (; count > 0; count--) {
      const above = getInt(parent, last - width);
      if (above < 0 || above > last) break;
      const wider = width + supernodeAt(supernodes, count - 1).width;
      const entries = wider * (below + 0.5 * (wider + 1));
      if (!isWorthMerging(wider, entries - filled - get(nonzeros, count - 1), entries)) break;
      width = wider;
      filled += get(nonzeros, count - 1);
    }
    const supernode = supernodeAt(supernodes, count);
    supernode.firstColumn = last - width + 1;
    supernode.width = width;
    supernode.below = below;
    supernode.lastChild = supernode.sibling = -1;
    set(nonzeros, count++, filled);
  }
  for (let index = 0; index < count; index++) {
    const supernode = supernodeAt(supernodes, index);
    for (let k = 0; k < supernode.width; k++) setInt(owner, supernode.firstColumn + k, index);
  }
  return count;
}

/**
 * Links the tree and lays out the storage. Writes five f64 to `sizes`: the values, the listed rows, the room for
 * updates, the entries on and below the diagonal, and the most rows below a block. The workspace is `count` i32.
 */
export function layOutSupernodes(
  sizes: usize,
  supernodes: usize,
  count: i32,
  owner: usize,
  parent: usize,
  side: usize,
): void {
  // Updates wait on two stacks that grow towards each other, a parent's never on its children's.
  for (let index = count - 1; index >= 0; index--) {
    const above = getInt(
      parent,
      supernodeAt(supernodes, index).firstColumn + supernodeAt(supernodes, index).width - 1,
    );
    setInt(side, index, above < 0 ? 0 : 1 - getInt(side, getInt(owner, above)));
  }
  let values = 0.0;
  let rows = 0.0;
  let room = 0.0;
  let entries = 0.0;
  let tallest = 0;
  let low = 0.0;
  let high = 0.0;
  for (let index = 0; index < count; index++) {
    const supernode = supernodeAt(supernodes, index);
    const width = <f64>supernode.width;
    const below = <f64>supernode.below;
    supernode.panel = <i32>values;
    supernode.firstRow = <i32>rows;
    values += width * (width + below);
    entries += width * (0.5 * (width + 1) + below);
    rows += below;
    tallest = max(tallest, supernode.below);

    const isHigh = getInt(side, index) != 0;
    supernode.update = <i32>(isHigh ? -(high + below * below) : low);
    if (isHigh) high += below * below;
    else low += below * below;
    room = max(room, low + high);
    for (let child = supernode.lastChild; child >= 0; child = supernodeAt(supernodes, child).sibling) {
      const height = <f64>supernodeAt(supernodes, child).below;
      if (isHigh) low -= height * height;
      else high -= height * height;
    }

    const above = getInt(parent, supernode.firstColumn + supernode.width - 1);
    if (above < 0) continue;
    supernode.sibling = supernodeAt(supernodes, getInt(owner, above)).lastChild;
    supernodeAt(supernodes, getInt(owner, above)).lastChild = index;
  }
  for (let index = 0; index < count; index++)
    if (supernodeAt(supernodes, index).update < 0) supernodeAt(supernodes, index).update += <i32>room;
  set(sizes, 0, values);
  set(sizes, 1, rows);
  set(sizes, 2, room);
  set(sizes, 3, entries);
  set(sizes, 4, tallest);
}

/** Lists each supernode's rows, ascending, by walking every row's paths through the tree. The workspace is 2·count i32. */
export function listRows(
  rows: usize,
  supernodes: usize,
  count: i32,
  owner: usize,
  parent: usize,
  size: i32,
  starts: usize,
  neighbours: usize,
  order: usize,
  place: usize,
  visited: usize,
): void {
  const next = intAt(visited, count);
  fillInts(visited, count, -1);
  for (let index = 0; index < count; index++) setInt(next, index, supernodeAt(supernodes, index).firstRow);
  for (let row = 0; row < size; row++) {
    const own = getInt(owner, row);
    const variable = getInt(order, row);
    for (let k = getInt(starts, variable), end = getInt(starts, variable + 1); k < end; k++) {
      let index = getInt(owner, getInt(place, getInt(neighbours, k)));
      while (index < own && getInt(visited, index) != row) {
        setInt(visited, index, row);
        setInt(rows, bump(next, index), row);
        index = getInt(
          owner,
          getInt(
            parent,
            supernodeAt(supernodes, index).firstColumn + supernodeAt(supernodes, index).width - 1,
          ),
        );
      }
    }
  }
}

/** For each entry of A, the place among the factor's values of that entry or of its mirror image. */
export function mapEntries(
  targets: usize,
  size: i32,
  rowStarts: usize,
  columns: usize,
  place: usize,
  supernodes: usize,
  owner: usize,
  rows: usize,
): void {
  for (let variable = 0; variable < size; variable++) {
    for (let k = getInt(rowStarts, variable), end = getInt(rowStarts, variable + 1); k < end; k++) {
      const row = max(getInt(place, variable), getInt(place, getInt(columns, k)));
      const column = min(getInt(place, variable), getInt(place, getInt(columns, k)));
      const supernode = supernodeAt(supernodes, getInt(owner, column));
      let local = row - supernode.firstColumn;
      if (local >= supernode.width) {
        let low = 0;
        for (let high = supernode.below - 1; low < high;) {
          const middle = (low + high) >> 1;
          if (getInt(rows, supernode.firstRow + middle) < row) low = middle + 1;
          else high = middle;
        }
        local = supernode.width + low;
      }
      setInt(targets, k, supernode.panel + local * supernode.width + column - supernode.firstColumn);
    }
  }
}
