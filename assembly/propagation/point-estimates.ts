// Steps towards the mode and the maximum of the likelihood, and the curvature at the mode.
import { get, getInt, set } from '../access';
import { addRow, addTo, rowTimes, Sites } from './sites';
import { LEAST_SHARE } from './update';

/** Writes each site's Σⱼ|uᵢⱼ|, and each unknown's Σᵢ weightᵢ·|uᵢⱼ|. */
export function siteMagnitudes(rowSums: usize, columnSums: usize, table: usize, weights: usize): void {
  const sites = changetype<Sites>(table);
  memory.fill(columnSums, 0, 8 * sites.columns);
  for (let site = 0; site < sites.end; site++) {
    let total = 0.0;
    for (let k = getInt(sites.starts, site); k < getInt(sites.starts, site + 1); k++) {
      total += abs(get(sites.values, k));
      addTo(columnSums, getInt(sites.indices, k), get(weights, site) * abs(get(sites.values, k)));
    }
    set(rowSums, site, total);
  }
}

/** The usual size of each site's slope at the mode: 1/√(y + 1), or α. */
export function siteSlopeSizes(out: usize, table: usize, alpha: f64): void {
  const sites = changetype<Sites>(table);
  for (let site = 0; site < sites.end; site++)
    set(out, site, site < sites.poissonEnd ? 1 / sqrt(get(sites.counts, site) + 1) : alpha);
}

/**
 * The dual half of a relaxed step of Chambolle and Pock, with the step stepᵢ/balance for each site.
 * Writes Uᵀ·duals to `gradient`.
 */
export function stepSiteDuals(
  duals: usize,
  gradient: usize,
  table: usize,
  x: usize,
  steps: usize,
  balance: f64,
  alpha: f64,
  relaxation: f64,
): void {
  const sites = changetype<Sites>(table);
  memory.fill(gradient, 0, 8 * sites.columns);
  for (let site = 0; site < sites.laplaceEnd; site++) {
    const s = rowTimes(sites, site, x),
      step = get(steps, site) / balance,
      before = get(duals, site);
    let next = before + step * s;
    if (site < sites.poissonEnd) {
      // The root below 1 of (next − q)·(1 − next) + step·y = 0, where q is the dual after a plain step.
      const gap = 1 - next - step * get(sites.background, site),
        pull = step * get(sites.counts, site);
      const root = sqrt(gap * gap + 4 * pull);
      next = 1 - (gap < 0 ? (2 * pull) / (root - gap) : (gap + root) / 2);
    } else next = min(max(next, -alpha), alpha);
    set(duals, site, before + relaxation * (next - before));
    addRow(gradient, get(duals, site), sites, site);
  }
}

/** x ← x·Aᵀ(y/(Ax + r))/Aᵀ1, or 0 where Aᵀ1 is. `back` is a vector of workspace. */
export function stepEmissionLikelihood(x: usize, table: usize, sensitivity: usize, back: usize): void {
  const sites = changetype<Sites>(table);
  memory.fill(back, 0, 8 * sites.columns);
  for (let site = 0; site < sites.poissonEnd; site++) {
    const y = get(sites.counts, site);
    if (y > 0) addRow(back, y / (rowTimes(sites, site, x) + get(sites.background, site)), sites, site);
  }
  for (let j = 0; j < sites.columns; j++)
    set(x, j, get(sensitivity, j) > 0 ? (get(x, j) * get(back, j)) / get(sensitivity, j) : 0);
}

/** Sets each λ₂ to the curvature at s of −ln t, with √(s² + ε²) for |s|. Bounds have none. */
export function setSiteCurvatures(
  table: usize,
  images: usize,
  alpha: f64,
  epsilon: f64,
  isLagged: bool,
): void {
  const sites = changetype<Sites>(table);
  for (let site = 0; site < sites.end; site++) {
    const s = get(images, site);
    let curvature = 0.0;
    if (site < sites.poissonEnd) {
      const rate = s + get(sites.background, site);
      if (rate > 0) curvature = get(sites.counts, site) / rate / rate;
    } else if (site < sites.laplaceEnd) {
      const square = s * s + epsilon * epsilon;
      curvature = (alpha / sqrt(square)) * (isLagged ? 1 : max((epsilon * epsilon) / square, LEAST_SHARE));
    }
    set(sites.precisions, site, curvature);
  }
}

/** Pearson's statistic over the count of Poisson sites. A mean under a tenth counts as that, so that no one count decides it. */
export function siteDispersion(table: usize, images: usize): f64 {
  const sites = changetype<Sites>(table);
  let total = 0.0;
  for (let site = 0; site < sites.poissonEnd; site++) {
    const mean = get(images, site) + get(sites.background, site),
      misfit = get(sites.counts, site) - mean;
    total += (misfit * misfit) / max(mean, 0.1);
  }
  return total / sites.poissonEnd;
}
