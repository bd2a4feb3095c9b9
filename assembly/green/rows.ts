// Matrices and sums of Green's functions. layout.ts has the records; the workspace is `greenWorkspaceBytes`.
import { at, get, set } from '../access';
import { scale } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { readForceSums, storeForces, sumForces } from './kelvin-sums';
import { CHUNK, Kind, kindOf, ORDER, PLANE, PLANES, PROBE_LENGTH, SITE_NORMAL } from './layout';
import { preparePairs, readPairs } from './pairs';


@inline
function isSamePlace(first: usize, second: usize): bool {
  return (
    get(first, 0) == get(second, 0) && get(first, 1) == get(second, 1) && get(first, 2) == get(second, 2)
  );
}

/** Entry (probe, plane, site) goes to probe·rowStride + plane·planeStride + site. Neighbours in one place share the kernel. */
export function greenRows(
  out: usize,
  rowStride: i32,
  planeStride: i32,
  basis: usize,
  probes: usize,
  probeCount: i32,
  sites: usize,
  siteStride: i32,
  siteCount: i32,
  w: usize,
): void {
  const planes = <i32>get(basis, PLANES);
  const step = at(0, siteStride);
  for (let first = 0, next = 1; first < probeCount; first = next++) {
    const point = at(probes, first * PROBE_LENGTH);
    let order = get(point, ORDER);
    for (; next < probeCount && isSamePlace(point, at(probes, next * PROBE_LENGTH)); next++)
      order = max(order, get(probes, next * PROBE_LENGTH + ORDER));
    for (let start = 0; start < siteCount; start += CHUNK) {
      const count = min(CHUNK, siteCount - start);
      const end = at(w, (count + 1) & ~1);
      preparePairs(w, end, basis, point, <i32>order, at(sites, start), step);
      for (let row = first; row < next; row++) {
        const result = readPairs(w, end, basis, at(probes, row * PROBE_LENGTH), at(sites, start), step);
        for (let plane = 0; plane < planes; plane++)
          scale(
            at(out, row * rowStride + plane * planeStride + start),
            1,
            result + <usize>plane * PLANE,
            count,
          );
      }
    }
  }
}

/**
 * Adds what each probe, moved to each point (x, y, z), reads of all the sources. The strengths are planes like the
 * sites'; complex ones have two. Entry (probe, part, point) of `out` is at (2·probe + part)·outStride + point.
 */
export function greenSums(
  out: usize,
  outStride: i32,
  basis: usize,
  probes: usize,
  probeCount: i32,
  points: usize,
  pointCount: i32,
  sites: usize,
  strengths: usize,
  siteStride: i32,
  siteCount: i32,
  isComplex: bool,
  w: usize,
): void {
  const planes = <i32>get(basis, PLANES);
  const step = at(0, siteStride);
  const isSolid = kindOf(basis) == Kind.Kelvin;
  let order = 0.0;
  for (let probe = 0; probe < probeCount; probe++)
    order = max(order, get(probes, probe * PROBE_LENGTH + ORDER));
  for (let start = 0; start < siteCount; start += CHUNK) {
    const count = min(CHUNK, siteCount - start);
    const end = at(w, (count + 1) & ~1);
    const first = at(strengths, start);
    if (isSolid) storeForces(w, count, at(sites, start) + step * SITE_NORMAL, first, step);
    for (let point = 0; point < pointCount; point++) {
      preparePairs(w, end, basis, at(points, 3 * point), <i32>order, at(sites, start), step);
      if (isSolid) sumForces(w, end, basis, order > 0);
      for (let probe = 0; probe < probeCount; probe++) {
        const record = at(probes, probe * PROBE_LENGTH);
        const target = at(out, 2 * probe * outStride + point);
        if (isSolid) {
          set(target, 0, get(target, 0) + readForceSums(w, record));
          continue;
        }
        const result = readPairs(w, end, basis, record, at(sites, start), step);
        let re = dot(result, first, count);
        for (let plane: usize = 1; plane < <usize>planes; plane++)
          re += (isComplex ? -1.0 : 1.0) * dot(result + plane * PLANE, first + plane * step, count);
        set(target, 0, get(target, 0) + re);
        if (!isComplex) continue;
        const im = dot(result, first + step, count) + (planes > 1 ? dot(result + PLANE, first, count) : 0);
        set(target, outStride, get(target, outStride) + im);
      }
    }
  }
}
