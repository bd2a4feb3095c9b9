// The fit on one space of elements: from the unknowns to a residual, which ends with a row of the prior for each parameter.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { Warning } from '../../../common/errors.js';
import { formatBytes, requireMemory } from '../../../common/memory-budget.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import type { Fittable } from '../../../numerics/optimize/marquardt-step.js';
import { readingsNorm, type Trial } from '../../../numerics/optimize/model.js';
import type { Readings } from '../../../numerics/regularize/readings.js';
import { combine, multiplyEntries, safeNorm } from '../../../numerics/vector.js';
import type { PatchBody } from './body.js';
import { CondensedBody } from './condensed.js';
import type { Forward } from './forward.js';
import { KohnVogelius } from './kohn-vogelius.js';
import { leastSquares, type Metric } from './metric.js';
import { spansOf } from './partition.js';
import type { PatchSurvey } from './survey.js';
import type { PatchUnknowns } from './unknowns.js';
import { WholeBody } from './whole.js';

export interface MisfitChoice {
  isKohnVogelius: boolean;
  massWeight?: number;
}

export class PatchModel implements Fittable {
  readonly unknowns: number;
  readonly warnings: Warning[] = [];
  readonly readings: Readings;
  /** Their weighted norm. */
  readonly size: number;
  readonly forward: Forward;
  readonly metric: Metric;
  /** The prior's rows are pull·(centre − parameter). */
  prior: { centre: number[]; pull: number[] };
  /** The x that the forward model and the metric were last given. */
  private latest?: Float64Array;

  constructor(
    scope: Scope,
    readonly body: PatchBody,
    readonly free: PatchUnknowns,
    survey: PatchSurvey,
    { isKohnVogelius, massWeight }: MisfitChoice,
  ) {
    const { course, maxMemory } = body.experiment;
    const count = (this.unknowns = free.count);
    const onRim = isKohnVogelius ? body.outer.length * body.space.order * body.frames : 0;
    const bytes =
      body.space.bytes + 8 * count * (9 * (survey.data.length + onRim) + 5 * body.space.size * body.patterns);
    requireMemory(
      `fitting ${count} unknowns to ${survey.data.length} readings`,
      bytes,
      maxMemory,
      'raise maxMemory, or use fewer readings or a coarser mesh',
    );
    this.readings = survey.weigh(scope, this.warnings);
    this.size = readingsNorm(this.readings);
    const [equations, condensing] = [body.equationsIn(scope), bytes + CondensedBody.bytesOf(body)];
    if (!course && condensing > maxMemory)
      this.warnings.push({
        code: 'MEMORY_LIMIT',
        message: `condensing the body onto its hidden wall needs about ${formatBytes(condensing)}, so it was factored anew at each step; raise maxMemory for speed`,
      });
    this.forward = new (course || condensing > maxMemory ? WholeBody : CondensedBody)(scope, body, equations);
    this.metric = isKohnVogelius
      ? new KohnVogelius(scope, body, equations, survey.data, massWeight)
      : leastSquares(this.readings.weights);
    this.prior = { centre: new Array<number>(count).fill(0), pull: new Array<number>(count).fill(0) };
  }

  trialAt(scope: Scope, x: ArrayLike<number>): Trial {
    return this.evaluate({
      x: scope.copyOf(x),
      fitted: scope.zeros(this.readings.weights.length),
      residual: scope.zeros(this.metric.length + this.unknowns),
      misfit: Infinity,
    });
  }

  evaluate(trial: Trial): Trial {
    const { body, metric } = this;
    const partition = this.free.partitionOf((this.latest = trial.x.copy()));
    const spans = spansOf(body.wall, partition);
    const isPossible =
      this.latest.every(Number.isFinite) &&
      (!body.isFloating || partition.values.some((value) => value > 0)) &&
      this.forward.solve(
        spans,
        CoreMatrix.over(trial.fitted, body.frames, trial.fitted.length / body.frames),
      ) &&
      withScope((scope) =>
        metric.measure(spans, this.gapOf(scope, trial), trial.residual.part(0, metric.length)),
      );
    if (isPossible) return this.applyPrior(trial);
    trial.misfit = Infinity;
    return trial;
  }

  /** Rewrites the prior's rows of an evaluated trial. */
  applyPrior(trial: Trial): Trial {
    const [{ centre, pull }, { free }] = [this.prior, this];
    const rows = free
      .parametersOf(free.partitionOf(trial.x.copy()))
      .map((own, at) => pull[at] * (centre[at] - own));
    trial.residual.part(this.metric.length, this.unknowns).set(rows);
    const misfit = safeNorm(trial.residual);
    trial.misfit = Number.isNaN(misfit) ? Infinity : misfit;
    return trial;
  }

  differentiate(at: Trial, out: CoreMatrix): CoreMatrix {
    const [count, { length }] = [this.unknowns, this.metric];
    withScope((scope) => {
      const { slopes } = this.free.partitionOf(at.x.copy());
      const chain = CoreMatrix.over(scope.copyOf(slopes), count, count);
      addProduct(
        out.clear().block(0, 0, length, count),
        1,
        this.sensitivities(scope, at),
        chain,
        'transpose',
      );
      const pulled = slopes.map((slope, entry) => slope * this.prior.pull[Math.floor(entry / count)]);
      out.block(length, 0, count, count).set(CoreMatrix.over(scope.copyOf(pulled), count, count));
    });
    return out;
  }

  /** Makes a trial the one that the forward model and the metric hold. */
  visit(at: Trial): void {
    if (at.x.copy().some((value, index) => value !== this.latest?.[index])) this.evaluate(at);
  }

  /** A row for each parameter: the derivative of minus the residual, without the prior. */
  sensitivities(scope: Scope, at: Trial, metric = this.metric): CoreMatrix {
    this.visit(at);
    const changes = this.free.changesOf(this.free.partitionOf(at.x.copy()));
    const slopes = entriesOf(scope, this.forward.differentiate(scope, changes, this.unknowns));
    return metric.differentiate(scope, changes, CoreMatrix.over(slopes, this.unknowns, at.fitted.length));
  }

  /** The weighted norm of readings − fitted, whatever the metric. */
  misfitOf(trial: Trial): number {
    return withScope((scope) => {
      const gap = this.gapOf(scope, trial);
      multiplyEntries(gap, gap, this.readings.weights);
      return safeNorm(gap);
    });
  }

  /** As given, or else as the misfit suggests. */
  noiseAt(trial: Trial): number {
    const { noise, count } = this.readings;
    return noise ?? this.misfitOf(trial) / Math.sqrt(Math.max(1, count - this.unknowns));
  }

  private gapOf(scope: Scope, { fitted }: Trial): CoreArray {
    const gap = scope.uninitialized(fitted.length);
    combine(gap, 1, this.readings.parts[0], -1, fitted);
    return gap;
  }
}
