// Stockham passes on interleaved complex data. A pass of radix r over `groups` groups of `span` bytes computes
//   y[r·p + j][q] = w[p][j] · Σₖ x[p + k·groups][q] · exp(−2πijk/r)
// for every complex number q of a span. `twiddles` holds w[p][1 … r−1]; x and y must not overlap.
import { swapParts, times, timesPrepared } from '../complex';


@inline
function twiddleRe(twiddle: usize): v128 {
  return v128.load64_splat(twiddle);
}


@inline
function twiddleIm(twiddle: usize, negateRe: v128): v128 {
  return v128.xor(v128.load64_splat(twiddle, 8), negateRe);
}

/** −i·z */
@inline
function quarterTurn(z: v128, negateIm: v128): v128 {
  return v128.xor(swapParts(z), negateIm);
}

export function radix2(x: usize, y: usize, groups: usize, span: usize, twiddles: usize): void {
  const negateRe = f64x2(-0.0, 0);
  const gap = groups * span;
  for (const last = x + gap; x < last; y += span, twiddles += 16) {
    const re = twiddleRe(twiddles);
    const im = twiddleIm(twiddles, negateRe);
    for (const end = x + span; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const b = v128.load(x + gap);
      v128.store(y, f64x2.add(a, b));
      v128.store(y + span, timesPrepared(f64x2.sub(a, b), re, im));
    }
  }
}

export function radix3(x: usize, y: usize, groups: usize, span: usize, twiddles: usize): void {
  const negateRe = f64x2(-0.0, 0);
  const half = f64x2.splat(0.5);
  const sine = f64x2(0.8660254037844386, -0.8660254037844386);
  const gap = groups * span;
  for (const last = x + gap; x < last; y += 2 * span, twiddles += 32) {
    const re1 = twiddleRe(twiddles);
    const im1 = twiddleIm(twiddles, negateRe);
    const re2 = twiddleRe(twiddles + 16);
    const im2 = twiddleIm(twiddles + 16, negateRe);
    for (const end = x + span; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const b = v128.load(x + gap);
      const c = v128.load(x + 2 * gap);
      const both = f64x2.add(b, c);
      const even = f64x2.sub(a, f64x2.mul(half, both));
      const odd = f64x2.mul(swapParts(f64x2.sub(b, c)), sine);
      v128.store(y, f64x2.add(a, both));
      v128.store(y + span, timesPrepared(f64x2.add(even, odd), re1, im1));
      v128.store(y + 2 * span, timesPrepared(f64x2.sub(even, odd), re2, im2));
    }
  }
}


@inline
function radix4Pass(x: usize, y: usize, groups: usize, span: usize, twiddles: usize, isTwiddled: bool): void {
  const negateRe = f64x2(-0.0, 0);
  const negateIm = f64x2(0, -0.0);
  const gap = groups * span;
  for (const last = x + gap; x < last; y += 3 * span, twiddles += 48) {
    const re1 = twiddleRe(twiddles);
    const im1 = twiddleIm(twiddles, negateRe);
    const re2 = twiddleRe(twiddles + 16);
    const im2 = twiddleIm(twiddles + 16, negateRe);
    const re3 = twiddleRe(twiddles + 32);
    const im3 = twiddleIm(twiddles + 32, negateRe);
    const end = x + span;
    do {
      const a = v128.load(x);
      const b = v128.load(x + gap);
      const c = v128.load(x + 2 * gap);
      const d = v128.load(x + 3 * gap);
      const evenSum = f64x2.add(a, c);
      const evenGap = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d);
      const oddGap = quarterTurn(f64x2.sub(b, d), negateIm);
      const y1 = f64x2.add(evenGap, oddGap);
      const y2 = f64x2.sub(evenSum, oddSum);
      const y3 = f64x2.sub(evenGap, oddGap);
      v128.store(y, f64x2.add(evenSum, oddSum));
      v128.store(y + span, isTwiddled ? timesPrepared(y1, re1, im1) : y1);
      v128.store(y + 2 * span, isTwiddled ? timesPrepared(y2, re2, im2) : y2);
      v128.store(y + 3 * span, isTwiddled ? timesPrepared(y3, re3, im3) : y3);
      x += 16;
      y += 16;
    } while (x < end);
  }
}

/** A single group has only the twiddle 1. */
export function radix4(x: usize, y: usize, groups: usize, span: usize, twiddles: usize): void {
  if (groups == 1) radix4Pass(x, y, 1, span, twiddles, false);
  else radix4Pass(x, y, groups, span, twiddles, true);
}


