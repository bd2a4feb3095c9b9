import { formatShape, toDense } from '../../common/arrays.js';
import { checkFields } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import type { VectorInput } from '../../common/shapes.js';
import { concatenate } from '../binary/bytes.js';
import { guardName } from './labels.js';

export interface CsvOptions {
  /** A header, with a name for each column. */
  names?: readonly string[];
}

function spellName(name: unknown, index: number): string {
  if (typeof name !== 'string' || name.trim() === '' || /(?![\t\r\n])\p{Cc}/u.test(name))
    throw unexpected(`options.names[${index}]`, name, 'printable text');
  const text = guardName(name.trim());
  return /[",;|#%!/\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function spellHeader(names: unknown, columns: number): string {
  if (!Array.isArray(names) || names.length !== columns)
    throw unexpected('options.names', names, `a list of ${columns} names, one for each column`);
  const header = `${Array.from(names, spellName).join(',')}\n`;
  // Excel reads UTF-8 only after a byte-order mark.
  return /^\p{ASCII}*$/u.test(header) ? header : `\ufeff${header}`;
}

/** The shortest spelling that reads back as the same float64. */
const spell = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

/** A comma-separated file of a matrix, or of a vector as one column, that reads back exactly. */
export function writeCsv(table: VectorInput, options: CsvOptions = {}): Uint8Array<ArrayBuffer> {
  const { names } = checkFields('options', options, ['names']);
  const { shape, data } = toDense('table', table);
  if (data.length === 0 || shape.length > 2) {
    throw invalidInput(
      `table has size ${formatShape(shape)}; expected a non-empty vector or matrix, or use writeNpy`,
    );
  }
  const columns = shape[1] ?? 1;
  const encoder = new TextEncoder();
  const lines: Uint8Array[] = names === undefined ? [] : [encoder.encode(spellHeader(names, columns))];
  for (let start = 0; start < data.length; start += columns) {
    const cells = Array.from(data.subarray(start, start + columns), spell);
    // A decimal point keeps `0,1,2` from looking like column labels, and `12,5` like one number.
    if ((start === 0 && cells[0] === '0') || columns === 2) cells[0] = cells[0].replace(/^-?\d+$/, '$&.0');
    lines.push(encoder.encode(`${cells.join(',')}\n`));
  }
  return concatenate(lines);
}
