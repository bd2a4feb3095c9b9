import { padding } from '../binary/bytes.js';
import type { Cursor } from '../binary/cursor.js';
import { isReadable, type NumberType } from '../binary/numbers.js';
import { UnsupportedVariable } from '../failures.js';

/** `size` is that of one stored element, in bytes. */
export type Datatype =
  | { kind: 'real' | 'complex'; size: number; number: NumberType }
  | { kind: 'fixed-string' | 'heap-string' | 'reference'; size: number };

const CLASSES = [
  'integer',
  'float',
  'time',
  'string',
  'bit-field',
  'opaque',
  'compound',
  'reference',
  'enumeration',
  'variable-length',
  'array',
] as const;
const IEEE_MANTISSA_BITS: Record<number, number | undefined> = { 2: 10, 4: 23, 8: 52 };
/** The member names of complex numbers in h5py, MATLAB and Octave, and elsewhere. */
const COMPLEX_MEMBERS = ['r,i', 'real,imag', 're,im'];

export function unsupportedType(name: string): UnsupportedVariable {
  return new UnsupportedVariable(
    `an HDF5 ${name} type is not read; save the values as plain numeric datasets`,
  );
}

function readNumberType(message: Cursor, isFloat: boolean, flags: number, size: number): Datatype {
  const [bitOffset, precision] = message.unsignedList(2, 2);
  const kind = isFloat ? 'float' : flags & 8 ? 'signed' : 'unsigned';
  const number: NumberType = { kind, size, littleEndian: (flags & 1) === 0 };
  const isVaxOrder = (flags & 0x40) !== 0;
  const isIeee = !isFloat || (message.take(8)[3] === IEEE_MANTISSA_BITS[size] && !isVaxOrder);
  if (isReadable(number) && isIeee && bitOffset === 0 && precision === 8 * size)
    return { kind: 'real', size, number };
  throw unsupportedType(`non-standard ${precision}-bit ${isFloat ? 'float' : 'integer'}`);
}

function readMember(message: Cursor, version: number): { name: string; offset: number; type: Datatype } {
  const name = message.text(message.bytes.indexOf(0, message.position) - message.position);
  message.skip(1 + (version < 3 ? padding(name.length + 1, 8) : 0));
  const offset = message.unsigned(version < 3 ? 4 : 1);
  if (version === 1 && message.take(28)[0] !== 0) throw unsupportedType('compound');
  // Anything but an integer or a float in a member rules out a complex number.
  if ((message.bytes[message.position] & 15) > 1) throw unsupportedType('compound');
  return { name: name.toLowerCase(), offset, type: readDatatype(message) };
}

/** The only compound that is read: a real and an imaginary part of one type, without gaps. */
function readComplex(message: Cursor, version: number, memberCount: number, size: number): Datatype {
  if (memberCount !== 2 || size > 16) throw unsupportedType('compound');
  const [re, im] = [readMember(message, version), readMember(message, version)];
  const isPair = re.offset === 0 && 2 * im.offset === size && 2 * re.type.size === size;
  const isAlike = JSON.stringify(re.type) === JSON.stringify(im.type);
  if (re.type.kind === 'real' && isPair && isAlike && COMPLEX_MEMBERS.includes(`${re.name},${im.name}`)) {
    return { kind: 'complex', size, number: re.type.number };
  }
  throw unsupportedType('compound');
}

export function readDatatype(message: Cursor): Datatype {
  const [classAndVersion, flags, size] = [1, 3, 4].map((width) => message.unsigned(width));
  const name = CLASSES[classAndVersion & 15] ?? 'unknown';
  if (name === 'integer' || name === 'float') return readNumberType(message, name === 'float', flags, size);
  // An enumeration, as h5py stores booleans, is read as its integers.
  if (name === 'enumeration') return readDatatype(message);
  if (name === 'compound') return readComplex(message, classAndVersion >> 4, flags & 0xffff, size);
  if (name === 'string') return { kind: 'fixed-string', size };
  if (name === 'variable-length' && (flags & 15) === 1) return { kind: 'heap-string', size };
  if (name === 'reference' && (flags & 15) === 0) return { kind: 'reference', size };
  throw unsupportedType(name);
}
