import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { readArrays, writeNpy } from '../../../src/io/index.js';
import { expectError } from '../../support/expect-error.js';
import {
  bytesOfText,
  complexRamp,
  expectRefusal,
  fixture,
  ramp,
  readFixture,
  real,
  text,
  unsupported,
} from '../support.js';

const reread = async (array) => (await readArrays(writeNpy(array))).data;

test('big-endian Fortran order', async () => {
  expect(await readFixture('fortran.npy')).toEqual({ data: ramp([2, 3, 4]) });
});

test('every type in an archive', async () => {
  const codes = ['i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'i8', 'u8', 'f2', 'f4'];
  expect(await readFixture('types.npz')).toEqual({
    ...Object.fromEntries(codes.map((code) => [code, ramp([2, 3])])),
    half: real([6], [2 ** -24, -1.5, 65504, Infinity, NaN, -0]),
    wide: real([3], [-(2 ** 53), -1, 2 ** 40]),
    flags: real([2], [1, 0]),
    scalar: real([], [2.5]),
    empty: real([0, 3], []),
    complex: complexRamp([2, 3]),
    title: text('µ-CT 🦷'),
    'names.0': text('left'),
    'names.1': text('up'),
    record: unsupported(/structured/),
    pickled: unsupported(/pickled/),
  });
});

test('an altered archive fails its checksum', () => {
  const bytes = fixture('stored.npz');
  bytes[200] ^= 1;
  return expectRefusal(bytes, /'a.npy' fails its checksum/);
});

test('a header that claims petabytes is a truncation, not an allocation', () => {
  const file = Buffer.from(writeNpy([1]))
    .toString('latin1')
    .replace(`(1,), }${' '.repeat(15)}`, '(1000000000000000,), }');
  return expectRefusal(bytesOfText(file, 'latin1'), /truncated/, { options: { maxMemory: Infinity } });
});

test('arrays appended by repeated numpy.save are reported', async () => {
  expect(await readArrays(Buffer.concat([writeNpy([1]), writeNpy([2])]))).toEqual({
    data: real([1], [1]),
    'data.appended': unsupported(/savez/),
  });
});

test("writeNpy writes NumPy's header, aligned to 64 bytes", () => {
  const header = "{'descr': '<f8', 'fortran_order': False, 'shape': (3,), }".padEnd(117);
  expect(writeNpy([1, 2, 3]).subarray(0, 128)).toEqual(
    bytesOfText(`\x93NUMPY\x01\0v\0${header}\n`, 'latin1'),
  );
});

test('writeNpy keeps every bit', () =>
  fc.assert(
    fc.asyncProperty(fc.bigUint64Array(), async (bits) => {
      expect(new BigUint64Array((await reread(new Float64Array(bits.buffer))).data.buffer)).toEqual(bits);
    }),
  ));

test('writeNpy takes every form of array', async () => {
  const { data } = ramp([2, 3]);
  const rows = [data.slice(0, 3), data.slice(3)];
  for (const form of [rows, { rows: 2, columns: 3, data }, new Matrix(rows)]) {
    expect(await reread(form)).toEqual(ramp([2, 3]));
  }
  for (const entry of [ramp([]), ramp([0, 2]), ramp([2, 1, 3, 2]), complexRamp([2, 3, 2])]) {
    expect(await reread(entry)).toEqual(entry);
  }
  const { re, im } = complexRamp([6]);
  expect(await reread({ re, im })).toEqual(complexRamp([6]));
  expect(await reread({ rows: 2, columns: 3, re, im })).toEqual(complexRamp([2, 3]));
  expectError(
    () => writeNpy({ re, im: [1] }),
    'INVALID_INPUT',
    /array.re has size 6 but array.im has size 1/,
  );
  expectError(() => writeNpy({ rows: 2, columns: 2, re, im }), 'INVALID_INPUT', /declared 2×2/);
});
