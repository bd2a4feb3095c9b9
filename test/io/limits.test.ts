// Small files that claim much.
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readArrays, readJson, readSparse, readTable, writeNpy, writePng } from '../../src/io/index.js';
import { expectError } from '../support/expect-error.js';
import { mendPngChecksums } from './fuzz/mutations.js';
import { bytesOfText, expectRefusal, fixture, ramp, unsupported } from './support.js';

const TOO_LARGE = { code: 'TOO_LARGE' };

function npy(type, shape) {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }\n`;
  return bytesOfText(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, 'latin1');
}

/** A little-endian TIFF of one page, from `[tag, values]`, followed by `pixels` at byte 8. */
function tiff(pixels, fields) {
  const tableAt = 8 + pixels.length;
  let listAt = tableAt + 6 + 12 * fields.length;
  const words = (values) => Buffer.from(Uint32Array.from(values).buffer);
  const entries = fields.map(([tag, values]) =>
    words([
      tag + 4 * 65536,
      values.length,
      values.length > 1 ? (listAt += 4 * values.length) - 4 * values.length : values[0],
    ]),
  );
  const lists = fields.filter(([, values]) => values.length > 1).map(([, values]) => words(values));
  return Buffer.concat([
    Buffer.from('II*\0'),
    words([tableAt]),
    pixels,
    Buffer.of(fields.length, 0),
    ...entries,
    words([0]),
    ...lists,
  ]);
}

test('a header that claims more than the file holds is refused as truncated, not as too large', async () => {
  await expectRefusal(npy('<f8', '100000, 100000'), /truncated/);
  const png = Buffer.from(writePng(ramp([2, 2])));
  png.writeBigUInt64BE(0x000186a0000186a0n, 16);
  await expectRefusal(mendPngChecksums(png), /truncated: it declares/);
  const fields = [
    [256, [1e5]],
    [257, [1e5]],
    [258, [8]],
    [273, [8]],
    [279, [4]],
  ];
  await expectRefusal(tiff(Buffer.alloc(4), fields), /truncated: it declares/);
  const npz = Buffer.from(zipSync({ 'a.npy': writeNpy([1]) }));
  npz.writeUInt32LE(4e9, npz.indexOf('PK\x01\x02') + 24);
  await expectRefusal(npz, /truncated: it declares/);
  const mat = Buffer.from(fixture('v4.mat'));
  mat.writeUInt32LE(1e9, 4);
  await expectRefusal(mat, /truncated/);
});

test('shapes that need no bytes', async () => {
  await expectRefusal(npy('<U0', '4000000,'), /strings of no length/);
  await expectRefusal(npy('<f8', `0, ${'9'.repeat(30)}`), /impossible shape/);
  await expectRefusal(npy('<f8', '0,'.repeat(65)), /65 axes/, TOO_LARGE);
  const empty = bytesOfText('%%MatrixMarket matrix coordinate real general\n200000000 1 0\n');
  await expect(readSparse(empty)).rejects.toMatchObject({
    ...TOO_LARGE,
    message: expect.stringMatching(/only 0 entries/),
  });
});

test('an HDF5 dataset that is huge and unwritten spares the others', async () => {
  const sound = await readArrays(fixture('earliest.h5'));
  const [name, { shape }] = Object.entries(sound).find(([key]) => /unwritten|fill/.test(key));
  const file = Buffer.from(fixture('earliest.h5'));
  const dataspace = Buffer.concat([
    Buffer.of(1, shape.length, 1, 0, 0, 0, 0, 0),
    Buffer.from(BigUint64Array.from(shape, BigInt).buffer),
  ]);
  file.writeUInt32LE(1e8, file.indexOf(dataspace) + 8);
  expect(await readArrays(file)).toEqual({ ...sound, [name]: unsupported(/almost all unwritten/) });
});

test('parts that share their stored bytes', async () => {
  const strips = 4000;
  const fields = [
    [256, [1e5]],
    [257, [strips]],
    [258, [8]],
    [278, [1]],
    [273, Array(strips).fill(8)],
    [279, Array(strips).fill(1e5)],
  ];
  const shared = tiff(Buffer.alloc(2000, 0x81), [
    ...fields.slice(0, 5),
    [259, [32773]],
    [279, Array(strips).fill(2000)],
  ]);
  await expectRefusal(shared, /decompresses to over/, TOO_LARGE);

  const npz = Buffer.from(zipSync({ 'a.npy': writeNpy(ramp([500])) }, { level: 0 }));
  const [entry, end] = [npz.subarray(npz.indexOf('PK\x01\x02'), -22), Buffer.from(npz.subarray(-22))];
  end.writeUInt16LE(2, 10);
  await expectRefusal(Buffer.concat([npz.subarray(0, -22), entry, end]), /members overlap/);
});

test('many variables, cells and lists', async () => {
  await expectRefusal(
    Buffer.concat([npy('|S1', '1000001,'), Buffer.alloc(1000001)]),
    /1000000 variables/,
    TOO_LARGE,
  );
  expectError(() => readTable(','.repeat(20_000_001)), 'TOO_LARGE', /20000000 cells/);
  expectError(() => readJson(' '.repeat(500_000_001)), 'TOO_LARGE', /500 MB/);
});
