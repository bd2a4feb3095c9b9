// Conjugate gradients on the normal equations, regularised by stopping early. The image is not kept within bounds.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { Warning } from '../../common/errors.js';
import type { Interruption } from '../../common/solver.js';
import { combine, dot, multiplyEntries, norm } from '../../numerics/vector.js';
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

/** The search ends after this many steps that do not predict the held-out readings better. */
const PATIENCE = 5;
/** A misfit that falls by less than this share in a step has stopped falling. */
const STAGNATION = 1e-3;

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

  private step(): number {
    const { fit, current, direction, gradient, weighted } = this;
    fit.gradient(current.projection, gradient);
    fit.constrainedStep(gradient, gradient, 0, gradient);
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

function* byHoldOut(scope: Scope, fit: Fit, method: Cgls, { seed, maxIterations }: Settings): InnerSteps {
  const heldOut = new HeldOutReadings(scope, fit, seed);
  const best = { ...zeroIterate(scope, fit), steps: 1, misfit: Infinity };
  let interruption = yield* method.run('search', () => {
    const misfit = heldOut.misfit(method.current.projection);
    if (misfit < (1 - STAGNATION) * best.misfit) {
      copyIterate(best, method.current);
      Object.assign(best, { steps: method.steps, misfit });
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
