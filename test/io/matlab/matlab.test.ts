import { expect, test } from 'vitest';
import { Collection } from '../../../src/io/collection.js';
import { addSparse } from '../../../src/io/matlab/sparse.js';
import { expectError } from '../../support/expect-error.js';
import {
  complexRamp,
  expectRefusal,
  fixture,
  ramp,
  readFixture,
  real,
  text,
  unsupported,
} from '../support.js';

const sparse = {
  kind: 'sparse',
  rows: 3,
  columns: 4,
  rowStarts: Int32Array.of(0, 2, 2, 4),
  columnIndices: Int32Array.of(1, 3, 0, 3),
  values: Float64Array.of(2.5, 1, 3, -4),
};
const common = { matrix: ramp([2, 3]), complex: complexRamp([2, 3]), sparse, lines: text('one\ntwo') };
const scan = { 'scan.unit': text('µm'), 'scan.parameters.angles': ramp([1, 4]) };
const scalar = (value) => real([1, 1], [value]);

test('version 4', async () => expect(await readFixture('v4.mat')).toEqual(common));

test('version 5 without compression', async () => expect(await readFixture('v5-plain.mat')).toEqual(scan));

test.each(['v5.mat', 'v73.mat'])('every class in %s', async (name) => {
  expect(await readFixture(name)).toEqual({
    thing: unsupported(/class 'Scanner'/),
    ...common,
    ...scan,
    cube: ramp([2, 3, 4]),
    flags: real([1, 2], [1, 0]),
    empty: real([0, 3], []),
    'cells.0': scalar(0),
    'cells.1': text('b'),
    'cells.2': scalar(2),
    'cells.3': ramp([2, 3]),
    ...Object.fromEntries([0, 1, 2, 3].map((index) => [`records.${index}.x`, scalar(index + 1)])),
    'waves.re': sparse,
    'waves.im': sparse,
  });
});

test('altered compressed data fails its checksum', () => {
  const bytes = fixture('v5.mat');
  bytes[bytes.length - 1] ^= 1;
  return expectRefusal(bytes, /checksum/);
});

test('sparse coordinates are sorted, summed where repeated, and checked', () => {
  const [rowOf, columnOf] = [Float64Array.of(2, 0, 2, 0, 2), Float64Array.of(3, 3, 0, 1, 3)];
  const values = [Float64Array.of(-1, 1, 3, 2.5, -3)];
  const collection = new Collection(Infinity);
  addSparse(collection, 'S', { rows: 3, columns: 4, rowOf, columnOf }, values);
  expect(collection.toRecord()).toEqual({ S: sparse });
  const tooFewRows = { rows: 2, columns: 4, rowOf, columnOf };
  expectError(
    () => addSparse(collection, 'S', tooFewRows, values),
    'UNSUPPORTED_FORMAT',
    /indices of .* 'S'/,
  );
});
