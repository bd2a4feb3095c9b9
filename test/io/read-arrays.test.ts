import { readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WellposedError } from '../../src/common/errors.js';
import { readArrays, writeNpy } from '../../src/io/index.js';
import { bytesOfText, expectRefusal, fixture, fixturesFolder, ramp } from './support.js';

const refused = ['workbook.xlsx', 'notes.zip', 'nested.mat', 'jpeg.tif'];
const readable = readdirSync(fixturesFolder).filter((name) => ![...refused, 'zeros.mat'].includes(name));

describe('input', () => {
  const array = ramp([2, 3]);
  const bytes = writeNpy(array);

  test('may be a Buffer, a DataView or an ArrayBuffer of any realm', async () => {
    const foreignBuffer = runInNewContext(`new ArrayBuffer(${bytes.length})`);
    new Uint8Array(foreignBuffer).set(bytes);
    for (const input of [Buffer.from(bytes), new DataView(bytes.buffer), bytes.buffer, foreignBuffer]) {
      expect(await readArrays(input)).toEqual({ data: array });
    }
  });

  test.each(readable)(
    '%s reads from an unaligned Buffer, which is neither changed nor kept',
    async (name) => {
      const view = Buffer.concat([Buffer.alloc(3, 7), fixture(name), Buffer.alloc(5, 7)]).subarray(3, -5);
      const entries = await readArrays(view);
      expect(view.equals(fixture(name))).toBe(true);
      view.fill(0);
      expect(isDeepStrictEqual(entries, await readArrays(fixture(name)))).toBe(true);
    },
  );

  test('aligned float64 is copied too', async () => {
    expect((await readArrays(bytes)).data.data.buffer).not.toBe(bytes.buffer);
  });

  test.each([
    ['scan.npy', {}, /bytes is 'scan.npy'.*readFile/],
    [bytes, { maxmemory: 1 }, /did you mean 'maxMemory'/],
    [bytes, { maxMemory: -1 }, /maxMemory is -1/],
    [bytes, { delimiter: 'tab' }, /delimiter is 'tab'/],
    [bytes, { skipColumns: 1 }, /skipColumns is 1; expected a list/],
  ])('bad argument %#', (input, options, message) =>
    expectRefusal(input, message, { code: 'INVALID_INPUT', options }),
  );
});

describe('a foreign file is named', () => {
  test.each([
    ['', /empty/],
    ['%PDF-1.7\n1 0 obj\n', /PDF/],
    ['\xff\xd8\xff\xe0\0\x10JFIF', /JPEG/],
    ['\x1f\x8b\x08\0', /gzip/],
    ['version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n', /git lfs pull/],
    ['<!DOCTYPE html>\n<p>\n404\n</p>', /HTML/],
    ['{"a": [1, 2]}', /JSON/],
    ['%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 2.5\n', /Matrix Market/],
    ['Dear colleague,\nthe scan is attached.\n', /without a table of numbers/],
    ['We scanned 3 walnuts.\nThat took 2 days.\n', /no line holds only numbers/],
    ['\0'.repeat(600), /unknown binary format/],
  ])('%j', (content, message) => expectRefusal(bytesOfText(content, 'latin1'), message));

  test('zip archives of other things', async () => {
    await expectRefusal(fixture('workbook.xlsx'), /Excel workbook.*CSV/);
    await expectRefusal(fixture('notes.zip'), /zip archive.*'notes.txt'/);
  });

  test('random bytes', () =>
    fc.assert(
      fc.asyncProperty(fc.uint8Array({ minLength: 200 }), (bytes) => expectRefusal(bytes, /expected NPY/)),
    ));
});

/** A MAT file before v7.3 has no length of its own, so a cut between variables leaves a sound file. */
const VARIABLES_AFTER_FIRST = { 'v4.mat': 3, 'v5.mat': 11 };

test.each(readable)('%s is called truncated wherever it is cut', async (name) => {
  const bytes = fixture(name);
  const otherOutcomes = [];
  // Past its header, a long file is sampled.
  for (let cut = 0; cut < bytes.length; cut += cut < 1300 || cut > bytes.length - 100 ? 1 : 97) {
    const outcome = await readArrays(bytes.subarray(0, cut)).catch((error) => error);
    if (outcome.code !== 'UNSUPPORTED_FORMAT' || !/truncated/.test(outcome.message))
      otherOutcomes.push(outcome);
  }
  // Padding that no offset leads to can be cut without loss.
  const whole = await readArrays(bytes);
  const losses = otherOutcomes.filter((outcome) => !isDeepStrictEqual(outcome, whole));
  for (const outcome of losses) expect(whole).toMatchObject(outcome);
  expect(losses).toHaveLength(VARIABLES_AFTER_FIRST[name] ?? 0);
});

test.each(readable)('%s with altered bytes is read or refused with our own error', (name) => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(changes, async (list) => {
    const bytes = fixture(name);
    for (const [position, value] of list) bytes[position % bytes.length] = value;
    return readArrays(bytes, { maxMemory: 4e6 }).then(
      () => true,
      (error) => error instanceof WellposedError,
    );
  });
  return fc.assert(property, { numRuns: 20 });
});

describe('limits', () => {
  test.each(['fortran.npy', 'types.npz', 'v4.mat', 'v5.mat', 'v73.mat', 'latest.h5', 'lzw.tif', 'color.png'])(
    'maxMemory holds for %s',
    (name) =>
      expectRefusal(fixture(name), /maxMemory is 100 bytes/, {
        code: 'TOO_LARGE',
        options: { maxMemory: 100 },
      }),
  );

  test('decompression stops at maxMemory', async () => {
    await expectRefusal(fixture('zeros.mat'), /maxMemory/, {
      code: 'TOO_LARGE',
      options: { maxMemory: 1e6 },
    });
    expect((await readArrays(fixture('zeros.mat'), { maxMemory: 5e6 })).a.shape).toEqual([1, 500_000]);
  });

  test('nesting', () => expectRefusal(fixture('nested.mat'), /64 levels/, { code: 'TOO_LARGE' }));
});
