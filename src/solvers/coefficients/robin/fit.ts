// One set of readings on a reduced body: what every method starts from, and the default method.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { Step, Steps } from '../../../common/driver.js';
import type { Warning } from '../../../common/errors.js';
import type { Regularization, StopReason } from '../../../common/solver.js';
import { isSecondLikelier } from '../../../discretization/bem/appraisal.js';
import { profileMetric, type Smoothing } from '../../../discretization/bem/profile.js';
import { exp, hypot } from '../../../numerics/elementary.js';
import { type Bounds, clipTo } from '../../../numerics/optimize/bounds.js';
import { findMinimum } from '../../../numerics/optimize/brent.js';
import { GaussNewton, tempered } from '../../../numerics/optimize/gauss-newton-step.js';
import { newTrial, readingsNorm, type Trial } from '../../../numerics/optimize/model.js';
import { LinearizedFit } from '../../../numerics/regularize/linearized-fit.js';
import { metricPrior, type Prior } from '../../../numerics/regularize/prior.js';
import type { Readings } from '../../../numerics/regularize/readings.js';
import { RobinModel } from './model.js';
import type { ReducedBody } from './reduced-body.js';
import type { RobinEntry, RobinRule } from './types.js';

export type Ends = 'zero' | 'free';

export interface RobinOutcome {
  trial: Trial;
  stopReason: StopReason;
  regularization: Regularization<RobinRule | 'given'>;
  ends: Ends;
}

export type RobinSteps<Outcome = RobinOutcome> = Steps<Float64Array, RobinEntry, Outcome>;

const SMOOTHINGS = {
  zero: { size: 0, slope: 1, isPinned: true },
  free: { size: 1, slope: 1 },
  rough: { size: 1, slope: 0 },
} satisfies Record<string, Smoothing>;

/** The relative step at which Gauss–Newton stops, and at which it is near enough to compare priors. */
const [SETTLED, NEAR] = [3e-3, 0.1];
/** The best constant is sought within this many powers of e of the unit. */
const WIDEST_LOG = 12;
/** A change of the noise by this share is worth more steps. */
const REVISED = 0.3;
/** Of the weight in a step. The start is already the best constant, or the user's. */
const FASTEST_FALL = 0.02;

export class RobinFit {
  readonly warnings: Warning[] = [];
  readonly measured: Readings;
  readonly model: RobinModel;
  readonly bounds: Bounds;
  readonly start: CoreArray;
  /** The weighted norm of the readings. */
  readonly size: number;
  private readonly priors = new Map<string, Prior>();

  constructor(
    readonly scope: Scope,
    readonly reduced: ReducedBody,
    data: Float64Array,
  ) {
    this.measured = reduced.body.survey.weigh(scope, data, this.warnings);
    this.size = readingsNorm(this.measured);
    const model = (this.model = new RobinModel(scope, reduced.fine, this.measured));
    const [lower, upper] = reduced.bounds.map((bound) => scope.uninitialized(model.unknowns).fill(bound));
    this.bounds = { lower, upper };
    this.start = reduced.start ? scope.copyOf(reduced.start) : this.bestConstant();
    this.clip(this.start);
    const { noise } = this.measured;
    if (noise !== undefined)
      model.readings = { ...model.readings, noise: hypot(noise, this.modelError(this.start)) };
  }

  /** The root mean square error of the weighted readings that the discretisation causes at x. */
  modelError(x: CoreArray): number {
    const error = this.reduced.errorAt(x, this.measured.weights);
    return Math.max(error, 1e-13 * this.size) / Math.sqrt(this.measured.count);
  }

  clip(x: CoreArray): void {
    clipTo(x, this.bounds);
  }

  trialAt(x: CoreArray): Trial {
    const trial = newTrial(this.scope, this.model);
    trial.x.set(x.view());
    return this.model.evaluate(trial);
  }

  /** Ask for it where no inner scope is open. */
  priorOf(kind: keyof typeof SMOOTHINGS): Prior {
    const { scope, start } = this;
    const prior =
      this.priors.get(kind) ??
      metricPrior(
        profileMetric(scope, this.reduced.fine.hidden, SMOOTHINGS[kind]),
        kind === 'zero' ? scope.zeros(start.length) : start,
        this.bounds,
      );
    this.priors.set(kind, prior);
    return prior;
  }

  linearizedAt(
    scope: Scope,
    trial: Trial,
    prior: Prior,
    jacobian = this.model.jacobianAt(scope, trial),
  ): LinearizedFit {
    return new LinearizedFit(scope, jacobian, trial, this.model.readings, prior);
  }

  stepOf(misfit: number, regularization: number, xOf: () => CoreArray): Step<Float64Array, RobinEntry> {
    return {
      entry: { residual: misfit / this.size, regularization },
      estimate: () =>
        xOf()
          .copy()
          .map((value) => value * this.reduced.unit),
    };
  }

