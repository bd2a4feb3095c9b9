import { describe, expect, it } from 'vitest';
import {
  atan2,
  besselI,
  besselJ,
  besselK,
  besselKScaled,
  besselY,
  cos,
  exp,
  hankel01,
  log,
  sin,
} from '../../../src/numerics/special/index.js';
import { expectError } from '../../support/expect-error.js';
import { randomVector } from '../../support/numbers.js';

describe('functions of an array', () => {
  const kinds = [0, 1e-310, 0.3, 1, 3.9, 4, 11, 16, 800, 1e7, 1e9, 1e300];
  const neighbours = kinds.flatMap((first) => kinds.flatMap((second) => [first, second]));

  it.each(
    Object.entries({
      exp,
      log,
      sin,
      cos,
      atan2: (x) => atan2(x, cos(x)),
      J0: (x) => besselJ(0, x),
      Y1: (x) => besselY(1, x),
      K0: (x) => besselK(0, x),
      'scaled K1': (x) => besselKScaled(1, x),
      'I of order 0.3': (x) => besselI(0.3, x),
      H0: (x) => hankel01(x).h0.im,
      H1: (x) => hankel01(x).h1.re,
    }),
  )('%s gives an entry the bits that it has alone, whatever its neighbour and place', (_, evaluate) => {
    const alone = neighbours.map((x) => evaluate(x));
    expect([...evaluate(neighbours)]).toEqual(alone);
    expect([...evaluate(neighbours.slice(1))]).toEqual(alone.slice(1));
  });

  it('carry on across blocks, and leave the input alone', () => {
    const x = randomVector(9001).map((value) => 20 * value);
    const before = x.slice();
    const values = besselJ(1, x);
    for (const index of [0, 4095, 4096, 8191, 8192, 9000]) expect(values[index]).toBe(besselJ(1, x[index]));
    expect(x).toEqual(before);
  });

  it('take any form of array, and give its entries in row order', () => {
    const expected = Float64Array.from([1, 2, 3, 4], (x) => exp(x));
    for (const x of [
      Int8Array.of(1, 2, 3, 4),
      [
        [1, 2],
        [3, 4],
      ],
      { rows: 2, columns: 2, data: [1, 2, 3, 4] },
    ])
      expect(exp(x)).toEqual(expected);
    expect(besselK(2, [])).toEqual(new Float64Array(0));
  });

  it('name the entry that they refuse', () => {
    const long = new Float64Array(9000).fill(1);
    expectError(() => besselY(0, long.with(8500, -2)), 'INVALID_INPUT', 'x[8500] is -2');
    expectError(
      () => sin(long.with(4097, Infinity)),
      'INVALID_INPUT',
      'x[4097] is Infinity; expected a finite',
    );
    expectError(
      () =>
        exp([
          [1, 2],
          [NaN, 4],
        ]),
      'INVALID_INPUT',
      'x[1][0] is NaN',
    );
    expectError(() => exp(NaN), 'INVALID_INPUT', 'x is NaN');
    expectError(() => exp('1'), 'INVALID_INPUT', "x is '1'; expected a number or an array");
    expectError(() => besselJ(2), 'INVALID_INPUT', 'x is missing');
  });
});
