import { describe, expect, test } from 'vitest';
import { columnOf, readTable, writeCsv, writeNpy } from '../../../src/io/index.js';
import { expectError } from '../../support/expect-error.js';
import { bytesOfText } from '../support.js';

const column = (table, name) => [...columnOf(table, name)];
const codes = (table) => table.warnings.map(({ code }) => code);
const refused = (content, message, options?) =>
  expectError(() => readTable(content, options), 'UNSUPPORTED_FORMAT', message);

test('a spreadsheet from a German desktop', () => {
  const text = 'Messung 4;;\r\n\r\nZeit; Tiefe ;T\r\n;[mm];°C\r\n08:00;1,5;–2\r\n;;\r\n08:05;;1,0D-3\r\n';
  expect(readTable(bytesOfText(text.replace('–', '\x96'), 'latin1'))).toEqual({
    names: ['Zeit', 'Tiefe', 'T'],
    units: ['', 'mm', '°C'],
    rows: 2,
    columns: 3,
    data: Float64Array.of(NaN, 1.5, -2, NaN, NaN, 0.001),
    lines: [5, 7],
    textColumns: [{ index: 0, line: 5, column: 1, cell: '08:00' }],
    warnings: [
      { code: 'MISSING_CELLS', message: 'the cell at line 7, column 2 is missing' },
      { code: 'TEXT_COLUMNS', message: expect.stringMatching(/'08:00' at line 5, column 1/) },
    ],
  });
});

test.each([
  ['units in brackets', 'x (mm),Depth [m]\n1.5,2\n3,4\n'],
  ['full-width brackets', 'x（mm）,depth\n1.5,2\n3,4\n'],
  ['a Markdown fence', '```csv\nx,depth\n1.5,2\n3,4\n```\n'],
  ['a units row', 'x,depth\nmm,m\n1.5,2\n3,4\n'],
  ['a title with a comma', 'Run four, second try\nx,depth\n1.5,2\n3,4\n'],
  ['a row below the units', 'x,depth\nmm,m\nleft probe,right probe\n1.5,2\n3,4\n'],
  ['trailing delimiters on the data only', 'x,depth\n1.5,2,\n3,4,\n'],
  ["NumPy's header", '# made on Monday\n# x depth\n1.5 2\n3 4\n'],
  ['commented names and units', '#x,depth\n#mm,m\n1.5,2\n3,4\n'],
  ['units between spaces', '% x (mm) depth (m)\n1.5 2\n3 4\n'],
  ['aligned names with a rule', 'wall side   x   depth\n-------- --- -----\n7   1.5   2\n8   3   4\n'],
  ['a column named #', '#,x,depth\n1,1.5,2\n2,3,4\n'],
  ['dates', 'when,x,depth\n2024-05-01 12:00,1.5,2\n2024-05-02 12:00,3,4\n'],
  ['dotted dates', 'when;x;depth\n01.05.2024;1,5;2\n02.05.2024;3;4\n'],
  ['labels between spaces', 'id x depth\nA 1,5 2\nB 3 4\n'],
  ['quoted labels', 'x,id,depth\n1.5,"left, 1",2\n3,"say ""2""",4\n'],
  ['notes on some rows', 'x,depth,note\n1.5,2\n3,4,probe loose\n'],
  ['settings above labels', 'Exposure,0.5,\nGain,2,\nid,x,depth\nA,1.5,2\nB,3,4\n'],
  ['settings above numbers', 'Exposure,0.5\nGain,2\nBinning,4\nx,depth\n1.5,2\n3,4\n'],
  ['pandas with labels', ',x,depth\nleft,1.5,2\nright,3,4\n'],
  ["R's write.table", '"x" "depth"\n"a" 1.5 2\n"b" 3 4\n'],
  ['a note below', 'x,depth\n1.5,2\n3,4\n\nEnd of data\n'],
])('%s', (_, content) => {
  const table = readTable(content);
  expect([column(table, 'X'), column(table, ' depth ')]).toEqual([
    [1.5, 3],
    [2, 4],
  ]);
});

describe('a missing reading is NaN, with a warning', () => {
  test.each([
    ['id,u\nA,\nB,2.5\n', {}, [NaN, 2.5]],
    ['id,u\nA,2.5\nB,\n', {}, [2.5, NaN]],
    ['x\tu\n1\t\n2\t2.5\n', {}, [NaN, 2.5]],
    ['x,u\n1,ERR\n2,2.5\n3,-999.0\n', { missing: ['ERR', -999] }, [NaN, 2.5, NaN]],
  ])('%j', (content, options, values) => {
    const table = readTable(content, options);
    expect(column(table, 'u')).toEqual(values);
    expect(codes(table)).toContain('MISSING_CELLS');
  });
});

