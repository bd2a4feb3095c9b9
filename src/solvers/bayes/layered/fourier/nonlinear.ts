// A user's nonlinear model, fitted through a series of linear problems.
import { type CoreArray, type Scope, withScopeSteps } from '../../../../../bindings/scope.js';
import { finish, type Steps } from '../../../../common/driver.js';
import type { HistoryEntry, StopReason } from '../../../../common/solver.js';
import type { CoreOperator } from '../../../../numerics/operator.js';
import { newTrial, type Trial, UserModel } from '../../../../numerics/optimize/model.js';
import { combine, norm } from '../../../../numerics/vector.js';
import type { NonlinearForward } from '../problem.js';
import { isInterruption } from '../report.js';
import { formNormalEquations, operatorDesign } from './design.js';
import type { FitSteps, FourierFit } from './fit.js';
import { Synthesis } from './synthesis.js';

const [MOST_ROUNDS, MOST_HALVINGS] = [40, 60];
/** A linearisation holds when it errs by less than this many standard deviations, over all the readings. */
const LINEAR_ENOUGH = 0.3;

export class NonlinearFit {
  private readonly model: UserModel;
  private readonly cells: Synthesis;
  /** Where the model is linearised, and a place to try. */
  private current: Trial;
  private trial: Trial;

  constructor(
    scope: Scope,
    private readonly fit: FourierFit,
    { problem, start }: NonlinearForward,
    data: Float64Array,
  ) {
    this.cells = new Synthesis(scope, fit.stack.basis);
    const first = typeof start === 'number' ? new Float64Array(this.cells.count).fill(start) : start;
    this.model = new UserModel(scope, { problem, data, start: first }, []);
    [this.current, this.trial] = [this.model.first, newTrial(scope, this.model)];
  }

  /** ½‖W(y − model)‖²/noise²; Infinity for an impossible field. */
  potentialOf(coefficients: CoreArray): number {
    const { observations, constants } = this.fit;
    const { misfit, fitted } = this.trialOf(coefficients);
    const size = misfit === Infinity ? misfit : observations.misfit(fitted) / constants.noise;
    return (size * size) / 2;
  }

  /** What a series predicts or, if it is impossible, what the last linearisation did. */
  fittedOf(coefficients: CoreArray): CoreArray {
    const trial = this.trialOf(coefficients);
    return (trial.misfit === Infinity ? this.current : trial).fitted;
  }

  /** Gauss and Newton's steps, with the prior fitted anew to each linearisation. */
  *settle(isLayered: boolean, level: number | undefined): FitSteps {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const stopReason = yield* withScopeSteps((scope) => this.round(scope, isLayered, level));
      if (stopReason) return stopReason;
    }
    return 'stalled';
  }

  private trialOf(coefficients: CoreArray): Trial {
    this.cells.apply(coefficients, this.trial.x, this.fit.centred.level);
    return this.model.evaluate(this.trial);
  }

  private *round(
    scope: Scope,
    isLayered: boolean,
    level: number | undefined,
  ): Steps<Float64Array, HistoryEntry, StopReason | undefined> {
    const { fit, current } = this;
    // The readings of the linear problem are y − model(x) + J·x.
    const [jacobian, data] = [
      this.model.linearize(scope, current),
      scope.uninitialized(current.fitted.length),
    ];
    jacobian.apply(current.x, data);
    combine(data, 1, data, 1, current.residual);
    const design = finish(operatorDesign(scope, fit.stack.basis, this.cells, jacobian));
    fit.centred = finish(formNormalEquations(fit.stack, design, fit.observations, data, level));

    const stopReason = yield* isLayered ? fit.fitLayers() : fit.fitConstants();
    if (isInterruption(stopReason)) return stopReason;
    fit.condition(isLayered);
    const outcome = this.stepToMean(scope, jacobian);
    return (yield fit.step()) ?? outcome;
  }

  /** Halves the step until the linearisation foretells most of its effect. Returns a reason to take no more. */
  private stepToMean(scope: Scope, jacobian: CoreOperator): StopReason | undefined {
    const { fit, current, trial } = this;
    const { observations, centred, constants } = fit;
    const step = this.cells.apply(fit.stack.mean, scope.uninitialized(current.x.length), centred.level);
    const [effect, error] = [0, 1].map(() => scope.uninitialized(current.fitted.length));
    combine(step, 1, step, -1, current.x);
    jacobian.apply(step, effect);
    const foretold = norm(observations.whiten(scope.clone(effect)));
    for (let halvings = 0, share = 1; halvings <= MOST_HALVINGS; halvings++, share /= 2) {
      combine(trial.x, 1, current.x, share, step);
      if (this.model.evaluate(trial).misfit === Infinity) continue;
      combine(error, 1, trial.fitted, -1, current.fitted);
      combine(error, 1, error, -share, effect);
      const missed = norm(observations.whiten(error));
      if (missed > Math.max((share * foretold) / 2, constants.noise)) continue;
      [this.current, this.trial] = [trial, current];
      return share === 1 && missed <= LINEAR_ENOUGH * constants.noise ? 'tolerance' : undefined;
    }
    return 'stalled';
  }
}
