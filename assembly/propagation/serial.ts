// The paper's two serial algorithms. Each takes the sites in a given order, and updates the Gaussian after each.
import { at, get, getInt, setInt } from '../access';
import { updateCholesky } from '../dense/cholesky';
import { solveTriangular } from '../dense/triangular';
import { nextUniform } from '../random/generator';
import { combine, scale } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { addRow, covarianceTimesRow, rowTimes, Sites } from './sites';
import { cavityVariance, updateSite } from './update';

/** A random permutation, by Fisher and Yates. */
export function shuffleSites(order: usize, count: i32, random: usize): void {
  for (let i = 0; i < count; i++) {
    const other = <i32>(nextUniform(random) * (i + 1));
    setInt(order, i, getInt(order, other));
    setInt(order, other, i);
  }
}

/** Algorithm 2, on the mean and the whole covariance. `z` is a vector of workspace. */
export function sweepSitesByCovariance(
  mean: usize,
  covariance: usize,
  stride: i32,
  table: usize,
  order: usize,
  count: i32,
  alpha: f64,
  damping: f64,
  z: usize,
): void {
  const sites = changetype<Sites>(table),
    n = sites.columns;
  for (let turn = 0; turn < count; turn++) {
    const site = getInt(order, turn),
      shift = get(sites.shifts, site),
      precision = get(sites.precisions, site);
    covarianceTimesRow(z, covariance, stride, sites, site);
    const c = rowTimes(sites, site, z),
      s = rowTimes(sites, site, mean);
    updateSite(sites, site, s, cavityVariance(c, precision), alpha, damping, Infinity);
    const added = get(sites.precisions, site) - precision,
      gain = 1 / (1 + added * c);
    combine(mean, 1, mean, gain * (get(sites.shifts, site) - shift - added * s), z, n);
    for (let i = 0, row = covariance; i < n; i++, row = at(row, stride))
      combine(row, 1, row, -gain * added * get(z, i), z, n);
  }
}

/**
 * Algorithm 1, on h = Uᵀλ₁ and the Cholesky factor of the precision. Returns how many sites it updated: a downdate
 * that fails spoils the factor, and ends the call. `vectors` is seven vectors, and `workspace` that of a product.
 */
export function sweepSitesByFactor(
  h: usize,
  factor: usize,
  stride: i32,
  table: usize,
  order: usize,
  count: i32,
  alpha: f64,
  damping: f64,
  vectors: usize,
  workspace: usize,
): i32 {
  const sites = changetype<Sites>(table),
    n = sites.columns;
  const u = vectors,
    whitened = at(u, n),
    whitenedMean = at(whitened, n);
  for (let turn = 0; turn < count; turn++) {
    const site = getInt(order, turn),
      shift = get(sites.shifts, site),
      precision = get(sites.precisions, site);
    memory.fill(u, 0, 8 * n);
    addRow(u, 1, sites, site);
    memory.copy(whitened, u, 8 * n);
    memory.copy(whitenedMean, h, 8 * n);
    solveTriangular(whitened, 1, factor, stride, n, 1, 0, workspace);
    solveTriangular(whitenedMean, 1, factor, stride, n, 1, 0, workspace);
    const v = cavityVariance(dot(whitened, whitened, n), precision);
    updateSite(sites, site, dot(whitened, whitenedMean, n), v, alpha, damping, Infinity);
    const added = get(sites.precisions, site) - precision;
    addRow(h, get(sites.shifts, site) - shift, sites, site);
    scale(u, sqrt(abs(added)), u, n);
    if (updateCholesky(factor, stride, n, u, 1, copysign(1, added), 0, at(whitenedMean, n)) >= 0)
      return turn + 1;
  }
  return count;
}
