// One layer of the Fourier form: L = gain·(T[κ^(d/2)] + T[κ^(−ν)]·Λ), with ln κ = logRate + exponent.
// As cas(a)·cas(b) = cos(a − b) + sin(a + b), T[g]ₖₗ is the even part of g's coefficients at l − k plus the odd part at k + l.
import { at, get, getSome, plusProduct, set, setSome } from '../access';
import { expEntries } from '../elementary/entries';
import { CasBasis, casFromGrid, casToGrid, gridSize, wideSize } from './basis';

/** Exponents are clipped to this size. */
export const LARGEST_EXPONENT: f64 = 8;


@inline
export function clippedExponent(exponent: f64): f64 {
  return max(-LARGEST_EXPONENT, min(LARGEST_EXPONENT, exponent));
}

/** out = length·exp(−exponent), with the exponent clipped as in a layer. */
export function localLengthScales(out: usize, exponents: usize, size: i32, length: f64): void {
  for (let i = 0; i < size; i++) set(out, i, length * Math.exp(-clippedExponent(get(exponents, i))));
}

/** The power of κ in the first term of L, or in the second. */
@inline
function powerOf(basis: CasBasis, term: i32): f64 {
  return term == 0 ? 2 - basis.smoothness : -basis.smoothness;
}

/** gain·κ^power, over the count of grid points. */
function ratePowers(out: usize, exponents: usize, count: i32, logRate: f64, gain: f64, power: f64): void {
  const offset = Math.log(gain / count) + power * logRate;
  for (let i = 0; i < count; i++) set(out, i, offset + power * clippedExponent(get(exponents, i)));
  expEntries(out, count, out);
}

/** Leaves a wide array's even part in its place, and writes the odd part after it. */
function splitByParity(table: usize, wide: i32): void {
  for (let i = 0, mirror = wide - 1; i <= mirror; i++, mirror--) {
    const even = (get(table, i) + get(table, mirror)) / 2,
      odd = get(table, i) - even;
    set(table, i, even);
    set(table, mirror, even);
    set(table, wide + i, odd);
    set(table, wide + mirror, -odd);
  }
}

/** Where l − k lies in a wide array, for the first l of a row of modes. */
@inline
function differenceIndex(basis: CasBasis, k: i32, modeRow: i32): i32 {
  const width = 2 * basis.halfColumns + 1;
  return (modeRow - k / width + 2 * basis.halfRows) * (2 * width - 1) + width - 1 - (k % width);
}


@inline
function sumIndex(basis: CasBasis, k: i32, modeRow: i32): i32 {
  const width = 2 * basis.halfColumns + 1;
  return (modeRow + k / width) * (2 * width - 1) + (k % width);
}

function assembleRun(out: usize, even: usize, odd: usize, second: i32, eigenvalues: usize, width: i32): void {
  for (let l = 0; l < width; l += 2) {
    const isPair = l + 1 < width;
    const mass = f64x2.add(getSome(even, l, isPair), getSome(odd, l, isPair)),
      stiffness = f64x2.add(getSome(even, second + l, isPair), getSome(odd, second + l, isPair));
    setSome(out, l, plusProduct(mass, stiffness, getSome(eigenvalues, l, isPair)), isPair);
  }
}

/** Writes L, for exponents on the grid. */
export function assembleCasLayer(out: usize, record: usize, exponents: usize, logRate: f64, gain: f64): void {
  const basis = changetype<CasBasis>(record),
    wide = wideSize(basis),
    width = 2 * basis.halfColumns + 1;
  for (let term = 0; term < 2; term++) {
    ratePowers(basis.grids, exponents, gridSize(basis), logRate, gain, powerOf(basis, term));
    casFromGrid(basis, at(basis.tables, 2 * term * wide), 2);
    splitByParity(at(basis.tables, 2 * term * wide), wide);
  }
  for (let k = 0; k < basis.size; k++) {
    for (let row = 0; row <= 2 * basis.halfRows; row++) {
      assembleRun(
        at(out, k * basis.size + row * width),
        at(basis.tables, differenceIndex(basis, k, row)),
        at(basis.tables, wide + sumIndex(basis, k, row)),
        2 * wide,
        at(basis.eigenvalues, row * width),
        width,
      );
    }
  }
}

function foldRun(even: usize, odd: usize, a: usize, weights: usize, width: i32): void {
  for (let l = 0; l < width; l += 2) {
    const isPair = l + 1 < width;
    const terms = weights
      ? f64x2.mul(getSome(a, l, isPair), getSome(weights, l, isPair))
      : getSome(a, l, isPair);
    setSome(even, l, f64x2.add(getSome(even, l, isPair), terms), isPair);
    setSome(odd, l, f64x2.add(getSome(odd, l, isPair), terms), isPair);
  }
}

/** The wide coefficients of Σ aₖₗ·weightₗ·casₖ·casₗ; null weights are ones. Of a covariance, that is the variance. */
export function foldCasProducts(out: usize, record: usize, a: usize, weights: usize): void {
  const basis = changetype<CasBasis>(record),
    wide = wideSize(basis),
    width = 2 * basis.halfColumns + 1;
  const even = basis.tables,
    odd = at(even, wide);
  memory.fill(even, 0, 16 * wide);
  for (let k = 0; k < basis.size; k++) {
    for (let row = 0; row <= 2 * basis.halfRows; row++) {
      foldRun(
        at(even, differenceIndex(basis, k, row)),
        at(odd, sumIndex(basis, k, row)),
        at(a, k * basis.size + row * width),
        weights ? at(weights, row * width) : 0,
        width,
      );
    }
  }
  for (let i = 0, mirror = wide - 1; i < wide; i++, mirror--)
    set(out, i, (get(even, i) + get(even, mirror) + get(odd, i) - get(odd, mirror)) / 2);
}

/** From a function's derivative in L, writes that in the coefficients of the exponent. */
export function pullBackCasLayer(
  out: usize,
  record: usize,
  slopes: usize,
  exponents: usize,
  logRate: f64,
  gain: f64,
): void {
  const basis = changetype<CasBasis>(record),
    count = gridSize(basis),
    folded = at(basis.tables, 2 * wideSize(basis));
  const field = basis.grids,
    powers = at(field, count),
    total = at(powers, count);
  memory.fill(total, 0, 8 * count);
  for (let term = 0; term < 2; term++) {
    const power = powerOf(basis, term);
    foldCasProducts(folded, record, slopes, term == 0 ? 0 : basis.eigenvalues);
    casToGrid(basis, folded, 2);
    ratePowers(powers, exponents, count, logRate, gain, power);
    for (let i = 0; i < count; i++) {
      if (abs(get(exponents, i)) < LARGEST_EXPONENT)
        set(total, i, get(total, i) + power * get(powers, i) * get(field, i));
    }
  }
  memory.copy(field, total, 8 * count);
  casFromGrid(basis, out, 1);
}
