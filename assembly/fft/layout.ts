// Moves between split arrays (re and im apart) and the interleaved buffers that the butterflies use.
import { at, get, getPair, set, setPair } from '../access';
import { complex } from '../complex';

/** Columns transformed together. Fewer waste the cache lines and pages they touch; more overflow the cache. */
export const LANES = 32;

/** The size of a buffer of `count` complex numbers, padded so that two of them do not share cache sets. */
@inline
export function bufferBytes(count: i32): usize {
  return ((((<usize>count) << 4) + 63) & ~63) + 1088;
}


@inline
export function interleave(buffer: usize, re: usize, im: usize, count: i32): void {
  let i = 0;
  for (; i + 1 < count; i += 2, buffer += 32) {
    const reals = getPair(re, i);
    const imaginaries = getPair(im, i);
    v128.store(buffer, v128.shuffle<f64>(reals, imaginaries, 0, 2));
    v128.store(buffer, v128.shuffle<f64>(reals, imaginaries, 1, 3), 16);
  }
  if (i < count) v128.store(buffer, complex(get(re, i), get(im, i)));
}


@inline
export function separate(buffer: usize, re: usize, im: usize, count: i32): void {
  let i = 0;
  for (; i + 1 < count; i += 2, buffer += 32) {
    const first = v128.load(buffer);
    const second = v128.load(buffer, 16);
    setPair(re, i, v128.shuffle<f64>(first, second, 0, 2));
    setPair(im, i, v128.shuffle<f64>(first, second, 1, 3));
  }
  if (i < count) {
    set(re, i, load<f64>(buffer));
    set(im, i, load<f64>(buffer, 8));
  }
}

/** Copies `lanes` adjacent columns of a matrix whose rows are `stride` entries apart. */
export function gatherColumns(buffer: usize, re: usize, im: usize, rows: i32, stride: i32, lanes: i32): void {
  for (let row = 0; row < rows; row++, buffer += (<usize>lanes) << 4) {
    interleave(buffer, at(re, row * stride), at(im, row * stride), lanes);
  }
}

export function scatterColumns(
  buffer: usize,
  re: usize,
  im: usize,
  rows: i32,
  stride: i32,
  lanes: i32,
): void {
  for (let row = 0; row < rows; row++, buffer += (<usize>lanes) << 4) {
    separate(buffer, at(re, row * stride), at(im, row * stride), lanes);
  }
}
