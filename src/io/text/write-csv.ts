import { formatShape, toDense } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';
import type { VectorInput } from '../../common/shapes.js';
import { concatenate } from '../binary/bytes.js';

/** The shortest spelling that reads back as the same float64. */
const spell = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

/** A comma-separated file of a matrix, or of a vector as one column, that reads back exactly. */
export function writeCsv(table: VectorInput): Uint8Array<ArrayBuffer> {
  const { shape, data } = toDense('table', table);
  if (data.length === 0 || shape.length > 2) {
    throw invalidInput(
      `table has size ${formatShape(shape)}; expected a non-empty vector or matrix, or use writeNpy`,
    );
  }
  const columns = shape[1] ?? 1;
  const encoder = new TextEncoder();
  const lines: Uint8Array[] = [];
  for (let start = 0; start < data.length; start += columns) {
    const cells = Array.from(data.subarray(start, start + columns), spell);
    // A decimal point keeps `0,1,2` from looking like column labels, and `12,5` like one number.
    if ((start === 0 && cells[0] === '0') || columns === 2) cells[0] = cells[0].replace(/^-?\d+$/, '$&.0');
    lines.push(encoder.encode(`${cells.join(',')}\n`));
  }
  return concatenate(lines);
}
