import { set } from '../access';

/** Zeroed memory for `length` f64 entries. */
export function zeros(length: i32): usize {
  const array = heap.alloc((<usize>length) << 3);
  memory.fill(array, 0, (<usize>length) << 3);
  return array;
}

export function vectorOf(values: f64[]): usize {
  const array = zeros(values.length);
  for (let i = 0; i < values.length; i++) set(array, i, values[i]);
  return array;
}
