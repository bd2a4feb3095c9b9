import type { CoreArray, Scope } from '../../bindings/scope.js';
import { unexpected } from './errors.js';

/** An entry's name in a message: `x[7]`, or `A[1][3]` when the number of columns is given. */
export function entryName(name: string, index: number, columns?: number): string {
  return columns === undefined
    ? `${name}[${index}]`
    : `${name}[${Math.floor(index / columns)}][${index % columns}]`;
}

/** Refuses an array in the core that holds NaN or an infinity. */
export function checkFinite(scope: Scope, name: string, array: CoreArray, columns?: number): CoreArray {
  const index = scope.kernels.firstNonFinite(array.pointer, array.length);
  if (index >= 0) throw unexpected(entryName(name, index, columns), array.view()[index], 'a finite number');
  return array;
}

/** Copies numbers into the core, refusing NaN and infinities. */
export function uploadFinite(
  scope: Scope,
  name: string,
  values: ArrayLike<number>,
  columns?: number,
): CoreArray {
  return checkFinite(scope, name, scope.copyOf(values), columns);
}
