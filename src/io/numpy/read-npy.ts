import { sizeOf } from '../../common/arrays.js';
import { Cursor } from '../binary/cursor.js';
import { decodeNumbers, decodePairs, isReadable, type NumberType, viewNumbers } from '../binary/numbers.js';
import { columnMajorPositions, toRowMajor } from '../binary/order.js';
import { fromCodes, latin1, zeroTerminated } from '../binary/strings.js';
import type { Collection } from '../collection.js';
import { numericEntry } from '../entry.js';
import { damaged, UnsupportedVariable } from '../failures.js';
import { checkRank } from '../limits.js';

export const NPY_SIGNATURE = '\x93NUMPY';
/** Only a structured array's is longer, and its start shows that. */
const LONGEST_HEADER = 4096;

const NUMBER_KINDS: Record<string, NumberType['kind'] | undefined> = {
  b: 'unsigned',
  u: 'unsigned',
  i: 'signed',
  f: 'float',
  c: 'float',
};

interface Header {
  /** NumPy's letter for the type, and the number after it. */
  letter: string;
  width: number;
  littleEndian: boolean;
  isColumnMajor: boolean;
  shape: number[];
}

function unsupportedType(found: string): UnsupportedVariable {
  return new UnsupportedVariable(
    `${found} is not read; save plain numeric arrays, with .astype(float) if need be`,
  );
}

/** The header is a Python dictionary literal with three fixed keys. */
function readHeader(file: Cursor): Header {
  const [major] = file.expect(NPY_SIGNATURE).take(2);
  if (major < 1 || major > 3)
    throw new UnsupportedVariable(`NPY version ${major} is not read; expected 1 to 3`);
  const text = latin1(file.take(file.unsigned(major === 1 ? 2 : 4)).subarray(0, LONGEST_HEADER));
  if (/['"]descr['"]\s*:\s*\[/.test(text)) throw unsupportedType('a NumPy structured array');
  const type = /['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z])(\d*)[^'"]*['"]/.exec(text);
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text);
  const extents = /['"]shape['"]\s*:\s*\(([\d\sL,]*)\)/.exec(text);
  if (!type || !order || !extents)
    throw damaged('NPY', "its header lacks 'descr', 'fortran_order' or 'shape'");
  const shape = (extents[1].match(/\d+/g) ?? []).map(Number);
  checkRank(shape.length);
  if (!shape.every(Number.isSafeInteger)) throw damaged('NPY', 'its header has an impossible shape');
  return {
    letter: type[2],
    width: Number(type[3]),
    littleEndian: type[1] !== '>',
    isColumnMajor: order[1] === 'True',
    shape,
  };
}

function readStrings(file: Cursor, header: Header, into: Collection, name: string): void {
  const { letter, width, littleEndian, shape } = header;
  const size = letter === 'U' ? 4 * width : width;
  const bytes = file.take(sizeOf(shape) * size);
  if (size === 0 && sizeOf(shape) > 1) throw unsupportedType('an array of strings of no length');
  into.checkVariables(sizeOf(shape));
  const positions = header.isColumnMajor ? columnMajorPositions(shape) : undefined;
  into.addStrings(name, sizeOf(shape), (index) => {
    const start = (positions?.[index] ?? index) * size;
    const element = bytes.subarray(start, start + size);
    if (letter === 'S') return zeroTerminated(element);
    return fromCodes(viewNumbers(element, { kind: 'unsigned', size: 4, littleEndian })).split('\0', 1)[0];
  });
}

export function readNpy(bytes: Uint8Array, into: Collection, name: string): void {
  const file = new Cursor(bytes, 'NPY');
  const header = readHeader(file);
  const { letter, width, littleEndian, shape } = header;
  if (letter === 'U' || letter === 'S') return readStrings(file, header, into, name);
  if (letter === 'O') throw unsupportedType('a NumPy array of pickled Python objects');
  const kind = NUMBER_KINDS[letter];
  const partCount = letter === 'c' ? 2 : 1;
  const type = kind && { kind, size: width / partCount, littleEndian };
  if (!type || !isReadable(type)) throw unsupportedType(`the NumPy type '${letter}${width}'`);
  const stored = file.take(sizeOf(shape) * width);
  into.reserve(8 * partCount * sizeOf(shape));
  const parts = letter === 'c' ? decodePairs(stored, type) : [decodeNumbers(stored, type)];
  const [re, im] = header.isColumnMajor ? parts.map((part) => toRowMajor(part, shape)) : parts;
  into.add(name, numericEntry(shape, re, im));
  if (file.remaining >= NPY_SIGNATURE.length && file.text(NPY_SIGNATURE.length) === NPY_SIGNATURE) {
    const reason = 'more arrays were appended to the file after the first; save them with numpy.savez';
    into.add(`${name}.appended`, { kind: 'unsupported', reason });
  }
}
