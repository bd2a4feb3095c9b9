// Conjugate gradients on the normal equations, regularised by stopping early. The image is not kept within bounds.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import type { Warning } from '../../common/errors.js';
import type { Interruption } from '../../common/solver.js';
import { combine, dot, largestMagnitude, multiplyEntries, norm } from '../../numerics/vector.js';
import {
  copyIterate,
  type InnerSteps,
  type Iterate,
  relativeChange,
  stepOf,
  zeroIterate,
} from './descent.js';
import type { Fit } from './fit.js';
import { discrepancyOutOfReach, HeldOutReadings } from './hold-out.js';
import type { Settings } from './settings.js';
import type { TomographyEntry } from './types.js';

/** The search ends after this many steps that do not predict the held-out readings better by a standard error. */
const PATIENCE = 5;
/** A misfit that falls by less than this share in a step has stopped falling. */
const STAGNATION = 1e-3;

/** Enough steps to bring out thin features, and too few to amplify noise. */
const ROUGH_STEPS = 6;

class Cgls {
  readonly current: Iterate;
  steps = 0;
  private readonly direction: Iterate;
  private readonly gradient: CoreArray;
  private readonly weighted: CoreArray;
  private slope = 0;

  constructor(
    scope: Scope,
    private readonly fit: Fit,
  ) {
    this.current = zeroIterate(scope, fit);
    this.direction = zeroIterate(scope, fit);
    ({ image: this.gradient, projection: this.weighted } = zeroIterate(scope, fit));
  }

  /** Steps from zero until `isDone`. Returns the interruption, if one ended it. */
  *run(stage: TomographyEntry['stage'], isDone: () => boolean): InnerSteps<Interruption | undefined> {
    this.current.image.fill(0);
    this.current.projection.fill(0);
    this.steps = this.slope = 0;
    for (;;) {
      const change = this.step();
      const interruption = yield stepOf(this.fit, this.current, { stage, regularization: 0, change });
      if (isDone()) return stage === 'solve' ? undefined : interruption;
      if (interruption) return interruption;
    }
  }

  step(): number {
    const { fit, current, direction, gradient, weighted } = this;
    fit.gradient(current.projection, gradient);
    fit.restrict(gradient);
    const slope = dot(gradient, gradient);
    combine(direction.image, -1, gradient, this.slope > 0 ? slope / this.slope : 0, direction.image);
    this.slope = slope;
    this.steps++;
    fit.operator.apply(direction.image, direction.projection);
    multiplyEntries(weighted, fit.weights, direction.projection);
    const curvature = dot(weighted, direction.projection) / fit.curvature;
    if (curvature === 0) return 0;
    // The exact line search, which stays a descent when the gradient is only rounding error.
    const length = -dot(gradient, direction.image) / curvature;
    combine(current.image, 1, current.image, length, direction.image);
    combine(current.projection, 1, current.projection, length, direction.projection);
    return relativeChange(Math.abs(length) * norm(direction.image), current.image);
  }
}

/** The largest value of a rough image, which gives the scale of the true one. */
export function roughPeak(fit: Fit): number {
  return withScope((scope) => {
    const method = new Cgls(scope, fit);
    while (method.steps < ROUGH_STEPS) method.step();
    return largestMagnitude(method.current.image);
  });
}

function* byHoldOut(scope: Scope, fit: Fit, method: Cgls, { seed, maxIterations }: Settings): InnerSteps {
  const heldOut = new HeldOutReadings(scope, fit, seed);
  const best = { ...zeroIterate(scope, fit), steps: 0 };
  let interruption = yield* method.run('search', () => {
    if (best.steps === 0 || heldOut.gain(method.current.projection, best.projection) > 1) {
      copyIterate(best, method.current);
      best.steps = method.steps;
    }
    return method.steps >= best.steps + PATIENCE || 2 * method.steps >= maxIterations;
  });
  heldOut.restore();
  interruption ??= yield* method.run('solve', () => method.steps >= best.steps);
  const { image, projection } = interruption ? best : method.current;
  return { image, projection, stopReason: interruption ?? 'tolerance', weight: best.steps, rule: 'hold-out' };
}

export function* cgls(
  scope: Scope,
  fit: Fit,
  settings: Settings,
  noiseNorm: number,
  warnings: Warning[],
): InnerSteps {
  const method = new Cgls(scope, fit);
  const { regularization } = settings;
  if (typeof regularization === 'number') {
    const interruption = yield* method.run('solve', () => method.steps >= regularization);
    return {
      ...method.current,
      stopReason: interruption ?? 'tolerance',
      weight: method.steps,
      rule: 'given',
    };
  }
  if (regularization === 'discrepancy') {
    let misfit = Infinity;
    const interruption = yield* method.run('solve', () => {
      const previous = misfit;
      misfit = fit.misfit(method.current.projection);
      return misfit <= noiseNorm || misfit > (1 - STAGNATION) * previous;
    });
    if (interruption || misfit <= noiseNorm) {
      return {
        ...method.current,
        stopReason: interruption ?? 'discrepancy',
        weight: method.steps,
        rule: 'discrepancy',
      };
    }
    warnings.push(discrepancyOutOfReach(misfit / noiseNorm));
  }
  return yield* byHoldOut(scope, fit, method, settings);
}
