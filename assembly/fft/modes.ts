// Arithmetic on the Fourier modes of circulant matrices. Complex arrays are split, with the mode as the slowest index.
import { get, set } from '../access';

/** out = S·X in each mode, for S of height × depth and X of depth × width. */
export function multiplyModes(
  outRe: usize,
  outIm: usize,
  sRe: usize,
  sIm: usize,
  xRe: usize,
  xIm: usize,
  modes: i32,
  height: i32,
  depth: i32,
  width: i32,
): void {
  for (let row = 0; row < modes * height; row++) {
    const first = (row / height) * depth;
    for (let j = 0; j < width; j++) {
      let re = 0.0;
      let im = 0.0;
      for (let k = 0, s = row * depth, x = first * width + j; k < depth; k++, s++, x += width) {
        re += get(sRe, s) * get(xRe, x) - get(sIm, s) * get(xIm, x);
        im += get(sRe, s) * get(xIm, x) + get(sIm, s) * get(xRe, x);
      }
      set(outRe, row * width + j, re);
      set(outIm, row * width + j, im);
    }
  }
}

/** Replaces numbers of order 1 by their reciprocals, and those of modulus at most `least` by 1. Returns the first of those, or −1. */
export function invertModes(re: usize, im: usize, modes: i32, least: f64): i32 {
  let firstLost = -1;
  for (let k = modes - 1; k >= 0; k--) {
    const square = get(re, k) * get(re, k) + get(im, k) * get(im, k);
    const isLost = square <= least * least;
    if (isLost) firstLost = k;
    set(re, k, isLost ? 1 : get(re, k) / square);
    set(im, k, isLost ? 0 : -get(im, k) / square);
  }
  return firstLost;
}

// A Toeplitz matrix is given by its diagonals: t[k] at index k, and t[−k] at index length − k.

/** The first column of the circulant nearest to a Toeplitz matrix (T. Chan). */
export function nearestCirculant(out: usize, order: i32, diagonals: usize, length: i32): void {
  set(out, 0, get(diagonals, 0));
  for (let k = 1; k < order; k++)
    set(out, k, ((order - k) * get(diagonals, k) + k * get(diagonals, length - order + k)) / order);
}

export function fillToeplitz(a: usize, stride: i32, order: i32, diagonals: usize, length: i32): void {
  for (let i = 0; i < order; i++) {
    for (let j = 0; j < order; j++) set(a, i * stride + j, get(diagonals, i >= j ? i - j : length + i - j));
  }
}
