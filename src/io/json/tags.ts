// The objects that stand for what JSON lacks: typed arrays, and numbers that are not finite.
import { describe } from '../../common/errors.js';

const ARRAY_TYPES = {
  float64: Float64Array,
  float32: Float32Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint8clamped: Uint8ClampedArray,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
};

export type ArrayType = keyof typeof ARRAY_TYPES;
type Refuse = (problem: string) => Error;

const NON_FINITE = /^(NaN|-?Infinity)$/;
const NON_FINITE_WORDS = '"NaN", "Infinity" or "-Infinity"';

const isArrayType = (type: unknown): type is ArrayType =>
  typeof type === 'string' && Object.hasOwn(ARRAY_TYPES, type);

/** By the tag, which also knows a Buffer and the arrays of another frame. */
export function arrayTypeOf(value: object): ArrayType | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  const tag = Object.prototype.toString.call(value).toLowerCase();
  const type = /^\[object (?:big)?(\w+)array]$/.exec(tag)?.[1];
  return isArrayType(type) ? type : undefined;
}

/** Whether an object with `fieldCount` fields stands for something else. */
export function isTag(object: Record<string, unknown>, fieldCount: number): boolean {
  if (fieldCount !== 2) return false;
  if (object.type === 'number') return object.value !== undefined;
  if (object.type === 'object') return object.entries !== undefined;
  return isArrayType(object.type) && object.values !== undefined;
}

/** The number that an entry of a typed array spells. Doubles cannot hold every 64-bit integer, so strings do. */
function elementOf(type: ArrayType, value: unknown): number | bigint | undefined {
  if (type === 'int64' || type === 'uint64') {
    const isWhole = typeof value === 'string' ? /^-?\d{1,20}$/.test(value) : Number.isSafeInteger(value);
    return isWhole ? BigInt(value as string | number) : undefined;
  }
  if (typeof value === 'number') return value;
  return typeof value === 'string' && NON_FINITE.test(value) ? Number(value) : undefined;
}

function toTypedArray(type: ArrayType, values: unknown, refuse: Refuse): ArrayBufferView {
  if (!Array.isArray(values))
    throw refuse(`"values" of this ${type} array is ${describe(values)}; expected a list`);
  const array = new ARRAY_TYPES[type](values.length);
  const isFloat = type.startsWith('float');
  for (let index = 0; index < values.length; index++) {
    const element = elementOf(type, values[index]);
    if (element !== undefined) array[index] = element;
    if (element !== undefined && (isFloat || array[index] === element)) continue;
    const expected = isFloat ? `a number, ${NON_FINITE_WORDS}` : 'a whole number that the type can hold';
    throw refuse(
      `values[${index}] of this ${type} array is ${describe(values[index])}; expected ${expected}`,
    );
  }
  return array;
}

/** What a tag stands for. */
export function revive(tag: Record<string, unknown>, refuse: Refuse): unknown {
  const { type, value, values, entries } = tag;
  if (isArrayType(type)) return toTypedArray(type, values, refuse);
  if (type === 'number') {
    const number = elementOf('float64', value);
    if (number !== undefined) return number;
    throw refuse(`"value" of this number is ${describe(value)}; expected ${NON_FINITE_WORDS}`);
  }
  const isPair = (entry: unknown): boolean =>
    Array.isArray(entry) && entry.length === 2 && typeof entry[0] === 'string';
  if (Array.isArray(entries) && entries.every(isPair)) return Object.fromEntries(entries);
  throw refuse('"entries" of this object is not a list of [key, value] pairs');
}
