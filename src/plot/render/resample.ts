// Draws a raster at another size.
import { clamp } from '../../numerics/lists.js';
import type { Box, RasterMark } from '../figure.js';
import type { Canvas } from './canvas.js';

/** The cells that one pixel takes its colour from. The weights add up to the share of it that the raster covers. */
interface Footprint {
  pixel: number;
  cells: number[];
  weights: number[];
}

/** Along one axis: `count` cells that span `length` from `start`, on `pixels` pixels. */
function footprints(
  start: number,
  length: number,
  count: number,
  pixels: number,
  isSmooth: boolean,
): Footprint[] {
  const all: Footprint[] = [];
  const density = count / length;
  for (let pixel = Math.max(0, Math.floor(start)); pixel < Math.min(pixels, start + length); pixel++) {
    let [from, to] = [Math.max(0, (pixel - start) * density), Math.min(count, (pixel + 1 - start) * density)];
    const covered = (to - from) / density;
    // The mean over a window one cell wide is linear interpolation.
    if (isSmooth && density < 1) [from, to] = [(from + to - 1) / 2, (from + to + 1) / 2];
    const own: Footprint = { pixel, cells: [], weights: [] };
    for (let cell = Math.floor(from); cell < to && to > from; cell++) {
      own.cells.push(clamp(cell, 0, count - 1));
      own.weights.push((covered * (Math.min(to, cell + 1) - Math.max(from, cell))) / (to - from));
    }
    all.push(own);
  }
  return all;
}

export function drawRaster(canvas: Canvas, raster: RasterMark, [left, top, width, height]: Box): void {
  const { rows, columns, pixels, isSmooth } = raster;
  const across = footprints(left, width, columns, canvas.columns, isSmooth);
  for (const down of footprints(top, height, rows, canvas.rows, isSmooth)) {
    for (const { pixel, cells, weights } of across) {
      let [red, green, blue, share] = [0, 0, 0, 0];
      for (let row = 0; row < down.cells.length; row++) {
        for (let column = 0; column < cells.length; column++) {
          const at = 4 * (down.cells[row] * columns + cells[column]);
          const weight = (down.weights[row] * weights[column] * pixels[at + 3]) / 255;
          red += weight * pixels[at];
          green += weight * pixels[at + 1];
          blue += weight * pixels[at + 2];
          share += weight;
        }
      }
      if (share > 0)
        canvas.blend(down.pixel * canvas.columns + pixel, red / share, green / share, blue / share, share);
    }
  }
}
