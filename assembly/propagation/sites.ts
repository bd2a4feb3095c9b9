// The sites of a posterior: each is a function of s = uᵀx, for a row u of a sparse matrix U.
import { at, get, getInt, set } from '../access';
import { nextNormal } from '../random/laws';
import { combine } from '../vector/arithmetic';

/**
 * Addresses and sizes, as src/solvers/bayes/propagation/sites.ts writes them. The rows of U are the Poisson sites, then
 * the Laplace sites, and then those that keep an unknown positive. None is empty or repeats a column.
 */
@unmanaged
export class Sites {
  starts: usize;
  indices: usize;
  values: usize;
  /** Of the Poisson sites. */
  counts: usize;
  background: usize;
  /** λ₁ and λ₂ of each site's stand-in, exp(λ₁s − λ₂s²/2). */
  shifts: usize;
  precisions: usize;
  /** See pieces.ts. */
  rule: usize;
  /** Four numbers for a tilted density. */
  moments: usize;
  columns: i32;
  poissonEnd: i32;
  laplaceEnd: i32;
  end: i32;
  /** Whether a Poisson site needs s + r > 0, and not s > 0. */
  boundsRate: i32;
}


@inline
export function isLaplaceSite(sites: Sites, site: i32): bool {
  return site >= sites.poissonEnd && site < sites.laplaceEnd;
}

/** The least s of a site that is not a Laplace site. */
@inline
export function boundOf(sites: Sites, site: i32): f64 {
  return site < sites.poissonEnd && sites.boundsRate ? -get(sites.background, site) : 0;
}

/** uᵀx. Four sums hide the latency of addition. */
@inline
export function rowTimes(sites: Sites, site: i32, x: usize): f64 {
  const first = <usize>getInt(sites.starts, site),
    end = sites.indices + ((<usize>getInt(sites.starts, site + 1)) << 2);
  let index = sites.indices + (first << 2),
    value = sites.values + (first << 3);
  let a = 0.0,
    b = 0.0,
    c = 0.0,
    d = 0.0;
  for (; index + 12 < end; index += 16, value += 32) {
    a += load<f64>(value) * get(x, load<i32>(index));
    b += load<f64>(value, 8) * get(x, load<i32>(index, 4));
    c += load<f64>(value, 16) * get(x, load<i32>(index, 8));
    d += load<f64>(value, 24) * get(x, load<i32>(index, 12));
  }
  for (; index < end; index += 4, value += 8) a += load<f64>(value) * get(x, load<i32>(index));
  return a + b + (c + d);
}


@inline
export function addTo(array: usize, index: i32, amount: f64): void {
  set(array, index, get(array, index) + amount);
}

/** out += factor·u */
@inline
export function addRow(out: usize, factor: f64, sites: Sites, site: i32): void {
  const first = <usize>getInt(sites.starts, site),
    end = sites.indices + ((<usize>getInt(sites.starts, site + 1)) << 2);
  let index = sites.indices + (first << 2),
    value = sites.values + (first << 3);
  for (; index + 12 < end; index += 16, value += 32) {
    addTo(out, load<i32>(index), factor * load<f64>(value));
    addTo(out, load<i32>(index, 4), factor * load<f64>(value, 8));
    addTo(out, load<i32>(index, 8), factor * load<f64>(value, 16));
    addTo(out, load<i32>(index, 12), factor * load<f64>(value, 24));
  }
  for (; index < end; index += 4, value += 8) addTo(out, load<i32>(index), factor * load<f64>(value));
}

/** out = Ux */
export function projectOnSites(out: usize, table: usize, x: usize): void {
  const sites = changetype<Sites>(table);
  for (let site = 0; site < sites.end; site++) set(out, site, rowTimes(sites, site, x));
}

/** out = Σ (λ₁ − λ₂s)·u, which is 0 if s = Ux for the stand-ins' mean x. */
export function siteImbalance(out: usize, table: usize, s: usize): void {
  const sites = changetype<Sites>(table);
  memory.fill(out, 0, 8 * sites.columns);
  for (let site = 0; site < sites.end; site++)
    addRow(out, get(sites.shifts, site) - get(sites.precisions, site) * get(s, site), sites, site);
}

/** out += Σ λ₂·u·uᵀx over the sites [first, end), reading each row from memory once. */
export function siteNormalProduct(out: usize, table: usize, x: usize, first: i32, end: i32): void {
  const sites = changetype<Sites>(table);
  for (let site = first; site < end; site++)
    addRow(out, get(sites.precisions, site) * rowTimes(sites, site, x), sites, site);
}

/** out = Cu, for a symmetric C. */
export function covarianceTimesRow(
  out: usize,
  covariance: usize,
  stride: i32,
  sites: Sites,
  site: i32,
): void {
  memory.fill(out, 0, 8 * sites.columns);
  for (let k = getInt(sites.starts, site); k < getInt(sites.starts, site + 1); k++)
    combine(
      out,
      1,
      out,
      get(sites.values, k),
      at(covariance, getInt(sites.indices, k) * stride),
      sites.columns,
    );
}

/**
 * out = Σ √λ₂·ξ·u for standard normal ξ, with or without the Laplace sites. With them its covariance is the precision,
 * so that C times it is a draw of covariance C.
 */
export function perturbSites(out: usize, table: usize, random: usize, hasPrior: bool): void {
  const sites = changetype<Sites>(table);
  memory.fill(out, 0, 8 * sites.columns);
  for (let site = 0; site < sites.end; site++) {
    if (hasPrior || !isLaplaceSite(sites, site))
      addRow(out, sqrt(get(sites.precisions, site)) * nextNormal(random), sites, site);
  }
}
