import { describe, expect, it } from 'vitest';
import { psnr, relativeError, ssim } from '../../src/index.js';
import { expectError } from '../support/expect-error.js';
import { dot, randomVector, range } from '../support/numbers.js';

describe('image quality', () => {
  it('measures relative error and PSNR at any scale', () => {
    expect(relativeError([3e200, 5e200], [3e200, 4e200])).toBeCloseTo(0.2, 14);
    expect(psnr([0.1, 0.9], [0, 1])).toBeCloseTo(20, 12);
    expect(psnr([0.1, 0.9], [0, 1], { range: 10 })).toBeCloseTo(40, 12);
    expect(psnr([0, 1], [0, 1])).toBe(Infinity);
  });

  it('matches the definition of SSIM, window by window', () => {
    const [rows, columns] = [14, 13];
    const y = randomVector(rows * columns, 1);
    const x = randomVector(rows * columns, 2).map((noise, index) => 0.2 + y[index] + 0.5 * noise);
    const bell = range(121).map((k) =>
      Math.exp(-(((k % 11) - 5) ** 2 + (Math.floor(k / 11) - 5) ** 2) / 4.5),
    );
    const mean = (values) => dot(bell, values) / bell.reduce((a, b) => a + b);
    const indices = range(12).map((place) => {
      const [a, b] = [x, y].map((image) =>
        range(121).map(
          (k) => image[(Math.floor(place / 3) + Math.floor(k / 11)) * columns + (place % 3) + (k % 11)],
        ),
      );
      const covariance = (u, v) => mean(u.map((value, k) => (value - mean(u)) * (v[k] - mean(v))));
      const luminance = (2 * mean(a) * mean(b) + 4e-4) / (mean(a) ** 2 + mean(b) ** 2 + 4e-4);
      return (luminance * (2 * covariance(a, b) + 36e-4)) / (covariance(a, a) + covariance(b, b) + 36e-4);
    });
    const measured = ssim({ rows, columns, data: x }, { rows, columns, data: y }, { range: 2 });
    expect(measured).toBeCloseTo(indices.reduce((a, b) => a + b) / 12, 12);
  });

  it('names what cannot be compared', () => {
    expectError(() => relativeError([1], [0]), 'INVALID_INPUT', /all zeros/);
    expectError(() => psnr([1, 2], [1, 2, 3]), 'INVALID_INPUT', /equal sizes/);
    expectError(() => ssim([[1]], [[1]]), 'INVALID_INPUT', /11×11/);
  });
});
