import { describe, expect, it } from 'vitest';
import { readSparse } from '../../../src/io/index.js';
import { denseRows } from '../../support/sparse.js';

const file = (banner, body) =>
  `%%MatrixMarket matrix ${banner}\n% a comment\n${body.replaceAll('|', '\n')}\n`;
const read = (text, encoding) => readSparse(Buffer.from(text, encoding));

describe('readSparse', () => {
  it.each([
    [
      'coordinate real general',
      '2 3 3|2 3 1.5D0|1 1 -2|1 1 .5',
      [
        [-1.5, 0, 0],
        [0, 0, 1.5],
      ],
    ],
    [
      'coordinate integer symmetric',
      '2 2 2|1 1 4|1 2 7',
      [
        [4, 7],
        [7, 0],
      ],
    ],
    [
      'coordinate real skew-symmetric',
      '2 2 1|2 1 3',
      [
        [0, -3],
        [3, 0],
      ],
    ],
    ['coordinate pattern general', '1 2 1|1 2', [[0, 1]]],
    ['coordinate real general', '1 1 0', [[0]]],
    [
      'array real general',
      '2 2|1|2|0|4',
      [
        [1, 0],
        [2, 4],
      ],
    ],
    [
      'array real symmetric',
      '2 2|1|2|4',
      [
        [1, 2],
        [2, 4],
      ],
    ],
    [
      'ARRAY Real Skew-Symmetric',
      '2 2|5',
      [
        [0, -5],
        [5, 0],
      ],
    ],
  ])('reads %s', async (banner, body, expected) => {
    expect(denseRows(await read(file(banner, body)))).toEqual(expected);
  });

  it('reads a file saved on Windows', async () => {
    const text = file('coordinate real general', '1 1 1||\t1\t1  −2 ');
    expect((await read(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')).values).toEqual(
      Float64Array.of(-2),
    );
  });

  it.each([
    ['coordinate real general', '2 2 2|1 1 1', /truncated: it has 1 of its 2/],
    ['coordinate real general', '2 2 2|1 1 1|2 2', /truncated/],
    ['coordinate real general', '9 9 2000000000|1 1 1', /cannot hold/],
    ['coordinate real general', '2 2 1|1 1 1|2 2 1', /line 5 .* one entry too many/],
    ['coordinate real general', '2 2 1|0 1 1', /line 4 .* '0'; expected a row from 1 to 2/],
    ['coordinate real general', '2 2 1|1 1 1,234', /decimal point/],
    ['coordinate real symmetric', '2 2 2|2 1 1|1 2 1', /should say 'general'/],
    ['coordinate complex general', '1 1 1|1 1 1 1', /complex/],
    ['coordinate real', '1 1 0', /banner/],
  ])('refuses %s with %s', async (banner, body, message) => {
    await expect(read(file(banner, body))).rejects.toMatchObject({
      code: 'UNSUPPORTED_FORMAT',
      message: expect.stringMatching(message),
    });
  });

  it('refuses other files, and sizes past the memory allowed', async () => {
    await expect(read('1,2\n3,4\n')).rejects.toThrow(/does not start with %%MatrixMarket/);
    await expect(read(file('coordinate real general', '2000000000 1 0'))).rejects.toMatchObject({
      code: 'TOO_LARGE',
    });
  });
});
