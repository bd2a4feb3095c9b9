// Copies of problems that can cross to another thread.
import { invalidInput } from './errors.js';

const DEEPEST = 64;

/**
 * A deep copy with nothing but numbers, strings, lists, typed arrays and objects of these. A matrix of ml-matrix and a
 * projector become their descriptions. What `copies` has seen is copied once.
 */
export function plainCopy<Value>(
  name: string,
  value: Value,
  copies = new Map<unknown, unknown>(),
  depth = 0,
): Value {
  if (typeof value === 'function' || typeof value === 'symbol')
    throw invalidInput(
      `${name} is a ${typeof value}, which cannot be sent to a worker; give numbers in its place, or call the solver without the pool`,
    );
  if (typeof value !== 'object' || value === null) return value;
  if (depth > DEEPEST)
    throw invalidInput(
      `${name.slice(0, 60)}… is nested over ${DEEPEST} deep, or holds itself; expected plain data`,
    );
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
