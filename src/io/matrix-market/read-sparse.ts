// Matrix Market: a banner, comments, a size line, and then the entries as coordinates or column by column.
import { checkFields } from '../../common/checks.js';
import { describe, type WellposedError } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { SparseMatrix } from '../../common/shapes.js';
import { checkMaxMemory } from '../../common/solver.js';
import { compressTriplets } from '../../numerics/sparse/assemble.js';
import { toBytes } from '../binary/bytes.js';
import { truncated, unreadable } from '../failures.js';
import { maxDeclaredSize, tooLarge } from '../limits.js';
import { decodeText } from '../text/decode.js';
import { parseNumber } from '../text/number.js';

export interface ReadSparseOptions {
  /** The bytes allowed for the matrix and its assembly. Default 2 GiB. */
  maxMemory?: number;
}

const FORMAT = 'Matrix Market';
/** More than any sound line has. */
const MOST_WORDS = 100;
/** The sign of an entry's mirror image; 0 if it has none. */
const MIRROR_SIGNS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['hermitian', 1],
  ['skew-symmetric', -1],
]);

interface Banner {
  isDense: boolean;
  isPattern: boolean;
  mirrorSign: number;
}

/** The words of each line that is not blank or a comment. */
class Lines {
  private start = 0;
  private number = 0;

  constructor(private readonly text: string) {}

  next(): string[] | undefined {
    while (this.start < this.text.length) {
      const found = this.text.indexOf('\n', this.start);
      const end = found < 0 ? this.text.length : found;
      const line = this.text.slice(this.start, end).trim();
      this.start = end + 1;
      this.number++;
      if (line !== '' && !line.startsWith('%')) return line.split(/\s+/, MOST_WORDS);
    }
    return undefined;
  }

  fault(found: string, expected: string): WellposedError {
    return unreadable(`line ${this.number} of the ${FORMAT} file has ${found}; expected ${expected}`);
  }

  whole(word: string, lowest: number, highest: number, meaning: string): number {
    const value = /^\+?\d/.test(word) ? Number(word) : NaN;
    if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
    throw this.fault(describe(word), `${meaning} from ${lowest} to ${highest}`);
  }

  value(word: string): number {
    const value = word.includes(',') ? undefined : parseNumber(word, '.');
    if (value === undefined) throw this.fault(describe(word), 'a number with a decimal point');
    return value;
  }
}

function readBanner(text: string): Banner {
  const words = /^\s*%+ ?MatrixMarket\s+(.*)/i
    .exec(text.slice(0, 1024))?.[1]
    .trim()
    .toLowerCase()
    .split(/\s+/);
  if (!words)
    throw unreadable(
      `the file does not start with %%MatrixMarket; expected a ${FORMAT} matrix. readArrays reads sparse matrices in MAT files`,
    );
  const [object, layout, field, symmetry] = words;
  if (field === 'complex')
    throw unreadable(
      `the ${FORMAT} matrix is complex; expected a real one. Save its real and imaginary parts apart`,
    );
  const mirrorSign = MIRROR_SIGNS.get(symmetry);
  const fields = [
    'real',
    'double',
    'integer',
    'unsigned-integer',
    ...(layout === 'coordinate' ? ['pattern'] : []),
  ];
  if (
    object !== 'matrix' ||
    !['coordinate', 'array'].includes(layout) ||
    !fields.includes(field) ||
    mirrorSign === undefined
  ) {
    throw unreadable(
      `the ${FORMAT} banner says ${describe(words.join(' '))}; expected one like 'matrix coordinate real general'`,
    );
  }
  return { isDense: layout === 'array', isPattern: field === 'pattern', mirrorSign };
}

/** The places of a dense file's entries: column by column, from the diagonal down if they are mirrored. */
function* densePlaces(rows: number, columns: number, mirrorSign: number): Generator<[number, number], void> {
  for (let column = 0; column < columns; column++) {
    for (let row = mirrorSign === 0 ? 0 : column + Number(mirrorSign < 0); row < rows; row++)
      yield [row, column];
  }
}

