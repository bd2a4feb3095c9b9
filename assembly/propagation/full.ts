// The sites against a dense precision or covariance. Rows of more than `longest` entries are left to matrix products.
import { at, get, getInt, set } from '../access';
import { entry } from '../dense/layout';
import { dot } from '../vector/reductions';
import { addRow, addTo, Sites } from './sites';
import { cavityVariance } from './update';

const TILE = 16;

function addOuterProduct(matrix: usize, stride: i32, sites: Sites, first: i32, end: i32, factor: f64): void {
  const indices = sites.indices,
    values = sites.values;
  for (let k = first; k < end; k++) {
    const row = at(matrix, getInt(indices, k) * stride),
      own = factor * get(values, k);
    for (let j = first; j <= k; j++) addTo(row, getInt(indices, j), own * get(values, j));
  }
}

/** Writes Σ λ₂·uuᵀ to the lower triangle, and spoils the upper. */
export function sitePrecisionMatrix(matrix: usize, stride: i32, table: usize, longest: i32): void {
  const sites = changetype<Sites>(table),
    order = sites.columns;
  for (let i = 0; i < order; i++) memory.fill(at(matrix, i * stride), 0, (<usize>order) << 3);
  for (let site = 0; site < sites.end; site++) {
    const first = getInt(sites.starts, site),
      end = getInt(sites.starts, site + 1);
    if (end - first <= longest)
      addOuterProduct(matrix, stride, sites, first, end, get(sites.precisions, site));
  }
  // A row's columns are in no order, so each pair has landed on either side of the diagonal.
  for (let top = 0; top < order; top += TILE) {
    for (let j = 0, bottom = min(top + TILE, order); j < bottom; j++) {
      for (let i = max(top, j + 1); i < bottom; i++)
        addTo(matrix, i * stride + j, get(matrix, j * stride + i));
    }
  }
}

function quadraticForm(matrix: usize, stride: i32, sites: Sites, first: i32, end: i32): f64 {
  const indices = sites.indices,
    values = sites.values;
  let total = 0.0;
  for (let k = first; k < end; k++) {
    const row = at(matrix, getInt(indices, k) * stride);
    let before = 0.0;
    for (let j = first; j < k; j++) before += get(values, j) * get(row, getInt(indices, j));
    total += get(values, k) * (2 * before + get(values, k) * get(row, getInt(indices, k)));
  }
  return total;
}

/** Each site's cavity variance, from the whole covariance. */
export function siteCavities(out: usize, covariance: usize, stride: i32, table: usize, longest: i32): void {
  const sites = changetype<Sites>(table);
  for (let site = 0; site < sites.end; site++) {
    const first = getInt(sites.starts, site),
      end = getInt(sites.starts, site + 1);
    if (end - first > longest) continue;
    const variance = quadraticForm(covariance, stride, sites, first, end);
    set(out, site, cavityVariance(variance, get(sites.precisions, site)));
  }
}

/** Lists the sites of more than `longest` entries, and returns their count. */
export function listLongSites(list: usize, table: usize, longest: i32): i32 {
  const sites = changetype<Sites>(table);
  let count = 0;
  for (let site = 0; site < sites.end; site++) {
    if (getInt(sites.starts, site + 1) - getInt(sites.starts, site) > longest)
      store<i32>(list + 4 * count++, site);
  }
  return count;
}

/** Writes the listed sites as dense rows: u, or √λ₂·u. */
export function expandSites(panel: usize, table: usize, list: usize, count: i32, isWeighted: bool): void {
  const sites = changetype<Sites>(table);
  memory.fill(panel, 0, (<usize>(count * sites.columns)) << 3);
  for (let row = 0; row < count; row++) {
    const site = getInt(list, row);
    addRow(
      entry(panel, sites.columns, row, 0),
      isWeighted ? sqrt(get(sites.precisions, site)) : 1,
      sites,
      site,
    );
  }
}

/** The listed sites' cavity variances, from their dense rows and the covariance times those. */
export function expandedSiteCavities(
  out: usize,
  panel: usize,
  images: usize,
  table: usize,
  list: usize,
  count: i32,
): void {
  const sites = changetype<Sites>(table),
    columns = sites.columns;
  for (let row = 0; row < count; row++) {
    const site = getInt(list, row),
      variance = dot(at(panel, row * columns), at(images, row * columns), columns);
    set(out, site, cavityVariance(variance, get(sites.precisions, site)));
  }
}
