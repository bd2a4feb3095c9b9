// The numbers of a text table.
import type { Collection } from '../collection.js';
import { numericEntry, UNNAMED } from '../entry.js';
import { decodeText } from './decode.js';
import { detectDecimal } from './dialect.js';
import { notANumber } from './header.js';
import { isValue, parseNumber } from './number.js';
import type { TableOptions } from './options.js';
import { type Grid, splitTable } from './table.js';

/** Roughly what the text, its lines and its cells take as strings, for each byte of the file. */
const WORKING_BYTES = 8;

/** With `allowsText`, a column of text is NaN; without, it is refused. */
export function parseTable(
  content: string | Uint8Array,
  limits: Collection,
  options: TableOptions,
  allowsText: boolean,
): { grid: Grid; data: Float64Array } {
  limits.checkRoom(WORKING_BYTES * content.length);
  const grid = splitTable(decodeText(content, allowsText ? 'a text table' : undefined), options, allowsText);
  const { delimiter, rows, columns, text } = grid;
  const numeric = columns.filter((column) => !text.has(column));
  const decimal = options.decimal ?? detectDecimal(rows, numeric, delimiter);
  const markers = new Set(options.missing?.map((marker) => parseNumber(String(marker), '.')));
  limits.reserve(8 * rows.length * columns.length);
  const data = new Float64Array(rows.length * columns.length);
  let count = 0;
  for (const row of rows) {
    for (const column of columns) {
      const cell = row.cells[column];
      const value = text.has(column) ? NaN : parseNumber(cell, decimal);
      if (value === undefined)
        throw notANumber(
          row,
          column,
          isValue(cell) ? ` where the decimal mark is '${decimal}'` : '',
          row !== rows[0],
        );
      data[count++] = markers.has(value) ? NaN : value;
    }
  }
  return { grid, data };
}

export function readCsv(bytes: Uint8Array, into: Collection, options: TableOptions): void {
  const { grid, data } = parseTable(bytes, into, options, false);
  into.add(UNNAMED, numericEntry([grid.rows.length, grid.columns.length], data));
}
