// The step of Landweber's iteration and of Brakhage's ν-method.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import type { CoreOperator } from '../operator.js';
import { largestEigenvalue } from '../power-iteration.js';
import { RandomStream } from '../random/stream.js';
import { combine, scale } from '../vector.js';
import { type Model, newTrial, type Trial } from './model.js';

/** For step k = 1, 2, …: the share of the last step that is kept, and the length along the gradient, times ‖J‖². */
export type Schedule = (step: number) => [momentum: number, length: number];

export type GradientModel = Omit<Model, 'differentiate'> & { isLinear?: boolean };

export const landweberSchedule: Schedule = () => [0, 1];

export const nuSchedule =
  (nu: number): Schedule =>
  (k) => {
    const shared = (2 * k + 2 * nu - 1) / ((k + 2 * nu - 1) * (2 * k + 4 * nu - 1));
    return [k === 1 ? 0 : (shared * (k - 1) * (2 * k - 3)) / (2 * k + 2 * nu - 3), 4 * shared * (k + nu - 1)];
  };

const MOST_HALVINGS = 30;

export class GradientIteration {
  steps = 0;
  private next: Trial;
  private curvature = 0;
  private readonly move: CoreArray;
  private readonly gradient: CoreArray;
  private readonly image: CoreArray;
  private readonly topVector: CoreArray;

  /** ‖J‖² is taken to be `margin` times what the power iteration finds, which approaches it from below. */
  constructor(
    scope: Scope,
    private readonly model: GradientModel,
    public current: Trial,
    private readonly policy: { schedule: Schedule; margin: number; seed: number },
  ) {
    [this.move, this.gradient] = [scope.zeros(model.unknowns), scope.zeros(model.unknowns)];
    this.image = scope.zeros(current.residual.length);
    this.topVector = new RandomStream(scope, policy.seed).normal(scope.uninitialized(model.unknowns));
    this.next = newTrial(scope, model);
  }

  /** Halves a step that ends where the model is impossible. Returns false if all of it is. */
  step(): boolean {
    const { model, current, next, move, gradient } = this;
    withScope((scope) => {
      const jacobian = model.linearize(scope, current);
      if (this.steps === 0 || !model.isLinear)
        this.curvature = this.policy.margin * this.squaredNorm(jacobian);
      jacobian.adjoint(current.residual, gradient);
    });
    if (!(this.curvature > 0 && this.curvature < Infinity))
      throw invalidInput(
        `the squared norm of the derivative is ${this.curvature}; expected a model that depends on x, at a moderate scale`,
      );
    const [momentum, length] = this.policy.schedule(++this.steps);
    combine(move, momentum, move, length / this.curvature, gradient);
    for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++, scale(move, 0.5, move)) {
      combine(next.x, 1, current.x, 1, move);
      if (model.evaluate(next).misfit === Infinity) continue;
      [this.current, this.next] = [next, current];
      return true;
    }
    return false;
  }

  private squaredNorm(jacobian: CoreOperator): number {
    const applyInPlace = (vector: CoreArray): void => {
      jacobian.apply(vector, this.image);
      jacobian.adjoint(this.image, vector);
    };
    return largestEigenvalue(applyInPlace, this.topVector, 1e-4);
  }
}
