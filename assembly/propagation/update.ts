// Matches each site's Gaussian stand-in to the moments of its tilted density.
import { get, set } from '../access';
import { VARIANCE } from './pieces';
import { boundOf, isLaplaceSite, Sites } from './sites';
import { MEAN, tiltLaplace, tiltPoisson, tiltPositive } from './tilted';

/** Neither a site nor its cavity has less than this share of the other's precision. */
export const LEAST_SHARE = 1e-10;

/** Each stand-in starts with the mean and variance of its site alone. `level` is a typical unknown. */
export function startSites(table: usize, alpha: f64, level: f64): void {
  const sites = changetype<Sites>(table);
  for (let site = 0; site < sites.end; site++) {
    let mean = level,
      variance = level * level;
    if (site < sites.poissonEnd) {
      variance = get(sites.counts, site) + 1;
      mean = variance - get(sites.background, site);
    } else if (site < sites.laplaceEnd) {
      mean = 0;
      variance = 2 / (alpha * alpha);
    }
    set(sites.precisions, site, 1 / variance);
    set(sites.shifts, site, mean / variance);
  }
}

/** The variance of s without its own site, from that with it. */
@inline
export function cavityVariance(variance: f64, precision: f64): f64 {
  return variance / max(1 - variance * precision, LEAST_SHARE);
}

/** Given the mean s and the cavity's variance v, moves the stand-in a share `damping` of the way. */
export function updateSite(sites: Sites, site: i32, s: f64, v: f64, alpha: f64, damping: f64): void {
  const shift = get(sites.shifts, site),
    precision = get(sites.precisions, site);
  const m = s + v * (precision * s - shift),
    out = sites.moments;
  if (site < sites.poissonEnd)
    tiltPoisson(
      out,
      get(sites.counts, site),
      get(sites.background, site),
      boundOf(sites, site),
      m,
      v,
      sites.rule,
    );
  else if (site < sites.laplaceEnd) tiltLaplace(out, alpha, m, v, sites.rule);
  else tiltPositive(out, m, v, sites.rule);
  const mean = get(out, MEAN),
    newPrecision = max(1 / get(out, VARIANCE) - 1 / v, LEAST_SHARE / v);
  const newShift = mean * newPrecision + (mean - m) / v;
  // A row so small that its variance underflows says nothing.
  if (!(v > 0 && isFinite(newShift))) return;
  set(sites.precisions, site, (1 - damping) * precision + damping * newPrecision);
  set(sites.shifts, site, (1 - damping) * shift + damping * newShift);
}

/** Updates the sites [first, end) from one approximation. */
export function updateSites(
  table: usize,
  means: usize,
  cavities: usize,
  alpha: f64,
  damping: f64,
  first: i32,
  end: i32,
): void {
  for (let site = first; site < end; site++)
    updateSite(changetype<Sites>(table), site, get(means, site), get(cavities, site), alpha, damping);
}

/**
 * Writes Σ λ₂·var s over the other sites, which counts the directions that they decide, and Σ s·(λ₂s − λ₁) over the
 * Laplace sites, the mean's work against the prior. Where the moments match, Stein's identity makes α·ΣE|s| the sum of
 * that work and the remaining directions.
 */
export function splitSitePenalty(out: usize, table: usize, means: usize, cavities: usize): void {
  const sites = changetype<Sites>(table);
  let directions = 0.0,
    work = 0.0;
  for (let site = 0; site < sites.end; site++) {
    const s = get(means, site),
      precision = get(sites.precisions, site),
      odds = precision * get(cavities, site);
    if (isLaplaceSite(sites, site)) work += s * (precision * s - get(sites.shifts, site));
    else directions += odds / (1 + odds);
  }
  set(out, 0, directions);
  set(out, 1, work);
}
