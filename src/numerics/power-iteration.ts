import type { CoreArray } from '../../bindings/scope.js';
import { normalize } from './vector.js';

const MOST_STEPS = 200;

/**
 * The largest eigenvalue, from below, of a positive semidefinite map that `applyInPlace` applies. It starts from
 * `vector`, leaves the eigenvector there, and ends when the estimate changes by less than the relative tolerance.
 */
export function largestEigenvalue(
  applyInPlace: (x: CoreArray) => void,
  vector: CoreArray,
  tolerance: number,
): number {
  normalize(vector);
  for (let step = 1, previous = 0; ; step++) {
    applyInPlace(vector);
    const estimate = normalize(vector);
    if (step === MOST_STEPS || !(Math.abs(estimate - previous) > tolerance * estimate)) return estimate;
    previous = estimate;
  }
}
