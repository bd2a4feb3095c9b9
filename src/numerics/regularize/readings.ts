// Readings with their noise, as every fit takes them.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { toVector } from '../../common/arrays.js';
import { checkPositive } from '../../common/checks.js';
import { invalidInput, missingReadings, type Warning } from '../../common/errors.js';
import { checkRange, checkReadings, uploadFinite } from '../../common/upload.js';
import { divideEntries, rangeOf } from '../vector.js';

/** What each row of a misfit is multiplied by. */
interface Weighting {
  /** The least noise over a reading's own, and 0 for a missing reading. */
  weights: CoreArray;
  /** The noise of every weighted reading, if it is known. */
  noise: number | undefined;
}

export interface Readings extends Weighting {
  /** The real parts, then any imaginary ones; 0 where missing. */
  parts: CoreArray[];
  /** How many are not missing. */
  count: number;
}

export function weightingOf(scope: Scope, noise: unknown, length: number): Weighting {
  const weights = scope.uninitialized(length).fill(1);
  if (noise === undefined) return { weights, noise };
  if (typeof noise === 'number') return { weights, noise: checkPositive('noise', noise) };
  const levels = toVector('noise', noise, length);
  return withScope((inner) => {
    const uploaded = checkRange(
      'noise',
      uploadFinite(inner, 'noise', levels),
      [Number.MIN_VALUE, Infinity],
      'a standard deviation above 0',
    );
    const [least] = rangeOf(uploaded);
    divideEntries(weights, weights.fill(least), uploaded);
    return { weights, noise: least };
  });
}

/** NaN in any part marks a reading as missing. */
export function uploadReadings(
  scope: Scope,
  data: Float64Array[],
  noise: unknown,
  warnings: Warning[],
): Readings {
  const { length } = data[0];
  const weighting = weightingOf(scope, noise, length);
  const parts = data.map((part) => checkReadings('data', scope.copyOf(part)));
  const present = scope.uninitialized(length).fill(1);
  for (const { pointer } of parts) scope.kernels.dropMissing(pointer, present.pointer, length);
  scope.kernels.multiplyEntries(
    weighting.weights.pointer,
    weighting.weights.pointer,
    present.pointer,
    length,
  );
  const count = scope.kernels.sum(present.pointer, length);
  if (count === 0) throw invalidInput(`data has no usable reading: all ${length} are NaN`);
  if (count < length) warnings.push(missingReadings(length - count, length));
  return { ...weighting, parts, count };
}
