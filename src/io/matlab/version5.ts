// MAT version 5, which MATLAB's -v6 and -v7 write: nested elements, each a type, a length and bytes.
import { sizeOf } from '../../common/arrays.js';
import { padding } from '../binary/bytes.js';
import { Cursor } from '../binary/cursor.js';
import { inflateZlibWithin } from '../binary/inflate.js';
import { decodeNumbers, type NumberType } from '../binary/numbers.js';
import { columnMajorPositions } from '../binary/order.js';
import { utf8, zeroTerminated } from '../binary/strings.js';
import type { Collection } from '../collection.js';
import { UNNAMED } from '../entry.js';
import { damaged, truncated } from '../failures.js';
import { checkRank } from '../limits.js';
import { addSparse, patternFromColumns } from './sparse.js';
import {
  addCharacters,
  addNumeric,
  CHARACTER_BYTES,
  elementName,
  emptyEntry,
  unsupportedClass,
} from './values.js';

export const MAT_HEADER_BYTES = 128;
const SUBSYSTEM_OFFSET_AT = 116;

const ELEMENT = { uint8: 2, matrix: 14, compressed: 15, utf8: 16 };
const CLASS = {
  cell: 1,
  struct: 2,
  object: 3,
  char: 4,
  sparse: 5,
  double: 6,
  uint64: 15,
  handle: 16,
  opaque: 17,
};
const FLAG = { logical: 0x200, complex: 0x800 };
const NUMBER_ELEMENTS: Record<number, [NumberType['kind'], number] | undefined> = {
  1: ['signed', 1],
  2: ['unsigned', 1],
  3: ['signed', 2],
  4: ['unsigned', 2],
  5: ['signed', 4],
  6: ['unsigned', 4],
  7: ['float', 4],
  9: ['float', 8],
  12: ['signed', 8],
  13: ['unsigned', 8],
  17: ['unsigned', 2],
  18: ['unsigned', 4],
};

interface Element {
  type: number;
  content: Cursor;
}

/** A matrix element, read up to its name. */
interface Matrix {
  flags: number;
  shape: number[];
  storedName: string;
  body: Cursor;
}

function nextElement(cursor: Cursor): Element {
  const tag = cursor.unsigned(4);
  // Up to four bytes share a word with their type and length.
  if (tag > 0xffff)
    return { type: tag & 0xffff, content: cursor.over(cursor.take(4).subarray(0, tag >>> 16)) };
  const bytes = cursor.take(cursor.unsigned(4));
  if (tag !== ELEMENT.compressed) cursor.skip(Math.min(padding(bytes.length, 8), cursor.remaining));
  return { type: tag, content: cursor.over(bytes) };
}

const nextText = (cursor: Cursor): string => zeroTerminated(nextElement(cursor).content.bytes);

function toNumbers({ type, content }: Element, limits: Collection): Float64Array {
  const stored = NUMBER_ELEMENTS[type];
  if (!stored || content.bytes.length % stored[1] !== 0) {
    throw damaged('MAT', `${content.bytes.length} bytes of type ${type} stand where numbers should`);
  }
  const [kind, size] = stored;
  limits.reserve((8 * content.bytes.length) / size);
  return decodeNumbers(content.bytes, { kind, size, littleEndian: content.littleEndian });
}

function openMatrix({ type, content: body }: Element, limits: Collection): Matrix {
  if (type !== ELEMENT.matrix)
    throw damaged('MAT', `an element of type ${type} stands where a variable should`);
  if (body.remaining === 0) return { flags: CLASS.cell, shape: [0, 0], storedName: '', body };
  const flags = nextElement(body).content.unsigned(4);
  const extents = (flags & 255) === CLASS.opaque ? [1, 1] : toNumbers(nextElement(body), limits);
  checkRank(extents.length);
  const shape = Array.from(extents);
  if (!shape.every((extent) => Number.isInteger(extent) && extent >= 0)) {
    throw damaged('MAT', `a variable has the size ${shape.slice(0, 8).join('×')}`);
  }
  return { flags, shape, storedName: nextText(body), body };
}

/** A cell array is read as a struct array with one nameless field. */
function readMembers(into: Collection, name: string, { shape, body }: Matrix, fields?: string[]): void {
  const count = sizeOf(shape);
  const fieldCount = fields?.length ?? 1;
  if (count * fieldCount === 0) return into.add(name, emptyEntry(shape));
  const members: Element[] = [];
  while (members.length < count * fieldCount) {
    members.push(nextElement(body));
    into.checkVariables(members.length);
  }
  columnMajorPositions(shape).forEach((position, index) => {
    for (let field = 0; field < fieldCount; field++) {
      const member = fields ? `${elementName(name, index, count)}.${fields[field]}` : `${name}.${index}`;
      readMatrix(into, member, openMatrix(members[position * fieldCount + field], into));
    }
  });
}

