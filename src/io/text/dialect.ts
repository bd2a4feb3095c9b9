// Tells a table's delimiter and decimal mark from its cells, or names the cell that leaves them open.
import { isFilledValue, isValue, parseNumber } from './number.js';
import { type DecimalMark, type Delimiter, DELIMITERS } from './options.js';
import { cellError, type Row, splitLine } from './split.js';

const SAMPLE_LINES = 32;

/** The delimiter that makes the most rows, and then the most cells, numeric. The last lines are past any header. */
export function detectDelimiter(lines: readonly string[], decimal: DecimalMark | undefined): Delimiter {
  const sample = lines.filter((line) => /\d|nan|inf/i.test(line)).slice(-SAMPLE_LINES);
  const scores = DELIMITERS.map((delimiter) => {
    const rows = sample.map((line) => splitLine(line, delimiter) ?? []);
    const numeric = rows.filter((cells) => cells.length > 0 && cells.every(isValue));
    // A column of labels leaves no row wholly numeric.
    const cells = (numeric.length > 0 ? numeric : rows).flat().filter(isFilledValue);
    return { delimiter, rows: numeric.length, cells: cells.length };
  });
  const ranked = scores.sort((first, second) => second.rows - first.rows || second.cells - first.cells);
  // A comma that is the decimal mark separates cells only if the numbers are quoted.
  const isCommaTaken = decimal === ',' && !sample.some((line) => line.includes('"'));
  return ranked[isCommaTaken && ranked[0].delimiter === ',' ? 1 : 0].delimiter;
}

/** Refuses comma-separated rows such as `12,5` or `left 12,5` when all could end in one number each, and no header names two columns. */
export function refuseCommaPairs(
  data: readonly Row[],
  header: Row | undefined,
  lines: readonly string[],
): void {
  if (header && header.cells.length > 1) return;
  const pair = data.find(({ cells }) => cells.length === 2);
  const couldBeOneNumber = ({ line }: Row): boolean =>
    !lines[line - 1].includes(', ') &&
    [lines[line - 1].trim(), lines[line - 1].trim().split(' ').at(-1) as string].some(
      (text) => !text.includes('.') && parseNumber(text, ',') !== undefined,
    );
  if (!pair || !data.every(couldBeOneNumber)) return;
  throw cellError(
    pair,
    0,
    `'${pair.cells.join(',')}' may be two whole numbers or one with a decimal comma; ` +
      "set options.delimiter to ',' for two columns, or options.decimal to ',' for one",
  );
}

/** The mark of the first cell that has only one reading. */
export function detectDecimal(
  data: readonly Row[],
  columns: readonly number[],
  delimiter: Delimiter,
): DecimalMark {
  let doubt: { row: Row; column: number } | undefined;
  for (const row of data) {
    for (const column of columns) {
      const cell = row.cells[column];
      if (!/[.,]/.test(cell)) continue;
      const [asPoint, asComma] = [parseNumber(cell, '.'), parseNumber(cell, ',')];
      if (asPoint === undefined && asComma === undefined) continue;
      if (asPoint === undefined || asComma === undefined) return asPoint === undefined ? ',' : '.';
      // Points group thousands where commas are decimal, and such files are separated by semicolons.
      if (cell.includes(',') || delimiter === ';') doubt ??= { row, column };
    }
  }
  if (!doubt) return '.';
  const cell = doubt.row.cells[doubt.column];
  throw cellError(
    doubt.row,
    doubt.column,
    `'${cell}' may be ${parseNumber(cell, '.')} or ${parseNumber(cell, ',')}; set options.decimal to '.' or ','`,
  );
}
