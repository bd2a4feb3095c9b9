import { expect, it } from 'vitest';
import { withScope } from '../../../bindings/scope.js';
import { addConvolution } from '../../../src/discretization/rings/circle-symbol.js';
import { ringMaker, StreamedRing, streamedRows } from '../../../src/discretization/rings/long-ring.js';
import { randomVector, relativeDistance } from '../../support/numbers.js';

it.each([
  [30_000, 12],
  [77, 7],
])('a streamed ring of %i in %i rows convolves and shifts as a resident one does', (length, rows) => {
  const [resident, streamed] = [true, false].map((isResident) =>
    withScope((scope) => {
      const make = isResident ? ringMaker(scope, length) : () => new StreamedRing(length, rows);
      const [first, second] = [0, 2].map((seed) => {
        const ring = make();
        ring.write(0, {
          re: scope.copyOf(randomVector(length, seed)),
          im: scope.copyOf(randomVector(length, seed + 1)),
        });
        ring.toModes();
        return ring;
      });
      addConvolution(first, first, second, false);
      first.toAngles(0.5);
      return [...first.release('re'), ...first.release('im')];
    }),
  );
  expect(relativeDistance(streamed, resident)).toBeLessThan(1e-14);
});

it('names a length that cannot be streamed', () => {
  expect(streamedRows(1e8)).toBe(100);
  expect(() => streamedRows(100_000_007)).toThrow(/use a multiple of 1000/);
});
