// The exact posterior of a linear problem with a Gaussian prior: a mixture of Gaussians, summed over a grid in ln η and ln τ.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import type { Warning } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import { exp, log } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addGram, product } from '../../../numerics/linalg/core/products.js';
import { downloaded, entriesOf, rowOf } from '../../../numerics/linalg/core/transfer.js';
import { sumOf } from '../../../numerics/lists.js';
import { materialize } from '../../../numerics/operator.js';
import { findRoot } from '../../../numerics/optimize/brent.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { scaleColumns, scaleRows } from '../../../numerics/regularize/scaling.js';
import { combine, multiplyEntries, scale } from '../../../numerics/vector.js';
import { normalMarginals } from '../posterior/gaussian.js';
import type { PosteriorRequest } from '../posterior/request.js';
import type { Marginals, Posterior } from '../posterior/types.js';
import type { Evidence } from './evidence.js';
import type { Fit } from './fit.js';
import type { Precisions } from './hierarchy.js';
import type { Precision } from './types.js';

const NODES = 81;
/** Without hyperpriors the density of ln η may level off, so it is cut at this distance from the approximation. */
const REACH = 6;
/** Falls in log density: one beyond which nothing counts, and one at which the cut still shows. */
const [NEGLIGIBLE, TELLING] = [25, 3];

/** The η that the grid and the samplers allow. */
export function windowAbout(
  { hierarchy, evidence }: Pick<Fit, 'hierarchy' | 'evidence'>,
  ratio: number,
  warnings: Warning[],
): [number, number] {
  if (hierarchy.ratio) return [ratio / 2, 2 * ratio];
  const ends: [number, number] = [ratio * exp(-REACH), ratio * exp(REACH)];
  if (evidence && ends.some((end) => evidence.logDensity(end) > evidence.logDensity(ratio) - TELLING))
    warnings.push({
      code: 'REGULARIZATION_UNDETERMINED',
      message: `the readings hardly bound the regularization, so it was held within a factor of ${Math.round(exp(REACH))} of the approximation's; give a priorPrecision, or noise`,
    });
  return ends;
}

function normalized(logs: number[]): number[] {
  const top = Math.max(...logs);
  const weights = logs.map((own) => exp(own - top));
  const total = sumOf(weights);
  return weights.map((weight) => weight / total);
}

function nodesOf(
  evidence: Evidence,
  ratio: number,
  window: number[],
): { ratios: number[]; weights: number[] } {
  if (evidence.hierarchy.ratio) return { ratios: [ratio], weights: [1] };
  const peak = evidence.logDensity(exp(log(ratio)));
  const excess = (place: number): number => evidence.logDensity(exp(place)) - peak + NEGLIGIBLE;
  const [from, to] = window
    .map(log)
    .map((end) => (excess(end) < 0 ? findRoot(excess, log(ratio), end, 1e-3).solution : end));
  const places = Array.from({ length: NODES }, (_, node) => from + ((to - from) * node) / (NODES - 1));
  return {
    ratios: places.map(exp),
    weights: normalized(places.map((place, node) => excess(place) - (node % (NODES - 1) ? 0 : Math.LN2))),
  };
}

/** The trapezoid rule in ln τ for a Gamma law, as factors on the deviation at its mean. */
function scalesOf(shape: number): { scales: number[]; weights: number[] } {
  const spacing = Math.min(0.8 / Math.sqrt(shape), 0.5);
  const logDensity = (place: number): number => shape * (1 + place - exp(place));
  const places = Array.from({ length: 64 }, (_, node) => spacing * (node - 48)).filter(
    (place) => logDensity(place) > -NEGLIGIBLE,
  );
  return { scales: places.map((place) => exp(-place / 2)), weights: normalized(places.map(logDensity)) };
}

export class Grid {
  private readonly ratios: number[];
  private readonly weights: number[];
  /** The mean of τ at each node. */
  private readonly levels: number[];
  /** Of τ's Gamma law; Infinity if it is known. */
  private readonly shape: number;
  /** Of z, a row for each node. The variances are at the mean of τ. */
  private readonly means: CoreMatrix;
  private readonly variances: CoreMatrix;

  constructor(
    scope: Scope,
    private readonly evidence: Evidence,
    ratio: number,
    warnings: Warning[],
  ) {
    const { modes, hierarchy } = evidence;
    ({ ratios: this.ratios, weights: this.weights } = nodesOf(
      evidence,
      ratio,
      windowAbout({ hierarchy, evidence }, ratio, warnings),
    ));
    this.levels = this.ratios.map((own) => evidence.precisionAt(own));
    this.shape = hierarchy.precision ? Infinity : evidence.shape;
    [this.means, this.variances] = [0, 1].map(() =>
      CoreMatrix.uninitialized(scope, this.ratios.length, modes.size),
    );
    this.ratios.forEach((own, node) => {
      const deviations = rowOf(scope, this.variances, node);
      modes.moments(rowOf(scope, this.means, node), deviations, own);
      multiplyEntries(deviations, deviations, deviations);
      scale(deviations, 1 / this.levels[node], deviations);
    });
  }

