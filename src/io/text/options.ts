import { checkChoice, checkInteger } from '../../common/checks.js';
import { unexpected } from '../../common/errors.js';

/** In order of preference, where several fit a file equally well. */
export const DELIMITERS = ['\t', ';', '|', ',', ' '] as const;

export type Delimiter = (typeof DELIMITERS)[number];
export type DecimalMark = '.' | ',';

/** What is otherwise told from the content of a text table. Other formats ignore these. */
export interface TableOptions {
  /** What separates cells. `' '` stands for any run of spaces and tabs. */
  delimiter?: Delimiter;
  /** The decimal mark. The other of the two may then group thousands. */
  decimal?: DecimalMark;
  /** The number of lines before the first row of data, blank and comment lines included. */
  skipLines?: number;
  /** The line that names the columns, counted from 1. The data start below it. */
  headerLine?: number;
  /** The last line of data, counted from 1. */
  lastLine?: number;
  /** Further marks of a missing reading, such as `'ERR'` or `-999`. */
  missing?: readonly (string | number)[];
  /** The columns to leave out, counted from 0. An empty list keeps what looks like an index column. */
  skipColumns?: readonly number[];
  /** Whether an empty row between rows of data is dropped or read as NaN. Dropped by default, if there are several columns. */
  emptyRows?: 'skip' | 'missing';
}

export interface ReadOptions extends TableOptions {
  /** The bytes allowed for the arrays and for decompression. Default 2 GiB. */
  maxMemory?: number;
}

export const TABLE_OPTIONS = [
  'delimiter',
  'decimal',
  'skipLines',
  'headerLine',
  'lastLine',
  'missing',
  'skipColumns',
  'emptyRows',
];

export function checkTableOptions(options: TableOptions): void {
  const { delimiter, decimal, skipLines, headerLine, lastLine, missing, skipColumns, emptyRows } = options;
  if (delimiter !== undefined && !DELIMITERS.includes(delimiter)) {
    throw unexpected('options.delimiter', delimiter, "',', ';', '|', '\\t' or ' '");
  }
  if (decimal !== undefined) checkChoice('options.decimal', decimal, ['.', ',']);
  if (emptyRows !== undefined) checkChoice('options.emptyRows', emptyRows, ['skip', 'missing']);
  if (skipLines !== undefined) checkInteger('options.skipLines', skipLines, 0);
  if (headerLine !== undefined) checkInteger('options.headerLine', headerLine, 1, skipLines);
  if (lastLine !== undefined) checkInteger('options.lastLine', lastLine, 1);
  const isNoMark = (mark: unknown): boolean => typeof mark !== 'string' && typeof mark !== 'number';
  if (missing !== undefined && (!Array.isArray(missing) || missing.findIndex(isNoMark) >= 0))
    throw unexpected('options.missing', missing, "a list such as ['ERR', -999]");
  if (skipColumns === undefined) return;
  if (!Array.isArray(skipColumns)) throw unexpected('options.skipColumns', skipColumns, 'a list such as [0]');
  for (const [index, column] of skipColumns.entries())
    checkInteger(`options.skipColumns[${index}]`, column, 0);
}
