import { get, set } from '../access';
import { cosEntries, sinCosEntries, sinEntries } from '../elementary';
import { gaussLegendre } from '../quadrature';
import { besselK01Entries, hankel01Entries } from '../special/bessel-zero-one';
import { vectorOf, zeros } from './support';

describe('special function kernels', () => {
  it('give the same bits for sine and cosine together as apart', () => {
    const x = vectorOf([0.3, 1e9, -2, 4, 1e7]);
    const together = zeros(10);
    const apart = zeros(10);
    sinCosEntries(x, 5, together, together + 40);
    sinEntries(x, 5, apart);
    cosEntries(x, 5, apart + 40);
    for (let i = 0; i < 10; i++) expect(get(together, i)).toBe(get(apart, i));
  });

  it('write nothing past an odd length', () => {
    const x = vectorOf([20, 30, 40, 50]);
    const out = zeros(4);
    set(out, 3, 7);
    sinCosEntries(x, 3, out, out);
    hankel01Entries(x, 3, out, out, out, out);
    besselK01Entries(x, 3, true, out, out);
    gaussLegendre(3, 0, 1, out, out);
    expect(get(out, 3)).toBe(7);
  });
});
