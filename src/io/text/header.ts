// Separates a table's data from the titles, headers and row numbers around it.
import { describe, type WellposedError } from '../../common/errors.js';
import { foreign } from '../failures.js';
import { isFilledValue, isValue } from './number.js';
import type { TableOptions } from './options.js';
import { cellError, type Row } from './split.js';

const countsFrom = (start: number, cells: readonly string[]): boolean =>
  cells.every((cell, index) => cell === String(start + index));

const isNumbered = (rows: readonly Row[]): boolean =>
  [0, 1].some((start) =>
    countsFrom(
      start,
      rows.map(({ cells }) => cells[0]),
    ),
  );

export function notANumber(row: Row, column: number, hint = '', isBelowData = false): WellposedError {
  const cell = describe(row.cells[column]);
  const dropRows = isBelowData
    ? `end above this line with options.lastLine: ${row.line - 1}`
    : `start below this line with options.skipLines: ${row.line}`;
  return cellError(
    row,
    column,
    `${cell} is not a number${hint}; correct it, mark it as missing with options.missing: [${cell}], ` +
      `leave the column out with options.skipColumns: [${column}], or ${dropRows}`,
  );
}

/** A cell that starts with a digit, holds a fraction as a word, or is a spreadsheet's error such as #DIV/0!. */
export const SPOILED_NUMBER = /^[-+\u2212(]?\.?\d|\s[-+\u2212]?\d+[.,]\d|^#[A-Z/0]+[!?]/;

/** Whether a row above the first numeric one is as likely a row of data with a slip in it. */
function resemblesData(cells: readonly string[], width: number): boolean {
  if (cells.length !== width || width === 0) return false;
  const isPaddedNote = !isValue(cells[0]) && cells.at(-1) === '';
  if (isPaddedNote) return false;
  return cells.some(isFilledValue) || cells.every((cell) => SPOILED_NUMBER.test(cell));
}

/** A lone `0` starts many a column of data, so it is suspect only above fractions that do not step evenly from it. */
function resemblesColumnLabels([first, ...rest]: readonly Row[]): boolean {
  if (rest.length === 0 || !countsFrom(0, first.cells)) return false;
  if (first.cells.length > 1) return true;
  const [second, third] = rest.slice(0, 2).map(({ cells }) => Number(cells[0]));
  const isRange = second !== 0 && Math.abs(third - 2 * second) <= Math.abs(second) / 10;
  return !isRange && rest.every(({ cells }) => cells[0] === '' || cells[0].includes('.'));
}

/** Whether the first numeric row is the labels 0, 1, 2, … that pandas gives unnamed columns. */
function startsWithLabels(rows: readonly Row[], hasNames: boolean): boolean {
  const [first, ...rest] = rows;
  const hasEmptyCorner =
    first.cells.length > 1 &&
    first.cells[0] === '' &&
    rest.length > 0 &&
    rest.every(({ cells }) => cells[0] !== '');
  if (hasEmptyCorner && countsFrom(0, first.cells.slice(1))) return true;
  const labelsBothAxes = hasEmptyCorner && isNumbered(rest) && rest[0].cells[0] === '0';
  if (hasNames || !(labelsBothAxes || resemblesColumnLabels(rows))) return false;
  throw cellError(
    first,
    0,
    `${describe(first.cells.join(','))} may be data or the column labels that pandas writes; ` +
      `set options.skipLines to ${first.line} to drop the line, or to ${first.line - 1} to keep it`,
  );
}

/** The position among `rows` of the first row of data. The `ignored` columns need hold no numbers. */
export function findFirstDataRow(
  rows: readonly Row[],
  { skipLines }: TableOptions,
  ignored: ReadonlySet<number>,
  hasNames: (first: number) => boolean,
): number {
  const kept = ({ cells }: Row): string[] => cells.filter((_, column) => !ignored.has(column));
  const textError = (row: Row, hint?: string): WellposedError =>
    notANumber(
      row,
      row.cells.findIndex((cell, column) => !ignored.has(column) && !isValue(cell)),
      hint,
    );
  if (skipLines !== undefined) {
    const first = rows.findIndex(({ line }) => line > skipLines);
    if (first < 0) throw foreign(`text with no rows after the ${skipLines} lines of options.skipLines`);
    return first;
  }
  const isLoneMissing = ({ cells }: Row): boolean => cells.length === 1 && cells[0] === '';
  const first = rows.findIndex(
    (row) => isLoneMissing(row) || (kept(row).every(isValue) && kept(row).some(isFilledValue)),
  );
  if (first < 0) {
    const last = rows.findLast((row) => kept(row).some(isFilledValue));
    if (!last) throw foreign('text without a table of numbers');
    const mixed = rows.find((row) => row.cells.length === last.cells.length && kept(row).some(isFilledValue));
    throw textError(mixed ?? last, ', and no line holds only numbers');
  }
  const isTitle = first > 0 && ignored.size > 0 && rows[first - 1].cells.length === 1;
  if (first > 0 && !isTitle && resemblesData(kept(rows[first - 1]), kept(rows[first]).length))
    throw textError(rows[first - 1]);
  return startsWithLabels(rows.slice(first), hasNames(first)) ? first + 1 : first;
}

/** Whether the first column is the unnamed row numbers that pandas and R write. */
export function hasIndexColumn(header: Row | undefined, data: readonly Row[]): boolean {
  if (!header || data.some(({ cells }) => cells[0] === '')) return false;
  const width = data[0].cells.length;
  const isUnnamed = header.cells.length === width && header.cells[0] === '';
  // R's write.table gives the row names no header cell at all.
  const isBeforeNames = header.cells.length === width - 1 && header.startsQuoted && data[0].startsQuoted;
  if (isUnnamed && isNumbered(data)) return true;
  if (!isUnnamed && !(isBeforeNames && isNumbered(data))) return false;
  throw cellError(
    header,
    0,
    'the first column has no name, so it may be row labels or data; ' +
      'set options.skipColumns to [0] to drop it, or to [] to keep it',
  );
}
