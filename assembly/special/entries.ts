// The special functions of each finite entry of an array. An entry outside a function's domain gives NaN.
import { get, set } from '../access';
import { besselIK, besselJY } from './bessel';
import { besselK01Entries, hankel01Entries } from './bessel-zero-one';
import { erf, erfc, erfcx } from './error-function';
import { gamma, logGamma } from './gamma';

/** Enough for any kernel in this file. */
export function besselWorkspaceBytes(length: i32): i32 {
  return 8 * max(length, 4);
}

/** Extends values at |x| to a negative x, where J and I are real only for a whole order, and Y and K never are. */
function continueToNegative(order: f64, x: usize, length: i32, regular: usize, singular: usize): void {
  const parity = order != floor(order) ? NaN : (<i32>order) & 1 ? -1.0 : 1.0;
  for (let i = 0; i < length; i++) {
    if (get(x, i) >= 0) continue;
    set(regular, i, parity * get(regular, i));
    set(singular, i, NaN);
  }
}

/** J and Y of one order. The arrays must all be distinct. */
export function besselJYEntries(
  order: f64,
  x: usize,
  length: i32,
  j: usize,
  y: usize,
  workspace: usize,
): void {
  if (order == 0 || order == 1) {
    for (let i = 0; i < length; i++) set(j, i, abs(get(x, i)));
    if (order == 0) hankel01Entries(j, length, j, y, workspace, workspace);
    else hankel01Entries(j, length, workspace, workspace, j, y);
  } else {
    for (let i = 0; i < length; i++) {
      const pair = besselJY(order, abs(get(x, i)), workspace);
      set(j, i, f64x2.extract_lane(pair, 0));
      set(y, i, f64x2.extract_lane(pair, 1));
    }
  }
  continueToNegative(order, x, length, j, y);
}

/** I of one order, times exp(−|x|) if scaled. The arrays must all be distinct. */
export function besselIEntries(
  order: f64,
  x: usize,
  length: i32,
  isScaled: bool,
  out: usize,
  workspace: usize,
): void {
  for (let i = 0; i < length; i++)
    set(out, i, f64x2.extract_lane(besselIK(order, abs(get(x, i)), isScaled, workspace), 0));
  continueToNegative(order, x, length, out, workspace);
}

/** K of one order, times exp(x) if scaled. */
export function besselKEntries(
  order: f64,
  x: usize,
  length: i32,
  isScaled: bool,
  out: usize,
  workspace: usize,
): void {
  if (order == 0) besselK01Entries(x, length, isScaled, out, workspace);
  else if (abs(order) == 1) besselK01Entries(x, length, isScaled, workspace, out);
  else {
    for (let i = 0; i < length; i++) {
      set(
        out,
        i,
        get(x, i) < 0 ? NaN : f64x2.extract_lane(besselIK(order, get(x, i), isScaled, workspace), 1),
      );
    }
  }
}

export function gammaEntries(x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i++) set(out, i, gamma(get(x, i)));
}

export function logGammaEntries(x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i++) set(out, i, logGamma(get(x, i)));
}

export function erfEntries(x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i++) set(out, i, erf(get(x, i)));
}

export function erfcEntries(x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i++) set(out, i, erfc(get(x, i)));
}

export function erfcxEntries(x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i++) set(out, i, erfcx(get(x, i)));
}
