import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readArrays, writeCsv } from '../../../src/io/index.js';
import { decodeText } from '../../../src/io/text/decode.js';
import { splitTable } from '../../../src/io/text/table.js';
import { expectError } from '../../support/expect-error.js';
import { bytesOfText, expectRefusal, real } from '../support.js';

const read = async (content, options?) => (await readArrays(bytesOfText(content), options)).data;
const table = (rows) => real([rows.length, rows[0].length], rows.flat());
const clean = table([
  [1.5, -2, 0.001],
  [4, 5.25, 6000],
]);

test.each([
  ['commas', '1.5,-2,0.001\n4,5.25,6000'],
  ['semicolons and decimal commas', '1,5;-2;0,001\r\n4;5,25;6.000\r\n'],
  ['tabs and old Mac line ends', '1.5\t-2\t0.001\r4\t5.25\t6000\r'],
  ['aligned with spaces', '  1.5    -2   1.0D-3\n  4.   5.25   +6E+03\n'],
  ['spaces and decimal commas', '1,5 -2 1,0e-3\n4 5,25 6000\n'],
  ['quoted decimal commas', '"1,5",-2,"0,001"\n4,"5,25",6000\n'],
  ['grouped thousands', '1.5, \u22122, .001\n4, 5.25, "6,000"\n'],
  ['trailing delimiters and empty rows', '\n1.5,-2,0.001,\n,,,\n\n4,5.25,6000,,\n,,,\n'],
  ['an empty first column', ',a,b,c\n,1.5,-2,0.001\n,4,5.25,6000\n'],
  [
    'title, notes, header and units',
    'Scan 12, 3 May\nExposure,0.5\nx,y,z\nmm,-,1/s\n1.5,-2,0.001\n4,5.25,6000\n',
  ],
  ['comments', '# x y z\n% 1 2 3\n1.5 -2 0.001 # first\n// pause\n4 5.25 6000\n'],
  ['a header of several lines', '"x\n(""mm"")",y,z\n1.5,-2,0.001\n4,5.25,6000\n'],
  ["Excel's declaration", 'sep=;\n1.5;-2;0.001\n4;5.25;6000\n\x1a'],
  ["pandas' default", ',0,1,2\n0,1.5,-2.0,0.001\n1,4.0,5.25,6000.0\n'],
  ['pandas with names', ',a,b,c\n0,1.5,-2.0,0.001\n1,4.0,5.25,6000.0\n'],
  ["R's write.csv", '"","a","b","c"\n"1",1.5,-2,0.001\n"2",4,5.25,6000\n'],
])('%s', async (_, content) => expect(await read(content)).toEqual(clean));

test.each(['\r\n', '\r\r\n', '\r'])('a long file keeps its lines, wherever %j falls', (end) => {
  for (const title of ['€', '€a', '€ab', '€abc']) {
    const content = `${title}${`${end}1`.repeat(40_000)}`;
    const decoded = decodeText(bytesOfText(content.replace('€', '\x80'), 'latin1'));
    expect(decoded === content.replaceAll(end, '\n')).toBe(true);
  }
});

test('encodings', async () => {
  const content = 'µ,°,€\n1.5,–2,0.001\n4,5.25,6000\n';
  for (const bytes of [
    bytesOfText(`\ufeff${content}`),
    bytesOfText(`\ufeff${content}`, 'utf16le'),
    bytesOfText(content, 'utf16le'),
    Buffer.from(`\ufeff${content}`, 'utf16le').swap16(),
    Uint32Array.from(`\ufeff${content}`, (character) => character.codePointAt(0)).buffer,
    bytesOfText(content.replace('€', '\x80').replace('–', '\x96'), 'latin1'),
  ]) {
    expect(decodeText(new Uint8Array(bytes))).toBe(content);
    expect((await readArrays(bytes)).data).toEqual(clean);
  }
});

test.each([
  [
    '1,,3\n#N/A,NA,\n',
    [
      [1, NaN, 3],
      [NaN, NaN, NaN],
    ],
  ],
  ['a,b,c\n1,-inf,\n', [[1, -Infinity, NaN]]],
  ['x\n1.5\n""\n2\n', [[1.5], [NaN], [2]]],
  ['x\n０．５\n\n1\n\n2\n\n', [[0.5], [1], [2]]],
  ['x\n""\n2\n', [[NaN], [2]]],
  ['1, 2\n', [[1, 2]]],
  ['0\n0.5\n1.0\n1.5\n', [[0], [0.5], [1], [1.5]]],
  [
    'i,j\n0,1\n2,3\n',
    [
      [0, 1],
      [2, 3],
    ],
  ],
])('%j', async (content, rows) => expect(await read(content)).toEqual(table(rows)));

