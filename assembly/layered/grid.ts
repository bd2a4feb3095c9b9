// The pixel-grid form: L = D·(κ² + Λ) with D = gain·κ^(−ν), and Λ the negative Laplacian with reflecting edges.
import { at, get, getInt, set, setInt } from '../access';
import { expEntries } from '../elementary/entries';
import { clippedExponent, LARGEST_EXPONENT } from './layer';

/** Λ in compressed rows, each with its diagonal entry first. `down` and `across` are the pixels' sides. */
export function reflectingLaplacian(
  starts: usize,
  indices: usize,
  values: usize,
  rows: i32,
  columns: i32,
  down: f64,
  across: f64,
): void {
  let next = 0;
  for (let pixel = 0; pixel < rows * columns; pixel++) {
    const diagonal = next++;
    let total = 0.0;
    for (let side = 0; side < 4; side++) {
      const row = pixel / columns + (side < 2 ? 2 * side - 1 : 0),
        column = (pixel % columns) + (side < 2 ? 0 : 2 * side - 5);
      if (row < 0 || row >= rows || column < 0 || column >= columns) continue;
      const weight = side < 2 ? 1 / (down * down) : 1 / (across * across);
      setInt(indices, next, row * columns + column);
      set(values, next++, -weight);
      total += weight;
    }
    setInt(starts, pixel, diagonal);
    setInt(indices, diagonal, pixel);
    set(values, diagonal, total);
  }
  setInt(starts, rows * columns, next);
}

/** Writes the values of κ² + Λ and of L, and two rows of `factors`: κ² and D. */
export function assemblePixelLayer(
  shifted: usize,
  layer: usize,
  factors: usize,
  starts: usize,
  laplacian: usize,
  exponents: usize,
  size: i32,
  logRate: f64,
  gain: f64,
  smoothness: f64,
): void {
  const scales = at(factors, size),
    logGain = Math.log(gain);
  for (let i = 0; i < size; i++) {
    const own = logRate + clippedExponent(get(exponents, i));
    set(factors, i, 2 * own);
    set(scales, i, logGain - smoothness * own);
  }
  expEntries(factors, 2 * size, factors);
  for (let i = 0; i < size; i++) {
    for (let first = getInt(starts, i), end = getInt(starts, i + 1), k = first; k < end; k++) {
      const value = get(laplacian, k) + (k == first ? get(factors, i) : 0);
      set(shifted, k, value);
      set(layer, k, get(scales, i) * value);
    }
  }
}

/** Adds factor·d to the diagonal, which is first raised a little so that no pivot is lost to rounding. */
export function raiseSparseDiagonal(
  starts: usize,
  indices: usize,
  values: usize,
  size: i32,
  factor: f64,
  d: usize,
): void {
  for (let i = 0; i < size; i++) {
    for (let k = getInt(starts, i), end = getInt(starts, i + 1); k < end; k++)
      if (getInt(indices, k) == i) set(values, k, (1 + 1e-11) * get(values, k) + factor * get(d, i));
  }
}

/** outᵢ += sign·(Lv)ᵢ·(L′v)ᵢ, where L′ = 2κ²D − smoothness·L is the derivative of row i in ln κᵢ. `image` is Lv. */
export function addPixelRateSlopes(
  out: usize,
  sign: f64,
  v: usize,
  image: usize,
  factors: usize,
  exponents: usize,
  size: i32,
  smoothness: f64,
): void {
  for (let i = 0; i < size; i++) {
    if (abs(get(exponents, i)) >= LARGEST_EXPONENT) continue;
    const slope = 2 * get(factors, i) * get(factors, size + i) * get(v, i) - smoothness * get(image, i);
    set(out, i, get(out, i) + sign * get(image, i) * slope);
  }
}

/** Step number `step`, from 1, of Kingma and Ba's descent. `moments` is two rows, which start at 0. */
export function adamDescentStep(
  x: usize,
  moments: usize,
  gradient: usize,
  size: i32,
  step: i32,
  rate: f64,
  decay: f64,
  squareDecay: f64,
): void {
  const filled = 1 - Math.pow(decay, step),
    squareFilled = 1 - Math.pow(squareDecay, step);
  for (let i = 0; i < size; i++) {
    const slope = get(gradient, i),
      mean = decay * get(moments, i) + (1 - decay) * slope,
      square = squareDecay * get(moments, size + i) + (1 - squareDecay) * slope * slope;
    set(moments, i, mean);
    set(moments, size + i, square);
    if (square > 0) set(x, i, get(x, i) - (rate * mean) / filled / sqrt(square / squareFilled));
  }
}

/** Compressed rows of four entries that interpolate between pixel centres. `places` has a row for each axis. */
export function bilinearPixelRows(
  starts: usize,
  indices: usize,
  values: usize,
  places: usize,
  count: i32,
  rows: i32,
  columns: i32,
  down: f64,
  across: f64,
): void {
  for (let i = 0; i < count; i++) {
    const y = max(0, min(f64(rows - 1), get(places, i) / down - 0.5)),
      x = max(0, min(f64(columns - 1), get(places, count + i) / across - 0.5));
    for (let corner = 0; corner < 4; corner++) {
      const row = i32(y) + (corner >> 1),
        column = i32(x) + (corner & 1);
      setInt(indices, 4 * i + corner, min(row, rows - 1) * columns + min(column, columns - 1));
      set(values, 4 * i + corner, (1 - abs(y - row)) * (1 - abs(x - column)));
    }
    setInt(starts, i, 4 * i);
  }
  setInt(starts, count, 4 * count);
}

/** outᵢⱼ = downᵢ + acrossⱼ */
export function addAcrossAxes(out: usize, down: usize, rows: i32, across: usize, columns: i32): void {
  for (let row = 0; row < rows; row++, out = at(out, columns))
    for (let column = 0; column < columns; column++) set(out, column, get(down, row) + get(across, column));
}
