// Plane waves. Their gradients lie along ν, so they write V and B.
import { get, plusProduct } from '../access';
import { productIm, productRe } from '../complex';
import { sinCosEntries } from '../elementary/entries';
import {
  A,
  B,
  both,
  DIPOLE,
  Kind,
  kindOf,
  MONOPOLE,
  PARAMETER,
  PLANE,
  S,
  SITE_LAG,
  SITE_NORMAL,
  siteAlong,
  V,
} from './layout';

/** cos φ + sin φ or exp(iφ), with φ = k·ν·x. The first is real, and its mirror image makes up the pair. */
export function storePlaneWaves(
  w: usize,
  end: usize,
  basis: usize,
  point: usize,
  sites: usize,
  step: usize,
): void {
  const k = both(basis, PARAMETER);
  const x = both(point, 0),
    y = both(point, 1),
    z = both(point, 2);
  for (let p = w, normal = sites + step * SITE_NORMAL; p < end; p += 16, normal += 16)
    v128.store(p, f64x2.mul(k, siteAlong(normal, step, x, y, z)), S);
  sinCosEntries(w + S, <i32>((end - w) >> 3), w + V + PLANE, w + V);
  memory.fill(w + A, 0, 2 * PLANE);
  for (const isStanding = kindOf(basis) == Kind.StandingWave; w < end; w += 16) {
    const cosine = v128.load(w, V);
    const sine = v128.load(w, V + PLANE);
    if (isStanding) v128.store(w, f64x2.add(cosine, sine), V);
    v128.store(w, f64x2.mul(k, isStanding ? f64x2.sub(cosine, sine) : f64x2.neg(sine)), B);
    v128.store(w, f64x2.mul(k, cosine), B + PLANE);
  }
}

/** What a source at y radiates in the direction x: (p − ik·x·ν·q)·exp(−ik·x·y). It has no gradient. */
export function storeFarField(
  w: usize,
  end: usize,
  basis: usize,
  point: usize,
  sites: usize,
  step: usize,
): void {
  const k = -get(basis, PARAMETER);
  const x = f64x2.splat(k * get(point, 0)),
    y = f64x2.splat(k * get(point, 1)),
    z = f64x2.splat(k * get(point, 2));
  for (let p = w, site = sites; p < end; p += 16, site += 16)
    v128.store(
      p,
      f64x2.sub(siteAlong(site, step, x, y, z), f64x2.mul(x, v128.load(site + step * SITE_LAG))),
      S,
    );
  sinCosEntries(w + S, <i32>((end - w) >> 3), w + V + PLANE, w + V);
  for (let normal = sites + step * SITE_NORMAL; w < end; w += 16, normal += 16) {
    const slope = siteAlong(normal, step, x, y, z);
    const re = f64x2.sub(both(basis, MONOPOLE), f64x2.mul(slope, both(basis, DIPOLE + 1)));
    const im = plusProduct(both(basis, MONOPOLE + 1), slope, both(basis, DIPOLE));
    const cosine = v128.load(w, V);
    const sine = v128.load(w, V + PLANE);
    v128.store(w, productRe(re, im, cosine, sine), V);
    v128.store(w, productIm(re, im, cosine, sine), V + PLANE);
  }
}
