// The mean field for a problem that is too large to decompose. A draw from N(0, τC) is the least-squares solution for readings and
// a prior mean that are pure noise, so conjugate gradients give both the mean and the traces and variances that the updates need.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { Task } from '../../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import { conjugateGradientSteps } from '../../../numerics/krylov/conjugate-gradient.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { adjointMismatch, type CoreOperator, withRowWeights } from '../../../numerics/operator.js';
import { readingsNorm } from '../../../numerics/optimize/model.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { combine, copy, distance, dot, largestMagnitude, multiplyEntries, norm, restrict, scale } from '../../../numerics/vector.js';
import type { Gaussian } from '../posterior/gaussian.js';
import { collapseWarning, FEWEST_MODES, type Findings, type FitSteps, NOISE_UNDETERMINED } from './fit.js';
import { Hierarchy } from './hierarchy.js';
import type { LinearForm } from './linear.js';
import { checkSize, type Prior } from './prior.js';
import type { Settings } from './settings.js';

const TOLERANCE = 5e-3;
/** The draws that steer the iteration: for two traces alone, and for a variance of each term of the penalty. */
const [TRACE_PROBES, VARIANCE_PROBES] = [2, 8];
const [MEAN_TOLERANCE, DRAW_TOLERANCE, MOST_SOLVER_STEPS] = [1e-6, 1e-4, 2000];
/** Past these bounds on the modes that are resolved, and on the share of the readings left to the noise, nothing changes. */
const [VANISHING, LEAST_FREEDOM] = [0.1, 0.01];

export const matrixFreeBytes = (rows: number, { size, rows: terms }: Prior): number => 8 * (8 * rows + 24 * size + 12 * terms);

/** AᵀA + Tᵀ·diag(weights)·T */
class NormalEquations {
  readonly weights: CoreArray;
  isInexact = false;
  private readonly operator: CoreOperator;

  constructor(
    scope: Scope,
    readonly a: CoreOperator,
    readonly transform: CoreOperator,
    private readonly mask: CoreArray,
  ) {
    const [image, rough, back] = [a.rows, transform.rows, a.columns].map((length) => scope.uninitialized(length));
    this.weights = scope.uninitialized(transform.rows);
    const apply = (x: CoreArray, out: CoreArray): void => {
      a.apply(x, image);
      a.adjoint(image, out);
      transform.apply(x, rough);
      multiplyEntries(rough, rough, this.weights);
      transform.adjoint(rough, back);
      combine(out, 1, out, 1, back);
    };
    this.operator = { rows: a.columns, columns: a.columns, apply, adjoint: apply };
  }

  /** From the x that is given. */
  solve(x: CoreArray, b: CoreArray, tolerance: number): void {
    withScope((scope) => {
      const steps = conjugateGradientSteps(scope, { operator: this.operator, b, x, tolerance });
      for (let count = 0; !steps.next().done; count++) if (count >= MOST_SOLVER_STEPS) return void (this.isInexact = true);
    });
  }

  /** Moves x to a draw, and returns the share of the noise in the readings that it fits. */
  draw(x: CoreArray, random: RandomStream): number {
    const { a, transform, weights } = this;
    return withScope((scope) => {
      const [noise, rough] = [a.rows, transform.rows].map((length) => random.normal(scope.uninitialized(length)));
      const [b, back, roots, image] = [x.length, x.length, transform.rows, a.rows].map((length) => scope.uninitialized(length));
      restrict(noise, this.mask);
      scope.kernels.scaledRoots(roots.pointer, 1, weights.pointer, roots.length);
      multiplyEntries(rough, rough, roots);
      a.adjoint(noise, b);
      transform.adjoint(rough, back);
      combine(b, 1, b, 1, back);
      this.solve(x, b, DRAW_TOLERANCE);
      a.apply(x, image);
      const [fitted, left] = [dot(image, image), distance(image, noise)];
      return fitted / (fitted + left * left);
    });
  }
}

function equationsOf(scope: Scope, form: LinearForm, prior: Prior, random: RandomStream): NormalEquations {
  const { weights } = form.readings;
  const itself = (x: CoreArray, out: CoreArray): void => copy(out, x);
  const transform = prior.penalty?.open(scope) ?? { rows: prior.size, columns: prior.size, apply: itself, adjoint: itself };
  const equations = new NormalEquations(scope, withRowWeights(scope, form.operator, weights), transform, weights);
  const mismatch = adjointMismatch(form.operator, 0);
  if (mismatch > 1e-3) throw invalidInput(`operator.adjoint is not the transpose of operator.apply: their products differ by ${rounded(mismatch)}`);
  // The first weight gives the two terms equal traces.
  const x = random.normal(scope.uninitialized(prior.size));
  const [seen, rough] = [equations.a, transform].map((operator) => {
    const image = scope.uninitialized(operator.rows);
    operator.apply(x, image);
    return image;
  });
  checkSize('penalty', largestMagnitude(rough));
  equations.weights.fill(dot(seen, seen) / dot(rough, rough));
  return equations;
}

export class MatrixFree {
  readonly mean: CoreArray;
  private readonly equations: NormalEquations;
  private readonly random: RandomStream;
  private precision = 1;

  constructor(
    private readonly scope: Scope,
    private readonly form: LinearForm,
    private readonly prior: Prior,
    private readonly settings: Settings,
  ) {
    this.mean = scope.uninitialized(prior.size);
    this.random = new RandomStream(scope, settings.seed + 1);
    this.equations = equationsOf(scope, form, prior, this.random);
  }

