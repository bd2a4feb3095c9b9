// One table saved in every mix of habits is read exactly, or refused.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnOf, readTable } from '../../../src/io/index.js';

const NAMES = ['x', 'depth', 'T'];
const reading = fc.oneof(
  { weight: 5, arbitrary: fc.integer({ min: -99999, max: 99999 }).map((hundredths) => hundredths / 100) },
  { weight: 2, arbitrary: fc.nat(20) },
  { weight: 1, arbitrary: fc.constantFrom(NaN, 1.234) },
);
const saved = fc.record({
  rows: fc.array(fc.tuple(reading, reading, reading), { minLength: 2, maxLength: 6 }),
  width: fc.integer({ min: 1, max: 3 }),
  delimiter: fc.constantFrom(',', ', ', ';', '\t', ' ', '   '),
  decimal: fc.constantFrom('.', ','),
  label: fc.constantFrom(undefined, 'S#', 'probe #', '2024-05-0#', '0#.05.2024', '12:0#'),
  isLabelLast: fc.boolean(),
  title: fc.constantFrom('', '', 'Run 4', 'Pipe 7, second try', '# made on 3 May', 'Gain: 2.5', 'Scan\n'),
  header: fc.constantFrom('plain', 'upper', 'brackets', 'units row', 'comment'),
  missing: fc.constantFrom('', 'NaN', '#N/A'),
  hasGap: fc.boolean(),
  hasTrailingDelimiter: fc.boolean(),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
});

function spell({ rows, width, delimiter, decimal, label, isLabelLast, title, header, missing, ...layout }) {
  const isSpaced = delimiter.trim() === '' && delimiter !== '\t';
  const quote = (cell) => (cell.includes(delimiter[0]) ? `"${cell}"` : cell);
  const line = (own, cells) => {
    const kept = cells.slice(0, width);
    return (label ? (isLabelLast ? [...kept, own] : [own, ...kept]) : kept).join(delimiter);
  };
  const number = (value) =>
    Number.isNaN(value)
      ? missing || (isSpaced || width === 1 ? 'NaN' : '')
      : quote(String(value).replace('.', decimal));
  const names = NAMES.map(
    (name) => ({ upper: name.toUpperCase(), brackets: `${name} (mm)` })[header] ?? name,
  );
  const data = rows.map(
    (row, index) =>
      line(quote(label?.replace('#', index + 1) ?? ''), row.map(number)) +
      (layout.hasTrailingDelimiter ? delimiter : ''),
  );
  if (layout.hasGap && width > 1) data.splice(1, 0, '');
  const head = [(header === 'comment' ? '# ' : '') + line('id', names)];
  if (header === 'units row') head.push(line('-', ['mm', 'mm', 'K']));
  return `${[...(title ? [title] : []), ...head, ...data].join('\n')}\n`.replaceAll('\n', layout.lineEnd);
}

test('no mix of habits is misread, and few are refused', () => {
  const runs = 1500 * Number(process.env.WELLPOSED_FUZZ ?? 1);
  let refusals = 0;
  const misread = [];
  for (const file of fc.sample(saved, { seed: 3, numRuns: runs, unbiased: true })) {
    // A row with nothing in it is an empty row.
    const rows = file.rows.filter((row) => !row.slice(0, file.width).every(Number.isNaN) || file.label);
    const text = spell({ ...file, rows });
    try {
      const table = readTable(text);
      const found = NAMES.slice(0, file.width).map((name) => columnOf(table, name).join());
      if (found.some((values, column) => values !== rows.map((row) => row[column]).join()))
        misread.push(text);
    } catch (error) {
      expect(error.name).toBe('WellposedError');
      // A decimal comma is often open to doubt.
      if (!/options\.decimal/.test(error.message)) refusals++;
    }
  }
  expect(misread.slice(0, 25)).toEqual([]);
  expect(refusals).toBeLessThan(runs / 20);
});