/** Reads a real Matrix Market file. A symmetric one comes back with both triangles; repeated entries are summed. */
export async function readSparse(
  bytes: ArrayBufferView | ArrayBufferLike,
  options: ReadSparseOptions = {},
): Promise<SparseMatrix> {
  const maxMemory = checkMaxMemory(checkFields('options', options, ['maxMemory']).maxMemory);
  const content = toBytes(bytes);
  if (content[0] === 0x1f && content[1] === 0x8b)
    throw unreadable('the file is compressed with gzip; decompress it first');
  const text = decodeText(content, 'Matrix Market text');
  const { isDense, isPattern, mirrorSign } = readBanner(text);
  const lines = new Lines(text);
  const sizes = lines.next();
  if (!sizes) throw truncated(FORMAT, 'it ends before its size line');
  if (sizes.length !== (isDense ? 2 : 3))
    throw lines.fault(`${sizes.length} numbers`, `rows, columns${isDense ? '' : ' and entries'}`);
  const [rows, columns, listed] = sizes.map((word) => lines.whole(word, 0, 0x7ffffffe, 'a size'));
  if (mirrorSign !== 0 && rows !== columns)
    throw lines.fault(`the size ${rows}×${columns}`, 'a square, since it is symmetric');
  const declared = !isDense ? listed : mirrorSign === 0 ? rows * columns : (rows * (rows + mirrorSign)) / 2;
  if (2 * declared > text.length)
    throw truncated(
      FORMAT,
      `it declares ${declared} entries, which its ${text.length} characters cannot hold`,
    );
  if (Math.max(rows, columns) > maxDeclaredSize(declared))
    throw tooLarge(
      `the ${FORMAT} file declares ${rows}×${columns} for only ${declared} entries; check its size line`,
    );
  const capacity = mirrorSign === 0 ? declared : 2 * declared;
  requireMemory(
    'reading the file',
    8 * (rows + columns) + 72 * capacity,
    maxMemory,
    'raise options.maxMemory',
  );

  const [rowIndices, columnIndices, values] = [
    new Int32Array(capacity),
    new Int32Array(capacity),
    new Float64Array(capacity),
  ];
  let count = 0;
  const add = (row: number, column: number, value: number): void => {
    rowIndices[count] = row;
    columnIndices[count] = column;
    values[count++] = value;
  };
  const places = densePlaces(rows, columns, mirrorSign);
  const wordCount = isDense ? 1 : isPattern ? 2 : 3;
  for (let entry = 0, side = 0; entry < declared; entry++) {
    const words = lines.next();
    if (words?.length !== wordCount) {
      const fault = lines.fault(`${words?.length} numbers`, `${wordCount}`);
      throw lines.next() ? fault : truncated(FORMAT, `it has ${entry} of its ${declared} entries`);
    }
    const [row, column] = isDense
      ? (places.next().value as [number, number])
      : [lines.whole(words[0], 1, rows, 'a row') - 1, lines.whole(words[1], 1, columns, 'a column') - 1];
    const value = isPattern ? 1 : lines.value(words[wordCount - 1]);
    if (isDense && value === 0) continue;
    add(row, column, value);
    if (mirrorSign === 0 || row === column) continue;
    side ||= Math.sign(row - column);
    if (side !== Math.sign(row - column))
      throw lines.fault(
        'an entry in the other triangle',
        "one triangle only; if the file lists both, its banner should say 'general'",
      );
    add(column, row, mirrorSign * value);
  }
  if (lines.next()) throw lines.fault('one entry too many', `the ${declared} that the size line declares`);
  return compressTriplets({
    rows,
    columns,
    rowIndices: rowIndices.subarray(0, count),
    columnIndices: columnIndices.subarray(0, count),
    values: values.subarray(0, count),
  });
}
