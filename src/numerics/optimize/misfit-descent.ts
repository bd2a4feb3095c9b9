// Gradient methods for ½‖r‖² + ½α‖x − center‖², whose step along a direction comes from the linearised model.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { addProduct } from '../linalg/core/products.js';
import type { CoreOperator } from '../operator.js';
import type { Prior } from '../regularize/prior.js';
import { combine, dot, norm, scale } from '../vector.js';
import { findMinimum } from './brent.js';
import type { DirectionRule } from './directions.js';
import { emptyPoint, type Evaluated } from './line-search.js';
import { type Model, newTrial, type Trial } from './model.js';

interface DescentPolicy {
  rule: DirectionRule;
  /** That step as it is, halved until the objective falls, or refined to the objective's minimum. */
  search: 'linear' | 'halving' | 'exact';
  /** With the plain norm, or with a metric. */
  prior: Prior;
  weight: number;
}

const MOST_HALVINGS = 30;

export class MisfitDescent {
  private next: Trial;
  private here: Evaluated;
  private before: Evaluated;
  private length = 0;
  private firstSlope?: number;
  private readonly direction: CoreArray;
  private readonly offset: CoreArray;

  constructor(
    scope: Scope,
    private readonly model: Omit<Model, 'differentiate'>,
    public current: Trial,
    private readonly policy: DescentPolicy,
  ) {
    this.next = newTrial(scope, model);
    [this.here, this.before] = [emptyPoint(scope, model.unknowns), emptyPoint(scope, model.unknowns)];
    [this.direction, this.offset] = [scope.zeros(model.unknowns), scope.zeros(model.unknowns)];
  }

  /** Returns the norm of the gradient before the step, relative to the first; undefined if no step helps. */
  step(): number | undefined {
    return withScope((scope) => {
      const { direction, policy } = this;
      const jacobian = this.model.linearize(scope, this.current);
      [this.here, this.before] = [this.before, this.here];
      const { gradient } = this.here;
      this.writeGradient(scope, jacobian, gradient);
      this.firstSlope ??= norm(gradient);
      if (this.length > 0) policy.rule.next(direction, this.length, this.before, this.here);
      const isSteepest = !(this.length > 0 && dot(direction, gradient) < 0);
      this.length = isSteepest ? 0 : this.advance(scope, jacobian);
      if (this.length === 0) {
        policy.rule.reset();
        scale(direction, -1, gradient);
        this.length = this.advance(scope, jacobian);
      }
      return this.length > 0 ? norm(gradient) / this.firstSlope : undefined;
    });
  }

  private writeGradient(scope: Scope, jacobian: CoreOperator, gradient: CoreArray): void {
    const { offset, current } = this;
    const { prior, weight } = this.policy;
    jacobian.adjoint(current.residual, gradient);
    combine(offset, 1, current.x, -1, prior.center);
    combine(gradient, -1, gradient, prior.metric ? 0 : weight, offset);
    if (prior.metric)
      addProduct(
        CoreMatrix.over(gradient),
        weight,
        prior.metric.lower,
        prior.metric.toStandard(scope, CoreMatrix.over(offset)),
      );
  }

  private objective({ x, misfit }: Trial): number {
    const { prior, weight } = this.policy;
    combine(this.offset, 1, x, -1, prior.center);
    const size = prior.sizeOf(this.offset);
    return misfit * misfit + weight * size * size;
  }

  /** Moves along the direction, and returns how far; 0 if it did not. */
  private advance(scope: Scope, jacobian: CoreOperator): number {
    const { current, next, direction } = this;
    const { prior, weight, search } = this.policy;
    const image = scope.uninitialized(jacobian.rows);
    jacobian.apply(direction, image);
    const size = prior.sizeOf(direction);
    const linear = -dot(this.here.gradient, direction) / (dot(image, image) + weight * size * size);
    if (!(linear > 0 && linear < Infinity)) return 0;
    const valueAt = (length: number): number => {
      combine(next.x, 1, current.x, length, direction);
      return Math.min(this.objective(this.model.evaluate(next)), Number.MAX_VALUE);
    };
    const ceiling = search === 'linear' ? Number.MAX_VALUE : this.objective(current);
    let length = search === 'exact' ? findMinimum(valueAt, 0, 3 * linear, 1e-3 * linear).solution : linear;
    for (let halvings = 0; !(valueAt(length) < ceiling); length /= 2)
      if (++halvings > MOST_HALVINGS) return 0;
    // The model may have moved x back within its bounds.
    combine(direction, 1 / length, next.x, -1 / length, current.x);
    [this.current, this.next] = [next, current];
    return length;
  }
}
