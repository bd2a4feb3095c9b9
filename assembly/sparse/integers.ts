// Operations on i32 arrays.
import { getInt, setInt } from '../access';

/** The address of an entry. */
@inline
export function intAt(array: usize, index: i32): usize {
  return array + ((<usize>index) << 2);
}

/** Sets every entry to 0 or to −1. */
@inline
export function fillInts(array: usize, length: i32, value: i32): void {
  memory.fill(array, <u8>value, (<usize>length) << 2);
}

/** Adds to an entry, and returns what it was. */
@inline
export function bump(array: usize, index: i32, amount: i32 = 1): i32 {
  const before = getInt(array, index);
  setInt(array, index, before + amount);
  return before;
}

/** Replaces `length` counts by their running starts, followed by the total. */
export function countsToStarts(array: usize, length: i32): void {
  let total = 0;
  for (let i = 0; i < length; i++) {
    const count = getInt(array, i);
    setInt(array, i, total);
    total += count;
  }
  setInt(array, length, total);
}

/** Restores starts that were each advanced to the next one while their lists were filled. */
@inline
export function rewindStarts(array: usize, length: i32): void {
  memory.copy(array + 4, array, (<usize>length) << 2);
  setInt(array, 0, 0);
}
