// The displacement that explains one scan: by the paper's single linearisation, or by linearising anew until it settles.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import type { Warning } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import { isSecondLikelier } from '../../../discretization/bem/appraisal.js';
import { profileMetric } from '../../../discretization/bem/profile.js';
import { hypot } from '../../../numerics/elementary.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { GaussNewton } from '../../../numerics/optimize/gauss-newton-step.js';
import { newTrial, type Trial } from '../../../numerics/optimize/model.js';
import type { Filter, Wish } from '../../../numerics/regularize/filtering.js';
import { LinearizedFit } from '../../../numerics/regularize/linearized-fit.js';
import { metricPrior, type Prior } from '../../../numerics/regularize/prior.js';
import { combine, scale } from '../../../numerics/vector.js';
import type { Finding } from './doubts.js';
import { WallModel } from './model.js';
import type { WallLossEntry } from './types.js';
import type { WallScan } from './wall-scan.js';

type Ends = 'zero' | 'free';

export interface WallFinding extends Finding {
  filter: Filter;
  ends: Ends;
}

export type WallSteps<Outcome = WallFinding> = Steps<Float64Array, WallLossEntry, Outcome>;

/** The H¹ norm of a wall of length π, whatever its length. */
const SMOOTHING = { size: 1, slope: 1 / (Math.PI * Math.PI) };
/** The relative step at which it has settled, and at which it is near enough to compare priors and meshes. */
const [SETTLED, NEAR] = [3e-3, 0.05];
/** The ends are taken to be undamaged, unless −2·log of the likelihood is this much lower if they are not. */
const BENEFIT_OF_DOUBT = 6;

export class WallFit {
  readonly warnings: Warning[] = [];
  readonly model: WallModel;
  /** At the undamaged wall. */
  readonly first: Trial;
  readonly firstJacobian: CoreMatrix;
  readonly priors: Record<Ends, Prior>;
  private readonly noise: number | undefined;
  private error = 0;

  constructor(
    readonly scope: Scope,
    readonly scan: WallScan,
    data: Float64Array,
    isLossOnly: boolean,
  ) {
    const { body, knots, baseline } = scan;
    const known = data.map((value, index) => (Number.isNaN(baseline[index]) ? NaN : value));
    const readings = body.survey.weigh(scope, known, this.warnings);
    const model = (this.model = new WallModel(scope, body.open(scope, scan.mesh), body.survey, readings));
    this.first = model.start();
    combine(model.correction, 1, scope.copyOf(baseline.map((value) => value || 0)), -1, model.wall.readings);
    model.evaluate(this.first);
    this.firstJacobian = model.jacobianAt(this.first).clone(scope);
    this.noise = readings.noise;
    this.addError(
      Math.max(model.sizeOf(scan.baselineError), (1e-14 * model.size) / Math.sqrt(readings.count)),
    );

    const priorOf = (ends: Ends): Prior => {
      const nodes = knots.map((knot) => ({ ...knot, isHeld: this.isHeld(knot, ends) }));
      const upper = scope.copyOf(nodes.map(({ isHeld }) => (isHeld ? Infinity : 0)));
      const bounds = { lower: scope.uninitialized(nodes.length).fill(-Infinity), upper };
      return metricPrior(
        profileMetric(scope, nodes, SMOOTHING),
        scope.zeros(nodes.length),
        isLossOnly ? bounds : undefined,
      );
    };
    this.priors = { zero: priorOf('zero'), free: priorOf('free') };
  }

  isHeld({ isEnd, way }: WallScan['knots'][number], ends: Ends): boolean {
    return isEnd && (ends === 'zero' || way.every((part) => part === 0));
  }

  displacementOf(x: CoreArray, ends: Ends): Float64Array {
    return x.copy().map((value, index) => (this.isHeld(this.scan.knots[index], ends) ? 0 : value));
  }

  linearizedAt(scope: Scope, trial: Trial, ends: Ends): LinearizedFit {
    const jacobian = trial === this.first ? this.firstJacobian : this.model.jacobianAt(trial);
    return new LinearizedFit(scope, jacobian, trial, this.model.readings, this.priors[ends]);
  }

  *linearized(wish: Wish, ends: Ends = 'zero'): WallSteps {
    const { scope, model } = this;
    const [linear, trial] = [this.linearizedAt(scope, this.first, ends), newTrial(scope, model)];
    const filter = linear.solve(wish, trial.x);
    linear.confine(filter.regularization.value, trial.x);
    // So deep a step is far beyond the linearisation, and the check will say so.
    while (model.evaluate(trial).misfit === Infinity) scale(trial.x, 0.8, trial.x);
    yield this.stepOf(trial, filter, ends);
    return { trial, filter, ends, stopReason: 'direct', error: this.error, noise: this.noise };
  }

  /** Without `given` it takes the likelier ends, as soon as it is near enough to tell. */
  *relinearized(wish: Wish, given: Ends | undefined): WallSteps {
    const { scope, model, scan } = this;
    const used: number[] = [];
    const near = yield* this.settle(
      model.evaluate(newTrial(scope, model)),
      given ?? 'zero',
      wish,
      NEAR,
      used,
    );
    if (near.isInterrupted) return near;

    const finer = scan.body.readingsAt(scan.finer, near.trial.x.copy(), scan.mesh);
    const corrected = finer?.map(
      (value, index) => value - scan.finerBaseline[index] + (scan.baseline[index] || 0),
    );
    if (corrected) this.addError(model.correct(near.trial, corrected));
    // Readings that are more exact than the model would have its error fitted.
    if (this.noise === undefined && near.filter.noise < this.error)
      model.readings = { ...model.readings, noise: this.error };
    const fitsOf = (inner: Scope): LinearizedFit[] =>
      (['zero', 'free'] as const).map((ends) => this.linearizedAt(inner, near.trial, ends));
    const ends = given ?? (isSecondLikelier(fitsOf, BENEFIT_OF_DOUBT) ? 'free' : 'zero');
    return yield* this.settle(near.trial, ends, wish, SETTLED, used.slice(-1));
  }

  private *settle(
    from: Trial,
    ends: Ends,
    wish: Wish,
    tolerance: number,
    used: number[],
  ): WallSteps<WallFinding & { isInterrupted: boolean }> {
    const longestStep = this.scan.body.layout.thickness / 3;
    const method = new GaussNewton(
      this.scope,
      this.model,
      from,
      this.priors[ends],
      { wish, tolerance, longestStep },
      used,
    );
    for (;;) {
      const {
        chosen,
        filter: { regularization },
        ending,
      } = withScope((scope) => method.step(scope));
      const filter = { ...chosen, regularization: { ...chosen.regularization, value: regularization.value } };
      const interruption = yield this.stepOf(method.current, filter, ends);
      const stopReason: StopReason | undefined = interruption ?? ending;
      if (stopReason)
        return {
          trial: method.current,
          filter,
          ends,
          stopReason,
          error: this.error,
          noise: this.noise,
          isInterrupted: interruption !== undefined,
        };
    }
  }

  private stepOf(
    { x, misfit }: Trial,
    { regularization }: Filter,
    ends: Ends,
  ): { entry: WallLossEntry; estimate: () => Float64Array } {
    return {
      entry: { residual: misfit / this.model.size, regularization: regularization.value },
      estimate: () => this.displacementOf(x, ends),
    };
  }

  private addError(error: number): void {
    this.error = hypot(this.error, error);
    if (this.noise !== undefined)
      this.model.readings = { ...this.model.readings, noise: hypot(this.noise, this.error) };
  }
}
