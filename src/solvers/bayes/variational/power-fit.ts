// The paper's approximation III, for the prior exp(−λΣ|Tx|ʳ): each term is bounded by the quadratic that touches it at
// v = (Tx)² + its variance. Anderson's method speeds the iteration, and is overruled when it lowers the variational bound.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { type Warning, WellposedError } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import { exp, log } from '../../../numerics/elementary.js';
import { CoreCholesky } from '../../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import {
  addGram,
  addProduct,
  product,
  solveTriangularInPlace,
} from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { clamp } from '../../../numerics/lists.js';
import { type CoreSparse, pointersOf } from '../../../numerics/sparse/input.js';
import { sparseApplied } from '../../../numerics/sparse/products.js';
import { combine, copy, distance, dot, largestMagnitude, norm } from '../../../numerics/vector.js';
import { Anderson } from './anderson.js';
import { collapseWarning, FEWEST_MODES, type FitSteps, NOISE_UNDETERMINED } from './fit.js';
import { believedNoise, evidenceOf } from './gaussian-fit.js';
import { Hierarchy, PAPER_START, type Precisions, ratioOf } from './hierarchy.js';
import type { Modes } from './modes.js';
import type { Prior } from './prior.js';
import { scaleFree, type Settings } from './settings.js';

const TOLERANCE = 1e-5;
/** The normal equations cannot tell a squared misfit below this share of the squared readings. */
const LEAST_MISFIT = 1e-13;
/** With fewer modes resolved, or left to the noise, a precision without a hyperprior grows for ever and changes nothing. */
const VANISHING = 0.02;

/** What one sweep finds. */
interface Sweep {
  offset: CoreArray;
  precisions: Precisions;
  misfit: number;
  resolved: number;
  /** The variational bound on the log evidence, up to a constant. */
  bound: number;
}

/** A point of the iteration is the logarithms of the penalty's weights over τ, and then ln τ. */
class Sweeper {
  readonly weights: CoreArray;
  private readonly b: CoreArray;
  private readonly gram: CoreMatrix;
  private readonly load: CoreMatrix;
  private readonly laws: CoreArray;

  constructor(
    scope: Scope,
    private readonly modes: Modes,
    private readonly transform: CoreSparse,
    private readonly hierarchy: Hierarchy,
  ) {
    const { a, data } = modes.system;
    this.b = scope.clone(data);
    addProduct(CoreMatrix.over(this.b), -1, a, CoreMatrix.over(modes.centre));
    this.load = product(scope, a, CoreMatrix.over(this.b), 'adjoint');
    this.gram = CoreMatrix.zeros(scope, a.columns, a.columns);
    addGram(this.gram, 1, a, 'adjoint');
    this.gram.mirrorLower();
    this.weights = scope.uninitialized(transform.rows);
    this.laws = hierarchy.upload(scope);
  }

  /** Of AᵀA + Tᵀ·diag(weights)·T. A multiple of the identity makes up for rounding, if it must. */
  factor(scope: Scope, point: CoreArray): CoreCholesky | undefined {
    const { weights, transform, gram } = this;
    scope.kernels.expEntries(point.pointer, weights.length, weights.pointer);
    const matrix = CoreMatrix.uninitialized(scope, gram.rows, gram.rows);
    for (const share of [0, 1e-14, 1e-12]) {
      matrix.set(gram);
      scope.kernels.addWeightedGram(
        matrix.pointer,
        matrix.stride,
        ...pointersOf(transform),
        transform.rows,
        weights.pointer,
      );
      if (share > 0) matrix.addToDiagonal(share * largestMagnitude(entriesOf(scope, matrix)));
      const factor = CoreCholesky.attempt(matrix);
      if (typeof factor !== 'number') return factor;
    }
    return undefined;
  }

  /** Writes the point's image, and x − centre. Undefined if rounding or overflow spoils it. */
  sweep(point: CoreArray, image: CoreArray, offset: CoreArray): Sweep | undefined {
    const { modes, transform, hierarchy } = this;
    const { rows } = transform;
    return withScope((scope) => {
      const { kernels } = scope;
      const factor = this.factor(scope, point);
      if (!factor) return undefined;
      const logPrecision = point.view()[rows];
      const [precision, logDeterminant] = [
        exp(logPrecision),
        factor.logDeterminant() + modes.size * logPrecision,
      ];
      factor.solveInPlace(CoreMatrix.over(offset).set(this.load));
      const [inverse, residual, variances] = [
        factor.invertInPlace(),
        scope.clone(this.b),
        scope.uninitialized(rows),
      ];
      kernels.addMatrixVector(
        residual.pointer,
        -1,
        modes.system.a.pointer,
        modes.size,
        residual.length,
        modes.size,
        offset.pointer,
      );
      kernels.transformedVariances(
        variances.pointer,
        inverse.pointer,
        inverse.stride,
        ...pointersOf(transform),
        rows,
      );
      // The trace of C·AᵀA, from its complement, since the weights never cancel.
      const seen = clamp(modes.size - dot(variances, this.weights), 0, modes.system.readings);
      kernels.scale(variances.pointer, 1 / precision, variances.pointer, rows);
      const rough = sparseApplied(scope, transform, offset);
      const roughness = kernels.powerSum(
        image.pointer,
        rough.pointer,
        variances.pointer,
        rows,
        hierarchy.counts.exponent,
      );
      const misfit = dot(residual, residual);
      const energy = (misfit + LEAST_MISFIT * modes.energy + seen / precision) / 2;
      const precisions = hierarchy.given(roughness, energy);
      kernels.shift(image.pointer, log(ratioOf(precisions)), image.pointer, rows);
      image.part(rows, 1).fill(log(precisions.noise.mean));
      const bound = kernels.integratedLogDensity(this.laws.pointer, roughness, energy) - logDeterminant / 2;
      return Number.isFinite(bound)
        ? { offset, precisions, misfit, resolved: Math.max(seen - modes.free, 0), bound }
        : undefined;
    });
  }
}

