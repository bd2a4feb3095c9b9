import type { Collection } from '../collection.js';
import { numericEntry, UNNAMED } from '../entry.js';
import { decodeText } from './decode.js';
import { detectDecimal } from './dialect.js';
import { notANumber } from './header.js';
import { isValue, parseNumber } from './number.js';
import type { TableOptions } from './options.js';
import { splitTable } from './table.js';

/** Roughly what the text, its lines and its cells take as strings, for each byte of the file. */
const WORKING_BYTES = 8;

export function readCsv(bytes: Uint8Array, into: Collection, options: TableOptions): void {
  into.checkRoom(WORKING_BYTES * bytes.length);
  const { delimiter, rows, columns } = splitTable(decodeText(bytes), options);
  const decimal = options.decimal ?? detectDecimal(rows, columns, delimiter);
  into.reserve(8 * rows.length * columns.length);
  const data = new Float64Array(rows.length * columns.length);
  let count = 0;
  for (const row of rows) {
    for (const column of columns) {
      const value = parseNumber(row.cells[column], decimal);
      if (value === undefined) {
        throw notANumber(
          row,
          column,
          isValue(row.cells[column]) ? ` where the decimal mark is '${decimal}'` : '',
        );
      }
      data[count++] = value;
    }
  }
  into.add(UNNAMED, numericEntry([rows.length, columns.length], data));
}
