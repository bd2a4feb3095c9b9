import { checkFields } from '../../common/checks.js';
import { describe, type Warning } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { checkMaxMemory } from '../../common/solver.js';
import { Collection } from '../collection.js';
import { detectFormat } from '../detect.js';
import { foreign } from '../failures.js';
import { type TextInput, toTextInput } from './decode.js';
import { labelOf } from './labels.js';
import { isWord } from './number.js';
import { checkTableOptions, type ReadOptions, TABLE_OPTIONS } from './options.js';
import { parseTable } from './read-csv.js';
import type { Grid } from './table.js';

/** A column that holds no numbers, with the first cell that shows it. `line` and `column` count from 1. */
export interface TextColumn {
  /** Its place in the table, from 0. */
  index: number;
  line: number;
  column: number;
  cell: string;
}

/** `data` is row-major, with NaN for a missing cell and throughout a text column. */
export interface Table extends Matrix {
  /** One for each column, without its unit; `''` where the file gives none. */
  names: string[];
  units: string[];
  /** The file's line of each row, from 1. */
  lines: number[];
  textColumns: TextColumn[];
  warnings: Warning[];
}

const EXPECTED = 'a text table';

function findTextCells({ rows, columns, text }: Grid): TextColumn[] {
  return columns.flatMap((column, index) => {
    if (!text.has(column)) return [];
    const { line, cells } = rows.find((row) => isWord(row.cells[column] ?? '')) ?? rows[0];
    return { index, line, column: column + 1, cell: cells[column] ?? '' };
  });
}

function warningsOf(
  { rows, columns, text, footer }: Grid,
  data: Float64Array,
  [first]: TextColumn[],
): Warning[] {
  const warnings: Warning[] = [];
  const isMissing = (value: number, index: number): boolean =>
    Number.isNaN(value) && !text.has(columns[index % columns.length]);
  const missing = data.findIndex(isMissing);
  if (missing >= 0) {
    const count = data.reduce((sum, value, index) => sum + Number(isMissing(value, index)), 0);
    const place = `line ${rows[Math.floor(missing / columns.length)].line}, column ${columns[missing % columns.length] + 1}`;
    const message =
      count === 1 ? `the cell at ${place} is missing` : `${count} cells are missing, the first at ${place}`;
    warnings.push({ code: 'MISSING_CELLS', message });
  }
  if (first) {
    const message = `columns of text are NaN in the data; the first has ${describe(first.cell)} at line ${first.line}, column ${first.column}`;
    warnings.push({ code: 'TEXT_COLUMNS', message });
  }
  if (footer) {
    const message = `the text from line ${footer.line} on (${describe(footer.cells.join(' ').trim())}) was taken for a note, and left out`;
    warnings.push({ code: 'FOOTER', message });
  }
  return warnings;
}

/** The numbers of a CSV file or another text table, with the names and units of its columns. See `columnOf`. */
export function readTable(content: TextInput, options: ReadOptions = {}): Table {
  const input = toTextInput(content);
  checkFields('options', options, ['maxMemory', ...TABLE_OPTIONS]);
  checkTableOptions(options);
  const limits = new Collection(checkMaxMemory(options.maxMemory), input.length);
  const format = typeof input === 'string' ? 'text' : detectFormat(input, EXPECTED);
  if (format === 'NPZ')
    throw foreign('a zip archive', 'save a workbook as CSV, or read an NPZ file with readArrays', EXPECTED);
  if (format !== 'text') throw foreign(`in the ${format} format`, 'read it with readArrays', EXPECTED);

  const { grid, data } = parseTable(input, limits, options, true);
  const labels = grid.columns.map((column) => labelOf(column, grid.header, grid.units));
  const textColumns = findTextCells(grid);
  return {
    names: labels.map(({ name }) => name),
    units: labels.map(({ unit }) => unit),
    rows: grid.rows.length,
    columns: grid.columns.length,
    data,
    lines: grid.rows.map(({ line }) => line),
    textColumns,
    warnings: warningsOf(grid, data, textColumns),
  };
}
