// Brings every accepted form of an array to one. The result may share the caller's data: never write to it.
import { checkInteger, isRecord } from './checks.js';
import { describe, invalidInput, unexpected } from './errors.js';
import type { ComplexVector, Matrix } from './shapes.js';

/** A row-major array of any rank. */
export interface Dense {
  shape: number[];
  data: Float64Array;
}

const MAX_RANK = 8;
const ARRAY_FORMS =
  'a list or typed array of numbers, a list of rows, { rows, columns, data } or { shape, data }';

export const formatShape = (shape: readonly number[]): string => shape.join('×') || '1';

export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, extent) => size * extent, 1);

export const sameShape = (first: readonly number[], second: readonly number[]): boolean =>
  first.length === second.length && first.every((extent, axis) => extent === second[axis]);

/** Whether at most one axis has more than one entry. */
export const isFlat = (shape: readonly number[]): boolean => shape.filter((extent) => extent > 1).length <= 1;

function isTypedArray(value: unknown): value is Float64Array {
  return ArrayBuffer.isView(value) && 'length' in value;
}

function flatNumbers(name: string, value: unknown): Float64Array {
  if (value instanceof Float64Array) return value;
  if (isTypedArray(value)) {
    return typeof value[0] === 'bigint' ? Float64Array.from(value, Number) : new Float64Array(value);
  }
  if (!Array.isArray(value)) throw unexpected(name, value, 'a list or typed array of numbers');
  const data = new Float64Array(value.length);
  for (let index = 0; index < data.length; index++) {
    const entry: unknown = value[index];
    if (typeof entry !== 'number') throw unexpected(`${name}[${index}]`, entry, 'a number');
    data[index] = entry;
  }
  return data;
}

function stackItems(name: string, items: unknown[], depth: number): Dense {
  if (depth > MAX_RANK) throw invalidInput(`${name} is nested too deeply; expected ${ARRAY_FORMS}`);
  const first = toDense(`${name}[0]`, items[0], depth + 1);
  const data = new Float64Array(items.length * first.data.length);
  for (let index = 0; index < items.length; index++) {
    const item = index === 0 ? first : toDense(`${name}[${index}]`, items[index], depth + 1);
    if (!sameShape(item.shape, first.shape)) {
      throw invalidInput(
        `${name} is ragged: ${name}[${index}] has size ${formatShape(item.shape)} but ${name}[0] has size ${formatShape(first.shape)}`,
      );
    }
    data.set(item.data, index * first.data.length);
  }
  return { shape: [items.length, ...first.shape], data };
}

/** The shape that an object states for its `size` numbers. */
function declaredShape(name: string, value: Record<string, unknown>, size: number): number[] {
  const shape = Array.isArray(value.shape)
    ? value.shape.map((extent, axis) => checkInteger(`${name}.shape[${axis}]`, extent, 0))
    : [checkInteger(`${name}.rows`, value.rows, 0), checkInteger(`${name}.columns`, value.columns, 0)];
  if (size === sizeOf(shape)) return shape;
  throw invalidInput(
    `${name} is declared ${formatShape(shape)}, which is ${sizeOf(shape)} numbers, but it holds ${size}`,
  );
}

/** Any real array, whatever its rank. Finiteness is checked where the data enters the core. */
export function toDense(name: string, value: unknown, depth = 1): Dense {
  if (Array.isArray(value) && typeof value[0] === 'object' && value[0] !== null)
    return stackItems(name, value, depth);
  if (Array.isArray(value) || isTypedArray(value))
    return { shape: [value.length], data: flatNumbers(name, value) };
  if (isRecord(value) && 're' in value) throw invalidInput(`${name} is complex; expected real numbers`);
  if (!isRecord(value) || !('data' in value || 'to1DArray' in value)) {
    throw invalidInput(`${name} is ${describe(value)}; expected ${ARRAY_FORMS}`);
  }
  let data: Float64Array;
  if (typeof value.to1DArray !== 'function') data = flatNumbers(`${name}.data`, value.data);
  else
    data = Array.isArray(value.data) ? toDense(name, value.data).data : flatNumbers(name, value.to1DArray());
  return { shape: declaredShape(name, value, data.length), data };
}

