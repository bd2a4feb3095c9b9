// The structural similarity index of Wang, Bovik, Sheikh and Simoncelli (2004).
import { at, get, set } from '../access';

/** The five moments x, y, x², y², xy, filtered along a row. */
function filterMoments(out: usize, x: usize, y: usize, width: i32, taps: usize, size: i32): void {
  for (let c = 0; c < width; c++, out = at(out, 5)) {
    let meanX = 0.0;
    let meanY = 0.0;
    let xx = 0.0;
    let yy = 0.0;
    let xy = 0.0;
    for (let k = 0; k < size; k++) {
      const a = get(x, c + k);
      const b = get(y, c + k);
      const tap = get(taps, k);
      meanX += tap * a;
      meanY += tap * b;
      xx += tap * (a * a);
      yy += tap * (b * b);
      xy += tap * (a * b);
    }
    set(out, 0, meanX);
    set(out, 1, meanY);
    set(out, 2, xx);
    set(out, 3, yy);
    set(out, 4, xy);
  }
}

/**
 * The mean index over all size × size windows inside the images, each weighted by the outer product of `taps`.
 * The workspace is 5·columns·(size + 1) f64.
 */
export function structuralSimilarity(
  x: usize,
  y: usize,
  rows: i32,
  columns: i32,
  taps: usize,
  size: i32,
  range: f64,
  workspace: usize,
): f64 {
  const width = columns - size + 1;
  const moments = at(workspace, 5 * width * size);
  const c1 = 1e-4 * range * range;
  const c2 = 9e-4 * range * range;
  let total = 0.0;
  for (let r = 0; r < rows; r++) {
    filterMoments(
      at(workspace, 5 * width * (r % size)),
      at(x, r * columns),
      at(y, r * columns),
      width,
      taps,
      size,
    );
    if (r + 1 < size) continue;
    memory.fill(moments, 0, (<usize>(5 * width)) << 3);
    for (let k = 0; k < size; k++) {
      const filtered = at(workspace, 5 * width * ((r + 1 + k) % size));
      for (let i = 0; i < 5 * width; i++) set(moments, i, get(moments, i) + get(taps, k) * get(filtered, i));
    }
    for (let i = 0; i < 5 * width; i += 5) {
      const product = get(moments, i) * get(moments, i + 1);
      const squares = get(moments, i) * get(moments, i) + get(moments, i + 1) * get(moments, i + 1);
      const variances = get(moments, i + 2) + get(moments, i + 3) - squares;
      total +=
        ((2 * product + c1) * (2 * (get(moments, i + 4) - product) + c2)) /
        ((squares + c1) * (variances + c2));
    }
  }
  return total / (<f64>width * (rows - size + 1));
}
