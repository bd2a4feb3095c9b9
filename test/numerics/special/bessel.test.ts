import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  besselI,
  besselIScaled,
  besselJ,
  besselK,
  besselKScaled,
  besselY,
  hankel01,
  hankel1,
  hankel2,
} from '../../../src/numerics/special/index.js';
import { expectError } from '../../support/expect-error.js';
import { besselTable, relativeError, sweeps } from './support.js';

const everyKind = [besselJ, besselY, besselI, besselK, besselIScaled, besselKScaled];

/** J and Y come first. Where they oscillate, their error is measured against their envelope. */
function expectValues(functions, order, x, values, bound) {
  functions.forEach((evaluate, index) => {
    const size = index < 2 && x > Math.abs(order) ? Math.hypot(values[0], values[1]) : undefined;
    expect(
      relativeError(evaluate(order, x), values[index], size),
      `${evaluate.name}(${order}, ${x})`,
    ).toBeLessThan(bound);
  });
}

const evenlyBetween = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e9 })).map((step) => low + ((high - low) * step) / 1e9);
const orders = fc.oneof(fc.integer({ min: -1, max: 2 }), evenlyBetween(0, 3), evenlyBetween(0, 60));
const argumentsOfAnySize = fc.oneof(
  evenlyBetween(0.01, 70),
  evenlyBetween(-2, 7).map((power) => 10 ** power),
);

describe('Bessel functions', () => {
  it('hold all 400 rows of the reference table to 1e-12', () => {
    expect(besselTable.rows).toHaveLength(400);
    for (const [order, x, isScaled, ...values] of besselTable.rows) {
      const modified = isScaled ? [besselIScaled, besselKScaled] : [besselI, besselK];
      expectValues([besselJ, besselY, ...modified], order, x, values, 1e-12);
    }
  });

  it('agree with mpmath on both sides of every change of method', () => {
    for (const [order, x, ...values] of sweeps.bessel) {
      expectValues(everyKind, order, x, values, order === 0 || order === 1 ? 2e-15 : 1e-13);
    }
  });

  it('have the Wronskian 2/πx of J and Y, and 1/x of I and K', () => {
    fc.assert(
      fc.property(orders, argumentsOfAnySize, (rough, x) => {
        const next = rough + 1;
        const order = next - 1;
        const ordinary = besselJ(next, x) * besselY(order, x) - besselJ(order, x) * besselY(next, x);
        const modified =
          besselIScaled(next, x) * besselKScaled(order, x) + besselIScaled(order, x) * besselKScaled(next, x);
        expect(relativeError(ordinary, 2 / (Math.PI * x))).toBeLessThan(5e-14);
        expect(relativeError(modified, 1 / x)).toBeLessThan(5e-14);
      }),
      { numRuns: 1500 },
    );
  });

  it('are elementary at order −½', () => {
    for (const x of [0.1, 1.9, 2.1, 30]) {
      const values = [Math.cos(x), Math.sin(x), Math.cosh(x), (Math.PI / 2) * Math.exp(-x)];
      expectValues(
        everyKind.slice(0, 4),
        -0.5,
        x,
        values.map((value) => value * Math.sqrt(2 / (Math.PI * x))),
        2e-14,
      );
    }
  });

  it.each([
    [0, [1, -Infinity, 1, Infinity]],
    [1, [0, -Infinity, 0, Infinity]],
    [2.5, [0, -Infinity, 0, Infinity]],
    [-1, [0, Infinity, 0, Infinity]],
    [-0.5, [Infinity, 0, Infinity, Infinity]],
    [-1.25, [-Infinity, Infinity, -Infinity, Infinity]],
  ])('give the limits of order %d at zero', (order, limits) => {
    for (const zero of [0, -0]) {
      expect(everyKind.map((evaluate) => evaluate(order, zero) + 0)).toEqual([...limits, ...limits.slice(2)]);
    }
  });

  it('overflow and underflow to their limits, and are never refused in their domain', () => {
    expect([besselI(0, 720), besselK(0, 760), besselJ(1e4, 3), besselY(1e4, 3)]).toEqual([
      Infinity,
      0,
      0,
      -Infinity,
    ]);
    const x = [5e-324, 1e-308, 1e-290, 1e-150, 1e-20, 2, 2.1, 9999, 4.9e7, 1e155, Number.MAX_VALUE];
    for (const order of [0, 1e-300, 0.5, 0.6, 1, 1.5, 2, 7.3, 9999.5, 1e4].flatMap((size) => [size, -size])) {
      for (const evaluate of everyKind) expect(evaluate(order, x).some(Number.isNaN)).toBe(false);
    }
  });

  it('continue J and I of whole order to negative arguments', () => {
    for (const evaluate of [besselJ, besselI, besselIScaled]) {
      for (const order of [0, 1, 2, -3]) {
        const x = [0.5, 5, 50];
        expect(
          evaluate(
            order,
            x.map((value) => -value),
          ),
        ).toEqual(evaluate(order, x).map((value) => (order % 2 ? -value : value)));
      }
    }
  });

  it('make up the Hankel functions', () => {
    const x = [0, 0.5, 5, 50];
    expect(hankel1(2.5, x)).toEqual({ re: besselJ(2.5, x), im: besselY(2.5, x) });
    expect(hankel2(2.5, 3)).toEqual({ re: besselJ(2.5, 3), im: -besselY(2.5, 3) });
    expect(hankel01(x)).toEqual({ h0: hankel1(0, x), h1: hankel1(1, x) });
    const out = hankel01(x.map(() => 1));
    expect(hankel01(x, { out }).h1.im).toBe(out.h1.im);
    expect(out).toEqual(hankel01(x));
    expectError(() => hankel01(x, { out: { h0: out.h0, h1: out.h0 } }), 'INVALID_INPUT', /share an array/);
  });

  it('refuse arguments where they are not real, and orders beyond the limit', () => {
    expectError(() => besselJ(0.5, [1, -1]), 'INVALID_INPUT', /x\[1\] is -1; .* unless the order is whole/);
    expectError(() => besselI(0.5, -1), 'INVALID_INPUT', /x is -1; .* unless the order is whole/);
    for (const evaluate of [besselY, besselK, besselKScaled, hankel1, hankel2, (_, x) => hankel01(x)]) {
      for (const order of [0, 1, 2]) {
        for (const x of [-1e-310, -1, -1e200])
          expectError(() => evaluate(order, [1, x]), 'INVALID_INPUT', `x[1] is ${x}`);
      }
    }
    expectError(
      () => besselJ(10_001, 1),
      'INVALID_INPUT',
      'order is 10001; expected a finite number from -10000 to 10000',
    );
    expectError(() => besselK([1, 2], 0), 'INVALID_INPUT', 'order is a list of length 2');
  });
});