/** A mask with 1 and 0 for its booleans. Whatever else it holds is left for the check of an array. */
export function withNumericFlags(mask: unknown): unknown {
  const numeric = (entry: unknown): unknown => (typeof entry === 'boolean' ? Number(entry) : entry);
  if (!Array.isArray(mask)) return mask;
  return mask.map((entry: unknown) => (Array.isArray(entry) ? entry.map(numeric) : numeric(entry)));
}

function refuseEmpty(name: string, array: Dense): Dense {
  if (array.data.length === 0) throw invalidInput(`${name} is empty; expected at least one number`);
  return array;
}

/** A non-empty vector, of the given length if there is one. */
export function toVector(name: string, value: unknown, length?: number): Float64Array {
  const { shape, data } = refuseEmpty(name, toDense(name, value));
  if (!isFlat(shape)) {
    throw invalidInput(`${name} is ${formatShape(shape)}; expected a single row or column of numbers`);
  }
  if (length !== undefined && data.length !== length) {
    throw invalidInput(`${name} has length ${data.length}; expected ${length}`);
  }
  return data;
}

/** A non-empty matrix. */
export function toMatrix(name: string, value: unknown): Matrix {
  const { shape, data } = refuseEmpty(name, toDense(name, value));
  if (shape.length !== 2) {
    const found = shape.length === 1 ? `a flat list of ${data.length} numbers` : formatShape(shape);
    throw invalidInput(`${name} is ${found}; expected a matrix: a list of rows, or { rows, columns, data }`);
  }
  return { rows: shape[0], columns: shape[1], data };
}

/** The entries of a rows × columns matrix, which may also be given as a flat list. */
export function toEntries(name: string, value: unknown, rows: number, columns: number): Float64Array {
  const { shape, data } = toDense(name, value);
  if (data.length !== rows * columns || !(isFlat(shape) || (shape.length === 2 && shape[0] === rows))) {
    throw invalidInput(
      `${name} has size ${formatShape(shape)}; expected ${rows}×${columns}, or ${rows * columns} numbers in row order`,
    );
  }
  return data;
}

/** The caller's own array for a result of `size` entries. */
export function checkTarget(name: string, target: unknown, size: number): Float64Array {
  if (!(target instanceof Float64Array)) throw unexpected(name, target, `a Float64Array of length ${size}`);
  if (target.length !== size) throw invalidInput(`${name} has length ${target.length}; expected ${size}`);
  return target;
}

/** The caller's own arrays for a complex result. */
export function checkComplexTarget(name: string, target: unknown, size: number): ComplexVector {
  if (!isRecord(target)) throw unexpected(name, target, '{ re, im }');
  const [re, im] = ['re', 'im'].map((part) => checkTarget(`${name}.${part}`, target[part], size));
  if (re === im) throw invalidInput(`${name}.re and ${name}.im are the same array; expected two`);
  return target as unknown as ComplexVector;
}

/** A real or complex array; `im` is undefined for a real one. */
export interface MaybeComplex {
  shape: number[];
  re: Float64Array;
  im: Float64Array | undefined;
}

/** Any non-empty real or complex array. */
export function toMaybeComplex(name: string, value: unknown): MaybeComplex {
  if (!isRecord(value) || !('re' in value || 'im' in value)) {
    const { shape, data } = refuseEmpty(name, toDense(name, value));
    return { shape, re: data, im: undefined };
  }
  const re = refuseEmpty(name, toDense(`${name}.re`, value.re));
  const im = toDense(`${name}.im`, value.im);
  if (!sameShape(re.shape, im.shape)) {
    throw invalidInput(
      `${name}.re has size ${formatShape(re.shape)} but ${name}.im has size ${formatShape(im.shape)}`,
    );
  }
  const isDeclared = 'shape' in value || 'rows' in value || 'columns' in value;
  const shape = isDeclared ? declaredShape(name, value, re.data.length) : re.shape;
  return { shape, re: re.data, im: im.data };
}

/** The entries of an array of any shape, such as a sinogram, in row order; `length` of them if that is given. */
export function toFlat(name: string, value: unknown, length?: number): Float64Array {
  return toVector(name, toDense(name, value).data, length);
}

export function concatenate(parts: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let first = 0;
  for (const part of parts) {
    all.set(part, first);
    first += part.length;
  }
  return all;
}

/** 0 for an empty list. */
export const rootMeanSquare = (values: ArrayLike<number>): number =>
  Math.sqrt(Float64Array.from(values).reduce((sum, value) => sum + value * value, 0) / (values.length || 1));
