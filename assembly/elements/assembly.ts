// Adds the matrices and vectors of cells or facets to global ones. Each is a sum of fixed reference terms, times its own factors.
// A coefficient has `components` numbers at each of `samples` places of a cell, and `stride` from one cell to the next.
import { at, get, getInt, getPair, plusProduct, set } from '../access';
import { intAt } from '../sparse/integers';

/** The measure times each sample. */
export function massFactors(
  out: usize,
  geometry: usize,
  count: i32,
  d: i32,
  coefficient: usize,
  stride: i32,
  samples: i32,
): void {
  for (let c = 0, k = 0; c < count; c++)
    for (let s = 0; s < samples; s++)
      set(out, k++, get(geometry, c * (1 + d * d)) * get(coefficient, c * stride + s));
}

/** The place of (a, b) in a symmetric matrix that is stored by rows of its upper triangle. */
@inline
function packed(a: i32, b: i32, d: i32): i32 {
  const row = min(a, b);
  return row * d - ((row * (row + 1)) >> 1) + max(a, b);
}

/** For each sample, the measure times ∇λᵢ·A∇λⱼ for 1 ≤ i ≤ j ≤ d. A is a scalar, or an upper triangle by rows. */
export function stiffnessFactors(
  out: usize,
  geometry: usize,
  count: i32,
  d: i32,
  coefficient: usize,
  stride: i32,
  samples: i32,
  components: i32,
): void {
  for (let c = 0; c < count; c++, geometry = at(geometry, 1 + d * d)) {
    for (let s = 0, own = at(coefficient, c * stride); s < samples; s++, own = at(own, components)) {
      if (d == 2) {
        const xx = get(geometry, 0) * get(own, 0);
        const xy = components > 1 ? get(geometry, 0) * get(own, 1) : 0,
          yy = components > 1 ? get(geometry, 0) * get(own, 2) : xx;
        const px = get(geometry, 1),
          py = get(geometry, 2),
          qx = get(geometry, 3),
          qy = get(geometry, 4);
        const fx = xx * px + xy * py,
          fy = xy * px + yy * py;
        set(out, 0, fx * px + fy * py);
        set(out, 1, fx * qx + fy * qy);
        set(out, 2, (xx * qx + xy * qy) * qx + (xy * qx + yy * qy) * qy);
        out = at(out, 3);
        continue;
      }
      for (let i = 0; i < d; i++) {
        for (let j = i; j < d; j++, out = at(out, 1)) {
          let total = 0.0;
          for (let a = 0; a < d; a++)
            for (let b = components > 1 ? 0 : a; b < (components > 1 ? d : a + 1); b++)
              total +=
                get(geometry, 1 + i * d + a) *
                get(own, components > 1 ? packed(a, b, d) : 0) *
                get(geometry, 1 + j * d + b);
          set(out, 0, get(geometry, 0) * total);
        }
      }
    }
  }
}

/** out = factors·table, for a table with rows of `width` numbers, a multiple of 8. */
function sumTerms(out: usize, factors: usize, table: usize, terms: i32, width: i32): void {
  for (let k = 0; k < width; k += 8) {
    let a = f64x2.splat(0),
      b = a,
      c = a,
      e = a;
    for (let t = 0, row = at(table, k); t < terms; t++, row = at(row, width)) {
      const factor = v128.load64_splat(at(factors, t));
      a = plusProduct(a, factor, v128.load(row));
      b = plusProduct(b, factor, v128.load(row, 16));
      c = plusProduct(c, factor, v128.load(row, 32));
      e = plusProduct(e, factor, v128.load(row, 48));
    }
    const target = at(out, k);
    v128.store(target, a);
    v128.store(target, b, 16);
    v128.store(target, c, 32);
    v128.store(target, e, 48);
  }
}

/** Entry k of each of `count` items is column `sources[k]` of its sum, and goes to its slot k. The workspace is `width` numbers. */
export function addTerms(
  values: usize,
  slots: usize,
  entries: i32,
  count: i32,
  factors: usize,
  table: usize,
  terms: i32,
  width: i32,
  sources: usize,
  workspace: usize,
): void {
  for (let c = 0; c < count; c++, slots = intAt(slots, entries), factors = at(factors, terms)) {
    sumTerms(workspace, factors, table, terms, width);
    for (let k = 0; k < entries; k++) {
      const slot = getInt(slots, k);
      set(values, slot, get(values, slot) + get(workspace, getInt(sources, k)));
    }
  }
}


@inline
function addAt(values: usize, slots: usize, k: i32, value: f64): void {
  const slot = at(values, getInt(slots, k));
  store<f64>(slot, load<f64>(slot) + value);
}

/** The stiffness of linear triangles with one scalar each, in one pass: its speed is that of memory. */
export function addLinearStiffness(
  values: usize,
  slots: usize,
  nodes: usize,
  cells: usize,
  count: i32,
  coefficient: usize,
  stride: i32,
): void {
  for (let c = 0; c < count; c++, slots = intAt(slots, 9), cells = intAt(cells, 3)) {
    const origin = getPair(nodes, 2 * getInt(cells, 0));
    const a = f64x2.sub(getPair(nodes, 2 * getInt(cells, 1)), origin),
      b = f64x2.sub(getPair(nodes, 2 * getInt(cells, 2)), origin);
    const ax = f64x2.extract_lane(a, 0),
      ay = f64x2.extract_lane(a, 1),
      bx = f64x2.extract_lane(b, 0),
      by = f64x2.extract_lane(b, 1);
    const factor = (0.5 * get(coefficient, c * stride)) / abs(ax * by - ay * bx);
    const k11 = factor * (bx * bx + by * by),
      k22 = factor * (ax * ax + ay * ay),
      k12 = -factor * (ax * bx + ay * by);
    const k01 = -k11 - k12,
      k02 = -k22 - k12;
    addAt(values, slots, 0, -k01 - k02);
    addAt(values, slots, 1, k01);
    addAt(values, slots, 2, k02);
    addAt(values, slots, 3, k01);
    addAt(values, slots, 4, k11);
    addAt(values, slots, 5, k12);
    addAt(values, slots, 6, k02);
    addAt(values, slots, 7, k12);
    addAt(values, slots, 8, k22);
  }
}

/** Replaces the rows and the columns at which `free` is 0 by those of the identity. */
export function holdUnknowns(starts: usize, columns: usize, values: usize, rows: i32, free: usize): void {
  for (let row = 0; row < rows; row++) {
    for (let k = getInt(starts, row), end = getInt(starts, row + 1); k < end; k++) {
      const column = getInt(columns, k);
      if (get(free, row) == 0 || get(free, column) == 0) set(values, k, f64(column == row));
    }
  }
}
