import { expect } from 'vitest';
import { WellposedError as PackagedError } from 'wellposed';
import { WellposedError } from '../../src/common/errors.js';

/** From the source, or from the built package. */
export function expectError(action, code, message) {
  let caught;
  try {
    action();
  } catch (error) {
    caught = error;
  }
  expect(caught).toBeInstanceOf(caught instanceof PackagedError ? PackagedError : WellposedError);
  expect(caught.message).toMatch(message);
  expect(caught.code).toBe(code);
}