describe('an ambiguity is named, with the options that settle it', () => {
  test.each([
    ['0,1,2\n3,4,5.5\n', /line 1, column 1.*pandas.*skipLines to 1/, { skipLines: 1 }, [[3, 4, 5.5]]],
    [
      '0,1,2\n3,4,5\n',
      /or to 0 to keep/,
      { skipLines: 0 },
      [
        [0, 1, 2],
        [3, 4, 5],
      ],
    ],
    ['0\n3.5\n1.5\n', /pandas/, { skipLines: 1 }, [[3.5], [1.5]]],
    [',0,1\n7,2.5,3\n', /no name.*skipColumns to \[0\]/, { skipColumns: [0] }, [[2.5, 3]]],
    [',a\n7,2.5\n', /or to \[\] to keep/, { skipColumns: [] }, [[7, 2.5]]],
    ['"a" "b"\n"1" 2.5 3\n', /no name/, { skipColumns: [0] }, [[2.5, 3]]],
    ['1,5\n2,25\n', /line 1, column 1: '1,5'.*options.decimal/, { decimal: ',' }, [[1.5], [2.25]]],
    [
      '1,5\n2,25\n',
      /options.delimiter/,
      { delimiter: ',' },
      [
        [1, 5],
        [2, 25],
      ],
    ],
    [
      'x\n1.5\n\n2\n3\n',
      /line 3, column 1: the empty line/,
      { emptyRows: 'missing' },
      [[1.5], [NaN], [2], [3]],
    ],
    ['x\n1.5\n\n2\n3\n', /emptyRows to 'skip'/, { emptyRows: 'skip' }, [[1.5], [2], [3]]],
    ['x\n#REF!\n1.5\n', /line 2, column 1: '#REF!'/, { skipLines: 2 }, [[1.5]]],
    ['x\nabout 0.5\n1.5\n', /line 2, column 1: 'about 0.5'/, { skipLines: 2 }, [[1.5]]],
    ['x\n\n1.5\n2\n', /line 2, column 1: the empty line/, { emptyRows: 'missing' }, [[NaN], [1.5], [2]]],
    ['7;1,234\n', /line 1, column 2: '1,234' may be 1234 or 1.234/, { decimal: ',' }, [[7, 1.234]]],
    ['7;1.234\n', /'1.234' may be 1.234 or 1234/, { decimal: '.' }, [[7, 1.234]]],
    [
      'id,x\nleft,1\nright,2\n',
      /line 2, column 1: 'left'.*skipColumns: \[0\]/,
      { skipColumns: [0] },
      [[1], [2]],
    ],
    ['1.5,2.O\n3.5,4\n', /line 1, column 2: '2.O'.*skipLines: 1/, { skipLines: 1 }, [[3.5, 4]]],
  ])('%j', async (content, message, options, rows) => {
    await expectRefusal(bytesOfText(content), message);
    expect(await read(content, options)).toEqual(table(rows));
  });
});

test.each([
  ['1.5,2,3\n4,5\n', /line 2, column 3: .*2 of the 3 cells.*truncated/],
  ['1.5;2\n2,5;3\n', /line 2, column 1: '2,5' is not a number where the decimal mark is '.'/],
  ['1.5,2\n#DIV/0!,3\n', /line 2, column 1: '#DIV\/0!'/],
  ['1.5,2\n3,0x10\n', /line 2, column 2: '0x10'/],
  ['1.5,2\n3,"4\n', /line 2, column 2: a quote/],
])('%j is refused', (content, message) => expectRefusal(bytesOfText(content), message));

test('the header is the row of names, not the title or the units', () => {
  expect(splitTable('Run 4,,\nx,y,T\nm,m,K\n1,2,3\n', {}).header.cells).toEqual(['x', 'y', 'T']);
});

test('writeCsv round-trips exactly', () => {
  const value = fc.oneof(fc.double(), fc.nat(2), fc.constantFrom(NaN, -0, -Infinity, 1.234));
  const matrix = fc
    .integer({ min: 1, max: 4 })
    .chain((width) =>
      fc.array(fc.array(value, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 4 }),
    );
  const property = fc.asyncProperty(matrix, async (rows) => {
    expect((await readArrays(writeCsv(rows))).data).toEqual(table(rows));
  });
  return fc.assert(property, {
    numRuns: 400,
    examples: [
      [
        [
          [0, 1, 2],
          [3, 4, 5],
        ],
      ],
      [
        [
          [NaN, 0],
          [1, 2],
        ],
      ],
    ],
  });
});

test('writeCsv writes a vector as a column, and refuses a stack', () => {
  expect(writeCsv([1, 0.1, NaN])).toEqual(bytesOfText('1\n0.1\nNaN\n'));
  expectError(() => writeCsv([[[1]]]), 'INVALID_INPUT', /1×1×1.*writeNpy/);
});