/** An even weight and τ. By default those of the Gaussian prior, kept from the two extremes that the iteration cannot leave. */
function startOf(
  modes: Modes,
  settings: Settings,
  noise: number | undefined,
  exponent: number,
): [number, number] {
  const given =
    settings.startRegularization ??
    (settings.isPaper ? (settings.regularization ?? PAPER_START.ratio) : undefined);
  const evidence = evidenceOf(modes, scaleFree(settings), noise);
  if (given)
    return [
      exponent * given,
      settings.isPaper && !noise ? PAPER_START.precision : evidence.precisionAt(exponent * given),
    ];
  const { lowest, highest, best } = evidence.scan;
  const [most, readings] = [modes.at(lowest).resolved, modes.system.readings - modes.free];
  let ratio = best;
  while (ratio > lowest && modes.at(ratio).resolved < Math.min(most / 4, 4)) ratio /= 2;
  while (!noise && ratio < highest && modes.at(ratio).freedom < readings / 10) ratio *= 2;
  return [ratio, evidence.precisionAt(ratio)];
}

export function* powerFit(scope: Scope, modes: Modes, prior: Prior, settings: Settings): FitSteps {
  const { size, rank, centre, system } = modes;
  const { tolerance = TOLERANCE } = settings;
  const warnings: Warning[] = [];
  const noise = believedNoise(modes, settings, warnings);
  const hierarchy = new Hierarchy(
    settings,
    { readings: system.readings, unknowns: size, rank, exponent: prior.exponent },
    noise,
  );
  const sweeper = new Sweeper(scope, modes, prior.transformIn(scope), hierarchy);
  const [point, image, kept, keptImage] = [0, 1, 2, 3].map(() => scope.uninitialized(prior.rows + 1));
  const [offset, keptOffset, mean] = [0, 1, 2].map(() => scope.zeros(size));
  const [weight, precision] = startOf(modes, settings, noise, prior.exponent);
  point.fill(log(weight)).part(prior.rows, 1).fill(log(precision));

  const anderson = new Anderson(scope, point.length);
  const freedomOf = ({ resolved }: Sweep): number => system.readings - modes.free - resolved;
  let [last, isExtrapolated]: [Sweep | undefined, boolean] = [undefined, false];
  let stopReason: StopReason | undefined;
  while (!stopReason) {
    let sweep = sweeper.sweep(point, image, offset);
    if (last && isExtrapolated && !(sweep && sweep.bound >= last.bound - 1e-11 * Math.abs(last.bound))) {
      anderson.forget();
      copy(point, keptImage);
      sweep = sweeper.sweep(point, image, offset);
    }
    if (!sweep) break;
    const ratio = ratioOf(sweep.precisions);
    const isSettled =
      last !== undefined &&
      Math.abs(ratio / ratioOf(last.precisions) - 1) < tolerance &&
      distance(offset, keptOffset) <= tolerance * norm(offset) &&
      distance(point, image) <= 10 * tolerance * Math.sqrt(point.length);
    const isAtEnd =
      last !== undefined &&
      !hierarchy.ratio &&
      ((hierarchy.prior.rate === 0 && sweep.resolved < Math.min(VANISHING, last.resolved)) ||
        (hierarchy.noise.rate === 0 && !noise && freedomOf(sweep) < Math.min(VANISHING, freedomOf(last))));
    last = sweep;
    copy(kept, point);
    copy(keptImage, image);
    copy(keptOffset, offset);
    combine(mean, 1, offset, 1, centre);
    isExtrapolated = anderson.advance(point, image);
    const entry = {
      residual: Math.sqrt(sweep.misfit) / system.dataNorm,
      regularization: ratio,
      noise: 1 / Math.sqrt(sweep.precisions.noise.mean),
    };
    const interruption = yield { entry, estimate: () => mean.copy() };
    stopReason = isSettled || isAtEnd ? 'tolerance' : interruption;
  }

  const factor = sweeper.factor(scope, last ? kept : point);
  if (!last || !factor)
    throw new WellposedError(
      'SINGULAR',
      "the starting weight is out of scale with the operator; use the preset 'scale-free' without startRegularization",
    );
  const root = CoreMatrix.identity(scope, size, size).scale(exp(-kept.view()[prior.rows] / 2));
  solveTriangularInPlace(factor.lower, root, { triangle: 'lower', form: 'adjoint' });
  const { precisions, resolved } = last;
  const collapsed = !hierarchy.ratio && resolved < FEWEST_MODES;
  if (collapsed) warnings.push(collapseWarning(resolved));
  if (!noise && freedomOf(last) < 1) warnings.push(NOISE_UNDETERMINED);
  return {
    mean,
    root,
    hierarchy,
    penaltyWeights: sweeper.weights,
    precisions,
    resolved,
    collapsed,
    stopReason: stopReason ?? 'stalled',
    warnings,
  };
}
