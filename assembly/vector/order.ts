// Order statistics of f64 vectors without NaN.
import { get, set } from '../access';

/** Reorders x so that entry k is in its sorted place, with none larger before it, and returns it (Hoare's Find). */
export function selectSmallest(x: usize, length: i32, k: i32): f64 {
  for (let low = 0, high = length - 1; low < high;) {
    const first = get(x, low);
    const middle = get(x, (low + high) >>> 1);
    const pivot = max(min(first, middle), min(max(first, middle), get(x, high)));
    let i = low;
    let j = high;
    while (i <= j) {
      while (get(x, i) < pivot) i++;
      while (get(x, j) > pivot) j--;
      if (i > j) break;
      const held = get(x, i);
      set(x, i++, get(x, j));
      set(x, j--, held);
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
  return get(x, k);
}

/** The median of the entries of x[0], x[stride], … that are not NaN; NaN if there is none. The workspace is `count` f64. */
export function median(x: usize, count: i32, stride: i32, workspace: usize): f64 {
  let known = 0;
  for (let i = 0; i < count; i++) if (!isNaN(get(x, i * stride))) set(workspace, known++, get(x, i * stride));
  if (known == 0) return NaN;
  const upper = selectSmallest(workspace, known, known >> 1);
  return known & 1 ? upper : 0.5 * upper + 0.5 * selectSmallest(workspace, known >> 1, (known >> 1) - 1);
}
