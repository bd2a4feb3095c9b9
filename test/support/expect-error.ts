import { expect } from 'vitest';
import { WellposedError } from '../../src/common/errors.js';

export function expectError(action, code, message) {
  let caught;
  try {
    action();
  } catch (error) {
    caught = error;
  }
  expect(caught).toBeInstanceOf(WellposedError);
  expect(caught.message).toMatch(message);
  expect(caught.code).toBe(code);
}
