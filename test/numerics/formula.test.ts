import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formula, solveBiharmonic, solveProblem, WellposedError } from 'wellposed';
import { expectError } from '../support/expect-error.js';

describe('a formula', () => {
  it.each([
    ['1 + 2 * 3 - 4 / 8', 6.5],
    ['8 / 4 / 2 - 1 - 1', -1],
    ['-x^2 + 2^3^2 + 2**-1', 508.5],
    ['(x + y) * −1.5e1 + .5', -74.5],
    ['min(x, y) + max(z, 9) + step(-x) + step(0) + abs(-1)', 13],
    ['exp(log(x)) * sin(pi / 6) + tan(atan(y)) + hypot(3, z) * cos(0)', 9],
    ['nx * x + ny * y + nz * sqrt(z) + atan2(0, -1) / pi', 4.6],
  ])('reads %s', (text, value) => expect(formula(text)([2, 3, 4], [0.6, 0.8, 0])).toBeCloseTo(value, 12));

  it('takes a time, and makes vectors', () => expect(formula(['t * x', '1'])([2, 0], 3)).toEqual([6, 1]));

  it.each([
    ['sinn(x)', /'sinn' at character 1; did you mean 'sin'/],
    ['2x', /'x' at character 2; expected one of \+/],
    ['1,5 * x', /',' at character 2/],
    ['(x + 1', /ends too soon; expected '\)'/],
    ['constructor(x)', /'constructor' at character 1/],
    ['hypot(x)', /expected ','/],
    ['('.repeat(5000), /too long/],
    [3, /the formula is 3/],
  ])('refuses %#', (text, message) => expectError(() => formula(text), 'INVALID_INPUT', message));

  it('names a variable that has no value', () =>
    expectError(() => formula('z')([1, 2]), 'INVALID_INPUT', /uses z/));

  it('gives a number or a refusal for any text', () => {
    const word = fc.constantFrom(...'x y 1 2.5 1e . ( ) ( ) + - * / ^ , sin min pi é \0'.split(' '));
    fc.assert(
      fc.property(fc.array(word, { maxLength: 12 }), (words) => {
        try {
          return typeof formula(words.join(''))([1, 2]) === 'number';
        } catch (error) {
          return error instanceof WellposedError;
        }
      }),
      { numRuns: 3000 },
    );
  });

  it('is data in a problem, even beside a part named like it', () => {
    const problem = {
      domain: { kind: 'circle', radius: 1, tag: 'formula' },
      parts: { formula: { value: { formula: 'x' } } },
    };
    expect(solveProblem({ version: 1, solver: 'solveBiharmonic', problem }).result).toStrictEqual(
      solveBiharmonic({ ...problem, parts: { formula: { value: ([x]) => x } } }),
    );
  });
});
