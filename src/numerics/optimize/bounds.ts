import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { toVector } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';

/** For each unknown. */
export interface Bounds {
  lower: CoreArray;
  upper: CoreArray;
}

/** Each bound is a number or one for each unknown, and may be infinite. The start must lie within them. */
export function uploadBounds(
  scope: Scope,
  start: Float64Array,
  lowest: unknown = -Infinity,
  highest: unknown = Infinity,
): Bounds {
  const expand = (name: string, bound: unknown): Float64Array =>
    typeof bound === 'number' ? start.map(() => bound) : toVector(name, bound, start.length);
  const [lower, upper] = [expand('lower', lowest), expand('upper', highest)];
  const outside = start.findIndex((value, index) => !(value >= lower[index] && value <= upper[index]));
  if (outside >= 0) {
    throw invalidInput(
      `start[${outside}] is ${start[outside]}; expected a number from lower to upper, which are ${lower[outside]} and ${upper[outside]}`,
    );
  }
  return { lower: scope.copyOf(lower), upper: scope.copyOf(upper) };
}

/** Moves each entry that is outside its bounds onto the nearer one. */
export function clipTo(x: CoreArray, { lower, upper }: Bounds): void {
  withScope((scope) => {
    const step = scope.zeros(x.length);
    scope.kernels.stepWithin(x.pointer, x.pointer, step.pointer, lower.pointer, upper.pointer, x.length);
  });
}
