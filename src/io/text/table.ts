// The rectangle of cells in a text table, with the names of its columns.
import { invalidInput } from '../../common/errors.js';
import { detectDelimiter, refuseCommaPairs } from './dialect.js';
import { findFirstDataRow, hasIndexColumn, SPOILED_NUMBER } from './header.js';
import { findHeader, type Header, rowOfNames } from './labels.js';
import { isFilledValue, isWord } from './number.js';
import { type Delimiter, DELIMITERS, type TableOptions } from './options.js';
import { cellError, checkCellCount, filledWidth, type Row, splitLines, splitRows } from './split.js';
import {
  countSettings,
  findTextColumns,
  lacksReadings,
  refuseNumberedHeader,
  refuseSummary,
} from './text-columns.js';

/** The rows that show how many columns the header should name. */
const SAMPLE_ROWS = 32;

export interface Grid extends Header {
  delimiter: Delimiter;
  /** Each has a cell in every one of `columns` that is not text. */
  rows: Row[];
  /** The positions of the columns of data. */
  columns: number[];
  /** The positions of the columns of text. */
  text: ReadonlySet<number>;
  /** The first of the notes below the data. */
  footer: Row | undefined;
}

/** The columns from the first to the last that holds anything; a delimiter at the ends of lines adds none. */
function filledColumns(rows: readonly Row[]): number[] {
  let [first, last] = [Infinity, 0];
  for (const { cells } of rows) {
    first = Math.min(
      first,
      Math.max(
        0,
        cells.findIndex((cell) => cell !== ''),
      ),
    );
    last = Math.max(last, filledWidth({ cells }) - 1);
  }
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function refuseShortRows(rows: readonly Row[], width: number): void {
  const short = rows.find(({ cells }) => cells.length < width);
  if (!short) return;
  const full = rows.find(({ cells }) => cells.length >= width) as Row;
  const mend =
    short === rows[0]
      ? `if it is a heading, set options.skipLines to ${full.line - 1}`
      : `${short === rows.at(-1) ? 'the file may be truncated; otherwise ' : ''}write NaN for a missing value`;
  const count = short.cells.length;
  throw cellError(
    short,
    count,
    `the row ends after ${count} of the ${width} cells that line ${full.line} has; ${mend}`,
  );
}

/** Empty rows between rows of data are spacing, except that in a single column a missing value looks the same. */
function settleEmptyRows(
  allRows: readonly Row[],
  data: Row[],
  { emptyRows, skipLines }: TableOptions,
): Row[] {
  const [first, last] = [data[0], data[data.length - 1]];
  // A single column's first value may be the missing one, right below its name.
  const mayHaveName = first.cells.length === 1 && skipLines === undefined;
  const name = mayHaveName
    ? allRows.findLast(({ line, isEmpty }) => line < first.line && !isEmpty)
    : undefined;
  const spanned = allRows.filter(({ line }) => line > (name?.line ?? first.line - 1) && line <= last.line);
  if (emptyRows === 'missing') {
    checkCellCount(spanned.length * first.cells.length);
    const cells = first.cells.map(() => '');
    return spanned.map((row) => (row.isEmpty ? { ...row, cells } : row));
  }
  const gap = spanned.find(({ isEmpty }) => isEmpty);
  const isDoubleSpaced =
    data.length > 2 && spanned.every(({ isEmpty, line }) => isEmpty === ((last.line - line) % 2 === 1));
  if (!gap || emptyRows === 'skip' || first.cells.length > 1 || isDoubleSpaced) return data;
  throw cellError(
    gap,
    0,
    "the empty line may be spacing or a missing value; set options.emptyRows to 'skip' or 'missing'",
  );
}

/** Takes the notes below a table off `rows`: lines of words where a row has several cells. Returns the first. */
function removeFooter(rows: Row[], delimiter: Delimiter): Row | undefined {
  const isNote = ({ cells }: Row): boolean =>
    isWord(cells[0]) &&
    !SPOILED_NUMBER.test(cells[0]) &&
    cells.slice(1).every((cell) => cell === '' || (delimiter === ' ' && isWord(cell)));
  const last = rows.findLastIndex((row) => !isNote(row));
  if (last < 0 || last === rows.length - 1) return undefined;
  const { cells } = rows[last];
  // Below labelled rows, a full row with only its label is one whose readings are missing.
  const isLabelled = isWord(cells[0]) && rows[last + 1].cells.length >= cells.length;
  const isTable = cells.some(isFilledValue) && filledWidth({ cells }) > 1;
  return isTable && !isLabelled ? rows.splice(last + 1)[0] : undefined;
}

function markMissing(rows: readonly Row[], { missing = [] }: TableOptions): void {
  const marks = new Set(missing.map((mark) => String(mark).trim()));
  if (marks.size === 0) return;
  for (const row of rows)
    row.cells = row.cells.map((cell) => (marks.has(cell) && cell !== '' ? 'NaN' : cell));
}

/** Tells the rows of data from those above them, and finds the names among those. */
function findData(
  rows: readonly Row[],
  lines: readonly string[],
  delimiter: Delimiter,
  text: ReadonlySet<number>,
  options: TableOptions,
): Header & { data: Row[] } {
  const { skipLines, headerLine, skipColumns = [] } = options;
  const ignored = new Set([...text, ...skipColumns]);
  const headerAbove = (first: number): Header => {
    const width = Math.min(
      rows[first].cells.length,
      Math.max(1, ...rows.slice(first, first + SAMPLE_ROWS).map(filledWidth)),
    );
    const heading = { lines, delimiter, width, dataLine: rows[first].line };
    if (headerLine === undefined) return findHeader(rows.slice(0, first), heading);
    const units = rows.slice(0, first).find(({ line }) => line > headerLine);
    return { header: rowOfNames(heading, headerLine), units };
  };
  const start =
    headerLine === undefined
      ? text.size > 0 && skipLines === undefined
        ? countSettings(rows)
        : 0
      : rows.findLastIndex(({ line }) => line <= headerLine) + 1;
  const hasNames = (first: number): boolean => headerAbove(start + first).header !== undefined;
  let first = start + findFirstDataRow(rows.slice(start), options, ignored, hasNames);
  if (text.size > 0 && skipLines === undefined) {
    const labelled = rows.findLastIndex((row, index) => index < first && !lacksReadings(row, text)) + 1;
    if (labelled > 0 && labelled >= start) {
      const { cells } = rows[labelled - 1];
      if (cells.length === rows[first].cells.length && cells.at(-1) !== '') first = labelled;
    }
    if (!hasNames(first - start)) refuseNumberedHeader(rows.slice(first), text);
  }
  return { ...headerAbove(first), data: rows.slice(first) };
}

/** With `allowsText`, columns of labels or dates may stand beside the numbers. */
export function splitTable(content: string, options: TableOptions, allowsText = false): Grid {
  const lines = splitLines(content).slice(0, options.lastLine);
  // Excel's way of declaring the delimiter.
  const declared = DELIMITERS.find((candidate) => lines[0].replaceAll('"', '') === `sep=${candidate}`);
  if (declared) lines[0] = '';
  const given = options.delimiter ?? declared;
  const skipped = options.skipLines ?? options.headerLine ?? 0;
  const delimiter = given ?? detectDelimiter(lines.slice(skipped), options.decimal);
  const allRows = splitRows(lines, delimiter);
  markMissing(allRows, options);
  const filledRows = allRows.filter(({ isEmpty }) => !isEmpty);
  // Only a caller that takes text can pass on the warning about a footer.
  const footer =
    allowsText && options.lastLine === undefined ? removeFooter(filledRows, delimiter) : undefined;
  const text = findTextColumns(allowsText ? filledRows.filter(({ line }) => line > skipped) : []);
  const { header, units, data: rows } = findData(filledRows, lines, delimiter, text, options);
  if (delimiter === ',' && !given && !options.decimal) refuseCommaPairs(rows, header, lines);
  if (text.size > 0 && options.lastLine === undefined) refuseSummary(rows, text);

  // A named column that is empty throughout is missing data. Spaces split names, so there names prove nothing.
  const isAligned =
    header && delimiter !== ' ' && rows.every(({ cells }) => cells.length >= header.cells.length);
  const filled = filledColumns(isAligned ? [header, ...rows] : rows);
  // Notes in the last column may be left off, unless spaces separate: then any cell may be the absent one.
  const needed = filled.findLast((column) => !text.has(column)) ?? filled[filled.length - 1];
  refuseShortRows(rows, (delimiter === ' ' ? filled[filled.length - 1] : needed) + 1);
  const dropped = options.skipColumns ?? (!text.has(0) && hasIndexColumn(header, rows) ? [0] : []);
  const columns = filled.filter((column) => !dropped.includes(column));
  if (columns.length === 0 || dropped.some((column) => column >= rows[0].cells.length)) {
    throw invalidInput(
      `options.skipColumns is [${dropped.join(', ')}]; expected some, but not all, of the columns 0 to ${filled.at(-1)}`,
    );
  }
  checkCellCount(rows.length * columns.length);
  // R's write.table gives the row names no header cell.
  const lacksCorner =
    header?.startsQuoted && rows[0].startsQuoted && header.cells.length === rows[0].cells.length - 1;
  const names = lacksCorner ? { ...header, cells: ['', ...header.cells] } : header;
  return {
    delimiter,
    header: names,
    units,
    rows: settleEmptyRows(allRows, rows, options),
    columns,
    text,
    footer,
  };
}
