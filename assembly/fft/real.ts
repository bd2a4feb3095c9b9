// Transforms of real rows, whose spectra have ⌊n/2⌋ + 1 entries. An even length n runs as the complex transform of
// zⱼ = x₂ⱼ + i·x₂ⱼ₊₁, with a plan for n/2 and `roots` = exp(−2πik/n), k ≤ n/4. An odd one takes a plan for n.
// The workspace is the plan's, after 16 bytes for each point of the plan.
import { at, get, set, setPair } from '../access';
import { rootOfUnity } from '../complex';
import { interleave, separate } from './layout';
import { planLength } from './plan';
import { fftRows } from './transform';

/** out[k] = exp(−2πik/period) for k < count, interleaved. */
export function rootsOfUnity(out: usize, count: i32, period: i32): void {
  for (let k = 0; k < count; k++) setPair(out, 2 * k, rootOfUnity(k, period));
}

/** Xₖ = Eₖ + ωᵏOₖ, with E and O the parts of Z that belong to the even and the odd samples. */
function splitSpectrum(roots: usize, zRe: usize, zIm: usize, re: usize, im: usize, half: i32): void {
  for (let k = 0; 2 * k <= half; k++) {
    const mirror = k == 0 ? 0 : half - k;
    const evenRe = 0.5 * (get(zRe, k) + get(zRe, mirror));
    const evenIm = 0.5 * (get(zIm, k) - get(zIm, mirror));
    const oddRe = 0.5 * (get(zIm, k) + get(zIm, mirror));
    const oddIm = 0.5 * (get(zRe, mirror) - get(zRe, k));
    const turnedRe = oddRe * get(roots, 2 * k) - oddIm * get(roots, 2 * k + 1);
    const turnedIm = oddIm * get(roots, 2 * k) + oddRe * get(roots, 2 * k + 1);
    set(re, half - k, evenRe - turnedRe);
    set(im, half - k, turnedIm - evenIm);
    set(re, k, evenRe + turnedRe);
    set(im, k, evenIm + turnedIm);
  }
}

/** The inverse of `splitSpectrum`, times 2. The imaginary parts at 0 and n/2 are taken as zero. */
function mergeSpectrum(roots: usize, zRe: usize, zIm: usize, re: usize, im: usize, half: i32): void {
  set(zRe, 0, get(re, 0) + get(re, half));
  set(zIm, 0, get(re, 0) - get(re, half));
  for (let k = 1; 2 * k <= half; k++) {
    const mirror = half - k;
    const evenRe = get(re, k) + get(re, mirror);
    const evenIm = get(im, k) - get(im, mirror);
    const turnedRe = get(re, k) - get(re, mirror);
    const turnedIm = get(im, k) + get(im, mirror);
    const oddRe = turnedRe * get(roots, 2 * k) + turnedIm * get(roots, 2 * k + 1);
    const oddIm = turnedIm * get(roots, 2 * k) - turnedRe * get(roots, 2 * k + 1);
    set(zRe, mirror, evenRe + oddIm);
    set(zIm, mirror, oddRe - evenIm);
    set(zRe, k, evenRe - oddIm);
    set(zIm, k, evenIm + oddRe);
  }
}

export function realFftRows(
  plan: usize,
  roots: usize,
  x: usize,
  re: usize,
  im: usize,
  length: i32,
  rows: i32,
  workspace: usize,
): void {
  const points = planLength(plan);
  const bins = (length >> 1) + 1;
  const zRe = workspace;
  const zIm = at(zRe, points);
  for (let row = 0; row < rows; row++, x = at(x, length), re = at(re, bins), im = at(im, bins)) {
    if (length & 1) {
      memory.copy(zRe, x, (<usize>length) << 3);
      memory.fill(zIm, 0, (<usize>length) << 3);
      fftRows(plan, zRe, zIm, 1, at(zIm, points));
      memory.copy(re, zRe, (<usize>bins) << 3);
      memory.copy(im, zIm, (<usize>bins) << 3);
      set(im, 0, 0);
    } else {
      separate(x, zRe, zIm, points);
      fftRows(plan, zRe, zIm, 1, at(zIm, points));
      splitSpectrum(roots, zRe, zIm, re, im, points);
    }
  }
}

/** The inverse of `realFftRows`, times the length. */
export function inverseRealFftRows(
  plan: usize,
  roots: usize,
  x: usize,
  re: usize,
  im: usize,
  length: i32,
  rows: i32,
  workspace: usize,
): void {
  const points = planLength(plan);
  const bins = (length >> 1) + 1;
  const zRe = workspace;
  const zIm = at(zRe, points);
  for (let row = 0; row < rows; row++, x = at(x, length), re = at(re, bins), im = at(im, bins)) {
    if (length & 1) {
      memory.copy(zRe, re, (<usize>bins) << 3);
      memory.copy(zIm, im, (<usize>bins) << 3);
      set(zIm, 0, 0);
      for (let k = 1; k < bins; k++) {
        set(zRe, length - k, get(re, k));
        set(zIm, length - k, -get(im, k));
      }
      fftRows(plan, zIm, zRe, 1, at(zIm, points));
      memory.copy(x, zRe, (<usize>length) << 3);
    } else {
      mergeSpectrum(roots, zRe, zIm, re, im, points);
      fftRows(plan, zIm, zRe, 1, at(zIm, points));
      interleave(x, zRe, zIm, points);
    }
  }
}
