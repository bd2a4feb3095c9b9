// Variances without a covariance: each site sends a precision pᵢⱼ to every unknown that it touches.
import { at, get, getInt, getSome, plusProduct, set, setSome, sumOfPair } from '../access';
import { addTo, Sites } from './sites';
import { LEAST_SHARE } from './update';

/** pᵢⱼ = uᵢⱼ²·λ₂ᵢ. Writes each unknown's total. */
export function startSiteMessages(messages: usize, totals: usize, table: usize): void {
  const sites = changetype<Sites>(table);
  memory.fill(totals, 0, 8 * sites.columns);
  for (let site = 0; site < sites.end; site++) {
    for (let k = getInt(sites.starts, site); k < getInt(sites.starts, site + 1); k++) {
      set(messages, k, get(sites.values, k) * get(sites.values, k) * get(sites.precisions, site));
      addTo(totals, getInt(sites.indices, k), get(messages, k));
    }
  }
}

/** Replaces pᵢⱼ by wᵢⱼ = uᵢⱼ²/(totalⱼ − pᵢⱼ), and returns that. */
@inline
function takeVariances(
  messages: usize,
  indices: usize,
  values: usize,
  totals: usize,
  k: i32,
  isPair: bool,
): v128 {
  const u = getSome(values, k, isPair),
    total = f64x2(get(totals, getInt(indices, k)), get(totals, getInt(indices, k + <i32>isPair)));
  const others = f64x2.sub(total, getSome(messages, k, isPair));
  const w = f64x2.div(f64x2.mul(u, u), f64x2.pmax(others, f64x2.mul(total, f64x2.splat(LEAST_SHARE))));
  setSome(messages, k, w, isPair);
  return w;
}


@inline
function addPairAt(sums: usize, column: i32, pair: v128): void {
  v128.store(at(sums, 2 * column), f64x2.add(v128.load(at(sums, 2 * column)), pair));
}

/** Replaces wᵢⱼ by pᵢⱼ = uᵢⱼ²λ₂/(1 + λ₂(v − wᵢⱼ)). */
@inline
function sendPrecisions(
  messages: usize,
  indices: usize,
  values: usize,
  sums: usize,
  precision: v128,
  v: v128,
  k: i32,
  isPair: bool,
): void {
  const u = getSome(values, k, isPair),
    alone = f64x2.mul(f64x2.mul(u, u), precision);
  const p = f64x2.div(
    alone,
    plusProduct(f64x2.splat(1), precision, f64x2.sub(v, getSome(messages, k, isPair))),
  );
  setSome(messages, k, p, isPair);
  addPairAt(sums, getInt(indices, k), v128.shuffle<f64>(p, alone, 0, 2));
  if (isPair) addPairAt(sums, getInt(indices, k + 1), v128.shuffle<f64>(p, alone, 1, 3));
}

/** Returns the cavity's variance. */
function passSite(messages: usize, totals: usize, sums: usize, sites: Sites, site: i32): f64 {
  const indices = sites.indices,
    values = sites.values;
  const first = getInt(sites.starts, site),
    last = getInt(sites.starts, site + 1) - 1;
  let k = first,
    pairs = f64x2.splat(0);
  for (; k < last; k += 2)
    pairs = f64x2.add(pairs, takeVariances(messages, indices, values, totals, k, true));
  let v = sumOfPair(pairs);
  if (k == last) v += f64x2.extract_lane(takeVariances(messages, indices, values, totals, k, false), 0);
  const precision = f64x2.splat(get(sites.precisions, site)),
    both = f64x2.splat(v);
  for (k = first; k < last; k += 2) sendPrecisions(messages, indices, values, sums, precision, both, k, true);
  if (k == last) sendPrecisions(messages, indices, values, sums, precision, both, k, false);
  return v;
}

/**
 * Renews the messages and their totals. Writes each site's cavity variance and, for each unknown, its variance and
 * the inverse root of the precision's diagonal. `sums` is two vectors of workspace.
 */
export function passSiteMessages(
  messages: usize,
  totals: usize,
  cavities: usize,
  variances: usize,
  scales: usize,
  table: usize,
  sums: usize,
): void {
  const sites = changetype<Sites>(table);
  memory.fill(sums, 0, 16 * sites.columns);
  for (let site = 0; site < sites.end; site++)
    set(cavities, site, passSite(messages, totals, sums, sites, site));
  for (let j = 0; j < sites.columns; j++) {
    set(totals, j, get(sums, 2 * j));
    set(variances, j, 1 / get(sums, 2 * j));
    set(scales, j, 1 / sqrt(get(sums, 2 * j + 1)));
  }
}
