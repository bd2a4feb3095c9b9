// Symmetric plane tensors, stored as xx, xy, yy, and what the inverse problems on triangles need of them.
import { at, get, getInt, getSome, plusProduct, set, sumOfPair } from '../access';
import { atan2 } from '../elementary/scalar';
import { intAt } from '../sparse/integers';

/** Brings the eigenvalues of each within bounds, and keeps its axes. */
export function clipTensors(tensors: usize, count: i32, lower: f64, upper: f64): void {
  for (let k = 0; k < count; k++, tensors = at(tensors, 3)) {
    const mean = 0.5 * (get(tensors, 0) + get(tensors, 2)),
      half = 0.5 * (get(tensors, 0) - get(tensors, 2));
    const spread = sqrt(half * half + get(tensors, 1) * get(tensors, 1));
    if (mean - spread >= lower && mean + spread <= upper) continue;
    const low = min(max(mean - spread, lower), upper),
      high = min(max(mean + spread, lower), upper);
    const shrink = spread > 0 ? (0.5 * (high - low)) / spread : 0;
    set(tensors, 0, 0.5 * (high + low) + shrink * half);
    set(tensors, 1, shrink * get(tensors, 1));
    set(tensors, 2, 0.5 * (high + low) - shrink * half);
  }
}

/** Writes three rows: the lesser eigenvalue, the greater, and the angle of the greater one's axis in degrees. */
export function tensorAxes(out: usize, tensors: usize, count: i32): void {
  for (let k = 0; k < count; k++, tensors = at(tensors, 3)) {
    const mean = 0.5 * (get(tensors, 0) + get(tensors, 2)),
      half = 0.5 * (get(tensors, 0) - get(tensors, 2));
    const spread = sqrt(half * half + get(tensors, 1) * get(tensors, 1));
    set(out, k, mean - spread);
    set(out, count + k, mean + spread);
    set(out, 2 * count + k, (90 / Math.PI) * atan2(get(tensors, 1), half));
  }
}

/**
 * The least eigenvalue, in the Frobenius norm, of what `tensorGrams` wrote for a tensor that is constant on the cell. The
 * model is 0 for a full tensor, 1 for a diagonal one and 2 for an isotropic one.
 */
export function leastSensitivities(out: usize, grams: usize, cells: i32, model: i32): void {
  for (let c = 0; c < cells; c++, grams = at(grams, 81)) {
    let a = 0.0,
      b = 0.0,
      e = 0.0,
      f = 0.0,
      g = 0.0;
    for (let k = 0; k < 9; k++) {
      const block = at(grams, 27 * (k / 3) + 3 * (k % 3));
      a += get(block, 0);
      b += get(block, 1);
      e += 0.5 * get(block, 10);
      f += get(block, 11);
      g += get(block, 20);
    }
    let low = 0.0,
      high = model == 2 ? 0.5 * (a + g) : min(a, g);
    // A tridiagonal matrix less a shift is positive definite while its pivots are.
    for (let step = 0; step < 50 && model == 0; step++) {
      const shift = 0.5 * (low + high);
      const pivot = e - shift - (0.5 * b * b) / (a - shift);
      if (pivot > 0 && g - shift > (0.5 * f * f) / pivot) low = shift;
      else high = shift;
    }
    set(out, c, model == 0 ? low : high);
  }
}

/** For each group of `size` rows: weight = measure / √(Σ rows² + smoothing). */
export function variationWeights(
  out: usize,
  rows: usize,
  measures: usize,
  groups: i32,
  size: i32,
  smoothing: f64,
): void {
  for (let k = 0; k < groups * size; k += size) {
    let square = smoothing;
    for (let j = 0; j < size; j++) square += get(rows, k + j) * get(rows, k + j);
    for (let j = 0; j < size; j++) set(out, k + j, get(measures, k + j) / sqrt(square));
  }
}

/**
 * For linear triangles, adds −area/3·∇uᵢ·∇uⱼ for all i ≤ j of the `width` columns of u to the row of each vertex.
 * The workspace is 2·width numbers.
 */
export function addGradientPairs(
  out: usize,
  u: usize,
  width: i32,
  cells: usize,
  geometry: usize,
  count: i32,
  workspace: usize,
): void {
  const pairs = (width * (width + 1)) >> 1,
    ys = at(workspace, width);
  for (let c = 0; c < count; c++, cells = intAt(cells, 3), geometry = at(geometry, 5)) {
    for (let i = 0; i < width; i++) {
      const origin = get(u, getInt(cells, 0) * width + i);
      const first = get(u, getInt(cells, 1) * width + i) - origin,
        second = get(u, getInt(cells, 2) * width + i) - origin;
      set(workspace, i, first * get(geometry, 1) + second * get(geometry, 3));
      set(ys, i, first * get(geometry, 2) + second * get(geometry, 4));
    }
    for (let v = 0; v < 3; v++) {
      let row = at(out, getInt(cells, v) * pairs);
      for (let i = 0; i < width; i++) {
        const x = (get(geometry, 0) / 3) * get(workspace, i),
          y = (get(geometry, 0) / 3) * get(ys, i);
        for (let j = i; j < width; j++, row += 8)
          store<f64>(row, load<f64>(row) - x * get(workspace, j) - y * get(ys, j));
      }
    }
  }
}

/** For linear triangles, adds −area/3·Σⱼ ∇uⱼ·∇vⱼ over the `width` columns of u and v to the entry of each vertex. */
export function addGradientProducts(
  out: usize,
  u: usize,
  v: usize,
  width: i32,
  cells: usize,
  geometry: usize,
  count: i32,
): void {
  for (let c = 0; c < count; c++, cells = intAt(cells, 3), geometry = at(geometry, 5)) {
    const origin = getInt(cells, 0) * width,
      first = getInt(cells, 1) * width,
      second = getInt(cells, 2) * width;
    // The products of the differences along the two edges from the origin.
    let firsts = f64x2.splat(0),
      mixed = firsts,
      seconds = firsts;
    for (let j = 0; j < width; j += 2) {
      const isPair = j + 1 < width;
      // A last, single column fills both lanes, and must count once.
      const lanes = i64x2.replace_lane(i64x2.splat(-1), 1, -(<i64>isPair));
      const u0 = getSome(u, origin + j, isPair),
        v0 = getSome(v, origin + j, isPair);
      const u1 = f64x2.sub(getSome(u, first + j, isPair), u0),
        u2 = f64x2.sub(getSome(u, second + j, isPair), u0),
        v1 = v128.and(lanes, f64x2.sub(getSome(v, first + j, isPair), v0)),
        v2 = v128.and(lanes, f64x2.sub(getSome(v, second + j, isPair), v0));
      firsts = plusProduct(firsts, u1, v1);
      mixed = plusProduct(plusProduct(mixed, u1, v2), u2, v1);
      seconds = plusProduct(seconds, u2, v2);
    }
    const x1 = get(geometry, 1),
      y1 = get(geometry, 2),
      x2 = get(geometry, 3),
      y2 = get(geometry, 4);
    const total =
      sumOfPair(firsts) * (x1 * x1 + y1 * y1) +
      sumOfPair(mixed) * (x1 * x2 + y1 * y2) +
      sumOfPair(seconds) * (x2 * x2 + y2 * y2);
    for (let k = 0; k < 3; k++)
      set(out, getInt(cells, k), get(out, getInt(cells, k)) - (get(geometry, 0) / 3) * total);
  }
}
