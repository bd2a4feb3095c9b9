// Sites, made by turning seeds about the z axis. A seed is six f64: a position, then a normal.
import { at, get, set } from '../access';
import { sinCosEntries } from '../elementary/entries';
import { SITE_LAG, SITE_NORMAL, SITE_Y, SITE_Z } from './layout';

/** The angles 2π(first + i·direction + shift)/total, brought within half a turn while they are whole numbers. */
export function evenAngles(out: usize, count: i32, first: i32, direction: i32, shift: f64, total: i32): void {
  const step = (2 * Math.PI) / <f64>total;
  for (let i = 0, index = first; i < count; i++, index += direction) {
    const reduced = index > total >> 1 ? index - total : index < -(total >> 1) ? index + total : index;
    set(out, i, step * (<f64>reduced + shift));
  }
}

/** 1 − cos and sin of each angle, the first without cancellation. */
export function versinesAndSines(versines: usize, sines: usize, angles: usize, count: i32): void {
  for (let i = 0; i < count; i++) set(sines, i, 0.5 * get(angles, i));
  sinCosEntries(sines, count, versines, sines);
  for (let i = 0; i < count; i++) {
    const half = get(versines, i);
    set(versines, i, 2 * half * half);
    set(sines, i, 2 * half * get(sines, i));
  }
}

/** Seed n at angle q becomes site n·seedStep + q·angleStep. */
export function turnSeeds(
  sites: usize,
  stride: i32,
  seeds: usize,
  seedCount: i32,
  seedStep: i32,
  versines: usize,
  sines: usize,
  angleCount: i32,
  angleStep: i32,
): void {
  for (let n = 0; n < seedCount; n++, seeds = at(seeds, 6)) {
    const x = get(seeds, 0),
      y = get(seeds, 1),
      nx = get(seeds, 3),
      ny = get(seeds, 4);
    for (let q = 0, site = at(sites, n * seedStep); q < angleCount; q++, site = at(site, angleStep)) {
      const versine = get(versines, q),
        sine = get(sines, q),
        cosine = 1 - versine;
      set(site, 0, x);
      set(site, SITE_LAG * stride, x * versine + y * sine);
      set(site, SITE_Y * stride, x * sine + y * cosine);
      set(site, SITE_Z * stride, get(seeds, 2));
      set(site, SITE_NORMAL * stride, nx * cosine - ny * sine);
      set(site, (SITE_NORMAL + 1) * stride, nx * sine + ny * cosine);
      set(site, (SITE_NORMAL + 2) * stride, get(seeds, 5));
    }
  }
  const count = seedCount * angleCount;
  for (let plane = 0; (count & 1) != 0 && plane < SITE_NORMAL + 3; plane++)
    set(sites, plane * stride + count, get(sites, plane * stride + count - 1));
}

/** Turns each vector (xᵢ, yᵢ) by its angle. */
export function turnVectors(x: usize, y: usize, versines: usize, sines: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const cosine = 1 - get(versines, i),
      sine = get(sines, i),
      first = get(x, i);
    set(x, i, cosine * first - sine * get(y, i));
    set(y, i, sine * first + cosine * get(y, i));
  }
}
