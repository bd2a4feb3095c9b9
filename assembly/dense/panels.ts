// A panel is `depth` rows of 8 contiguous entries: a slice of a matrix that stays in the first-level cache.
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
