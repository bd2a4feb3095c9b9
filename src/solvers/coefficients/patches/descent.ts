// The three optimisers. Each yields its trial after a step, and keeps within the box of the unknowns.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { Interruption, StopReason } from '../../../common/solver.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { clamp } from '../../../numerics/lists.js';
import { conjugateDirections } from '../../../numerics/optimize/directions.js';
import { emptyPoint, type Objective, wolfeSearch } from '../../../numerics/optimize/line-search.js';
import { LevenbergMarquardt } from '../../../numerics/optimize/marquardt-step.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import { distance, dot, norm, scale } from '../../../numerics/vector.js';
import type { PatchModel } from './model.js';

export const METHODS = ['levenberg-marquardt', 'conjugate-gradient', 'gradient-descent'] as const;

export type Descent = Generator<Trial, { trial: Trial; stopReason: StopReason }, Interruption | undefined>;

export function* marquardt(scope: Scope, model: PatchModel, first: Trial, tolerance: number): Descent {
  const [lower, upper] = model.free.bounds.map((side) => scope.copyOf(side));
  const policy = { tolerance, isUniform: false, damping: 1e-4 };
  const method = new LevenbergMarquardt(scope, model, first, { lower, upper }, policy);
  for (;;) {
    const taken = method.current.misfit === 0 ? 'tolerance' : withScope((inner) => method.step(inner));
    if (typeof taken === 'string') return { trial: method.current, stopReason: taken };
    const interruption = yield method.current;
    const stopReason = interruption === 'stopped' || !taken.isLast ? interruption : 'tolerance';
    if (stopReason) return { trial: method.current, stopReason };
  }
}

/** Polak and Ribière's conjugate gradients, or steepest descent, in x over `units`. A search bends along the bounds. */
export function* projectedGradient(
  scope: Scope,
  model: PatchModel,
  trial: Trial,
  tolerance: number,
  units: readonly number[],
  isConjugate: boolean,
): Descent {
  const [lower, upper] = model.free.bounds;
  const [size, rule] = [trial.misfit || 1, conjugateDirections('polak-ribiere')];
  const within = (scaled: CoreArray): Float64Array =>
    scaled.copy().map((own, at) => clamp(own * units[at], lower[at], upper[at]));
  const objective: Objective = (scaled, gradient) => {
    const [wanted, x] = [scaled.copy(), within(scaled)];
    trial.x.set(x);
    const misfit = model.evaluate(trial).misfit / size;
    if (misfit === Infinity) return misfit;
    const descent = withScope((inner) => {
      const jacobian = model.differentiate(
        trial,
        CoreMatrix.uninitialized(inner, trial.residual.length, x.length),
      );
      return entriesOf(inner, product(inner, jacobian, CoreMatrix.over(trial.residual), 'transpose')).copy();
    });
    const isHeld = (at: number): boolean =>
      Math.abs(x[at] / units[at] - wanted[at]) > 1e-12 || x[at] === (descent[at] < 0 ? lower[at] : upper[at]);
    gradient.set(descent.map((own, at) => (isHeld(at) ? 0 : (-2 * (own / size) * units[at]) / size)));
    return misfit * misfit;
  };
  let [current, other] = [0, 1].map(() => emptyPoint(scope, units.length));
  const direction = scope.zeros(units.length);
  current.value = objective(
    current.x.set(trial.x.copy().map((own, at) => own / units[at])),
    current.gradient,
  );
  for (let length = 0; norm(current.gradient) > 0;) {
    const isRestart = !(length > 0 && length < Infinity && dot(direction, current.gradient) < 0);
    if (isRestart) {
      scale(direction, -1, current.gradient);
      length = 0.1 / norm(direction);
    }
    length = wolfeSearch(objective, current, direction, length, rule.flatness, other);
    if (length === 0 && isRestart) break;
    if (length === 0) continue;
    [current, other] = [other, current];
    const inside = within(current.x).map((own, at) => own / units[at]);
    const isBent = current.x.copy().some((own, at) => Math.abs(own - inside[at]) > 1e-12);
    if (isBent) current.value = objective(current.x.set(inside), current.gradient);
    const interruption = yield trial;
    if (interruption) return { trial, stopReason: interruption };
    const isShort = distance(current.x, other.x) <= tolerance * Math.max(1, norm(current.x));
    if (isShort && (isRestart || !isConjugate)) break;
    if (isBent || isShort) length = 0;
    else if (isConjugate) length = rule.next(direction, length, other, current);
    else scale(direction, -1, current.gradient);
  }
  trial.x.set(within(current.x));
  return { trial: model.evaluate(trial), stopReason: 'tolerance' };
}
