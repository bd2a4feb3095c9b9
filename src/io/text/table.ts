// The rectangle of cells in a text table, with the names of its columns.
import { invalidInput } from '../../common/errors.js';
import { detectDelimiter, refuseCommaPairs } from './dialect.js';
import { findFirstDataRow, findHeader, hasIndexColumn } from './header.js';
import { type Delimiter, DELIMITERS, type TableOptions } from './options.js';
import { cellError, type Row, splitRows } from './split.js';

export interface Table {
  delimiter: Delimiter;
  /** The row of column names, if there is one. */
  header: Row | undefined;
  /** Each has a cell in every one of `columns`. */
  rows: Row[];
  /** The positions of the columns of data. */
  columns: number[];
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
    last = Math.max(
      last,
      cells.findLastIndex((cell) => cell !== ''),
    );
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

export function splitTable(text: string, options: TableOptions): Table {
  const lines = text.split('\n');
  // Excel's way of declaring the delimiter.
  const declared = DELIMITERS.find((candidate) => lines[0].replaceAll('"', '') === `sep=${candidate}`);
  if (declared) lines[0] = '';
  const given = options.delimiter ?? declared;
  const delimiter = given ?? detectDelimiter(lines.slice(options.skipLines), options.decimal);
  const allRows = splitRows(lines, delimiter);
  const filledRows = allRows.filter(({ isEmpty }) => !isEmpty);
  const first = findFirstDataRow(filledRows, options);
  const rows = filledRows.slice(first);
  const header = findHeader(filledRows.slice(0, first), rows[0].cells.length);
  if (delimiter === ',' && !given && !options.decimal) refuseCommaPairs(rows, header, lines);

  // A named column that is empty throughout is missing data. Spaces split names, so there names prove nothing.
  const isAligned =
    header && delimiter !== ' ' && rows.every(({ cells }) => cells.length >= header.cells.length);
  const filled = filledColumns(isAligned ? [header, ...rows] : rows);
  refuseShortRows(rows, filled[filled.length - 1] + 1);
  const skipped = options.skipColumns ?? (hasIndexColumn(header, rows) ? [0] : []);
  const columns = filled.filter((column) => !skipped.includes(column));
  if (columns.length === 0 || skipped.some((column) => column >= rows[0].cells.length)) {
    throw invalidInput(
      `options.skipColumns is [${skipped.join(', ')}]; expected some, but not all, of the columns 0 to ${filled.at(-1)}`,
    );
  }
  return { delimiter, header, rows: settleEmptyRows(allRows, rows, options), columns };
}
