import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { clamp } from '../lists.js';
import { combine, dot } from '../vector.js';

/** Returns the value at x and writes the gradient. A value that is not finite marks x as out of bounds. */
export type Objective = (x: CoreArray, gradient: CoreArray) => number;

export interface Evaluated {
  x: CoreArray;
  gradient: CoreArray;
  value: number;
}

export const emptyPoint = (scope: Scope, size: number): Evaluated => ({
  x: scope.zeros(size),
  gradient: scope.zeros(size),
  value: NaN,
});

interface Sample {
  length: number;
  value: number;
  slope: number;
}

const SUFFICIENT_DECREASE = 1e-4;
const MOST_TRIALS = 100;
/** Values this close are equal to rounding, and then the slope alone decides. */
const ROUNDING = 1e-14;

/** The minimum of the cubic through two samples, kept a tenth of the way from either. */
function interpolate(near: Sample, far: Sample): number {
  const width = far.length - near.length;
  const [first, second] = [near.slope * width, far.slope * width];
  const mixed = first + second - 3 * (far.value - near.value);
  const root = Math.sqrt(mixed * mixed - first * second);
  const share = 1 - (second + root - mixed) / (second - first + 2 * root);
  return near.length + width * (Number.isNaN(share) ? 0.25 : clamp(share, 0.1, 0.9));
}

/**
 * Looks along a descent direction, from the step `length`, for a point with a sufficient decrease whose slope is at
 * most `flatness` times the first (the strong Wolfe conditions). Leaves it in `to` and returns its step; 0 if none is lower.
 */
export function wolfeSearch(
  objective: Objective,
  from: Evaluated,
  direction: CoreArray,
  length: number,
  flatness: number,
  to: Evaluated,
): number {
  const sample = (step: number): Sample => {
    combine(to.x, 1, from.x, step, direction);
    to.value = objective(to.x, to.gradient);
    return Number.isFinite(to.value)
      ? { length: step, value: to.value, slope: dot(to.gradient, direction) }
      : { length: step, value: Infinity, slope: NaN };
  };
  const firstSlope = dot(from.gradient, direction);
  const blur = ROUNDING * Math.abs(from.value);
  let near: Sample = { length: 0, value: from.value, slope: firstSlope };
  let far: Sample | undefined;
  for (let trials = 0; trials < MOST_TRIALS && length !== near.length && length !== far?.length; trials++) {
    const trial = sample(length);
    if (trial.value > Math.min(near.value, from.value + SUFFICIENT_DECREASE * length * firstSlope) + blur)
      far = trial;
    else if (Math.abs(trial.slope) <= -flatness * firstSlope) return length;
    else {
      if (trial.slope * (length - near.length) > 0) far = near;
      near = trial;
    }
    length = far ? interpolate(near, far) : 4 * length;
  }
  return near.value < from.value - blur ? sample(near.length).length : 0;
}
