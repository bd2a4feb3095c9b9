// Layer potentials of smooth closed curves by the trapezoid rule, with Φ = −ln(r/R)/2π.
import { at, get, getSome, plusProduct, set, setSome } from '../access';
import { logPair } from '../elementary/exponential';

/** `nodes` holds five arrays of `count`: x, y, the weight, and the normal times the weight. */
function trapezoidRow(
  single: usize,
  double: usize,
  x: f64,
  y: f64,
  nodes: usize,
  count: i32,
  reach: f64,
): void {
  const shrink = f64x2.splat(1 / (reach * reach));
  for (let j = 0; j < count; j += 2) {
    const isPair = j + 1 < count;
    const dx = f64x2.sub(f64x2.splat(x), getSome(nodes, j, isPair)),
      dy = f64x2.sub(f64x2.splat(y), getSome(nodes, count + j, isPair));
    const square = plusProduct(f64x2.mul(dx, dx), dy, dy);
    const weight = f64x2.mul(getSome(nodes, 2 * count + j, isPair), f64x2.splat(-0.25 / Math.PI));
    const height = plusProduct(
      f64x2.mul(dx, getSome(nodes, 3 * count + j, isPair)),
      dy,
      getSome(nodes, 4 * count + j, isPair),
    );
    setSome(single, j, f64x2.mul(weight, logPair(f64x2.mul(square, shrink))), isPair);
    setSome(double, j, f64x2.div(f64x2.mul(height, f64x2.splat(0.5 / Math.PI)), square), isPair);
  }
}

/**
 * Writes S and D, a row for each point and a column for each node. The first `count` points are the nodes, where S gets
 * the logarithm's own weight, and D gets 0.
 */
export function trapezoidLayers(
  single: usize,
  double: usize,
  stride: i32,
  xs: usize,
  ys: usize,
  points: i32,
  nodes: usize,
  count: i32,
  reach: f64,
): void {
  for (let i = 0; i < points; i++, single = at(single, stride), double = at(double, stride)) {
    trapezoidRow(single, double, get(xs, i), get(ys, i), nodes, count, reach);
    if (i >= count) continue;
    const share = get(nodes, 2 * count + i) / (2 * Math.PI);
    set(single, i, -share * Math.log(share / reach));
    set(double, i, 0);
  }
}

/** Adds corrections[|i − j|]·weights[j] to each entry of a square block. */
export function addCirculant(
  block: usize,
  stride: i32,
  order: i32,
  corrections: usize,
  weights: usize,
): void {
  for (let i = 0; i < order; i++, block = at(block, stride))
    for (let j = 0; j < order; j++)
      set(block, j, get(block, j) + get(corrections, abs(i - j)) * get(weights, j));
}