@inline
function radix5Pass(x: usize, y: usize, groups: usize, span: usize, twiddles: usize, isTwiddled: bool): void {
  const negateRe = f64x2(-0.0, 0);
  // cos(2π/5) and cos(4π/5) are −1/4 ± √5/4.
  const quarter = f64x2.splat(0.25);
  const root = f64x2.splat(0.5590169943749475);
  const sine1 = f64x2(0.9510565162951535, -0.9510565162951535);
  const sine2 = f64x2(0.5877852522924731, -0.5877852522924731);
  const gap = groups * span;
  for (const last = x + gap; x < last; y += 4 * span, twiddles += 64) {
    const re1 = twiddleRe(twiddles);
    const im1 = twiddleIm(twiddles, negateRe);
    const re2 = twiddleRe(twiddles + 16);
    const im2 = twiddleIm(twiddles + 16, negateRe);
    const re3 = twiddleRe(twiddles + 32);
    const im3 = twiddleIm(twiddles + 32, negateRe);
    const re4 = twiddleRe(twiddles + 48);
    const im4 = twiddleIm(twiddles + 48, negateRe);
    const end = x + span;
    do {
      const x0 = v128.load(x);
      const x1 = v128.load(x + gap);
      const x2 = v128.load(x + 2 * gap);
      const x3 = v128.load(x + 3 * gap);
      const x4 = v128.load(x + 4 * gap);
      const outerSum = f64x2.add(x1, x4);
      const innerSum = f64x2.add(x2, x3);
      const outerGap = swapParts(f64x2.sub(x1, x4));
      const innerGap = swapParts(f64x2.sub(x2, x3));
      const total = f64x2.add(outerSum, innerSum);
      const middle = f64x2.sub(x0, f64x2.mul(quarter, total));
      const spread = f64x2.mul(root, f64x2.sub(outerSum, innerSum));
      const even1 = f64x2.add(middle, spread);
      const even2 = f64x2.sub(middle, spread);
      const odd1 = f64x2.add(f64x2.mul(sine1, outerGap), f64x2.mul(sine2, innerGap));
      const odd2 = f64x2.sub(f64x2.mul(sine2, outerGap), f64x2.mul(sine1, innerGap));
      const y1 = f64x2.add(even1, odd1);
      const y2 = f64x2.add(even2, odd2);
      const y3 = f64x2.sub(even2, odd2);
      const y4 = f64x2.sub(even1, odd1);
      v128.store(y, f64x2.add(x0, total));
      v128.store(y + span, isTwiddled ? timesPrepared(y1, re1, im1) : y1);
      v128.store(y + 2 * span, isTwiddled ? timesPrepared(y2, re2, im2) : y2);
      v128.store(y + 3 * span, isTwiddled ? timesPrepared(y3, re3, im3) : y3);
      v128.store(y + 4 * span, isTwiddled ? timesPrepared(y4, re4, im4) : y4);
      x += 16;
      y += 16;
    } while (x < end);
  }
}

export function radix5(x: usize, y: usize, groups: usize, span: usize, twiddles: usize): void {
  if (groups == 1) radix5Pass(x, y, 1, span, twiddles, false);
  else radix5Pass(x, y, groups, span, twiddles, true);
}

/** Any odd radix, in r²/4 steps a butterfly. `roots` holds exp(−2πik/r) for k < r. Overwrites x. */
export function oddRadix(
  radix: usize,
  roots: usize,
  x: usize,
  y: usize,
  groups: usize,
  span: usize,
  twiddles: usize,
): void {
  const negateRe = f64x2(-0.0, 0);
  const gap = groups * span;
  const period = radix << 4;
  for (const last = x + gap; x < last; y += (radix - 1) * span, twiddles += period - 16) {
    for (const end = x + span; x < end; x += 16, y += 16) {
      // Inputs k and r − k become their sum and i times their difference.
      let total = v128.load(x);
      for (let low = x + gap, high = x + (radix - 1) * gap; low < high; low += gap, high -= gap) {
        const both = f64x2.add(v128.load(low), v128.load(high));
        v128.store(high, v128.xor(swapParts(f64x2.sub(v128.load(low), v128.load(high))), negateRe));
        v128.store(low, both);
        total = f64x2.add(total, both);
      }
      v128.store(y, total);
      for (let j: usize = 1; j << 1 < radix; j++) {
        let even = v128.load(x);
        let odd = f64x2.splat(0);
        let phase: usize = 0;
        for (let low = x + gap, high = x + (radix - 1) * gap; low < high; low += gap, high -= gap) {
          phase += j << 4;
          phase = select<usize>(phase - period, phase, phase >= period);
          even = f64x2.add(even, f64x2.mul(v128.load(low), v128.load64_splat(roots + phase)));
          odd = f64x2.add(odd, f64x2.mul(v128.load(high), v128.load64_splat(roots + phase, 8)));
        }
        const mirror = radix - j;
        v128.store(y + j * span, times(f64x2.add(even, odd), v128.load(twiddles + ((j - 1) << 4))));
        v128.store(y + mirror * span, times(f64x2.sub(even, odd), v128.load(twiddles + ((mirror - 1) << 4))));
      }
    }
  }
}
