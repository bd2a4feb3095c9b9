// Sheets: the f32 copies of an image that rays walk down row by row, with zeros on both sides of each row.
// - One lane: the image, for steep rays, and then its transpose, for shallow ones.
// - Four lanes (square images): each cell holds f(x), f(Rx), f(R²x), f(R³x) for the quarter turn R, so that one
//   walk serves four rays that are quarter turns of each other.
import { get, set } from '../access';

/** Zero cells on each side of a row: one to interpolate towards, one for rounding. */
export const MARGIN = 2;


@inline
export function sheetStride(columns: i32): i32 {
  return columns + 2 * MARGIN;
}

export function sheetBytes(rows: i32, columns: i32, lanes: i32): f64 {
  const upright = <f64>rows * sheetStride(columns);
  return lanes == 4 ? 16 * upright : 4 * (upright + <f64>columns * sheetStride(rows));
}


@inline
function cellOffset(row: i32, column: i32, columns: i32): usize {
  return <usize>(row * sheetStride(columns) + column + MARGIN);
}

/** Rows handled together, so that a transposed access fills a cache line. */
const STRIP = 16;

export function fillSingleSheet(sheet: usize, image: usize, rows: i32, columns: i32, gain: f64): void {
  const transposed = sheet + ((<usize>(rows * sheetStride(columns))) << 2);
  for (let top = 0; top < rows; top += STRIP) {
    for (let column = 0; column < columns; column++) {
      for (let row = top, bottom = min(top + STRIP, rows); row < bottom; row++) {
        const value = <f32>(gain * get(image, row * columns + column));
        store<f32>(sheet + (cellOffset(row, column, columns) << 2), value);
        store<f32>(transposed + (cellOffset(column, row, rows) << 2), value);
      }
    }
  }
}

/** The adjoint of `fillSingleSheet`, added to the image. */
export function addSingleSheet(sheet: usize, image: usize, rows: i32, columns: i32, gain: f64): void {
  const transposed = sheet + ((<usize>(rows * sheetStride(columns))) << 2);
  for (let top = 0; top < rows; top += STRIP) {
    for (let column = 0; column < columns; column++) {
      for (let row = top, bottom = min(top + STRIP, rows); row < bottom; row++) {
        const value =
          load<f32>(sheet + (cellOffset(row, column, columns) << 2)) +
          load<f32>(transposed + (cellOffset(column, row, rows) << 2));
        addTo(image, row * columns + column, gain * <f64>value);
      }
    }
  }
}


@inline
function addTo(array: usize, index: i32, value: f64): void {
  set(array, index, get(array, index) + value);
}


@inline
function quadCell(sheet: usize, row: i32, column: i32, size: i32): usize {
  return sheet + (cellOffset(row, column, size) << 4);
}

// A quarter turn takes pixel (r, c) to (last − c, r). The loops visit one pixel of each orbit.

export function fillQuadSheet(sheet: usize, image: usize, size: i32, gain: f64): void {
  const last = size - 1;
  for (let r = 0; r < size >> 1; r++) {
    for (let c = 0; c < (size + 1) >> 1; c++) {
      const orbit = f32x4(
        <f32>(gain * get(image, r * size + c)),
        <f32>(gain * get(image, (last - c) * size + r)),
        <f32>(gain * get(image, (last - r) * size + last - c)),
        <f32>(gain * get(image, c * size + last - r)),
      );
      v128.store(quadCell(sheet, r, c, size), orbit);
      v128.store(quadCell(sheet, last - c, r, size), v128.shuffle<f32>(orbit, orbit, 1, 2, 3, 0));
      v128.store(quadCell(sheet, last - r, last - c, size), v128.shuffle<f32>(orbit, orbit, 2, 3, 0, 1));
      v128.store(quadCell(sheet, c, last - r, size), v128.shuffle<f32>(orbit, orbit, 3, 0, 1, 2));
    }
  }
  if (size & 1) {
    v128.store(
      quadCell(sheet, size >> 1, size >> 1, size),
      f32x4.splat(<f32>(gain * get(image, (size * size) >> 1))),
    );
  }
}

/** The adjoint of `fillQuadSheet`, added to the image. */
export function addQuadSheet(sheet: usize, image: usize, size: i32, gain: f64): void {
  const last = size - 1;
  for (let r = 0; r < size >> 1; r++) {
    for (let c = 0; c < (size + 1) >> 1; c++) {
      const once = v128.load(quadCell(sheet, last - c, r, size));
      const twice = v128.load(quadCell(sheet, last - r, last - c, size));
      const thrice = v128.load(quadCell(sheet, c, last - r, size));
      const orbit = f32x4.add(
        f32x4.add(v128.load(quadCell(sheet, r, c, size)), v128.shuffle<f32>(once, once, 3, 0, 1, 2)),
        f32x4.add(v128.shuffle<f32>(twice, twice, 2, 3, 0, 1), v128.shuffle<f32>(thrice, thrice, 1, 2, 3, 0)),
      );
      addTo(image, r * size + c, gain * <f64>f32x4.extract_lane(orbit, 0));
      addTo(image, (last - c) * size + r, gain * <f64>f32x4.extract_lane(orbit, 1));
      addTo(image, (last - r) * size + last - c, gain * <f64>f32x4.extract_lane(orbit, 2));
      addTo(image, c * size + last - r, gain * <f64>f32x4.extract_lane(orbit, 3));
    }
  }
  if (size & 1) {
    const centre = quadCell(sheet, size >> 1, size >> 1, size);
    for (let lane: usize = 0; lane < 16; lane += 4)
      addTo(image, (size * size) >> 1, gain * <f64>load<f32>(centre + lane));
  }
}