  get precisions(): Precisions {
    const momentsOf = (values: number[]): Precision => {
      const mean = this.average(values);
      const spread = values.map(
        (own) => (own / mean - 1) * (own / mean - 1) + ((own / mean) * (own / mean)) / this.shape,
      );
      return { mean, std: mean * Math.sqrt(this.average(spread)) };
    };
    const { precision } = this.evidence.hierarchy;
    return {
      prior: momentsOf(this.levels.map((level, node) => level * this.ratios[node])),
      noise: precision ? { mean: precision, std: 0 } : momentsOf(this.levels),
    };
  }

  posterior({ credibility, functionals, samples, covariance }: PosteriorRequest, seed: number): Posterior {
    const { basis, centre, size } = this.evidence.modes;
    return withScope((scope) => {
      const posterior: Posterior = {
        ...this.marginals(scope, basis, centre.copy(), credibility),
        credibility,
      };
      if (functionals) {
        const rows = materialize(CoreMatrix.uninitialized(scope, functionals.rows, size), functionals);
        const offsets = downloaded(scope, product(scope, rows, CoreMatrix.over(centre))).data;
        posterior.functionals = this.marginals(scope, product(scope, rows, basis), offsets, credibility);
      }
      if (samples > 0) posterior.samples = this.samples(scope, samples, seed);
      if (covariance) posterior.covariance = this.covariance(scope);
      return posterior;
    });
  }

  /** The mean of 1/τ, times that of τ. */
  private get inflation(): number {
    return 1 / (1 - 1 / this.shape);
  }

  private average(values: ArrayLike<number>): number {
    return this.weights.reduce((sum, weight, node) => sum + weight * values[node], 0);
  }

  /** Of offsets + rows·z. */
  private marginals(scope: Scope, rows: CoreMatrix, offsets: Float64Array, credibility: number): Marginals {
    const squares = rows.clone(scope);
    multiplyEntries(entriesOf(scope, squares), entriesOf(scope, rows), entriesOf(scope, rows));
    const [means, variances] = [
      product(scope, rows, this.means, 'plain', 'transpose'),
      product(scope, squares, this.variances, 'plain', 'transpose'),
    ];
    const centres = offsets.map((_, row) => this.average(rowOf(scope, means, row).view()));
    const totals = centres.map((centre, row) => {
      const between = rowOf(scope, means, row)
        .view()
        .map((own) => (own - centre) * (own - centre));
      return this.average(between) + this.inflation * this.average(rowOf(scope, variances, row).view());
    });
    const { std, ...guess } = normalMarginals(centres, totals, credibility);
    const rule = this.shape < Infinity ? scalesOf(this.shape) : { scales: [1], weights: [1] };
    const [weights, scales, scaleWeights] = [this.weights, rule.scales, rule.weights].map(
      (own) => scope.copyOf(own).pointer,
    );
    const [lower, upper] = [guess.lower, guess.upper].map((starts, side) =>
      starts.map(
        (start, row) =>
          offsets[row] +
          scope.kernels.mixtureQuantile(
            (1 + (side ? credibility : -credibility)) / 2,
            start,
            std[row],
            rowOf(scope, means, row).pointer,
            rowOf(scope, variances, row).pointer,
            weights,
            means.columns,
            scales,
            scaleWeights,
            rule.scales.length,
          ),
      ),
    );
    return { mean: centres.map((centre, row) => centre + offsets[row]), std, lower, upper };
  }

  private samples(scope: Scope, count: number, seed: number): Matrix {
    const { modes } = this.evidence;
    const [random, out] = [new RandomStream(scope, seed), CoreMatrix.uninitialized(scope, count, modes.size)];
    const [z, deviations, variate] = [modes.size, modes.size, 1].map((length) => scope.uninitialized(length));
    for (let row = 0; row < count; row++) {
      let left = random.uniform(variate).view()[0];
      const node = Math.max(
        this.weights.findIndex((weight) => (left -= weight) < 0),
        0,
      );
      const level =
        this.shape < Infinity ? random.gamma(variate.fill(this.shape), variate).view()[0] / this.shape : 1;
      scope.kernels.scaledRoots(
        deviations.pointer,
        1 / Math.sqrt(level),
        rowOf(scope, this.variances, node).pointer,
        modes.size,
      );
      multiplyEntries(z, random.normal(z), deviations);
      combine(z, 1, z, 1, rowOf(scope, this.means, node));
      modes.toUnknowns(rowOf(scope, out, row), z);
    }
    return downloaded(scope, out);
  }

  private covariance(scope: Scope): Matrix {
    const { basis, size } = this.evidence.modes;
    const weights = CoreMatrix.over(scope.copyOf(this.weights));
    const [centre, within] = [this.means, this.variances].map((rows) =>
      entriesOf(scope, product(scope, rows, weights, 'transpose')),
    );
    const apart = this.means.clone(scope);
    for (let node = 0; node < apart.rows; node++)
      combine(rowOf(scope, apart, node), 1, rowOf(scope, apart, node), -1, centre);
    scaleRows(apart, scope.copyOf(this.weights.map(Math.sqrt)));
    scope.kernels.scaledRoots(within.pointer, Math.sqrt(this.inflation), within.pointer, size);
    const covariance = CoreMatrix.zeros(scope, size, size);
    addGram(covariance, 1, scaleColumns(basis.clone(scope), within));
    addGram(covariance, 1, product(scope, basis, apart, 'plain', 'transpose'));
    return downloaded(scope, covariance.mirrorLower());
  }
}
