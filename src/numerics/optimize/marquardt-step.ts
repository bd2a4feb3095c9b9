// The step of Levenberg–Marquardt, with bounds. One SVD of the scaled Jacobian serves every damping that it tries.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { StopReason } from '../../common/solver.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { addProduct, product } from '../linalg/core/products.js';
import { type CoreSvd, svdOf } from '../linalg/core/svd.js';
import { filterGains, scaleColumns, scaleRows } from '../regularize/scaling.js';
import { combine, largestMagnitude, multiplyEntries, safeNorm, scale } from '../vector.js';
import type { Bounds } from './bounds.js';
import type { Model, Trial } from './model.js';

export type Fittable = Pick<Model, 'unknowns' | 'evaluate' | 'differentiate'>;

interface StepPolicy {
  /** The relative step that counts as none. */
  tolerance: number;
  /** Whether the unknowns share a unit, and are damped alike. */
  isUniform: boolean;
  /** At first. */
  damping: number;
  /** The most that any unknown may change. */
  longestStep?: number;
  /** What divides the damping after a gain and multiplies it after a rejection. By default they adapt. */
  factors?: readonly [fall: number, rise: number];
}

/** Each rejection at least doubles the damping, so this many leave no step to take. */
const MOST_REJECTIONS = 40;

export class LevenbergMarquardt {
  private next: Trial;
  /** Where the last step started. */
  readonly jacobian: CoreMatrix;
  /** The greatest length that each column has had: Marquardt's scaling. */
  private readonly lengths: CoreArray;
  /** Their reciprocals, and 0 for an unknown that a bound holds. */
  readonly scales: CoreArray;
  /** Relative to the largest singular value squared. */
  damping: number;

  constructor(
    scope: Scope,
    private readonly model: Fittable,
    public current: Trial,
    private readonly bounds: Bounds,
    private readonly policy: StepPolicy,
  ) {
    this.next = {
      x: scope.clone(current.x),
      fitted: scope.clone(current.fitted),
      residual: scope.clone(current.residual),
      misfit: Infinity,
    };
    this.jacobian = CoreMatrix.uninitialized(scope, current.residual.length, model.unknowns);
    [this.lengths, this.scales] = [scope.zeros(model.unknowns), scope.zeros(model.unknowns)];
    this.damping = policy.damping;
  }

  /** The SVD of the scaled Jacobian at the current point. */
  linearize(scope: Scope): CoreSvd {
    const { current, jacobian, lengths, scales, bounds } = this;
    const columns = this.model.differentiate(current, jacobian).clone(scope, 'transpose');
    scope.kernels.marquardtScales(
      scales.pointer,
      lengths.pointer,
      columns.pointer,
      columns.rows,
      columns.columns,
      current.residual.pointer,
      current.x.pointer,
      bounds.lower.pointer,
      bounds.upper.pointer,
      this.policy.isUniform,
    );
    return svdOf(scope, scaleColumns(jacobian.clone(scope), scales));
  }

  /** Takes one step, unless there is a reason to end instead. `isLast` if the step was within the tolerance. */
  step(scope: Scope): { isLast: boolean } | StopReason {
    const { current, next, lengths, bounds } = this;
    const { u, s, v } = this.linearize(scope);
    const coefficients = product(scope, u, CoreMatrix.over(current.residual), 'adjoint');
    const [step, scaled, linear] = [current.x.length, current.x.length, current.residual.length].map(
      (length) => scope.uninitialized(length),
    );
    const scaledNorm = (vector: CoreArray): number => {
      multiplyEntries(scaled, vector, lengths);
      return safeNorm(scaled);
    };
    const [largest, [fall, rise] = []] = [s.view()[0], this.policy.factors];
    const negligible = this.policy.tolerance * scaledNorm(current.x);

    for (
      let rejections = 0, growth = 2, firstPromise = 0;
      rejections < MOST_REJECTIONS;
      rejections++, this.damping *= rise ?? growth, growth *= 2
    ) {
      const gains = filterGains(scope, s, this.damping * largest * largest);
      addProduct(CoreMatrix.over(step.fill(0)), 1, v, scaleRows(coefficients.clone(scope), gains));
      multiplyEntries(step, step, this.scales);
      if (this.policy.longestStep)
        scale(step, Math.min(1, this.policy.longestStep / largestMagnitude(step)), step);
      scope.kernels.stepWithin(
        next.x.pointer,
        current.x.pointer,
        step.pointer,
        bounds.lower.pointer,
        bounds.upper.pointer,
        step.length,
      );
      combine(step, 1, next.x, -1, current.x);
      addProduct(
        CoreMatrix.over(linear).set(CoreMatrix.over(current.residual)),
        -1,
        this.jacobian,
        CoreMatrix.over(step),
      );
      const decrease = (misfit: number): number =>
        (1 - misfit / current.misfit) * (1 + misfit / current.misfit);
      const promised = decrease(safeNorm(linear));
      const gained = promised > 0 ? decrease(this.model.evaluate(next).misfit) : 0;
      const isShort = scaledNorm(step) <= negligible;
      firstPromise = Math.max(firstPromise, promised);
      if (gained > 0) {
        // Nielsen's update: less damping the better the linear model predicted the gain.
        const agreement = 2 * Math.min(1, gained / promised) - 1;
        const factor = fall ? 1 / fall : Math.max(1 / 3, 1 - agreement * agreement * agreement);
        this.damping = Math.max(1e-30, this.damping * factor);
        [this.current, this.next] = [next, current];
        return { isLast: isShort && rejections === 0 };
      }
      // At a minimum only rounding is left to gain. If much was promised and no step delivers, the derivative is wrong.
      if (isShort) return rejections === 0 || firstPromise < 1e-6 ? 'tolerance' : 'stalled';
    }
    return 'stalled';
  }
}