describe('an ambiguity is named, with the option that settles it', () => {
  test.each([
    [
      'sensor,1,2\nA,0.5,1.5\nB,2.5,3.5\n',
      /line 1, column 1.*headerLine to 1/,
      { headerLine: 1 },
      [0.5, 2.5],
    ],
    ['depth,0.5\nS1,1.5\nS2,2.5\n', /skipLines to 0/, { skipLines: 0 }, [0.5, 1.5, 2.5]],
    ['id,u\nA,1.5\nB,2\nTotal,3.5\n', /line 4, column 1.*lastLine to 3/, { lastLine: 3 }, [1.5, 2]],
    ['x,u\n1,1.5\n2,2\nTotal,3.5\n', /line 4, column 1.*lastLine: 3/, { lastLine: 3 }, [1.5, 2]],
    ['x,u\n1,1.5\n2,ERR\n3,2\n', /line 3, column 2.*missing: \['ERR'\]/, { missing: ['ERR'] }, [1.5, NaN, 2]],
    ['id\tu\nprobe 1\t1,234\nprobe 2\t2\n', /line 2, column 2/, { decimal: ',' }, [1.234, 2]],
    ['A 1,5\nB 2,25\n', /options.decimal/, { decimal: ',' }, [1.5, 2.25]],
  ])('%j', (content, message, options, values) => {
    refused(content, message);
    expect(column(readTable(content, options), 1)).toEqual(values);
  });
});

test('a decimal comma before a label splits no cell', () =>
  refused('1,5 left\n2,25 right\n', /options.decimal/));

test('a cell that is absent between spaces shifts no column', () => {
  refused('x u note\n1 2.5 good\n2 3.5 good\n3 bad\n', /line 4/);
});

describe('columnOf', () => {
  const table = readTable('id,t (s),T (K),T (°C),Wall depth,Re(Z),Im(Z)\nA,1,2,3,4,5,6\n');

  test('prefers the closest match', () => {
    const asked = ['t', 'T [K]', 't(°C)', 'wall_depth', 'WALL DEPTH (mm)', 'Re(Z)', 'im', 2];
    expect(asked.flatMap((name) => column(table, name))).toEqual([1, 2, 3, 4, 4, 5, 6, 2]);
  });

  test.each([
    ['wal depht', /did you mean 'Wall depth'/],
    ['T', /may be 'T \(K\)' \(index 2\) or 'T \(°C\)'/],
    ['t (ms)', /it has 't \(s\)', and units are not converted/],
    [7, /from 0 to 6/],
    [null, /a name, or an index/],
  ])('refuses %j', (name, message) => expectError(() => columnOf(table, name), 'INVALID_INPUT', message));

  test('refuses text, a name where there are none, and what is no table', () => {
    expectError(() => columnOf(table, 'ID'), 'UNSUPPORTED_FORMAT', /line 2, column 1: 'A' is not a number/);
    expectError(() => columnOf(readTable('1.5 2\n'), 'x'), 'INVALID_INPUT', /index from 0 to 1/);
    expectError(() => columnOf({}, 0), 'INVALID_INPUT', /what readTable returns/);
  });
});

test('other files and bad options are refused', () => {
  refused(writeNpy([1]), /NPY format.*readArrays/);
  refused('a,b\nc,d\n', /without a table of numbers/);
  refused(bytesOfText('sensor name,wall depth\nA,\x1b[31m2\n'), /line 2, column 3: .*U\+001B/);
  refused('', /without a table of numbers/);
  expectError(() => readTable('1', { decimals: ',' }), 'INVALID_INPUT', /did you mean 'decimal'/);
  expectError(() => readTable('1', { missing: 'ERR' }), 'INVALID_INPUT', /options.missing/);
  expectError(() => readTable('\n'.repeat(4_000_001)), 'TOO_LARGE', /4000000 lines/);
});

describe('writeCsv with names', () => {
  test('keeps formulas as text', () => {
    const bytes = writeCsv([[1, 2, 3, 4, 5]], { names: ['=1+1', '@x', '-y', 'a;+b', 'u'] });
    expect(bytes).toEqual(bytesOfText(`'=1+1,'@x,'-y,"a;'+b",u\n1,2,3,4,5\n`));
  });

  test.each([[['=1+1', '#2', 'a,"b"']], [['1', '2', 'NaN']], [['µ', '2θ', '% wet']], [['wall depth']]])(
    '%j reads back',
    (names) => {
      const rows = [names.map((_, index) => index), names.map(() => -0.5)];
      expect(readTable(writeCsv(rows, { names }))).toMatchObject({
        names,
        data: Float64Array.from(rows.flat()),
      });
    },
  );

  test('refuses the wrong number of names', () => {
    expectError(() => writeCsv([[1, 2]], { names: ['x'] }), 'INVALID_INPUT', /2 names/);
    expectError(() => writeCsv([1], { names: [3] }), 'INVALID_INPUT', /names\[0\] is 3/);
  });
});
