// MAT version 4: matrices one after another, each behind five integers and a name.
import { Cursor } from '../binary/cursor.js';
import { decodeNumbers, type NumberType } from '../binary/numbers.js';
import { zeroTerminated } from '../binary/strings.js';
import type { Collection } from '../collection.js';
import { damaged } from '../failures.js';
import { addSparse } from './sparse.js';
import { addCharacters, addNumeric } from './values.js';

const HEADER_BYTES = 20;
const MAX_NAME_BYTES = 256;
const PRECISIONS: [NumberType['kind'], number][] = [
  ['float', 8],
  ['float', 4],
  ['signed', 4],
  ['signed', 2],
  ['unsigned', 2],
  ['unsigned', 1],
];
const TEXT = 1;
const SPARSE = 2;

interface Header {
  type: NumberType;
  storage: number;
  rows: number;
  columns: number;
  isComplex: boolean;
  nameLength: number;
}

/** The first integer's decimal digits are the byte order, 0, the precision and the storage. */
function parseHeader(bytes: Uint8Array): Header | undefined {
  for (const littleEndian of [true, false]) {
    const [code, rows, columns, imaginary, nameLength] = new Cursor(bytes, 'MAT', littleEndian).unsignedList(
      5,
      4,
    );
    const digits = littleEndian ? code : code - 1000;
    const precision = PRECISIONS[Math.floor(digits / 10)];
    if (!precision || digits % 10 > SPARSE || imaginary > 1 || nameLength < 1 || nameLength > MAX_NAME_BYTES)
      continue;
    const type = { kind: precision[0], size: precision[1], littleEndian };
    return { type, storage: digits % 10, rows, columns, isComplex: imaginary === 1, nameLength };
  }
  return undefined;
}

/** The format has no signature, so a plausible header stands for one. */
export const isMat4 = (bytes: Uint8Array): boolean =>
  bytes.length >= HEADER_BYTES && parseHeader(bytes) !== undefined;

/** Each row is a row index, a column index (both from 1) and the value's parts; the last row is the size. */
function addCoordinates(
  into: Collection,
  name: string,
  { rows, columns }: Header,
  table: Float64Array,
): void {
  if (rows < 1 || columns < 3 || columns > 4) throw damaged('MAT', `the sparse matrix '${name}' has no size`);
  const [rowOf, columnOf, ...parts] = Array.from({ length: columns }, (_, column) =>
    table.subarray(column * rows, (column + 1) * rows - 1),
  );
  const pattern = {
    rows: table[rows - 1],
    columns: table[2 * rows - 1],
    rowOf: rowOf.map((row) => row - 1),
    columnOf: columnOf.map((column) => column - 1),
  };
  addSparse(into, name, pattern, parts);
}

export function readMat4(bytes: Uint8Array, into: Collection): void {
  const file = new Cursor(bytes, 'MAT');
  while (file.remaining > 0) {
    const header = parseHeader(file.take(HEADER_BYTES));
    if (!header) throw damaged('MAT', `no variable starts at byte ${file.position - HEADER_BYTES}`);
    const { type, rows, columns } = header;
    const name = zeroTerminated(file.take(header.nameLength));
    const stored = Array.from({ length: header.isComplex ? 2 : 1 }, () =>
      file.take(rows * columns * type.size),
    );
    into.variable(name, () => {
      into.reserve(8 * rows * columns * stored.length);
      const parts = stored.map((part) => decodeNumbers(part, type));
      if (header.storage === TEXT) addCharacters(into, name, [rows, columns], parts[0]);
      else if (header.storage === SPARSE) addCoordinates(into, name, header, parts[0]);
      else addNumeric(into, name, [rows, columns], parts);
    });
  }
}
