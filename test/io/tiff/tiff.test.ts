import { expect, test } from 'vitest';
import { readArrays, writeTiff } from '../../../src/io/index.js';
import { expectError } from '../../support/expect-error.js';
import { expectRefusal, fixture, ramp, readFixture, real } from '../support.js';

const noise = Array.from({ length: 9000 }, (_, index) => ((index * index) % 8191) % 256);

test.each([
  ['stack', ramp([2, 5, 7])],
  ['one-directory', ramp([2, 5, 7])],
  ['big', ramp([2, 5, 7])],
  ['tiled', ramp([20, 18, 3])],
  ['planar', ramp([20, 18, 3])],
  ['bits', ramp([5, 11], (value) => value % 2)],
  ['lzw', real([90, 100], noise)],
  ['float', ramp([5, 7])],
  ['packbits', ramp([5, 7])],
])('%s.tif', async (name, data) => expect(await readFixture(`${name}.tif`)).toEqual({ data }));

test('pages of different sizes, and previews, are separate entries', async () => {
  expect(await readFixture('mixed.tif')).toEqual({
    'data.0': ramp([2, 5]),
    'data.1': ramp([3, 2]),
    'preview.0': ramp([1, 2]),
  });
});

test('lossy compression is named', () => expectRefusal(fixture('jpeg.tif'), /compression JPEG.*LZW/));

test('a page larger than its strips is a truncation, not an allocation', () => {
  const bytes = writeTiff([[1]]);
  const view = new DataView(bytes.buffer);
  view.setUint32(view.getUint32(4, true) + 10, 4e9, true);
  return expectRefusal(bytes, /truncated.*16000000000 bytes/, { options: { maxMemory: Infinity } });
});

test.each([[[3, 5]], [[2, 3, 5]]])('writeTiff of shape %j rounds to float32 unless told', async (shape) => {
  const image = ramp(shape, (value) => (value === 0 ? NaN : value / 7));
  expect((await readArrays(writeTiff(image))).data).toEqual(real(shape, image.data.map(Math.fround)));
  expect((await readArrays(writeTiff(image, { type: 'float64' }))).data).toEqual(image);
});

test('writeTiff refuses what it cannot store', () => {
  expectError(() => writeTiff([[1e300]]), 'INVALID_INPUT', /1e\+300.*'float64'/);
  expectError(() => writeTiff([1, 2]), 'INVALID_INPUT', /size 2; expected rows×columns/);
  expectError(() => writeTiff([[1]], { type: 'float' }), 'INVALID_INPUT', /options.type is 'float'/);
  expectError(() => writeTiff([[1]], { depth: 64 }), 'INVALID_INPUT', /unknown field 'depth'/);
});