  /** The mean field's updates, rearranged as MacKay's: they have the same fixed points, and reach them in far fewer steps. */
  *fit(): FitSteps<Findings> {
    const { scope, form, prior, settings, equations, mean } = this;
    const { a, transform, weights } = equations;
    const { size, exponent, isGaussian } = prior;
    const { count, noise } = form.readings;
    const hierarchy = new Hierarchy(settings, { readings: count, unknowns: size, rank: prior.likelyRank, exponent }, noise);
    const [b, image] = [scope.clone(form.data), scope.uninitialized(a.rows)];
    const [centre, load, offset, previous] = [scope.copyOf(prior.centre), scope.zeros(size), scope.zeros(size), scope.zeros(size)];
    a.apply(centre, image);
    combine(b, 1, b, -1, image);
    a.adjoint(b, load);
    if (!noise && norm(b) === 0) throw invalidInput('the readings are all zero, or just what the prior predicts, so they do not tell their noise; give noise');
    const [rough, variances, curvatures] = [0, 1, 2].map(() => scope.uninitialized(transform.rows).fill(1));
    const probes = Array.from({ length: isGaussian ? TRACE_PROBES : VARIANCE_PROBES }, () => scope.zeros(size));
    const [first, dataNorm] = [this.random.save(), readingsNorm(form.readings)];
    if (isGaussian) weights.fill(settings.regularization ?? settings.startRegularization ?? weights.view()[0]);

    for (let ratio = 0; ; ) {
      copy(previous, offset);
      equations.solve(offset, load, MEAN_TOLERANCE);
      combine(mean, 1, offset, 1, centre);
      a.apply(offset, image);
      const misfit = distance(image, b) * distance(image, b) + 1e-12 * dot(b, b);
      // The same noise at every step makes the iteration deterministic, and each draw a good start for the next.
      let seen = 0;
      variances.fill(0);
      withScope((inner) => {
        const random = new RandomStream(inner, first);
        for (const probe of probes) {
          seen += (count * equations.draw(probe, random)) / probes.length;
          transform.apply(probe, rough);
          multiplyEntries(rough, rough, rough);
          combine(variances, 1, variances, 1 / probes.length, rough);
        }
      });
      transform.apply(offset, rough);
      const [surplus, loose] = [exponent * hierarchy.prior.shape - size, 2 * hierarchy.noise.rate + misfit];
      this.precision = hierarchy.precision ?? (2 * hierarchy.noise.shape - seen) / loose;
      if (!isGaussian) {
        scale(variances, 1 / this.precision, variances);
        scope.kernels.powerSum(curvatures.pointer, rough.pointer, variances.pointer, rough.length, exponent);
        scope.kernels.expEntries(curvatures.pointer, rough.length, curvatures.pointer);
      }
      multiplyEntries(rough, rough, rough);
      const roughness = dot(rough, curvatures);
      if (hierarchy.ratio && !noise) this.precision = (2 * hierarchy.noise.shape + surplus) / (loose + hierarchy.ratio * roughness);
      const resolved = Math.max(seen - (size - prior.likelyRank), 0);
      const wanted = Math.max(surplus + seen, VANISHING / 2) / (exponent * hierarchy.prior.rate + roughness) / this.precision;
      const next = hierarchy.ratio ?? (wanted < Infinity ? wanted : weights.view()[0]);

      const { tolerance = TOLERANCE } = settings;
      const isInterpolating = !noise && count - seen < LEAST_FREEDOM * count;
      const collapsed = !hierarchy.ratio && (resolved < FEWEST_MODES || roughness === 0);
      const isSettled = Math.abs(next - ratio) < tolerance * next && distance(offset, previous) <= tolerance * norm(offset);
      const isAtEnd = ratio > 0 && (next < ratio ? isInterpolating : collapsed);
      ratio = next;
      const entry = { residual: Math.sqrt(misfit) / dataNorm, regularization: ratio, noise: 1 / Math.sqrt(this.precision) };
      const interruption = yield { entry, estimate: () => mean.copy() };
      const stopReason: StopReason | undefined = isSettled || isAtEnd ? 'tolerance' : interruption;
      if (stopReason) {
        const warnings = [...(collapsed ? [collapseWarning(resolved)] : []), ...(isInterpolating ? [NOISE_UNDETERMINED] : [])];
        return { precisions: hierarchy.withMeans(ratio, this.precision), resolved, collapsed, stopReason, warnings };
      }
      scale(weights, ratio, curvatures);
    }
  }

  /** Its variances are those of `count` draws. */
  *gaussian(count: number, warnings: Warning[]): Task<Gaussian> {
    const { scope, equations, mean, precision } = this;
    const [variances, x] = [scope.zeros(mean.length), scope.uninitialized(mean.length)];
    for (let index = 0; index < count; index++) {
      equations.draw(x.fill(0), this.random);
      multiplyEntries(x, x, x);
      combine(variances, 1, variances, 1 / (count * precision), x);
      yield;
    }
    warnings.push({
      code: 'APPROXIMATE_DEVIATIONS',
      message: `no matrix was decomposed, so each std is estimated from ${count} draws, to about ${Math.round(100 / Math.sqrt(2 * count))} %`,
    });
    if (equations.isInexact)
      warnings.push({ code: 'ILL_CONDITIONED', message: `conjugate gradients did not converge in ${MOST_SOLVER_STEPS} steps, so the error bars may be too small` });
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
      multiply: (rows) => forEachRow(rows, 1 / precision, (row) => equations.solve(x, row, MEAN_TOLERANCE)),
      draw: (random, rows) => forEachRow(rows, 1 / Math.sqrt(precision), () => equations.draw(x, random)),
    };
  }
}
