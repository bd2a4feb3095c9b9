import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { sizeOf } from '../../src/common/arrays.js';
import { WellposedError } from '../../src/common/errors.js';
import { readArrays } from '../../src/io/index.js';

export const fixturesFolder = new URL('../fixtures/io/', import.meta.url);
export const fixture = (name) => new Uint8Array(readFileSync(new URL(name, fixturesFolder)));
export const readFixture = (name, options?) => readArrays(fixture(name), options);
export const bytesOfText = (text, encoding = 'utf8') => new Uint8Array(Buffer.from(text, encoding));

export const real = (shape, values) => ({ kind: 'real', shape, data: Float64Array.from(values) });
export const text = (content) => ({ kind: 'text', text: content });
export const unsupported = (reason) => ({ kind: 'unsupported', reason: expect.stringMatching(reason) });

/** The `ramp` of make-io-fixtures.py. */
export const ramp = (shape, change = (value) => value) =>
  real(
    shape,
    Array.from({ length: sizeOf(shape) }, (_, index) => change((37 * index) % 101)),
  );

export const complexRamp = (shape) => ({
  kind: 'complex',
  shape,
  re: ramp(shape).data,
  im: ramp(shape, (value) => 0 - 2 * value).data,
});

export async function expectRefusal(bytes, message, { code = 'UNSUPPORTED_FORMAT', options = {} } = {}) {
  const error = await readArrays(bytes, options).catch((caught) => caught);
  expect(error).toBeInstanceOf(WellposedError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}
