// One point against a chunk of sites: first the kernel and its derivatives, then what each probe there reads of them.
// `step` is the bytes between the sites' planes.
import { get, plusProduct, subtractProduct } from '../access';
import { productIm, productRe } from '../complex';
import { storeCornerModes } from './corners';
import { readKelvin } from './kelvin';
import {
  A,
  B,
  both,
  DIPOLE,
  DIRECTION,
  dotOfThree,
  IS_LAYERED,
  Kind,
  kindOf,
  MONOPOLE,
  NORMAL,
  offsetAlong,
  ORDER,
  PLANE,
  PLANES,
  RESULT,
  S,
  SITE_LAG,
  SITE_NORMAL,
  SITE_Y,
  SITE_Z,
  siteAlong,
  SLOPE_WEIGHT,
  SQUARE,
  V,
  VALUE_WEIGHT,
  X,
  Y,
  Z,
} from './layout';
import { storeCurvatures, storeRadial } from './radial';
import { storeFarField, storePlaneWaves } from './waves';

function storeOffsets(w: usize, end: usize, point: usize, site: usize, step: usize): void {
  const px = both(point, 0),
    py = both(point, 1),
    pz = both(point, 2);
  for (; w < end; w += 16, site += 16) {
    const x = f64x2.add(f64x2.sub(px, v128.load(site)), v128.load(site + step * SITE_LAG));
    const y = f64x2.sub(py, v128.load(site + step * SITE_Y));
    const z = f64x2.sub(pz, v128.load(site + step * SITE_Z));
    v128.store(w, x, X);
    v128.store(w, y, Y);
    v128.store(w, z, Z);
    v128.store(w, dotOfThree(x, x, y, y, z, z), SQUARE);
  }
}

/** first = p·first − t·second, on complex pairs. */
@inline
function mixInto(first: usize, second: usize, pRe: v128, pIm: v128, tRe: v128, tIm: v128): void {
  const aRe = v128.load(first),
    aIm = v128.load(first, PLANE);
  const bRe = v128.load(second),
    bIm = v128.load(second, PLANE);
  v128.store(first, f64x2.sub(productRe(pRe, pIm, aRe, aIm), productRe(tRe, tIm, bRe, bIm)));
  v128.store(first, f64x2.sub(productIm(pRe, pIm, aRe, aIm), productIm(tRe, tIm, bRe, bIm)), PLANE);
}

/** From G to Φ: V becomes p·V − q·(x·ν)·A, A becomes p·A − q·(x·ν)·S, and B is −q·A. */
function addDipoles(w: usize, end: usize, basis: usize, normals: usize, step: usize, hasSlope: bool): void {
  const pRe = both(basis, MONOPOLE),
    pIm = both(basis, MONOPOLE + 1);
  const qRe = both(basis, DIPOLE),
    qIm = both(basis, DIPOLE + 1);
  for (; w < end; w += 16, normals += 16) {
    const height = siteAlong(normals, step, v128.load(w, X), v128.load(w, Y), v128.load(w, Z));
    const tRe = f64x2.mul(qRe, height),
      tIm = f64x2.mul(qIm, height);
    mixInto(w + V, w + A, pRe, pIm, tRe, tIm);
    if (!hasSlope) continue;
    v128.store(w, f64x2.neg(productRe(qRe, qIm, v128.load(w, A), v128.load(w, A + PLANE))), B);
    v128.store(w, f64x2.neg(productIm(qRe, qIm, v128.load(w, A), v128.load(w, A + PLANE))), B + PLANE);
    mixInto(w + A, w + S, pRe, pIm, tRe, tIm);
  }
}


@inline
function isPlaneWave(kind: Kind): bool {
  return kind == Kind.StandingWave || kind == Kind.TravellingWave;
}

/** Fills the workspace for probes at `point` that read derivatives up to `order`. */
export function preparePairs(
  w: usize,
  end: usize,
  basis: usize,
  point: usize,
  order: i32,
  sites: usize,
  step: usize,
): void {
  const kind = kindOf(basis);
  if (kind == Kind.FarField) {
    storeFarField(w, end, basis, point, sites, step);
    return;
  }
  const isLayered = get(basis, IS_LAYERED) != 0;
  storeOffsets(w, end, point, sites, step);
  if (isPlaneWave(kind)) storePlaneWaves(w, end, basis, point, sites, step);
  else if (kind >= Kind.CornerPower)
    storeCornerModes(w, end, basis, sites + step * SITE_NORMAL, step, order > 0);
  else storeRadial(w, end, basis, isLayered || (order > 0 && kind != Kind.Kelvin));
  const hasTwo =
    kind == Kind.Helmholtz2 || kind == Kind.Helmholtz3 || kind == Kind.Plate || kind == Kind.TravellingWave;
  if (!hasTwo && get(basis, PLANES) == 2) {
    for (let plane = V + PLANE; plane < S; plane += 2 * PLANE) memory.fill(w + plane, 0, PLANE);
  }
  if (kind != Kind.Kelvin && order + <i32>isLayered > 1) storeCurvatures(w, end, basis);
  if (isLayered) addDipoles(w, end, basis, sites + step * SITE_NORMAL, step, order > 0);
}

