import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readJson, writeJson } from '../../../src/io/index.js';
import { expectError } from '../../support/expect-error.js';
import { bytesOfText } from '../support.js';

const roundTrip = (value) => readJson(bytesOfText(writeJson(value)));

describe('reading', () => {
  test('agrees with JSON.parse', () => {
    const property = fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
      expect(JSON.stringify(readJson(text))).toBe(JSON.stringify(JSON.parse(text)));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('takes comments, trailing commas, any line ends and any encoding', () => {
    const text = '// µ\r{ "a": [1, /* two */ 2,],\r\n\u00a0"b//": "°/*€*/", } // end';
    for (const content of [
      text,
      `\ufeff${text}`,
      bytesOfText(`\ufeff${text}`),
      bytesOfText(`\ufeff${text}`, 'utf16le'),
      bytesOfText(text, 'utf16le'),
      Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      bytesOfText(text.replace('€', '\x80'), 'latin1').buffer,
    ])
      expect(readJson(content)).toEqual({ a: [1, 2], 'b//': '°/*€*/' });
  });

  test("takes Python's non-finite numbers", () => {
    expect(readJson('[NaN, Infinity, -Infinity, "NaN"]')).toEqual([NaN, Infinity, -Infinity, 'NaN']);
  });

  test('__proto__ is an ordinary key', () => {
    const value = readJson('{ "__proto__": { "x": 1 }, "toString": 2 }');
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(Object.entries(roundTrip(value))).toEqual([
      ['__proto__', { x: 1 }],
      ['toString', 2],
    ]);
  });

  test.each([
    ["{\n  'a': 1 }", /line 2, column 3: .*not single quotes/],
    ['{\r\n"a": 1\r\n"b": 2}', /line 3, column 1: found '"b"'.*comma is missing/],
    ['[1\r2]', /line 2, column 1: .*comma is missing/],
    ['{"noise": 0,5}', /column 13: .*decimal point/],
    ['[0,05]', /column 4: .*decimal point/],
    ['[1,5; 2,5]', /column 5: .*decimal point/],
    ['{“a”: 1}', /column 2: .*smart quotes/],
    ['{"a”: 1}', /column 2: .*smart quote/],
    ['{"a": 1,\n "a": 2}', /line 2, column 2: the key 'a' appears twice/],
    ['{"__proto__": 1, "__proto__": 2}', /appears twice/],
    ['{a: 1}', /key in double quotes/],
    ['{"a" = 1}', /colon/],
    ['{"a": tv}', /text in double quotes/],
    ['{"a": True}', /lower case/],
    ['{"a": 1.5mm}', /'1.5mm'.*no unit/],
    ['{"a": .5}', /like -0.5/],
    ['{"a": \u22121}', /minus sign/],
    ['"C:\\data"', /column 4: .*backslash/],
    ['# note\n{}', /comment with \/\//],
    ['```json\n{}\n```', /Markdown fence/],
    ['[1,,2]', /extra comma/],
    ['[1}', /brackets match/],
    ['{} {}', /one value/],
    ['[1 /* ', /never closes/],
    ['{"a": [1,', /truncated/],
    ['', /empty/],
    ['[\n{"type": "uint8", "values": [1, 256]}]', /line 2, column 1: values\[1\] .* is 256/],
    ['{"type": "int32", "values": [0.5]}', /whole number/],
    ['{"type": "float64", "values": [null]}', /values\[0\] .* is null/],
    ['{"type": "float64", "values": ["1"]}', /values\[0\]/],
    ['{"type": "number", "value": "many"}', /'many'/],
  ])('%j is refused', (text, message) => expectError(() => readJson(text), 'UNSUPPORTED_FORMAT', message));

  test('refuses what is no text, and deep nesting', () => {
    expectError(() => readJson({}), 'INVALID_INPUT', /bytes is an object/);
    expectError(() => readJson('['.repeat(1e5)), 'TOO_LARGE', /column 65: .*64 levels/);
  });
});

describe('writing', () => {
  test('is indented, with numbers kept compact', () => {
    const value = {
      points: [
        [0, -0],
        [1.5, 2],
      ],
      skipped: undefined,
      data: Float32Array.of(0.1, NaN),
      bound: { upper: Infinity, none: [], empty: {} },
    };
    expect(writeJson(value)).toBe(`{
  "points": [
    [0, -0.0],
    [1.5, 2]
  ],
  "data": { "type": "float32", "values": [0.1, "NaN"] },
  "bound": {
    "upper": { "type": "number", "value": "Infinity" },
    "none": [],
    "empty": {}
  }
}
`);
  });

  test('any data loads back, and is standard JSON', () => {
    const leaf = fc.oneof(
      fc.double(),
      fc.constantFrom(
        NaN,
        -0,
        -Infinity,
        'NaN',
        'number',
        'object',
        'float64',
        '\ufeff\u2028\x85\ud800',
        null,
        true,
      ),
      fc.string({ unit: 'binary' }),
      ...[
        'float64',
        'float32',
        'int8',
        'int16',
        'int32',
        'uint8',
        'uint8Clamped',
        'uint16',
        'uint32',
        'bigInt64',
        'bigUint64',
      ].map((type) => fc[`${type}Array`]()),
    );
    const key = fc.constantFrom('type', 'value', 'values', 'entries', 'a b');
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(tie('tree')),
        fc.dictionary(key, tie('tree'), { noNullPrototype: true }),
      ),
    }));
    const property = fc.property(tree, (value) => {
      JSON.parse(writeJson(value));
      expect(roundTrip(value)).toStrictEqual(value);
    });
    const lookAlikes = [
      { type: 'number', value: 'NaN' },
      { type: 'float64', values: [1] },
      { type: 'object', entries: [['a', 1]] },
    ];
    fc.assert(property, { seed: 2, numRuns: 300, examples: [[lookAlikes]] });
  });

  test('a long array keeps its bits', () => {
    const data = Float64Array.from({ length: 70_000 }, (_, index) => [-0, NaN, 5e-324][index] ?? 1 / index);
    expect(Buffer.from(roundTrip(data).buffer).equals(Buffer.from(data.buffer))).toBe(true);
  });

  test('what is not data is refused by its path', () => {
    const loop = { inner: [] };
    loop.inner.push(loop);
    for (const [value, message] of [
      [{ options: { onProgress() {} } }, /value\.options\.onProgress is a function/],
      [{ 'a b': [1, undefined] }, /value\['a b'\]\[1\] is missing/],
      [new Array(1e9), /value\[0\] is missing/],
      [{ when: new Date(0) }, /value\.when is an instance of Date/],
      [[1n], /value\[0\] is the BigInt/],
      [loop, /value\.inner\[0\] .*contains itself/],
    ])
      expectError(() => writeJson(value), 'INVALID_INPUT', message);
  });

  test('nests exactly as deep as reading does', () => {
    const nested = (depth) => (depth === 0 ? Float64Array.of(1) : [nested(depth - 1)]);
    expect(roundTrip(nested(62))).toEqual(nested(62));
    expectError(() => writeJson(nested(63)), 'TOO_LARGE', /64 levels/);
  });
});
