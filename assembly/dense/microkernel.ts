// The innermost loop of every blocked algorithm: rows of a matrix times a panel (see panels.ts).
// Its tile of 2 rows × 4 vectors is the largest that V8 keeps in registers in every supported version.
import { at, plusProduct } from '../access';
import { PANEL_ROW_BYTES } from './panels';

/** Adds factor·(s0, s1, s2, s3) to the first `width` entries of c, for any width. */
@inline
function addToPartialRow(c: usize, factor: v128, s0: v128, s1: v128, s2: v128, s3: v128, width: i32): void {
  for (; width > 1; width -= 2, c += 16) {
    v128.store(c, plusProduct(v128.load(c), factor, s0));
    s0 = s1;
    s1 = s2;
    s2 = s3;
  }
  if (width == 1) v128.store64_lane(c, plusProduct(v128.load64_zero(c), factor, s0), 0);
}


@inline
function addToRow(c: usize, factor: v128, s0: v128, s1: v128, s2: v128, s3: v128): void {
  v128.store(c, plusProduct(v128.load(c), factor, s0));
  v128.store(c, plusProduct(v128.load(c, 16), factor, s1), 16);
  v128.store(c, plusProduct(v128.load(c, 32), factor, s2), 32);
  v128.store(c, plusProduct(v128.load(c, 48), factor, s3), 48);
}

/**
 * C += factor·A·panel, for C of `rows` × 8 and A of `rows` × `depth`. `rows` is even and `depth` at least 1.
 * Four steps share the pointer arithmetic. The exit after each also keeps V8 from hoisting the next loads and spilling.
 */
export function addPanelProduct(
  c: usize,
  cStride: i32,
  factor: f64,
  a: usize,
  aStride: i32,
  panel: usize,
  rows: i32,
  depth: i32,
): void {
  for (let i = 0; i < rows; i += 2, a = at(a, 2 * aStride), c = at(c, 2 * cStride)) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    let t0 = s0,
      t1 = s0,
      t2 = s0,
      t3 = s0;
    let x: v128, y: v128, pair: v128;
    for (let left = depth, first = a, second = at(a, aStride), b = panel; ; left -= 4) {
      x = v128.load64_splat(first);
      y = v128.load64_splat(second);
      s0 = plusProduct(s0, x, (pair = v128.load(b)));
      t0 = plusProduct(t0, y, pair);
      s1 = plusProduct(s1, x, (pair = v128.load(b, 16)));
      t1 = plusProduct(t1, y, pair);
      s2 = plusProduct(s2, x, (pair = v128.load(b, 32)));
      t2 = plusProduct(t2, y, pair);
      s3 = plusProduct(s3, x, (pair = v128.load(b, 48)));
      t3 = plusProduct(t3, y, pair);
      if (left == 1) break;
      x = v128.load64_splat(first, 8);
      y = v128.load64_splat(second, 8);
      s0 = plusProduct(s0, x, (pair = v128.load(b, 64)));
      t0 = plusProduct(t0, y, pair);
      s1 = plusProduct(s1, x, (pair = v128.load(b, 80)));
      t1 = plusProduct(t1, y, pair);
      s2 = plusProduct(s2, x, (pair = v128.load(b, 96)));
      t2 = plusProduct(t2, y, pair);
      s3 = plusProduct(s3, x, (pair = v128.load(b, 112)));
      t3 = plusProduct(t3, y, pair);
      if (left == 2) break;
      x = v128.load64_splat(first, 16);
      y = v128.load64_splat(second, 16);
      s0 = plusProduct(s0, x, (pair = v128.load(b, 128)));
      t0 = plusProduct(t0, y, pair);
      s1 = plusProduct(s1, x, (pair = v128.load(b, 144)));
      t1 = plusProduct(t1, y, pair);
      s2 = plusProduct(s2, x, (pair = v128.load(b, 160)));
      t2 = plusProduct(t2, y, pair);
      s3 = plusProduct(s3, x, (pair = v128.load(b, 176)));
      t3 = plusProduct(t3, y, pair);
      if (left == 3) break;
      x = v128.load64_splat(first, 24);
      y = v128.load64_splat(second, 24);
      s0 = plusProduct(s0, x, (pair = v128.load(b, 192)));
      t0 = plusProduct(t0, y, pair);
      s1 = plusProduct(s1, x, (pair = v128.load(b, 208)));
      t1 = plusProduct(t1, y, pair);
      s2 = plusProduct(s2, x, (pair = v128.load(b, 224)));
      t2 = plusProduct(t2, y, pair);
      s3 = plusProduct(s3, x, (pair = v128.load(b, 240)));
      t3 = plusProduct(t3, y, pair);
      if (left == 4) break;
      first += 32;
      second += 32;
      b += 4 * PANEL_ROW_BYTES;
    }
    addToRow(c, f64x2.splat(factor), s0, s1, s2, s3);
    addToRow(at(c, cStride), f64x2.splat(factor), t0, t1, t2, t3);
  }
}

/** Sums two rows at a time, of which the last may be alone; a narrow panel skips its right half. */
@inline
function addEdgeTiles(
  c: usize,
  cStride: i32,
  factor: v128,
  a: usize,
  aStride: i32,
  panel: usize,
  rows: i32,
  depth: i32,
  width: i32,
  firstWidth: i32,
  isWide: bool,
): void {
  const end = panel + <usize>depth * PANEL_ROW_BYTES;
  for (let i = 0; i < rows; i += 2, a = at(a, 2 * aStride), c = at(c, 2 * cStride)) {
    const hasSecond = i + 1 < rows;
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    let t0 = s0,
      t1 = s0,
      t2 = s0,
      t3 = s0;
    let pair: v128;
    for (let first = a, second = hasSecond ? at(a, aStride) : a, b = panel; b != end; b += PANEL_ROW_BYTES) {
      const x = v128.load64_splat(first);
      const y = v128.load64_splat(second);
      first += 8;
      second += 8;
      s0 = plusProduct(s0, x, (pair = v128.load(b)));
      t0 = plusProduct(t0, y, pair);
      s1 = plusProduct(s1, x, (pair = v128.load(b, 16)));
      t1 = plusProduct(t1, y, pair);
      if (!isWide) continue;
      s2 = plusProduct(s2, x, (pair = v128.load(b, 32)));
      t2 = plusProduct(t2, y, pair);
      s3 = plusProduct(s3, x, (pair = v128.load(b, 48)));
      t3 = plusProduct(t3, y, pair);
    }
    addToPartialRow(c, factor, s0, s1, s2, s3, min(width, firstWidth + i));
    if (hasSecond) addToPartialRow(at(c, cStride), factor, t0, t1, t2, t3, min(width, firstWidth + i + 1));
  }
}

/** `addPanelProduct`, with the same bits, for any number of rows, where row i of C has min(width, firstWidth + i) entries. */
export function addEdgeProduct(
  c: usize,
  cStride: i32,
  factor: f64,
  a: usize,
  aStride: i32,
  panel: usize,
  rows: i32,
  depth: i32,
  width: i32,
  firstWidth: i32,
): void {
  const scale = f64x2.splat(factor);
  if (width > 4) addEdgeTiles(c, cStride, scale, a, aStride, panel, rows, depth, width, firstWidth, true);
  else addEdgeTiles(c, cStride, scale, a, aStride, panel, rows, depth, width, firstWidth, false);
}