/** The flags are constants, so that each caller gets a loop of its own. */
@inline
function readFirstOrder(
  w: usize,
  end: usize,
  probe: usize,
  normals: usize,
  step: usize,
  hasTwo: bool,
  hasB: bool,
): void {
  const nx = both(probe, NORMAL),
    ny = both(probe, NORMAL + 1),
    nz = both(probe, NORMAL + 2);
  const aRe = both(probe, VALUE_WEIGHT),
    aIm = both(probe, VALUE_WEIGHT + 1);
  const bRe = both(probe, SLOPE_WEIGHT),
    bIm = both(probe, SLOPE_WEIGHT + 1);
  for (; w < end; w += 16, normals += 16) {
    const xn = offsetAlong(w, nx, ny, nz);
    const facing = hasB ? siteAlong(normals, step, nx, ny, nz) : xn;
    let re = f64x2.mul(xn, v128.load(w, A));
    if (hasB) re = plusProduct(re, facing, v128.load(w, B));
    const value = v128.load(w, V);
    if (hasTwo) {
      let im = f64x2.mul(xn, v128.load(w, A + PLANE));
      if (hasB) im = plusProduct(im, facing, v128.load(w, B + PLANE));
      const valueIm = v128.load(w, V + PLANE);
      v128.store(w, f64x2.add(productRe(aRe, aIm, value, valueIm), productRe(bRe, bIm, re, im)), RESULT);
      v128.store(
        w,
        f64x2.add(productIm(aRe, aIm, value, valueIm), productIm(bRe, bIm, re, im)),
        RESULT + PLANE,
      );
    } else v128.store(w, plusProduct(f64x2.mul(aRe, value), bRe, re), RESULT);
  }
}

function readValue(w: usize, end: usize, probe: usize, hasTwo: bool): void {
  const re = both(probe, VALUE_WEIGHT),
    im = both(probe, VALUE_WEIGHT + 1);
  for (; w < end; w += 16) {
    const real = f64x2.mul(re, v128.load(w, V));
    v128.store(w, hasTwo ? subtractProduct(real, im, v128.load(w, V + PLANE)) : real, RESULT);
    if (hasTwo) v128.store(w, productIm(re, im, v128.load(w, V), v128.load(w, V + PLANE)), RESULT + PLANE);
  }
}

function readSecondOrder(w: usize, end: usize, probe: usize): void {
  const nx = both(probe, NORMAL),
    ny = both(probe, NORMAL + 1),
    nz = both(probe, NORMAL + 2);
  const ex = both(probe, DIRECTION),
    ey = both(probe, DIRECTION + 1),
    ez = both(probe, DIRECTION + 2);
  for (const facing = dotOfThree(nx, ex, ny, ey, nz, ez); w < end; w += 16) {
    const spread = f64x2.mul(offsetAlong(w, nx, ny, nz), offsetAlong(w, ex, ey, ez));
    v128.store(w, plusProduct(f64x2.mul(facing, v128.load(w, A)), spread, v128.load(w, S)), RESULT);
    v128.store(
      w,
      plusProduct(f64x2.mul(facing, v128.load(w, A + PLANE)), spread, v128.load(w, S + PLANE)),
      RESULT + PLANE,
    );
  }
}

/** What a probe reads of each source, after `preparePairs`. Returns the first of its planes. */
export function readPairs(
  w: usize,
  end: usize,
  basis: usize,
  probe: usize,
  sites: usize,
  step: usize,
): usize {
  const kind = kindOf(basis);
  const order = get(probe, ORDER);
  const normals = sites + step * SITE_NORMAL;
  const hasTwo = get(basis, PLANES) == 2;
  const hasB = get(basis, IS_LAYERED) != 0 || isPlaneWave(kind);
  if (kind == Kind.Kelvin) readKelvin(w, end, basis, probe, normals, step);
  else if (order == 2) readSecondOrder(w, end, probe);
  else if (order == 0) {
    if (get(probe, VALUE_WEIGHT) == 1 && get(probe, VALUE_WEIGHT + 1) == 0) return w + V;
    readValue(w, end, probe, hasTwo);
  } else if (hasTwo && hasB) readFirstOrder(w, end, probe, normals, step, true, true);
  else if (hasTwo) readFirstOrder(w, end, probe, normals, step, true, false);
  else if (hasB) readFirstOrder(w, end, probe, normals, step, false, true);
  else readFirstOrder(w, end, probe, normals, step, false, false);
  return w + RESULT;
}
