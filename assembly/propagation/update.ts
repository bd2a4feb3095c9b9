// Matches each site's Gaussian stand-in to the moments of its tilted density.
import { get, set } from '../access';
import { VARIANCE } from './pieces';
import { boundOf, isLaplaceSite, Sites } from './sites';
import { MEAN, tiltLaplace, tiltPoisson, tiltPositive } from './tilted';

/** Neither a site nor its cavity has less than this share of the other's precision. */
export const LEAST_SHARE = 1e-10;
/** Sites that all see the same broken bound would each pin s to it for good, so together they stiffen by steps. */
const MOST_GROWTH = 4.0;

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

/**
 * Given the mean s and the cavity's variance v, moves the stand-in a share `damping` of the way to one that matches the
 * tilted density. Its precision aims no higher than `growth` times its own or the cavity's.
 */
export function updateSite(
  sites: Sites,
  site: i32,
  s: f64,
  v: f64,
  alpha: f64,
  damping: f64,
  growth: f64,
): void {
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
    variance = get(out, VARIANCE);
  // Far from its kink a Laplace site has no curvature, and would throw s past the kink. So it keeps that of a secant
  // for as long as the two means differ.
  const secant = isLaplaceSite(sites, site) ? abs(s - mean) / (abs(mean) + sqrt(variance)) : 0;
  const wanted = max(1 / variance - 1 / v, max(secant, LEAST_SHARE) / v);
  const newPrecision = min(wanted, growth * max(precision, 1 / v)),
    newShift = mean * newPrecision + (mean - m) / v;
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
    updateSite(
      changetype<Sites>(table),
      site,
      get(means, site),
      get(cavities, site),
      alpha,
      damping,
      MOST_GROWTH,
    );
}

/** Σ λ₂·var s over all but the Laplace sites. */
export function siteDirections(table: usize, cavities: usize): f64 {
  const sites = changetype<Sites>(table);
  let directions = 0.0;
  for (let site = 0; site < sites.end; site++) {
    const odds = get(sites.precisions, site) * get(cavities, site);
    if (!isLaplaceSite(sites, site)) directions += odds / (1 + odds);
  }
  return directions;
}

/** Σ s·(λ₂s − λ₁) over the Laplace sites: the mean's work against the prior. */
export function sitePriorWork(table: usize, means: usize): f64 {
  const sites = changetype<Sites>(table);
  let work = 0.0;
  for (let site = sites.poissonEnd; site < sites.laplaceEnd; site++) {
    const s = get(means, site);
    work += s * (get(sites.precisions, site) * s - get(sites.shifts, site));
  }
  return work;
}
