// Householder reflectors H = I − v·vᴴ, scaled so that ‖v‖² = 2; v = 0 stands for the identity.
// H is Hermitian and needs no scalar beside v. Vectors are rows, with `plane` as in rows.ts.
import { at, get, getPair, getSome, plusProduct, set, setSome, sumOfPair } from '../access';
import { productIm, productRe } from '../complex';
import { scale } from '../vector/arithmetic';
import { COMPLEX, imaginary, planeOf } from './layout';
import { clearRow, imaginaryPart, isSafeSum, modulus, realDot, rowUnit } from './rows';

/** A leading entry below this is nothing beside a safe norm, and its phase may be inexact. */
const NEGLIGIBLE_HEAD = 1e-290;

function scaleRow(x: usize, plane: i32, factor: f64, length: i32): void {
  scale(x, factor, x, length);
  if (plane) scale(at(x, plane), factor, at(x, plane), length);
}

/** Overwrites x with the v for which H·x = β·e₁, and writes β, whose imaginary part is `betaPlane` entries on. */
export function makeReflector(x: usize, plane: i32, length: i32, beta: usize, betaPlane: i32): void {
  let unit = 1.0;
  let head = modulus(x, plane);
  let tail = realDot(x + 8, x + 8, plane, length - 1);
  if (!isSafeSum(head * head + tail)) {
    unit = rowUnit(x, plane, length);
    scaleRow(x, plane, 1 / unit, length);
    head = modulus(x, plane);
    tail = realDot(x + 8, x + 8, plane, length - 1);
  }
  let re = get(x, 0);
  let im = imaginaryPart(x, plane);
  if (tail == 0) clearRow(x, plane, length);
  else {
    // β opposes the phase of x₁, so that v₁ = x₁ − β does not cancel.
    const norm = sqrt(head * head + tail);
    re = head > NEGLIGIBLE_HEAD ? -norm * (re / head) : -norm;
    im = head > NEGLIGIBLE_HEAD ? -norm * (im / head) : 0;
    set(x, 0, get(x, 0) - re);
    if (plane) set(x, plane, get(x, plane) - im);
    scaleRow(x, plane, 1 / sqrt(norm * (norm + head)), length);
  }
  set(beta, 0, unit * re);
  if (plane) set(beta, betaPlane, unit * im);
}


@inline
function subtractMultiples(
  x: usize,
  y: usize,
  v: usize,
  j: i32,
  xWeight: v128,
  yWeight: v128,
  isPair: bool,
): void {
  const direction = getSome(v, j, isPair);
  const first = f64x2.sub(getSome(x, j, isPair), f64x2.mul(xWeight, direction));
  const second = f64x2.sub(getSome(y, j, isPair), f64x2.mul(yWeight, direction));
  setSome(x, j, first, isPair);
  setSome(y, j, second, isPair);
}

/** Reflects two real rows in one pass over v. They may be the same row. */
function reflectTwo(x: usize, y: usize, v: usize, length: i32): void {
  let xEven = f64x2.splat(0),
    xOdd = xEven,
    yEven = xEven,
    yOdd = xEven;
  let j = 0;
  for (; j + 3 < length; j += 4) {
    const even = getPair(v, j);
    const odd = getPair(v, j + 2);
    xEven = plusProduct(xEven, even, getPair(x, j));
    yEven = plusProduct(yEven, even, getPair(y, j));
    xOdd = plusProduct(xOdd, odd, getPair(x, j + 2));
    yOdd = plusProduct(yOdd, odd, getPair(y, j + 2));
  }
  let xDot = sumOfPair(f64x2.add(xEven, xOdd));
  let yDot = sumOfPair(f64x2.add(yEven, yOdd));
  for (; j < length; j++) {
    xDot += get(v, j) * get(x, j);
    yDot += get(v, j) * get(y, j);
  }
  const xWeight = f64x2.splat(xDot);
  const yWeight = f64x2.splat(yDot);
  for (j = 0; j + 1 < length; j += 2) subtractMultiples(x, y, v, j, xWeight, yWeight, true);
  if (j < length) subtractMultiples(x, y, v, j, xWeight, yWeight, false);
}


@inline
function subtractComplex(
  re: usize,
  im: usize,
  vRe: usize,
  vIm: usize,
  j: i32,
  a: v128,
  b: v128,
  isPair: bool,
): void {
  const c = getSome(vRe, j, isPair);
  const d = getSome(vIm, j, isPair);
  setSome(re, j, f64x2.sub(getSome(re, j, isPair), productRe(a, b, c, d)), isPair);
  setSome(im, j, f64x2.sub(getSome(im, j, isPair), productIm(a, b, c, d)), isPair);
}

function reflectComplex(re: usize, im: usize, vRe: usize, vIm: usize, length: i32): void {
  let reals = f64x2.splat(0),
    imaginaries = reals;
  let j = 0;
  for (; j + 1 < length; j += 2) {
    const a = getPair(vRe, j),
      b = getPair(vIm, j),
      c = getPair(re, j),
      d = getPair(im, j);
    reals = f64x2.add(reals, plusProduct(f64x2.mul(a, c), b, d));
    imaginaries = f64x2.add(imaginaries, productRe(a, b, d, c));
  }
  let dotRe = sumOfPair(reals),
    dotIm = sumOfPair(imaginaries);
  if (j < length) {
    dotRe += get(vRe, j) * get(re, j) + get(vIm, j) * get(im, j);
    dotIm += get(vRe, j) * get(im, j) - get(vIm, j) * get(re, j);
  }
  reals = f64x2.splat(dotRe);
  imaginaries = f64x2.splat(dotIm);
  for (j = 0; j + 1 < length; j += 2) subtractComplex(re, im, vRe, vIm, j, reals, imaginaries, true);
  if (j < length) subtractComplex(re, im, vRe, vIm, j, reals, imaginaries, false);
}

/** x −= (vᴴx)·v for each row x of C. Flags: COMPLEX. */
export function reflectRows(
  c: usize,
  stride: i32,
  rows: i32,
  v: usize,
  vStride: i32,
  length: i32,
  flags: i32,
): void {
  if (flags & COMPLEX) {
    const vIm = at(v, planeOf(vStride, flags));
    for (let i = 0; i < rows; i++, c = at(c, stride)) reflectComplex(c, imaginary(c, stride), v, vIm, length);
  } else {
    for (let i = 0; i < rows; i += 2, c = at(c, 2 * stride))
      reflectTwo(c, i + 1 < rows ? at(c, stride) : c, v, length);
  }
}
