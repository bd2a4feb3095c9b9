// Walks over problems that are plain data, and copies them for another thread.
import { isRecord } from './checks.js';
import { invalidInput } from './errors.js';

const DEEPEST = 64;
/** The keys within these are names of the user's choosing. */
const NAMED = /\.(parts|arcs|regions|boundaries)$/;

function checkDepth(name: string, depth: number): void {
  if (depth > DEEPEST)
    throw invalidInput(
      `${name.slice(0, 60)}… is nested over ${DEEPEST} deep, or holds itself; expected plain data`,
    );
}

/** Puts in place of each object what `replace` returns for it, if anything. What holds no such object is not copied. */
export function mapData(
  name: string,
  value: unknown,
  replace: (value: object, path: string) => unknown,
  depth = 0,
): unknown {
  const isList = Array.isArray(value);
  if (
    isList
      ? typeof value[0] === 'number' && value.length > 64
      : !isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype
  )
    return value;
  checkDepth(name, depth);
  const replaced = NAMED.test(name) ? undefined : replace(value as object, name);
  if (replaced !== undefined) return replaced;
  const entries = Object.entries(value as object);
  const mapped = entries.map(([key, own]) =>
    mapData(isList ? `${name}[${key}]` : `${name}.${key}`, own, replace, depth + 1),
  );
  if (mapped.every((own, index) => Object.is(own, entries[index][1]))) return value;
  return isList ? mapped : Object.fromEntries(entries.map(([key], index) => [key, mapped[index]]));
}

/**
 * A deep copy with nothing but numbers, strings, lists, typed arrays and objects of these. A matrix of ml-matrix, a
 * formula and a projector become their descriptions. What `copies` has seen is copied once.
 */
export function plainCopy<Value>(
  name: string,
  value: Value,
  copies = new Map<unknown, unknown>(),
  depth = 0,
): Value {
  if (typeof value === 'function' && 'formula' in value) return { formula: value.formula } as Value;
  if (typeof value === 'function' || typeof value === 'symbol')
    throw invalidInput(
      `${name} is a ${typeof value}, which cannot be sent to a worker; give numbers or a formula(…) in its place, or call the solver without the pool`,
    );
  if (typeof value !== 'object' || value === null) return value;
  checkDepth(name, depth);
  if (!copies.has(value)) {
    const inner = (path: string, own: unknown): unknown => plainCopy(name + path, own, copies, depth + 1);
    copies.set(value, copyOf(value, inner));
  }
  return copies.get(value) as Value;
}

function copyOf(value: object, inner: (path: string, own: unknown) => unknown): unknown {
  // Not `slice`, which shares the memory of Node's buffers.
  if (ArrayBuffer.isView(value))
    return value instanceof Uint8Array ? new Uint8Array(value) : ((value as Float64Array).slice?.() ?? value);
  if (Array.isArray(value))
    return value.map((own, index) => (typeof own === 'number' ? own : inner(`[${index}]`, own)));
  const { rows, columns, to1DArray, geometry, grid } = value as Record<string, unknown>;
  if (typeof to1DArray === 'function') return { rows, columns, data: to1DArray.call(value) };
  const fields = 'adjoint' in value && geometry && grid ? { geometry, grid } : value;
  return Object.fromEntries(Object.entries(fields).map(([key, own]) => [key, inner(`.${key}`, own)]));
}
