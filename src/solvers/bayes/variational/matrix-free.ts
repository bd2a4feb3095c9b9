// The mean field for a problem that is too large to decompose. Random draws give the traces and variances that its updates need.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { Task } from '../../../common/driver.js';
import type { Warning } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { readingsNorm } from '../../../numerics/optimize/model.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { combine, copy, distance, dot, multiplyEntries, norm, scale } from '../../../numerics/vector.js';
import type { Gaussian } from '../posterior/gaussian.js';
import {
  collapseWarning,
  FEWEST_MODES,
  type Findings,
  type FitSteps,
  NOISE_UNDETERMINED,
  reviewNoise,
  silentReadings,
} from './fit.js';
import { Hierarchy } from './hierarchy.js';
import type { LinearForm } from './linear.js';
import { equationsOf, type NormalEquations } from './normal-equations.js';
import type { Prior } from './prior.js';
import type { Settings } from './settings.js';

const TOLERANCE = 5e-3;
/** The draws that steer the iteration: for two traces alone, and for a variance of each term of the penalty. */
const [TRACE_PROBES, VARIANCE_PROBES] = [2, 8];
/** A small problem has more, so that there are about this many numbers in them. */
const [PROBED_NUMBERS, MOST_PROBES] = [4000, 32];
/** The least count of modes that an update uses, and the share of the readings left to the noise below which they are interpolated. */
const [VANISHING, LEAST_FREEDOM] = [0.05, 0.01];
/** As shares of the squared readings: the misfit that the first solve assumes, and the least that it can tell. */
const [FIRST_MISFIT, LEAST_MISFIT] = [1e-4, 1e-12];
const MOST_RATIO = 1e80;

export const matrixFreeBytes = (rows: number, { size, rows: terms }: Prior): number =>
  8 * (8 * rows + 24 * size + 12 * terms + PROBED_NUMBERS);

/** The posterior at some weights. */
interface Sweep {
  /** Squared. */
  misfit: number;
  /** How many modes the readings determine, the free ones included. */
  seen: number;
}

export class MatrixFree {
  private readonly equations: NormalEquations;
  private readonly hierarchy: Hierarchy;
  private readonly random: RandomStream;
  /** The readings less what the centre predicts, and Aᵀ times that. */
  private readonly b: CoreArray;
  private readonly load: CoreArray;
  /** The mean, less the centre. */
  private readonly offset: CoreArray;
  private readonly probes: CoreArray[];
  /** For each term of the penalty: its variance at τ = 1, and its weight over η. */
  private readonly variances: CoreArray;
  private readonly curvatures: CoreArray;
  private precision: number;

  constructor(
    private readonly scope: Scope,
    private readonly form: LinearForm,
    private readonly prior: Prior,
    private readonly settings: Settings,
  ) {
    const { size, exponent, isGaussian } = prior;
    const { count, noise } = form.readings;
    this.random = new RandomStream(scope, settings.seed + 1);
    this.equations = equationsOf(scope, form, prior, this.random);
    this.hierarchy = new Hierarchy(
      settings,
      { readings: count, unknowns: size, rank: prior.likelyRank, exponent },
      noise,
    );
    [this.b, this.load, this.offset] = [form.data.length, size, size].map((length) => scope.zeros(length));
    [this.variances, this.curvatures] = [0, 1].map(() => scope.uninitialized(prior.rows).fill(1));
    const length = Math.max(
      isGaussian ? TRACE_PROBES : VARIANCE_PROBES,
      Math.min(PROBED_NUMBERS / size, MOST_PROBES),
    );
    this.probes = Array.from({ length }, () => scope.zeros(size));

    const { equations, b } = this;
    equations.a.apply(scope.copyOf(prior.centre), b);
    combine(b, 1, form.data, -1, b);
    equations.a.adjoint(b, this.load);
    if (!noise && norm(b) === 0) throw silentReadings();
    this.precision = this.hierarchy.precision ?? count / (FIRST_MISFIT * dot(b, b));
    const given = (isGaussian ? settings.regularization : undefined) ?? settings.startRegularization;
    equations.weigh(given ?? equations.balance, this.curvatures);
  }

  *fit(): FitSteps<Findings> {
    const { scope, prior, hierarchy, offset } = this;
    const { count, noise } = this.form.readings;
    const { tolerance = TOLERANCE } = this.settings;
    const [previous, probeStart, dataNorm] = [
      scope.zeros(prior.size),
      this.random.save(),
      readingsNorm(this.form.readings),
    ];
    for (let last = 0; ;) {
      copy(previous, offset);
      const sweep = this.sweep(probeStart);
      const [{ misfit, seen }, ratio] = [sweep, this.update(sweep)];
      const resolved = Math.max(seen - (prior.size - prior.likelyRank), 0);
      const isInterpolating = !noise && count - seen < LEAST_FREEDOM * count;
      const collapsed = !hierarchy.ratio && (resolved < FEWEST_MODES || norm(offset) === 0);
      const isSettled =
        Math.abs(ratio - last) < tolerance * ratio && distance(offset, previous) <= tolerance * norm(offset);
      const isAtEnd = last > 0 && (ratio < last ? isInterpolating : collapsed);
      const entry = {
        residual: Math.sqrt(misfit) / dataNorm,
        regularization: ratio,
        noise: 1 / Math.sqrt(this.precision),
      };
      const interruption = yield { entry, estimate: () => withScope((inner) => this.meanIn(inner).copy()) };
      const stopReason: StopReason | undefined = isSettled || isAtEnd ? 'tolerance' : interruption;
      if (stopReason) {
        const warnings = [
          ...(collapsed ? [collapseWarning(resolved)] : []),
          ...(isInterpolating ? [NOISE_UNDETERMINED] : []),
        ];
        if (noise && !hierarchy.ratio)
          reviewNoise(noise, misfit, count - seen, 'leave noise out, to have it estimated', warnings);
        return {
          precisions: hierarchy.withMeans(ratio, this.precision),
          resolved,
          collapsed,
          stopReason,
          warnings,
        };
      }
      this.equations.weigh((last = ratio), this.curvatures);
    }
  }

