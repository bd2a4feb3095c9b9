import { expect, test } from 'vitest';
import { readArrays, writePng } from '../../../src/io/index.js';
import { writeChunks } from '../../../src/common/png.js';
import { readChunks } from '../../../src/io/png/chunks.js';
import { expectError } from '../../support/expect-error.js';
import { expectRefusal, fixture, ramp, readFixture, real } from '../support.js';

test.each([
  ['grey16', ramp([9, 11], (value) => 600 * value)],
  ['color', ramp([9, 11, 3])],
  ['bits', ramp([9, 11], (value) => value % 2)],
  ['interlaced', ramp([9, 11], (value) => value % 4)],
  ['palette', real([1, 2, 3], [4, 5, 6, 1, 2, 3])],
  ['palette-grey', real([1, 2], [200, 9])],
  ['palette-clear', real([1, 2, 4], [4, 5, 6, 255, 1, 2, 3, 0])],
])('%s.png', async (name, data) => expect(await readFixture(`${name}.png`)).toEqual({ data }));

test('an altered byte fails the checksum', () => {
  const bytes = fixture('color.png');
  bytes[60] ^= 1;
  return expectRefusal(bytes, /IDAT chunk fails its checksum/);
});

test.each([10, 2e9])('a header that claims %d rows of 9 is a truncation', (rows) => {
  const chunks = readChunks(fixture('grey16.png'));
  Buffer.from(chunks[0].content.buffer, chunks[0].content.byteOffset).writeUInt32BE(rows, 4);
  return expectRefusal(writeChunks(chunks), /truncated/, { options: { maxMemory: Infinity } });
});

test.each([
  [[-1, 0, 4, NaN, Infinity, -Infinity], {}, [0, 51, 255, 0, 255, 0]],
  [[-1, 0, 1, 2, 5, 6], { range: [0, 5], depth: 16 }, [0, 0, 13107, 26214, 65535, 65535]],
  [[7, 7, 7, 7, 7, 7], {}, [0, 0, 0, 0, 0, 0]],
  [[-1e308, 1e308, 0, 0, 0, 0], {}, [0, 255, 128, 128, 128, 128]],
])('writePng of %j with %j', async (data, options, levels) => {
  expect(await readArrays(writePng({ rows: 3, columns: 2, data }, options))).toEqual({
    data: real([3, 2], levels),
  });
});

test('writePng refuses bad options', () => {
  expectError(() => writePng([[1]], { range: [1, 1] }), 'INVALID_INPUT', /low below high/);
  expectError(() => writePng([[1]], { range: [0, NaN] }), 'INVALID_INPUT', /range\[1\] is NaN/);
  expectError(() => writePng([[1]], { depth: 12 }), 'INVALID_INPUT', /depth is 12; expected 8 or 16/);
  expectError(() => writePng([[1]], { ranges: [] }), 'INVALID_INPUT', /did you mean 'range'/);
});
