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
  /** The columns to leave out, counted from 0. An empty list keeps what looks like an index column. */
  skipColumns?: readonly number[];
  /** Whether an empty row between rows of data is dropped or read as NaN. Dropped by default, if there are several columns. */
  emptyRows?: 'skip' | 'missing';
}

export const TABLE_OPTIONS = ['delimiter', 'decimal', 'skipLines', 'skipColumns', 'emptyRows'];

export function checkTableOptions(options: TableOptions): void {
  const { delimiter, decimal, skipLines, skipColumns, emptyRows } = options;
  if (delimiter !== undefined && !DELIMITERS.includes(delimiter)) {
    throw unexpected('options.delimiter', delimiter, "',', ';', '|', '\\t' or ' '");
  }
  if (decimal !== undefined) checkChoice('options.decimal', decimal, ['.', ',']);
  if (emptyRows !== undefined) checkChoice('options.emptyRows', emptyRows, ['skip', 'missing']);
  if (skipLines !== undefined) checkInteger('options.skipLines', skipLines, 0);
  if (skipColumns === undefined) return;
  if (!Array.isArray(skipColumns)) throw unexpected('options.skipColumns', skipColumns, 'a list such as [0]');
  skipColumns.forEach((column, index) => checkInteger(`options.skipColumns[${index}]`, column, 0));
}
