// The displacement and stress of many point forces, summed once for all the probes at a point.
import { at, get, plusProduct, set, subtractProduct, sumOfPair } from '../access';
import {
  A,
  DIRECTION,
  dotOfThree,
  NORMAL,
  PARAMETER,
  PLANE,
  RESULT,
  SHEAR,
  SLOPE_WEIGHT,
  SQUARE,
  V,
  VALUE_WEIGHT,
  X,
  Y,
  Z,
} from './layout';

/** The workspace holds Cartesian forces at RESULT, and the sums at A: the displacement, then the stress by rows. */
const STRESS = 3;

/** From strengths along ν, z × ν and z. An odd count is padded with no force. */
export function storeForces(w: usize, count: i32, normals: usize, strengths: usize, step: usize): void {
  for (let index = 0; index < count; index++) {
    const cosine = get(normals, index),
      sine = get(normals + step, index);
    const along = get(strengths, index),
      across = get(strengths + step, index);
    set(w + RESULT, index, cosine * along - sine * across);
    set(w + RESULT + PLANE, index, sine * along + cosine * across);
    set(w + RESULT + 2 * PLANE, index, get(strengths + 2 * step, index));
  }
  for (let axis: usize = 0; count & 1 && axis < 3; axis++) set(w + RESULT + axis * PLANE, count, 0);
}

function sumDisplacement(w: usize, end: usize, lame: f64, shear: f64): void {
  const sums = w + A;
  const a = 1 / (2 * shear * (lame + 2 * shear));
  const along = f64x2.splat(a * (lame + 3 * shear)),
    across = f64x2.splat(a * (lame + shear));
  let ux = f64x2.splat(0),
    uy = ux,
    uz = ux;
  for (; w < end; w += 16) {
    const g = v128.load(w, V);
    const inverseSquare = f64x2.mul(f64x2.mul(g, g), f64x2.splat(16 * Math.PI * Math.PI));
    const x = v128.load(w, X),
      y = v128.load(w, Y),
      z = v128.load(w, Z);
    const fx = v128.load(w, RESULT),
      fy = v128.load(w, RESULT + PLANE),
      fz = v128.load(w, RESULT + 2 * PLANE);
    const direct = f64x2.mul(along, g);
    const radial = f64x2.mul(f64x2.mul(across, g), f64x2.mul(inverseSquare, dotOfThree(x, fx, y, fy, z, fz)));
    ux = plusProduct(plusProduct(ux, direct, fx), radial, x);
    uy = plusProduct(plusProduct(uy, direct, fy), radial, y);
    uz = plusProduct(plusProduct(uz, direct, fz), radial, z);
    v128.store(w, inverseSquare, SQUARE);
  }
  set(sums, 0, sumOfPair(ux));
  set(sums, 1, sumOfPair(uy));
  set(sums, 2, sumOfPair(uz));
}

/** σ = s·I − x·hᵀ − h·xᵀ, with c = μ/4π(λ + 2μ)d³, s = c·(f·x) and h = c·f + 3(λ + μ)·s·x/2μd². */
function sumStress(w: usize, end: usize, lame: f64, shear: f64): void {
  const sums = at(w + A, STRESS);
  const skew = f64x2.splat(shear / (lame + 2 * shear)),
    ratio = f64x2.splat((1.5 * (lame + shear)) / shear);
  let xx = f64x2.splat(0),
    yy = xx,
    zz = xx,
    yz = xx,
    xz = xx,
    xy = xx;
  for (; w < end; w += 16) {
    const c = f64x2.mul(f64x2.mul(skew, v128.load(w, V)), v128.load(w, SQUARE));
    const x = v128.load(w, X),
      y = v128.load(w, Y),
      z = v128.load(w, Z);
    let hx = f64x2.mul(c, v128.load(w, RESULT)),
      hy = f64x2.mul(c, v128.load(w, RESULT + PLANE)),
      hz = f64x2.mul(c, v128.load(w, RESULT + 2 * PLANE));
    const s = dotOfThree(x, hx, y, hy, z, hz);
    const radial = f64x2.mul(f64x2.mul(ratio, s), v128.load(w, SQUARE));
    hx = plusProduct(hx, radial, x);
    hy = plusProduct(hy, radial, y);
    hz = plusProduct(hz, radial, z);
    xx = f64x2.add(xx, subtractProduct(s, f64x2.add(x, x), hx));
    yy = f64x2.add(yy, subtractProduct(s, f64x2.add(y, y), hy));
    zz = f64x2.add(zz, subtractProduct(s, f64x2.add(z, z), hz));
    yz = subtractProduct(subtractProduct(yz, y, hz), z, hy);
    xz = subtractProduct(subtractProduct(xz, x, hz), z, hx);
    xy = subtractProduct(subtractProduct(xy, x, hy), y, hx);
  }
  setSymmetric(sums, 0, 0, sumOfPair(xx));
  setSymmetric(sums, 1, 1, sumOfPair(yy));
  setSymmetric(sums, 2, 2, sumOfPair(zz));
  setSymmetric(sums, 1, 2, sumOfPair(yz));
  setSymmetric(sums, 0, 2, sumOfPair(xz));
  setSymmetric(sums, 0, 1, sumOfPair(xy));
}


@inline
function setSymmetric(tensor: usize, row: i32, column: i32, value: f64): void {
  set(tensor, 3 * row + column, value);
  set(tensor, 3 * column + row, value);
}

/** After `storeForces` and `preparePairs`. */
export function sumForces(w: usize, end: usize, basis: usize, hasStress: bool): void {
  sumDisplacement(w, end, get(basis, PARAMETER), get(basis, SHEAR));
  if (hasStress) sumStress(w, end, get(basis, PARAMETER), get(basis, SHEAR));
}

/** What a probe reads of the sums. */
export function readForceSums(w: usize, probe: usize): f64 {
  const slope = get(probe, SLOPE_WEIGHT);
  let total = 0.0;
  for (let row = 0; row < 3; row++) {
    let component = get(probe, VALUE_WEIGHT) * get(w + A, row);
    for (let column = 0; slope != 0 && column < 3; column++)
      component += slope * get(w + A, STRESS + 3 * row + column) * get(probe, NORMAL + column);
    total += get(probe, DIRECTION + row) * component;
  }
  return total;
}