  private meanIn(scope: Scope): CoreArray {
    const mean = scope.copyOf(this.prior.centre);
    combine(mean, 1, mean, 1, this.offset);
    return mean;
  }

  /** The same noise in every sweep makes the iteration deterministic, and each draw a good start for the next. */
  private sweep(probeStart: Int32Array): Sweep {
    const { equations, offset, b, probes, variances } = this;
    return withScope((scope) => {
      const [random, image, rough] = [
        new RandomStream(scope, probeStart),
        scope.uninitialized(b.length),
        scope.uninitialized(variances.length),
      ];
      equations.solve(offset, this.load, 1 / Math.sqrt(this.precision));
      equations.a.apply(offset, image);
      const misfit = distance(image, b);
      let share = 0;
      variances.fill(0);
      for (const probe of probes) {
        share += equations.draw(probe, random) / probes.length;
        equations.transform.apply(probe, rough);
        multiplyEntries(rough, rough, rough);
        combine(variances, 1, variances, 1 / probes.length, rough);
      }
      return { misfit: misfit * misfit + LEAST_MISFIT * dot(b, b), seen: share * this.form.readings.count };
    });
  }

  /**
   * Sets τ and the curvatures, and returns η. These are the mean field's updates rearranged as MacKay's, which have the same
   * fixed points and reach them in far fewer steps.
   */
  private update({ misfit, seen }: Sweep): number {
    const { hierarchy, variances, curvatures } = this;
    const { size, exponent, isGaussian } = this.prior;
    const [surplus, energy] = [exponent * hierarchy.prior.shape - size, 2 * hierarchy.noise.rate + misfit];
    const precisionOf = (count: number, own: number): number =>
      hierarchy.precision ?? Math.max(2 * hierarchy.noise.shape + count, VANISHING) / own;
    this.precision = precisionOf(-seen, energy);
    const roughness = withScope((scope) => {
      const rough = scope.uninitialized(variances.length);
      this.equations.transform.apply(this.offset, rough);
      if (!isGaussian) {
        scale(variances, 1 / this.precision, variances);
        scope.kernels.powerSum(curvatures.pointer, rough.pointer, variances.pointer, rough.length, exponent);
        scope.kernels.expEntries(curvatures.pointer, rough.length, curvatures.pointer);
      }
      multiplyEntries(rough, rough, rough);
      return dot(rough, curvatures);
    });
    if (hierarchy.ratio) this.precision = precisionOf(surplus, energy + hierarchy.ratio * roughness);
    const wanted =
      Math.max(surplus + seen, VANISHING) / (exponent * hierarchy.prior.rate + roughness) / this.precision;
    return hierarchy.ratio ?? Math.min(wanted, MOST_RATIO);
  }

  /** Its variances are those of `count` draws. */
  *gaussian(count: number, warnings: Warning[]): Task<Gaussian> {
    const { scope, equations, precision } = this;
    const mean = this.meanIn(scope);
    const [variances, x] = [scope.zeros(mean.length), scope.uninitialized(mean.length)];
    for (let index = 0; index < count; index++) {
      equations.draw(x.fill(0), this.random);
      multiplyEntries(x, x, x);
      combine(variances, 1, variances, 1 / (count * precision), x);
      yield;
    }
    warnings.push({
      code: 'APPROXIMATE_STD',
      message: `no matrix was decomposed, so each std is estimated from ${count} draws, to about ${Math.round(100 / Math.sqrt(2 * count))} %`,
    });
    if (equations.isInexact)
      warnings.push({
        code: 'ILL_CONDITIONED',
        message: 'conjugate gradients did not converge, so the error bars may be too small',
      });
    const forEachRow = (rows: CoreMatrix, factor: number, work: (row: CoreArray) => void): void => {
      for (let index = 0; index < rows.rows; index++) {
        const row = scope.over(rows.pointer + 8 * index * rows.stride, rows.columns);
        x.fill(0);
        work(row);
        scale(row, factor, x);
      }
    };
    return {
      mean,
      variances,
      multiply: (rows) => forEachRow(rows, 1 / precision, (row) => equations.solve(x, row)),
      draw: (random, rows) => forEachRow(rows, 1 / Math.sqrt(precision), () => equations.draw(x, random)),
    };
  }
}
