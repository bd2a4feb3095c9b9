// Tells a table's delimiter and decimal mark from its cells, or names the cell that leaves them open.
import { isFilledValue, isValue, parseNumber } from './number.js';
import { type DecimalMark, type Delimiter, DELIMITERS } from './options.js';
import { cellError, type Row, splitLine } from './split.js';

const SAMPLE_LINES = 32;
const RARE_DELIMITERS: Delimiter[] = ['\t', ';', '|'];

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
  // Labels such as `probe 1` hold spaces and numbers, so beside them a rarer separator counts for more.
  const tail = sample.slice(sample.length >> 1);
  const separates = (delimiter: Delimiter): boolean =>
    tail.every((line) => line.trim().includes(delimiter) || line.endsWith(delimiter)) &&
    tail.some((line) => splitLine(line, delimiter)?.some(isFilledValue));
  const rare = 2 * ranked[0].rows < sample.length ? RARE_DELIMITERS.find(separates) : undefined;
  if (rare) return rare;
  // A comma that is the decimal mark separates cells only if the numbers are quoted.
  const isCommaTaken = decimal === ',' && !sample.some((line) => line.includes('"'));
  return ranked[isCommaTaken && ranked[0].delimiter === ',' ? 1 : 0].delimiter;
}

/** Refuses comma-separated rows such as `12,5` or `left 12,5` when each comma could be inside one number, and no header names two columns. */
export function refuseCommaPairs(
  data: readonly Row[],
  header: Row | undefined,
  lines: readonly string[],
): void {
  if (header && header.cells.length > 1) return;
  const pair = data.find(({ cells }) => cells.length === 2);
  const couldBeOneNumber = ({ line, cells }: Row): boolean => {
    const word = lines[line - 1].split(/[ \t]+/).find((text) => text.includes(',')) ?? '';
    return cells.length <= 2 && !word.includes('.') && parseNumber(word, ',') !== undefined;
  };
  const hasPoint = ({ cells }: Row): boolean => cells.some((cell) => cell.includes('.') && isValue(cell));
  if (!pair || data.some(hasPoint) || !data.every(couldBeOneNumber)) return;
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
