import fc from 'fast-check';
import FFT from 'fft.js';
import { describe, expect, it } from 'vitest';
import {
  dct,
  dct2,
  fft,
  fft2,
  idct,
  idct2,
  ifft,
  ifft2,
  irfft,
  rfft,
} from '../../../src/numerics/fft/index.js';
import { expectError } from '../../support/expect-error.js';
import { norm, randomVector, relativeDistance } from '../../support/numbers.js';

const randomSignal = (n, seed = 0) => ({ re: randomVector(n, seed), im: randomVector(n, seed + 1000) });
const joined = ({ re, im }) => [...re, ...im];

function directBin({ re, im }, k) {
  const n = re.length;
  let sumRe = 0;
  let sumIm = 0;
  for (let j = 0; j < n; j++) {
    const angle = (-2 * Math.PI * ((j * k) % n)) / n;
    sumRe += re[j] * Math.cos(angle) - im[j] * Math.sin(angle);
    sumIm += re[j] * Math.sin(angle) + im[j] * Math.cos(angle);
  }
  return [sumRe, sumIm];
}

function direct(signal) {
  const bins = Array.from(signal.re, (_, k) => directBin(signal, k));
  return { re: bins.map(([re]) => re), im: bins.map(([, im]) => im) };
}

describe('fft', () => {
  it('matches the defining sum at every length up to 150, and at mixed and prime ones', () => {
    for (const n of [...Array.from({ length: 150 }, (_, i) => i + 1), 328, 343, 539, 1000, 1009, 1155]) {
      const signal = randomSignal(n, n);
      expect(relativeDistance(joined(fft(signal)), joined(direct(signal))), `n = ${n}`).toBeLessThan(3e-15);
    }
  });

  it('agrees with fft.js', () => {
    const n = 1 << 17;
    const signal = randomSignal(n);
    const theirs = new Float64Array(2 * n);
    new FFT(n).transform(
      theirs,
      new Float64Array(2 * n).map((_, i) => (i % 2 ? signal.im : signal.re)[i >> 1]),
    );
    expect(
      relativeDistance(
        fft(signal).re,
        theirs.filter((_, i) => i % 2 === 0),
      ),
    ).toBeLessThan(3e-15);
  });

  it.each([65_610, 78_125, 61 * 61 * 59, 100_003, 300_000])('is right and invertible at length %i', (n) => {
    const signal = randomSignal(n);
    const spectrum = fft(signal);
    for (const k of [0, 1, 4099, n - 1]) {
      const [re, im] = directBin(signal, k);
      expect(Math.hypot(spectrum.re[k] - re, spectrum.im[k] - im)).toBeLessThan(1e-13 * Math.sqrt(n));
    }
    expect(relativeDistance(ifft(spectrum).im, signal.im)).toBeLessThan(2e-15);
  });

  it('gives a row of a batch the bits of that row alone', () => {
    const batch = { rows: 3, columns: 67, ...randomSignal(201) };
    const alone = fft({ re: batch.re.subarray(134), im: batch.im.subarray(134) });
    expect(fft(batch).re.slice(134)).toEqual(alone.re);
  });

  it('takes real input, leaves it alone, and writes to out, in place too', () => {
    const signal = { re: Float64Array.of(1, 2, 3, 4), im: new Float64Array(4) };
    expect([...fft([1, 2, 3, 4]).re]).toEqual([10, -2, -2, -2]);
    fft(signal);
    expect([...signal.re]).toEqual([1, 2, 3, 4]);
    expect(fft(signal, { out: signal })).toBe(signal);
    expect([...signal.im]).toEqual([0, 2, 0, -2]);
  });

  it('names bad input', () => {
    expectError(() => fft({ re: [1, NaN], im: [0, 0] }), 'INVALID_INPUT', /input\.re\[1\] is NaN/);
    expectError(() => fft({ re: [1, 2], im: [0] }), 'INVALID_INPUT', /input\.im has size 1/);
    expectError(() => fft([]), 'INVALID_INPUT', /empty/);
    expectError(() => fft([1], { outt: 1 }), 'INVALID_INPUT', /did you mean 'out'/);
    expectError(() => fft([1, 2], { out: randomSignal(3) }), 'INVALID_INPUT', /length 3; expected 2/);
    expectError(() => fft2([1, 2]), 'INVALID_INPUT', /expects a matrix/);
    expectError(() => rfft(randomSignal(4)), 'INVALID_INPUT', /complex/);
    expectError(() => irfft(randomSignal(4), { length: 9 }), 'INVALID_INPUT', /6 or 7 samples/);
  });
});

describe('real and cosine transforms', () => {
  it('rfft is half of fft, and irfft undoes it', () => {
    for (let n = 1; n <= 140; n++) {
      const x = { rows: 2, columns: n, data: randomVector(2 * n, n) };
      const bins = (n >> 1) + 1;
      const half = rfft(x);
      const full = fft(x.data.subarray(n));
      const expected = [...full.re.subarray(0, bins), ...full.im.subarray(0, bins)];
      expect(relativeDistance([...half.re.subarray(bins), ...half.im.subarray(bins)], expected)).toBeLessThan(
        2e-15,
      );
      expect(relativeDistance(irfft(half, { length: n }).data, x.data)).toBeLessThan(2e-15);
    }
  });

  it('dct matches its defining sum, and idct undoes it', () => {
    for (let n = 1; n <= 70; n++) {
      const x = randomVector(n, n);
      const entry = (k) =>
        x.reduce((total, value, j) => total + value * Math.cos((Math.PI * k * (j + 0.5)) / n), 0);
      const expected = x.map((_, k) => entry(k) * Math.sqrt((k === 0 ? 1 : 2) / n));
      expect(relativeDistance(dct(x), expected)).toBeLessThan(3e-14);
      expect(relativeDistance(idct(dct(x)), x)).toBeLessThan(2e-15);
    }
  });
});

describe('2-D transforms', () => {
  const size = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(67));

  it('take an outer product to the outer product of the transforms, and back', () => {
    const outer = (u, v) => Array.from(u, (a) => Array.from(v, (b) => a * b));
    fc.assert(
      fc.property(size, size, (rows, columns) => {
        const [u, v] = [randomVector(rows, 1), randomVector(columns, 2)];
        const image = outer(u, v);
        const [U, V] = [fft(u), fft(v)];
        const crossed = outer(U.im, V.re).flat();
        const expectedIm = outer(U.re, V.im)
          .flat()
          .map((value, i) => value + crossed[i]);
        const spectrum = fft2(image);
        expect(norm(spectrum.im.map((value, i) => value - expectedIm[i]))).toBeLessThan(
          1e-14 * norm(spectrum.re),
        );
        expect(relativeDistance(ifft2(spectrum).re, image.flat())).toBeLessThan(3e-15);
        expect(relativeDistance(dct2(image).data, outer(dct(u), dct(v)).flat())).toBeLessThan(3e-15);
        expect(relativeDistance(idct2(dct2(image)).data, image.flat())).toBeLessThan(3e-15);
      }),
    );
  });
});
