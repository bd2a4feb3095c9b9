// What the iterative methods share with the rules that steer them.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { Step, Steps } from '../../common/driver.js';
import { WellposedError } from '../../common/errors.js';
import type { StopReason } from '../../common/solver.js';
import { norm } from '../../numerics/vector.js';
import type { Fit } from './fit.js';
import type { TomographyEntry, TomographyRule } from './types.js';

/** An image and its projection Af. */
export interface Iterate {
  image: CoreArray;
  projection: CoreArray;
}

export function zeroIterate(scope: Scope, { operator }: Fit): Iterate {
  return { image: scope.zeros(operator.columns), projection: scope.zeros(operator.rows) };
}

export function copyIterate(target: Iterate, source: Iterate): void {
  target.image.set(source.image.view());
  target.projection.set(source.projection.view());
}

/** A method that minimises the data term plus a weighted penalty, one step at a time. */
export interface Descent {
  /** Its arrays may be exchanged for others by the next step. */
  readonly current: Iterate;
  /** The gradient steps that one call of `step` makes: more than 1 if it works on subsets of the readings. */
  readonly stride: number;
  /** One pass over the readings. Returns the size of a gradient step, relative to the image. */
  step(weight: number): number;
  /** Forgets the earlier steps, after `current` or the weights of the readings were changed. */
  restart(): void;
}

/** How an iterative run ended. The weight and the iterate are in the solver's own units. */
export interface Outcome extends Iterate {
  stopReason: StopReason;
  weight: number;
  rule: TomographyRule;
  sparsity?: { target: number; reached: number };
}

export type InnerSteps<Result = Outcome> = Steps<CoreArray, TomographyEntry, Result>;

export function relativeChange(change: number, image: CoreArray): number {
  if (Number.isFinite(change)) return change === 0 ? 0 : Math.min(1, change / norm(image));
  throw new WellposedError(
    'NO_CONVERGENCE',
    "the iteration diverged; check that the operator's adjoint is its transpose",
  );
}

/** The step that the driver is told of. */
export function stepOf(
  fit: Fit,
  { image, projection }: Iterate,
  entry: Omit<TomographyEntry, 'residual'>,
): Step<CoreArray, TomographyEntry> {
  return { entry: { residual: fit.misfit(projection) / fit.readingsNorm, ...entry }, estimate: () => image };
}
