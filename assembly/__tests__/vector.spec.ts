import { get, set } from '../access';
import { combine, dot, firstNonFinite, largestMagnitude, powerOfTwoBelow, sum } from '../vector';
import { vectorOf, zeros } from './support';

describe('vector kernels', () => {
  it('reduce every length, tails included', () => {
    const x = vectorOf([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    for (let n = 0; n <= 9; n++) {
      expect(sum(x, n)).toBe(<f64>((n * (n + 1)) / 2));
      expect(dot(x, x, n)).toBe(<f64>((n * (n + 1) * (2 * n + 1)) / 6));
      expect(largestMagnitude(x, n)).toBe(<f64>n);
    }
  });

  it('combine in place without writing past the end', () => {
    const x = vectorOf([1, 2, 3, 4]);
    combine(x, 2, x, -1, vectorOf([1, 1, 1, 1]), 3);
    expect(get(x, 2)).toBe(5);
    expect(get(x, 3)).toBe(4);
  });

  it('find a non-finite entry anywhere, and pass finite ones whose sum overflows', () => {
    const x = zeros(19);
    for (let i = 0; i < 19; i++) set(x, i, 1e308);
    expect(firstNonFinite(x, 19)).toBe(-1);
    for (let i = 0; i < 19; i++) {
      const y = zeros(19);
      set(y, i, i % 2 ? NaN : -Infinity);
      expect(firstNonFinite(y, 19)).toBe(i);
    }
  });

  it('scale by powers of two with finite reciprocals', () => {
    expect(powerOfTwoBelow(12)).toBe(8);
    expect(powerOfTwoBelow(0)).toBe(1);
    expect(isFinite(1 / powerOfTwoBelow(5e-324))).toBe(true);
  });
});
