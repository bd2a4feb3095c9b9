// Fourier sums round a ring of a kernel's samples, which have a row for each angle ϑ and a column for each source.
import { at, get, getInt, plusProduct, set, subtractProduct } from '../access';
import { sinCosEntries } from '../elementary/entries';
import { cos, sin } from '../elementary/scalar';
import { bufferBytes } from '../fft/layout';
import { planLength, TABLE } from '../fft/plan';
import { hasSmallFactors, stockham } from '../fft/stockham';
import { scale } from '../vector/arithmetic';

/** The workspace of `ringHarmonics`, or 0 for a count of angles that it does not take. */
export function harmonicsWorkspaceBytes(angles: i32, width: i32): i32 {
  return angles > 1 && angles <= 1 << 16 && hasSmallFactors(angles)
    ? 2 * <i32>bufferBytes((angles * width) >> 1)
    : 0;
}

/**
 * Rows Σ K·cos mϑ and Σ K·sin mϑ for each listed mode m, by FFT; a null output is skipped. Only `known` rows of
 * samples are given: row q beyond them is `parity` times row mirror − q. The two tables hold the sum's weight times
 * cos mϑ₀ and sin mϑ₀. Neighbouring columns pass through the FFT as one complex number, so `width` must be even.
 */
export function ringHarmonics(
  cosines: usize,
  sines: usize,
  samples: usize,
  width: i32,
  known: i32,
  mirror: i32,
  parity: f64,
  plan: usize,
  modes: usize,
  cosineTable: usize,
  sineTable: usize,
  modeCount: i32,
  workspace: usize,
): void {
  const length = planLength(plan);
  scale(workspace, 1, samples, known * width);
  for (let q = known; q < length; q++)
    scale(at(workspace, q * width), parity, at(samples, (mirror - q) * width), width);
  const spectrum = stockham(
    plan + TABLE,
    length,
    width >> 1,
    workspace,
    workspace + bufferBytes((length * width) >> 1),
  );
  for (let index = 0; index < modeCount; index++) {
    const mode = getInt(modes, index);
    const cosine = f64x2.splat(0.5 * get(cosineTable, index)),
      sine = f64x2.splat(0.5 * get(sineTable, index));
    const forward = at(spectrum, mode * width),
      backward = at(spectrum, (mode ? length - mode : 0) * width);
    const row = at(0, index * width);
    for (let lane: usize = 0; lane < at(0, width); lane += 16) {
      const first = v128.load(forward + lane),
        second = v128.load(backward + lane);
      const even = f64x2.add(first, second);
      const difference = f64x2.sub(second, first);
      const odd = v128.xor(v128.shuffle<f64>(difference, difference, 1, 0), f64x2(0, -0.0));
      if (cosines) v128.store(cosines + row + lane, subtractProduct(f64x2.mul(even, cosine), odd, sine));
      if (sines) v128.store(sines + row + lane, plusProduct(f64x2.mul(odd, cosine), even, sine));
    }
  }
}

/** The matrices w·cos mϑ and w·sin mϑ, with a row for each listed mode, which give the same sums by a product. */
export function harmonicTables(
  cosines: usize,
  sines: usize,
  modes: usize,
  modeCount: i32,
  angles: usize,
  weights: usize,
  count: i32,
): void {
  for (let index = 0; index < modeCount; index++, cosines = at(cosines, count), sines = at(sines, count)) {
    scale(sines, <f64>getInt(modes, index), angles, count);
    sinCosEntries(sines, count, sines, cosines);
    for (let q = 0; q < count; q++) {
      set(cosines, q, get(cosines, q) * get(weights, q));
      set(sines, q, get(sines, q) * get(weights, q));
    }
  }
}

/**
 * The matrix that takes a trigonometric polynomial from an odd `total` of even angles (its rows) to other angles (its
 * columns), times their weights. This is the barycentric formula. The workspace is 2·total f64.
 */
export function trigonometricInterpolation(
  out: usize,
  total: i32,
  angles: usize,
  weights: usize,
  count: i32,
  workspace: usize,
): void {
  const cosines = at(workspace, total);
  for (let p = 0; p < total; p++) set(workspace, p, (Math.PI * <f64>p) / <f64>total);
  sinCosEntries(workspace, total, workspace, cosines);
  for (let q = 0; q < count; q++, out += 8) {
    const sine = sin(0.5 * get(angles, q)),
      cosine = cos(0.5 * get(angles, q));
    let sum = 0.0;
    for (let p = 0; p < total; p++) {
      const gap = sine * get(cosines, p) - cosine * get(workspace, p);
      const term = (p & 1 ? -1.0 : 1.0) / (gap == 0 ? 1e-100 : gap);
      set(out, p * count, term);
      sum += term;
    }
    const factor = get(weights, q) / sum;
    for (let p = 0; p < total; p++) set(out, p * count, factor * get(out, p * count));
  }
}
