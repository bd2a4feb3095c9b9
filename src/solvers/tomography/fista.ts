import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { directionsOf } from '../../discretization/rays/coverage.js';
import type { ViewScan } from '../../discretization/rays/scan.js';
import { pow } from '../../numerics/elementary.js';
import type { CoreOperator } from '../../numerics/operator.js';
import { combine, copy, distance, dotOfDifferences } from '../../numerics/vector.js';
import { copyIterate, type Descent, type Iterate, relativeChange, zeroIterate } from './descent.js';
import type { Fit } from './fit.js';
import { Momentum } from './momentum.js';
import type { Penalty } from './penalties.js';

const FEWEST_VIEWS_IN_SUBSET = 10;

interface Subsets {
  parts: readonly CoreOperator[];
  /** The largest part's share of the curvature. */
  share: number;
  /** Where the iteration began, and the full gradient there. */
  anchor: Iterate;
  gradient: CoreArray;
}

/**
 * With M subsets of V views, the modes that subsets disagree on oscillate at up to √(M/V) radians a step. They resonate
 * with the cycle of subsets at π/M, so M must stay below ∛(π²V); this keeps to 0.85 of that.
 */
export function mostSubsets({ radians, fan }: ViewScan): number {
  const views = directionsOf(radians, fan ? 2 * Math.PI : Math.PI).length;
  const count = Math.floor(Math.min(views / FEWEST_VIEWS_IN_SUBSET, 1.8 * pow(views, 1 / 3)));
  return count < 3 ? 1 : count;
}

/**
 * Accelerated proximal gradient descent with step 1.
 *
 * If the operator has parts, an iteration takes the full gradient once and then makes a step for each part, which
 * estimates how the gradient has changed since (ordered subsets with variance reduction). The minimiser is the same.
 */
export class Fista implements Descent {
  current: Iterate;
  readonly stride: number;
  private previous: Iterate;
  private readonly target: CoreArray;
  private readonly next: CoreArray;
  private readonly pull: CoreArray;
  private readonly subsets: Subsets | undefined;
  private readonly momentum = new Momentum();
  /** The two terms of the objective at the current image. */
  private terms = { data: Infinity, penalty: 0 };

  constructor(
    scope: Scope,
    private readonly fit: Fit,
    private readonly penalty: Penalty,
  ) {
    const { columns, parts } = fit.operator;
    this.subsets = parts && {
      parts,
      share: fit.largestShare(parts),
      anchor: zeroIterate(scope, fit),
      gradient: scope.uninitialized(columns),
    };
    this.stride = parts?.length ?? 1;
    this.current = zeroIterate(scope, fit);
    this.previous = zeroIterate(scope, fit);
    [this.target, this.next, this.pull] = [0, 1, 2].map(() => scope.zeros(columns));
  }

  step(weight: number): number {
    const { subsets, stride } = this;
    const isUphill = subsets ? this.passOverSubsets(subsets, weight) : this.exactStep(weight);
    this.fit.operator.apply(this.current.image, this.current.projection);
    const moved = distance(this.current.image, (subsets?.anchor ?? this.previous).image);
    this.momentum.review({
      weight,
      isUphill,
      decrease: this.decrease(weight),
      squaredSteps: (moved * moved) / stride,
    });
    return relativeChange(moved, this.current.image) / stride;
  }

  restart(): void {
    this.momentum.restart();
    this.terms.data = Infinity;
  }

  /** Returns whether the momentum pointed uphill. */
  private exactStep(weight: number): boolean {
    const { fit, current, previous: ahead, target, next } = this;
    const inertia = this.extrapolate();
    // A is linear, so the extrapolated image's projection costs nothing.
    combine(ahead.projection, 1 + inertia, current.projection, -inertia, ahead.projection);
    fit.gradient(ahead.projection, target);
    this.proximalStep(weight);
    const isUphill = dotOfDifferences(ahead.image, next, next, current.image) > 0;
    this.accept();
    return isUphill;
  }

  private passOverSubsets({ parts, share, anchor, gradient }: Subsets, weight: number): false {
    const { fit, target } = this;
    copyIterate(anchor, this.current);
    fit.gradient(anchor.projection, gradient);
    for (const part of parts) {
      this.extrapolate();
      fit.partialGradientChange(part, this.previous.image, anchor.projection, target);
      combine(target, 1 / share, target, 1, gradient);
      this.proximalStep(weight);
      this.accept();
    }
    return false;
  }

  /** Overwrites the previous image with one as far beyond the current as the momentum says; returns that share. */
  private extrapolate(): number {
    const inertia = this.momentum.advance();
    combine(this.previous.image, 1 + inertia, this.current.image, -inertia, this.previous.image);
    return inertia;
  }

  /** From the extrapolated image, and the gradient there in `target`, to `next`. */
  private proximalStep(weight: number): void {
    const { fit, penalty, target, next, pull } = this;
    combine(target, 1, this.previous.image, -1, target);
    fit.constrainedStep(next, target, 1, pull);
    for (let pass = 0; pass < penalty.passes; pass++) {
      penalty.dualStep(next, weight, pull);
      fit.constrainedStep(next, target, 1, pull);
    }
  }

  /** Makes `next` the current image, whose projection is then stale. */
  private accept(): void {
    copy(this.previous.image, this.next);
    [this.current, this.previous] = [this.previous, this.current];
  }

  /** How much this iteration lowered the objective. */
  private decrease(weight: number): number {
    const { fit, current, terms: before } = this;
    const misfit = fit.misfit(current.projection);
    this.terms = {
      data: (misfit * misfit) / (2 * fit.curvature),
      penalty: this.penalty.valueAt(current.image, this.next),
    };
    return before.data - this.terms.data + weight * (before.penalty - this.terms.penalty);
  }
}
