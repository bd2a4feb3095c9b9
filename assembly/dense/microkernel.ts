// The innermost loop of every blocked algorithm, and the panels that it reads.
// A panel is `depth` rows of 8 contiguous entries: a slice of the right factor that stays in the first-level cache.
import { at, get, getPair, set, setPair } from '../access';

export const PANEL_WIDTH = 8;
export const PANEL_ROW_BYTES = 64;

/** panel[p][j] = b[p·depthStep + j·laneStep] for j < width, and 0 beyond. One of the steps is 1. */
export function packPanel(
  panel: usize,
  b: usize,
  depthStep: i32,
  laneStep: i32,
  depth: i32,
  width: i32,
): void {
  let p = 0;
  if (width == PANEL_WIDTH && laneStep == 1) {
    for (; p < depth; p++, panel += PANEL_ROW_BYTES, b = at(b, depthStep)) {
      v128.store(panel, v128.load(b));
      v128.store(panel, v128.load(b, 16), 16);
      v128.store(panel, v128.load(b, 32), 32);
      v128.store(panel, v128.load(b, 48), 48);
    }
  } else if (width == PANEL_WIDTH) {
    for (; p + 1 < depth; p += 2, panel += 2 * PANEL_ROW_BYTES, b += 16) {
      transposeSquare(panel, PANEL_WIDTH, b, laneStep);
      transposeSquare(panel + 16, PANEL_WIDTH, at(b, 2 * laneStep), laneStep);
      transposeSquare(panel + 32, PANEL_WIDTH, at(b, 4 * laneStep), laneStep);
      transposeSquare(panel + 48, PANEL_WIDTH, at(b, 6 * laneStep), laneStep);
    }
  }
  for (; p < depth; p++, panel += PANEL_ROW_BYTES, b = at(b, depthStep)) {
    const zero = f64x2.splat(0);
    v128.store(panel, zero);
    v128.store(panel, zero, 16);
    v128.store(panel, zero, 32);
    v128.store(panel, zero, 48);
    for (let j = 0; j < width; j++) set(panel, j, get(b, j * laneStep));
  }
}

/** The reverse of `packPanel`. */
export function unpackPanel(
  panel: usize,
  b: usize,
  depthStep: i32,
  laneStep: i32,
  depth: i32,
  width: i32,
): void {
  let p = 0;
  if (width == PANEL_WIDTH && laneStep == 1) {
    for (; p < depth; p++, panel += PANEL_ROW_BYTES, b = at(b, depthStep)) {
      for (let j = 0; j < PANEL_WIDTH; j += 2) setPair(b, j, getPair(panel, j));
    }
  } else if (width == PANEL_WIDTH) {
    for (; p + 1 < depth; p += 2, panel += 2 * PANEL_ROW_BYTES, b += 16) {
      for (let j = 0; j < PANEL_WIDTH; j += 2) {
        transposeSquare(at(b, j * laneStep), laneStep, at(panel, j), PANEL_WIDTH);
      }
    }
  }
  for (; p < depth; p++, panel += PANEL_ROW_BYTES, b = at(b, depthStep)) {
    for (let j = 0; j < width; j++) set(b, j * laneStep, get(panel, j));
  }
}

/** Transposes a 2 × 2 block. */
@inline
function transposeSquare(out: usize, outStride: i32, x: usize, stride: i32): void {
  const upper = v128.load(x);
  const lower = getPair(x, stride);
  v128.store(out, v128.shuffle<f64>(upper, lower, 0, 2));
  setPair(out, outStride, v128.shuffle<f64>(upper, lower, 1, 3));
}


@inline
export function plusProduct(sum: v128, x: v128, y: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, y));
}

/** Adds factor·(s0, s1, s2, s3) to the first `width` entries of c, for any width. */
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

/** Tiles of 2 rows × 4 vectors: the largest shape that V8 keeps in registers in every supported version. */
@inline
function addTiles(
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
  isWhole: bool,
  isWide: bool,
): void {
  const end = panel + <usize>depth * PANEL_ROW_BYTES;
  for (let i = 0; i < rows; i += 2, a = at(a, 2 * aStride), c = at(c, 2 * cStride)) {
    const hasSecond = isWhole || i + 1 < rows;
    let first = a;
    let second = hasSecond ? at(a, aStride) : a;
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    let t0 = s0,
      t1 = s0,
      t2 = s0,
      t3 = s0;
    let b = panel;
    do {
      const x = v128.load64_splat(first);
      const y = v128.load64_splat(second);
      let pair = v128.load(b);
      s0 = plusProduct(s0, x, pair);
      t0 = plusProduct(t0, y, pair);
      pair = v128.load(b, 16);
      s1 = plusProduct(s1, x, pair);
      t1 = plusProduct(t1, y, pair);
      if (isWide) {
        pair = v128.load(b, 32);
        s2 = plusProduct(s2, x, pair);
        t2 = plusProduct(t2, y, pair);
        pair = v128.load(b, 48);
        s3 = plusProduct(s3, x, pair);
        t3 = plusProduct(t3, y, pair);
      }
      first += 8;
      second += 8;
      b += PANEL_ROW_BYTES;
    } while (b != end);
    const scale = f64x2.splat(factor);
    if (isWhole) {
      addToRow(c, scale, s0, s1, s2, s3);
      addToRow(at(c, cStride), scale, t0, t1, t2, t3);
    } else {
      addToPartialRow(c, scale, s0, s1, s2, s3, min(width, firstWidth + i));
      if (hasSecond) addToPartialRow(at(c, cStride), scale, t0, t1, t2, t3, min(width, firstWidth + i + 1));
    }
  }
}

/** C += factor·A·panel, for C of `rows` × 8 and A of `rows` × `depth`. `rows` is even and `depth` at least 1. */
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
  addTiles(c, cStride, factor, a, aStride, panel, rows, depth, PANEL_WIDTH, PANEL_WIDTH, true, true);
}

/** The same for any number of rows, where row i of C has only min(width, firstWidth + i) entries. */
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
  if (width > 4) addTiles(c, cStride, factor, a, aStride, panel, rows, depth, width, firstWidth, false, true);
  else addTiles(c, cStride, factor, a, aStride, panel, rows, depth, width, firstWidth, false, false);
}