  /** Gauss–Newton from the start. Without `ends` it takes the likelier, as soon as it is near enough to tell. */
  *regularize(wanted: number | RobinRule, given: Ends | undefined, isRough = false): RobinSteps {
    let [trial, ends] = [this.trialAt(this.start), given ?? 'free'];
    const used: number[] = [];
    if (given === undefined) {
      const near = yield* this.settle(trial, this.priorOf('free'), 'marginal-likelihood', NEAR, used);
      if (near.isInterrupted) return { ...near, ends };
      [trial, ends] = [near.trial, this.likelierEnds(near.trial)];
      used.splice(0, used.length - 1);
    }
    const prior = this.priorOf(isRough ? 'rough' : ends);
    let outcome = yield* this.settle(trial, prior, wanted, SETTLED, used);
    if (outcome.isOutOfReach && !outcome.isInterrupted) {
      this.disbelieveNoise();
      outcome = yield* this.settle(outcome.trial, prior, 'marginal-likelihood', SETTLED, used.slice(-1));
    }
    if (!outcome.isInterrupted && this.reviseNoise(outcome.trial.x, outcome.noise)) {
      const rule = typeof wanted === 'number' ? wanted : (outcome.regularization.rule as RobinRule);
      outcome = yield* this.settle(outcome.trial, prior, rule, SETTLED, used.slice(-1));
    }
    this.warnings.push(...outcome.warnings);
    return { ...outcome, ends };
  }

  /** From here on the noise is estimated from the readings. */
  disbelieveNoise(): void {
    this.model.readings = { ...this.model.readings, noise: undefined };
    this.warnings.push({
      code: 'DISCREPANCY_OUT_OF_REACH',
      message:
        'the misfit reaches the noise given only by fitting noise, if at all, so Gauss–Newton with the marginal likelihood was used instead; raise noise, or leave it out',
    });
  }

  /** Counts the discretisation's error at x as noise, so that it is not fitted. Returns whether that changes much. */
  private reviseNoise(x: CoreArray, implied: number): boolean {
    const [error, { noise }] = [this.modelError(x), this.model.readings];
    const revised = noise === undefined ? error : hypot(this.measured.noise ?? 0, error);
    const isChanged = noise === undefined ? implied < error : Math.abs(revised / noise - 1) > REVISED;
    if (isChanged) this.model.readings = { ...this.model.readings, noise: revised };
    return isChanged;
  }

  private *settle(
    from: Trial,
    prior: Prior,
    regularization: number | RobinRule,
    tolerance: number,
    used: number[],
  ): RobinSteps<
    Omit<RobinOutcome, 'ends'> & {
      noise: number;
      warnings: Warning[];
      isOutOfReach: boolean;
      isInterrupted: boolean;
    }
  > {
    const wish = { regularization, isTruncated: false };
    const schedule = typeof regularization === 'number' ? undefined : tempered(FASTEST_FALL);
    const method = new GaussNewton(this.scope, this.model, from, prior, { wish, tolerance, schedule }, used);
    const rule = typeof regularization === 'number' ? 'given' : regularization;
    for (;;) {
      const { chosen, filter, ending } = withScope((scope) => method.step(scope));
      const [trial, { value }] = [method.current, filter.regularization];
      const interruption = yield this.stepOf(trial.misfit, value, () => trial.x);
      const stopReason = interruption ?? ending;
      if (!stopReason) continue;
      return {
        trial,
        stopReason,
        regularization: { value, rule },
        noise: filter.noise,
        // A coefficient that is as uniform as the start leaves no signal, and is no cause for doubt.
        warnings: chosen.warnings.filter(
          ({ code }) => code === 'NOISE_MISMATCH' && Boolean(this.measured.noise),
        ),
        isOutOfReach: chosen.warnings.some(({ code }) => code === 'DISCREPANCY_OUT_OF_REACH'),
        isInterrupted: interruption !== undefined,
      };
    }
  }

  private likelierEnds(trial: Trial): Ends {
    const priors = [this.priorOf('zero'), this.priorOf('free')];
    const isFree = isSecondLikelier((scope) => {
      const jacobian = this.model.jacobianAt(scope, trial);
      return priors.map((prior) => this.linearizedAt(scope, trial, prior, jacobian));
    });
    return isFree ? 'free' : 'zero';
  }

  private bestConstant(): CoreArray {
    const trial = newTrial(this.scope, this.model);
    const misfitAt = (power: number): number => {
      trial.x.fill(exp(power));
      return Math.min(this.model.evaluate(trial).misfit, Number.MAX_VALUE);
    };
    return trial.x.fill(exp(findMinimum(misfitAt, -WIDEST_LOG, WIDEST_LOG, 0.01).solution));
  }
}
