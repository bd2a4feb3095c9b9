// Isotropic total variation with forward differences D, which are zero across the last row and column.
// A dual field is two images: the horizontal components, then the vertical ones.
import { at, get, getPair, getSome, set, setPair, setSome, sumOfPair } from '../access';

/** p ← p + Df/8, projected onto the disc of radius `weight`; or, smoothed, p ← weight·Df/√(|Df|² + δ²). */
@inline
function updateDual(
  row: usize,
  below: usize,
  px: usize,
  py: usize,
  c: i32,
  right: i32,
  weight: v128,
  deltaSquared: v128,
  isSmoothed: bool,
  isPair: bool,
): void {
  const centre = getSome(row, c, isPair);
  let x = f64x2.sub(getSome(row, right, isPair), centre);
  let y = f64x2.sub(getSome(below, c, isPair), centre);
  if (!isSmoothed) {
    x = f64x2.add(getSome(px, c, isPair), f64x2.mul(x, f64x2.splat(0.125)));
    y = f64x2.add(getSome(py, c, isPair), f64x2.mul(y, f64x2.splat(0.125)));
  }
  const length = f64x2.sqrt(f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), deltaSquared));
  const factor = f64x2.div(weight, isSmoothed ? length : f64x2.pmax(length, weight));
  setSome(px, c, f64x2.mul(x, factor), isPair);
  setSome(py, c, f64x2.mul(y, factor), isPair);
}


@inline
function updateDualRow(
  row: usize,
  below: usize,
  px: usize,
  py: usize,
  columns: i32,
  weight: f64,
  deltaSquared: f64,
  isSmoothed: bool,
): void {
  const weights = f64x2.splat(weight);
  const floors = f64x2.splat(deltaSquared);
  let c = 0;
  for (; c + 2 < columns; c += 2) updateDual(row, below, px, py, c, c + 1, weights, floors, isSmoothed, true);
  for (; c < columns; c++)
    updateDual(row, below, px, py, c, min(c + 1, columns - 1), weights, floors, isSmoothed, false);
}

/** One row of Dᵀp. `above` is the vertical component of the row before. */
function adjointRow(out: usize, px: usize, py: usize, above: usize, columns: i32): void {
  set(out, 0, get(above, 0) - get(py, 0) - get(px, 0));
  let c = 1;
  for (; c + 1 < columns; c += 2) {
    setPair(
      out,
      c,
      f64x2.add(f64x2.sub(getPair(above, c), getPair(py, c)), f64x2.sub(getPair(px, c - 1), getPair(px, c))),
    );
  }
  if (c < columns) set(out, c, get(above, c) - get(py, c) + (get(px, c - 1) - get(px, c)));
}

/**
 * Updates the dual field from the image, and writes Dᵀp to `out`. With δ = 0 this is a step of dual projection;
 * with δ > 0, `out` is the gradient of weight·Σ√(|Df|² + δ²).
 */
export function totalVariationStep(
  image: usize,
  rows: i32,
  columns: i32,
  dual: usize,
  weight: f64,
  delta: f64,
  out: usize,
): void {
  const vertical = at(dual, rows * columns);
  // The last row's vertical component is always zero, so it stands in for the row above the first.
  let above = at(vertical, (rows - 1) * columns);
  for (let r = 0; r < rows; r++) {
    const row = at(image, r * columns);
    const below = r + 1 < rows ? at(row, columns) : row;
    const px = at(dual, r * columns);
    const py = at(vertical, r * columns);
    if (delta > 0) updateDualRow(row, below, px, py, columns, weight, delta * delta, true);
    else updateDualRow(row, below, px, py, columns, weight, f64.MIN_NORMAL_VALUE, false);
    adjointRow(at(out, r * columns), px, py, above, columns);
    above = py;
  }
}


@inline
function gradientLength(row: usize, below: usize, c: i32, right: i32, isPair: bool): v128 {
  const x = f64x2.sub(getSome(row, right, isPair), getSome(row, c, isPair));
  const y = f64x2.sub(getSome(below, c, isPair), getSome(row, c, isPair));
  return f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)));
}

/** Σ|Df| */
export function totalVariationOf(image: usize, rows: i32, columns: i32): f64 {
  let pairs = f64x2.splat(0);
  let edges = 0.0;
  for (let r = 0; r < rows; r++) {
    const row = at(image, r * columns);
    const below = r + 1 < rows ? at(row, columns) : row;
    let c = 0;
    for (; c + 2 < columns; c += 2) pairs = f64x2.add(pairs, gradientLength(row, below, c, c + 1, true));
    for (; c < columns; c++)
      edges += f64x2.extract_lane(gradientLength(row, below, c, min(c + 1, columns - 1), false), 0);
  }
  return sumOfPair(pairs) + edges;
}
