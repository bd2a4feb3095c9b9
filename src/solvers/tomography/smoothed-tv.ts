import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { combine, distance, dotOfDifferences } from '../../numerics/vector.js';
import { type Descent, type Iterate, relativeChange, zeroIterate } from './descent.js';
import type { Fit } from './fit.js';
import { type Penalty, totalVariation } from './penalties.js';

/** The paper's δ, for an image of order 1. */
const SMOOTHING = 1e-6;
/** Step lengths vary wildly, so the change reported is the largest of this many. */
const REMEMBERED_STEPS = 10;

/** The paper's baseline: projected Barzilai–Borwein descent on the penalty Σ√(|∇f|² + δ²). */
export class SmoothedTotalVariation implements Descent {
  readonly stride = 1;
  current: Iterate;
  private previous: Iterate;
  private gradient: CoreArray;
  private previousGradient: CoreArray;
  private readonly pull: CoreArray;
  private readonly penalty: Penalty;
  private changes: number[] = [];

  constructor(
    scope: Scope,
    private readonly fit: Fit,
  ) {
    this.current = zeroIterate(scope, fit);
    this.previous = zeroIterate(scope, fit);
    [this.gradient, this.previousGradient, this.pull] = [0, 1, 2].map(() =>
      scope.zeros(fit.operator.columns),
    );
    this.penalty = totalVariation(scope, fit, SMOOTHING * fit.steepestSlope);
  }

  step(weight: number): number {
    const { fit, current, previous, gradient, previousGradient, pull } = this;
    fit.gradient(current.projection, gradient);
    this.penalty.dualStep(current.image, weight, pull);
    combine(gradient, 1, gradient, 1, pull);
    const moved = dotOfDifferences(current.image, previous.image, current.image, previous.image);
    const bent = dotOfDifferences(current.image, previous.image, gradient, previousGradient);
    const length = this.changes.length > 0 && bent > 0 ? moved / bent : 1;

    fit.constrainedStep(previous.image, current.image, length, gradient);
    fit.operator.apply(previous.image, previous.projection);
    [this.current, this.previous] = [previous, current];
    [this.gradient, this.previousGradient] = [previousGradient, gradient];
    this.changes = [
      ...this.changes.slice(1 - REMEMBERED_STEPS),
      relativeChange(distance(previous.image, current.image), previous.image),
    ];
    return Math.max(...this.changes);
  }

  restart(): void {
    this.changes = [];
  }
}