function readFieldNames(body: Cursor, limits: Collection): string[] {
  const width = nextElement(body).content.unsigned(4);
  const names = nextElement(body).content;
  const fields: string[] = [];
  if (width > 0) limits.checkVariables(names.remaining / width);
  while (width > 0 && names.remaining > 0) fields.push(zeroTerminated(names.take(width)));
  return fields;
}

function readCharacters(into: Collection, name: string, { shape, body }: Matrix): void {
  const element = nextElement(body);
  if (element.type !== ELEMENT.utf8) return addCharacters(into, name, shape, toNumbers(element, into));
  into.checkRoom(CHARACTER_BYTES * element.content.bytes.length);
  into.reserve(8 * element.content.bytes.length);
  const text = utf8(element.content.bytes);
  // MATLAB counts UTF-16 units, SciPy whole characters.
  const characters = text.length === sizeOf(shape) ? text.split('') : Array.from(text);
  const codes = Float64Array.from(characters, (character) => character.codePointAt(0) as number);
  addCharacters(into, name, shape, codes);
}

function readSparse(into: Collection, name: string, { flags, shape, body }: Matrix): void {
  const rowIndices = toNumbers(nextElement(body), into);
  const columnStarts = toNumbers(nextElement(body), into).subarray(0, shape[1] + 1);
  const pattern = patternFromColumns(name, shape[0], rowIndices, columnStarts);
  const values = nextElement(body);
  // MATLAB labels the one-byte values of a logical matrix as doubles.
  if (flags & FLAG.logical && values.content.bytes.length < 8 * pattern.rowOf.length)
    values.type = ELEMENT.uint8;
  const parts = flags & FLAG.complex ? [values, nextElement(body)] : [values];
  addSparse(
    into,
    name,
    pattern,
    parts.map((part) => toNumbers(part, into)),
  );
}

function readMatrix(into: Collection, name: string, matrix: Matrix): void {
  const { flags, shape, body } = matrix;
  const classId = flags & 255;
  into.variable(name, () => {
    if (classId === CLASS.cell) return readMembers(into, name, matrix);
    if (classId === CLASS.struct) return readMembers(into, name, matrix, readFieldNames(body, into));
    if (classId === CLASS.char) return readCharacters(into, name, matrix);
    if (classId === CLASS.sparse) return readSparse(into, name, matrix);
    if (classId === CLASS.handle) throw unsupportedClass('function_handle');
    // An opaque object names its type system before its class.
    if (classId === CLASS.opaque) nextElement(body);
    if (classId === CLASS.object || classId === CLASS.opaque) throw unsupportedClass(nextText(body));
    if (classId < CLASS.double || classId > CLASS.uint64) throw unsupportedClass(`number ${classId}`);
    const parts = Array.from({ length: flags & FLAG.complex ? 2 : 1 }, () =>
      toNumbers(nextElement(body), into),
    );
    addNumeric(into, name, shape, parts);
  });
}

/** The checksum vouches for the length, which some writers overstate in the tag inside. */
function decompress({ content }: Element, limits: Collection): Element {
  const inner = content.over(inflateZlibWithin('MAT', content.bytes, limits));
  const type = inner.unsigned(4);
  return { type, content: inner.over(inner.skip(4).take(inner.remaining)) };
}

export function readMat5(bytes: Uint8Array, into: Collection): void {
  const file = new Cursor(bytes, 'MAT', bytes[MAT_HEADER_BYTES - 1] === 'M'.charCodeAt(0), MAT_HEADER_BYTES);
  if (file.remaining === 0) throw truncated('MAT', 'no variable follows its header');
  // The subsystem holds the insides of objects, which are reported under their own names.
  const subsystemOffset = file.at(SUBSYSTEM_OFFSET_AT).unsigned(8);
  // Listing them first finds a truncation before anything is decompressed.
  const variables: Element[] = [];
  while (file.remaining > 0) {
    const isSubsystem = file.position === subsystemOffset;
    const element = nextElement(file);
    if (!isSubsystem) variables.push(element);
    into.checkVariables(variables.length);
  }
  for (const element of variables) {
    const matrix = openMatrix(
      element.type === ELEMENT.compressed ? decompress(element, into) : element,
      into,
    );
    readMatrix(into, matrix.storedName || UNNAMED, matrix);
  }
}
