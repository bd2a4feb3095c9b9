import { WellposedError } from '../../bindings/error.js';

export { type ErrorCode, WellposedError } from '../../bindings/error.js';

/** Something the user should know about a result that was still delivered. */
export interface Warning {
  code: string;
  message: string;
}

/** The message names the field, the value found, what was expected and the likely mend. */
export function invalidInput(message: string): WellposedError {
  return new WellposedError('INVALID_INPUT', message);
}

/** A short description of any value, for messages. */
export function describe(value: unknown): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return `'${value.length > 40 ? `${value.slice(0, 40)}…` : value}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `the BigInt ${value}`;
  if (Array.isArray(value)) return `a list of length ${value.length}`;
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function unexpected(name: string, value: unknown, expected: string): WellposedError {
  return invalidInput(`${name} is ${describe(value)}; expected ${expected}`);
}

/** A computed number, rounded for a message. */
export function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}

export function missingReadings(missing: number, total: number): Warning {
  return { code: 'MISSING_READINGS', message: `${missing} of ${total} readings were NaN, and were left out` };
}
