// Operations on vectors in the core. `out` may be one of the inputs.
import { type CoreArray, kernels, withScope } from '../../bindings/scope.js';

export const dot = (x: CoreArray, y: CoreArray): number => kernels().dot(x.pointer, y.pointer, x.length);

/** The Euclidean norm of a vector whose squares neither overflow nor underflow. */
export const norm = (x: CoreArray): number => Math.sqrt(dot(x, x));

export const sum = (x: CoreArray): number => kernels().sum(x.pointer, x.length);

/** The largest absolute entry, ignoring NaN. */
export const largestMagnitude = (x: CoreArray): number => kernels().largestMagnitude(x.pointer, x.length);

/** A power of two near the largest entry (1 for zeros). Dividing by it brings `x` to order 1 without rounding. */
export const unitOf = (x: CoreArray): number => kernels().powerOfTwoBelow(largestMagnitude(x));

/** out = a·x */
export function scale(out: CoreArray, a: number, x: CoreArray): void {
  kernels().scale(out.pointer, a, x.pointer, out.length);
}

/** out = a·x + b·y */
export function combine(out: CoreArray, a: number, x: CoreArray, b: number, y: CoreArray): void {
  kernels().combine(out.pointer, a, x.pointer, b, y.pointer, out.length);
}

export function multiplyEntries(out: CoreArray, x: CoreArray, y: CoreArray): void {
  kernels().multiplyEntries(out.pointer, x.pointer, y.pointer, out.length);
}

/** out = xᵀ for a rows × columns matrix x. The two must differ. */
export function transpose(out: CoreArray, x: CoreArray, rows: number, columns: number): void {
  kernels().transpose(out.pointer, rows, x.pointer, columns, rows, columns);
}

/** The smallest and the largest entry, ignoring NaN. */
export function rangeOf(x: CoreArray): [number, number] {
  return [-kernels().largestSigned(x.pointer, x.length, -1), kernels().largestSigned(x.pointer, x.length, 1)];
}

/** ⟨a − b, c − d⟩ */
export function dotOfDifferences(a: CoreArray, b: CoreArray, c: CoreArray, d: CoreArray): number {
  return kernels().dotOfDifferences(a.pointer, b.pointer, c.pointer, d.pointer, a.length);
}

export const distance = (x: CoreArray, y: CoreArray): number => Math.sqrt(dotOfDifferences(x, y, x, y));

/** The median of the entries that are not NaN. */
export function median(x: CoreArray): number {
  return withScope((scope) => scope.kernels.median(x.pointer, x.length, 1, scope.workspace(8 * x.length)));
}

export function copy(out: CoreArray, x: CoreArray): void {
  out.set(x.view());
}

export function divideEntries(out: CoreArray, x: CoreArray, y: CoreArray): void {
  kernels().divideEntries(out.pointer, x.pointer, y.pointer, out.length);
}

/** The Euclidean norm, at any magnitude. */
export const safeNorm = (x: CoreArray): number => kernels().safeNorm(x.pointer, x.length);

/** Scales x to unit length, and returns the length that it had. A vector too short to invert its length counts as 0. */
export function normalize(x: CoreArray): number {
  const length = safeNorm(x);
  if (1 / length === Infinity) return 0;
  scale(x, 1 / length, x);
  return length;
}

/** Sets x to zero wherever the mask is. */
export function restrict({ pointer, length }: CoreArray, mask: CoreArray): void {
  kernels().projectedStep(pointer, pointer, 0, pointer, -Infinity, Infinity, mask.pointer, length);
}
