// El Madkouri and Ellabib's iterations, which regularise by stopping when the misfit reaches the noise.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { finishSteps } from '../../../common/driver.js';
import type { StopReason } from '../../../common/solver.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { denseOperator } from '../../../numerics/operator.js';
import { uploadBounds } from '../../../numerics/optimize/bounds.js';
import { limitedMemoryBfgs } from '../../../numerics/optimize/directions.js';
import { LevenbergMarquardt } from '../../../numerics/optimize/marquardt-step.js';
import { MisfitDescent } from '../../../numerics/optimize/misfit-descent.js';
import { type Model, newTrial, type Trial } from '../../../numerics/optimize/model.js';
import { type Metric, penaltyPrior } from '../../../numerics/regularize/prior.js';
import type { Readings } from '../../../numerics/regularize/readings.js';
import { copy } from '../../../numerics/vector.js';
import type { RobinFit, RobinSteps } from './fit.js';

/** The misfit aimed at is this many times the noise, or the error of the discretisation. */
const [NOISES, MODEL_ERRORS] = [1.1, 2];
/** After this many steps the level counts as out of reach. */
export const MOST_STEPS = { 'levenberg-marquardt': 100, bfgs: 400 };

/** The model in z = C·x, where the metric is the plain norm. Evaluating moves z so that x lies within its bounds. */
class StandardModel implements Model {
  readonly readings: Readings;
  readonly unknowns: number;
  private readonly inner: Trial;

  constructor(
    private readonly fit: RobinFit,
    private readonly metric: Metric,
  ) {
    [this.readings, this.unknowns] = [fit.model.readings, fit.model.unknowns];
    this.inner = newTrial(fit.scope, this);
  }

  trialAt(x: CoreArray): Trial {
    const trial = newTrial(this.fit.scope, this);
    this.standardize(x, trial.x);
    return this.evaluate(trial);
  }

  xOf(z: CoreArray): CoreArray {
    const { x } = this.inner;
    addProduct(CoreMatrix.over(x.fill(0)), 1, this.metric.basis.columns, CoreMatrix.over(z));
    this.fit.clip(x);
    return x;
  }

  evaluate(trial: Trial): Trial {
    const x = this.xOf(trial.x);
    this.standardize(x, trial.x);
    return Object.assign(trial, { misfit: this.fit.model.evaluate({ ...trial, x }).misfit });
  }

  differentiate(at: Trial, out: CoreMatrix): CoreMatrix {
    withScope((scope) =>
      addProduct(
        out.clear(),
        1,
        this.fit.model.jacobianAt(scope, { ...at, x: this.xOf(at.x) }),
        this.metric.basis.columns,
      ),
    );
    return out;
  }

  linearize(scope: Scope, at: Trial): ReturnType<Model['linearize']> {
    const jacobian = this.differentiate(
      at,
      CoreMatrix.uninitialized(scope, at.residual.length, this.unknowns),
    );
    return denseOperator(scope, entriesOf(scope, jacobian), jacobian.rows, jacobian.columns);
  }

  private standardize(x: CoreArray, z: CoreArray): void {
    withScope((scope) => copy(z, entriesOf(scope, this.metric.toStandard(scope, CoreMatrix.over(x)))));
  }
}

/** `advance` returns whether it moved. */
function iterationOf(
  fit: RobinFit,
  model: StandardModel,
  name: keyof typeof MOST_STEPS,
  weight: number,
): { method: { current: Trial }; advance(): boolean } {
  const { scope } = fit;
  const first = model.trialAt(fit.start);
  if (name === 'bfgs') {
    const rule = limitedMemoryBfgs(scope, model.unknowns, MOST_STEPS.bfgs, false);
    const prior = penaltyPrior(scope, undefined, scope.zeros(model.unknowns));
    const method = new MisfitDescent(scope, model, first, { rule, search: 'halving', prior, weight });
    return { method, advance: () => (method.step() ?? 0) > (weight > 0 ? 1e-8 : 0) };
  }
  const method = new LevenbergMarquardt(scope, model, first, uploadBounds(scope, first.x.copy()), {
    tolerance: 1e-9,
    isUniform: true,
    damping: 1,
    factors: [3, 10],
  });
  return { method, advance: () => typeof withScope((inner) => method.step(inner)) !== 'string' };
}

/**
 * `weight` is that of the norm, for BFGS. The likeliest smooth coefficient shows the discretisation's error, and the
 * misfit below which only noise is fitted. It is the answer where the level is out of reach.
 */
export function* stopEarly(
  fit: RobinFit,
  name: keyof typeof MOST_STEPS,
  isRough: boolean,
  weight: number,
): RobinSteps {
  const { noise = 0, count } = fit.measured;
  const { trial: likeliest } = finishSteps(fit.regularize('marginal-likelihood', 'free'), 100);
  const level = Math.sqrt(count) * Math.max(NOISES * noise, MODEL_ERRORS * fit.modelError(likeliest.x));
  if (likeliest.misfit <= level) {
    const model = new StandardModel(fit, fit.priorOf(isRough ? 'rough' : 'free').metric as Metric);
    const { method, advance } = iterationOf(fit, model, name, weight);
    const reached = (): StopReason | undefined =>
      method.current.misfit <= level ? 'discrepancy' : undefined;
    let [steps, stopReason] = [0, reached()];
    while (!stopReason && steps < MOST_STEPS[name] && advance()) {
      const interruption = yield fit.stepOf(method.current.misfit, ++steps, () =>
        model.xOf(method.current.x),
      );
      stopReason = reached() ?? interruption;
    }
    // A penalty may hold the misfit above the level, and then regularises in its place.
    if (weight > 0) stopReason ??= 'tolerance';
    if (stopReason) {
      const regularization =
        stopReason === 'tolerance'
          ? { value: weight, rule: 'given' as const }
          : { value: steps, rule: 'discrepancy' as const };
      return { trial: fit.trialAt(model.xOf(method.current.x)), stopReason, regularization, ends: 'free' };
    }
  }
  fit.disbelieveNoise();
  return yield* fit.regularize('marginal-likelihood', 'free');
}
