import { expect } from 'vitest';
import { evaluate } from 'wellposed';
import { flat } from '../../support/fields.js';

/** Of an L. */
export const corners = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
];

export function converged(result) {
  expect(result.warnings.filter(({ code }) => code !== 'NOT_UNIQUE')).toEqual([]);
  expect(result.converged).toBe(true);
  return result;
}

export const valueAt = (result, point) => flat(evaluate(converged(result).field, [point]).value);
