// The record of a Markov chain, in memory that does not depend on its length.
//
// After the header come four rows: the first draw, and the sums of the deviations from it, of their squares, and of those in the
// open block. Each closed block then has two rows: its last draw, and its sum. When they fill the capacity, which is even,
// neighbours merge. So the record after n draws is the same however many will follow.
import { at, get, set } from '../access';

export const COLUMNS = 0,
  CAPACITY = 1,
  DRAWS = 2,
  BLOCK_LENGTH = 3,
  BLOCKS = 4,
  HEADER = 5;

/** The last draw of a closed block, which its sum follows. */
@inline
export function blockOf(record: usize, block: i32): usize {
  return at(record, HEADER + i32(get(record, COLUMNS)) * (4 + 2 * block));
}

function mergeBlocks(record: usize, columns: i32, blocks: i32): void {
  for (let block = 0; block < blocks / 2; block++) {
    const merged = blockOf(record, block),
      first = blockOf(record, 2 * block),
      second = blockOf(record, 2 * block + 1);
    for (let c = 0; c < columns; c++) {
      set(merged, c, get(second, c));
      set(merged, columns + c, get(first, columns + c) + get(second, columns + c));
    }
  }
  set(record, BLOCKS, blocks / 2);
  set(record, BLOCK_LENGTH, 2 * get(record, BLOCK_LENGTH));
}

/** Adds a draw. A null record, as during the burn-in, takes nothing. */
export function recordDraw(record: usize, draw: usize): void {
  if (!record) return;
  const columns = i32(get(record, COLUMNS)),
    draws = get(record, DRAWS) + 1;
  const origin = at(record, HEADER),
    sums = at(origin, columns),
    squares = at(sums, columns),
    open = at(squares, columns);
  if (draws == 1) memory.copy(origin, draw, 8 * columns);
  for (let c = 0; c < columns; c++) {
    const deviation = get(draw, c) - get(origin, c);
    set(sums, c, get(sums, c) + deviation);
    set(squares, c, get(squares, c) + deviation * deviation);
    set(open, c, get(open, c) + deviation);
  }
  set(record, DRAWS, draws);
  const blocks = i32(get(record, BLOCKS)) + 1;
  if (draws < blocks * get(record, BLOCK_LENGTH)) return;
  const closed = blockOf(record, blocks - 1);
  memory.copy(closed, draw, 8 * columns);
  memory.copy(at(closed, columns), open, 8 * columns);
  memory.fill(open, 0, 8 * columns);
  set(record, BLOCKS, blocks);
  if (blocks == i32(get(record, CAPACITY))) mergeBlocks(record, columns, blocks);
}
