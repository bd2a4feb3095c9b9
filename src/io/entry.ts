import type { SparseMatrix } from '../common/shapes.js';

/**
 * One variable of a file. Arrays are row-major, and a scalar has the shape `[]` (`[1, 1]` from MATLAB).
 * A variable that fits no other kind is `'unsupported'`, with the reason.
 */
export type Entry =
  | { kind: 'real'; shape: number[]; data: Float64Array }
  | { kind: 'complex'; shape: number[]; re: Float64Array; im: Float64Array }
  | ({ kind: 'sparse' } & SparseMatrix)
  | { kind: 'text'; text: string }
  | { kind: 'unsupported'; reason: string };

/** The name of a file's only unnamed array. */
export const UNNAMED = 'data';

/** A complex entry if there is an imaginary part, and otherwise a real one. */
export function numericEntry(shape: number[], re: Float64Array, im?: Float64Array): Entry {
  return im ? { kind: 'complex', shape, re, im } : { kind: 'real', shape, data: re };
}
