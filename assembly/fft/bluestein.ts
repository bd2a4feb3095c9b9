// Lengths with a large prime factor, as a convolution: X = c·((x·c) ∗ c̄) with the chirp cₖ = exp(−πik²/n).
import { at, get, getPair, set, setPair } from '../access';
import { rootOfUnity } from '../complex';
import { scale } from '../vector/arithmetic';
import {
  buildSmoothTable,
  fftFastLength,
  smoothTableBytes,
  smoothTransform,
  smoothWorkspaceBytes,
} from './smooth';

// The table, with m the padded length: 16 bytes with m; the chirp's re and im (n each); the filter's (m each);
// the table of the length-m transform.
@inline
function paddedLength(length: i32): i32 {
  return fftFastLength(2 * length - 1);
}

export function bluesteinTableBytes(length: i32): f64 {
  const padded = paddedLength(length);
  return 16 * (1 + <f64>length + <f64>padded) + <f64>smoothTableBytes(padded);
}

export function bluesteinWorkspaceBytes(length: i32): f64 {
  const padded = paddedLength(length);
  return 16 * <f64>padded + smoothWorkspaceBytes(padded);
}

export function buildBluesteinTable(table: usize, length: i32, workspace: usize): void {
  const padded = paddedLength(length);
  const chirp = table + 16;
  const filterRe = at(chirp, 2 * length);
  const filterIm = at(filterRe, padded);
  const inner = at(filterIm, padded);
  store<i32>(table, padded);
  memory.fill(filterRe, 0, inner - filterRe);
  for (let k = 0; k < length; k++) {
    const root = rootOfUnity(<i64>k * k, 2 * length);
    const re = f64x2.extract_lane(root, 0);
    const im = f64x2.extract_lane(root, 1);
    set(chirp, k, re);
    set(chirp, length + k, im);
    set(filterRe, k, re);
    set(filterIm, k, -im);
    set(filterRe, (padded - k) % padded, re);
    set(filterIm, (padded - k) % padded, -im);
  }
  buildSmoothTable(inner, padded);
  smoothTransform(inner, padded, filterRe, filterIm, workspace);
  scale(filterRe, 1 / <f64>padded, filterRe, 2 * padded);
}

/** out = x·w entrywise; w's imaginary parts follow its real ones. */
function multiplySplit(outRe: usize, outIm: usize, xRe: usize, xIm: usize, w: usize, length: i32): void {
  let i = 0;
  for (; i + 1 < length; i += 2) {
    const re = getPair(xRe, i);
    const im = getPair(xIm, i);
    setPair(outRe, i, f64x2.sub(f64x2.mul(re, getPair(w, i)), f64x2.mul(im, getPair(w, length + i))));
    setPair(outIm, i, f64x2.add(f64x2.mul(im, getPair(w, i)), f64x2.mul(re, getPair(w, length + i))));
  }
  if (i < length) {
    const re = get(xRe, i);
    const im = get(xIm, i);
    set(outRe, i, re * get(w, i) - im * get(w, length + i));
    set(outIm, i, im * get(w, i) + re * get(w, length + i));
  }
}

export function bluestein(table: usize, length: i32, re: usize, im: usize, workspace: usize): void {
  const padded = load<i32>(table);
  const chirp = table + 16;
  const filter = at(chirp, 2 * length);
  const inner = at(filter, 2 * padded);
  const longRe = workspace;
  const longIm = at(longRe, padded);
  const rest = at(longIm, padded);
  multiplySplit(longRe, longIm, re, im, chirp, length);
  memory.fill(at(longRe, length), 0, (<usize>(padded - length)) << 3);
  memory.fill(at(longIm, length), 0, (<usize>(padded - length)) << 3);
  smoothTransform(inner, padded, longRe, longIm, rest);
  multiplySplit(longRe, longIm, longRe, longIm, filter, padded);
  smoothTransform(inner, padded, longIm, longRe, rest);
  multiplySplit(re, im, longRe, longIm, chirp, length);
}
