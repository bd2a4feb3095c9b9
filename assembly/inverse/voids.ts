// Star-shaped voids with sources inside them, and how the rows of Laplace's kernel change as these move.
// Probes and sites are those of green/layout.ts. A star has `terms` coefficients p, a centre C and a source scale η,
// in that order; its radii, and their derivatives in the angle, are tables times p.
import { at, get, getSome, plusProduct, set, setSome, subtractProduct, sumOfPair } from '../access';
import { NORMAL, PROBE_LENGTH, SLOPE_WEIGHT, VALUE_WEIGHT } from '../green/layout';
import { scale } from '../vector/arithmetic';
import { dot } from '../vector/reductions';

/**
 * Moves a star's probes to its wall, and writes the wall's points (x, y) and chords. `directions` has the cosines of
 * the angles, then their sines. Returns the least radius.
 */
export function placeStarWall(
  probes: usize,
  points: usize,
  chords: usize,
  count: i32,
  star: usize,
  terms: i32,
  radii: usize,
  slopes: usize,
  directions: usize,
): f64 {
  let least = Infinity;
  for (let i = 0; i < count; i++, probes = at(probes, PROBE_LENGTH)) {
    const r = dot(at(radii, i * terms), star, terms),
      slope = dot(at(slopes, i * terms), star, terms);
    const cosine = get(directions, i),
      sine = get(directions, count + i);
    const point = f64x2(get(star, terms) + r * cosine, get(star, terms + 1) + r * sine);
    v128.store(probes, point);
    v128.store(at(points, 2 * i), point);
    v128.store(at(chords, 4 * i), point);
    v128.store(at(chords, 4 * ((i + count - 1) % count) + 2), point);
    const speed = sqrt(r * r + slope * slope);
    set(probes, NORMAL, (r * cosine + slope * sine) / speed);
    set(probes, NORMAL + 1, (r * sine - slope * cosine) / speed);
    least = min(least, r);
  }
  return least;
}

/** Moves its sites. The first `count` rows of `chain` get how far each goes along its direction with each unknown. */
export function placeStarSources(
  sites: usize,
  siteStride: i32,
  chain: usize,
  count: i32,
  star: usize,
  terms: i32,
  radii: usize,
  directions: usize,
): void {
  const eta = get(star, terms + 2);
  for (let k = 0; k < count; k++, chain = at(chain, terms + 3)) {
    const r = dot(at(radii, k * terms), star, terms);
    set(sites, k, get(star, terms) + eta * r * get(directions, k));
    set(sites, siteStride + k, get(star, terms + 1) + eta * r * get(directions, count + k));
    scale(chain, eta, at(radii, k * terms), terms);
    set(chain, terms + 2, r);
  }
}

/**
 * A source at ξ of strength c changes a row by Re(h·δξ), where h = c·w·(a − b·n·w)/2π and w = 1/(z − ξ).
 * For each probe, `out` gets that change as each source goes along its direction, then as all go along x and along y.
 * `totals` adds up the last two, and the change as the probe's normal turns.
 */
export function sourceSensitivities(
  out: usize,
  totals: usize,
  probes: usize,
  rows: i32,
  sites: usize,
  siteStride: i32,
  directions: usize,
  strengths: usize,
  count: i32,
): void {
  for (let i = 0; i < rows; i++, probes = at(probes, PROBE_LENGTH), out = at(out, count + 2)) {
    const a = f64x2.splat((0.5 / Math.PI) * get(probes, VALUE_WEIGHT));
    const b = (0.5 / Math.PI) * get(probes, SLOPE_WEIGHT);
    const nx = f64x2.splat(b * get(probes, NORMAL)),
      ny = f64x2.splat(b * get(probes, NORMAL + 1));
    let alongX = f64x2.splat(0),
      alongY = alongX,
      turn = alongX;
    for (let k = 0; k < count; k += 2) {
      const isPair = k + 1 < count;
      // (x, y) becomes the conjugate of w.
      let x = f64x2.sub(v128.load64_splat(probes), getSome(sites, k, isPair));
      let y = f64x2.sub(v128.load64_splat(probes, 8), getSome(sites, siteStride + k, isPair));
      const inverse = f64x2.div(f64x2.splat(1), plusProduct(f64x2.mul(x, x), y, y));
      x = f64x2.mul(x, inverse);
      y = f64x2.mul(y, inverse);
      const c = isPair ? v128.load(at(strengths, k)) : v128.load64_zero(at(strengths, k));
      const re = f64x2.mul(c, subtractProduct(subtractProduct(a, nx, x), ny, y));
      const im = f64x2.mul(c, subtractProduct(f64x2.mul(ny, x), nx, y));
      const hx = subtractProduct(f64x2.mul(x, re), y, im),
        hy = plusProduct(f64x2.mul(y, re), x, im);
      const along = f64x2.mul(hx, getSome(directions, k, isPair));
      setSome(out, k, plusProduct(along, hy, getSome(directions, count + k, isPair)), isPair);
      alongX = f64x2.add(alongX, hx);
      alongY = f64x2.add(alongY, hy);
      turn = f64x2.add(turn, im);
    }
    set(out, count, sumOfPair(alongX));
    set(out, count + 1, sumOfPair(alongY));
    set(totals, 3 * i, get(totals, 3 * i) + get(out, count));
    set(totals, 3 * i + 1, get(totals, 3 * i + 1) + get(out, count + 1));
    set(totals, 3 * i + 2, get(totals, 3 * i + 2) + sumOfPair(turn));
  }
}

/**
 * Adds to the Jacobian of a star's rows in its own unknowns what the motion of its wall brings. A point's motion acts
 * as the opposite one of all sources, and the normal turns by (r′·δr − r·δr′)/(r² + r′²).
 */
export function addWallSensitivities(
  jacobian: usize,
  stride: i32,
  totals: usize,
  count: i32,
  star: usize,
  terms: i32,
  radii: usize,
  slopes: usize,
  directions: usize,
): void {
  for (let i = 0; i < count; i++, jacobian = at(jacobian, stride), totals = at(totals, 3)) {
    const r = dot(at(radii, i * terms), star, terms),
      slope = dot(at(slopes, i * terms), star, terms);
    const turn = get(totals, 2) / (r * r + slope * slope);
    const byRadius =
      turn * slope - get(totals, 0) * get(directions, i) - get(totals, 1) * get(directions, count + i);
    for (let j = 0; j < terms; j++) {
      const change = byRadius * get(radii, i * terms + j) - turn * r * get(slopes, i * terms + j);
      set(jacobian, j, get(jacobian, j) + change);
    }
    set(jacobian, terms, get(jacobian, terms) - get(totals, 0));
    set(jacobian, terms + 1, get(jacobian, terms + 1) - get(totals, 1));
  }
}
