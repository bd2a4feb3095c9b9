// The constants and then the hyperlayer, by descent along derivatives of Ψ that are estimated from one draw each.
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import type { Step, Steps } from '../../../../common/driver.js';
import type { HistoryEntry, StopReason } from '../../../../common/solver.js';
import { exp } from '../../../../numerics/elementary.js';
import { clamp } from '../../../../numerics/lists.js';
import type { RandomStream } from '../../../../numerics/random/stream.js';
import { sparseApplied } from '../../../../numerics/sparse/products.js';
import { combine, copy, distance, dot, norm, sum } from '../../../../numerics/vector.js';
import type { Constants, ConstantSearch } from '../constants.js';
import type { CosineLayer } from './layers.js';
import type { PixelSystem } from './system.js';

/** Its estimates are draws from the posterior. */
export type Descent = Steps<CoreArray, HistoryEntry, StopReason>;

/** A draw's solve may err by this share of the posterior's variance, and take so many steps. */
const [DRAW_ERROR, MOST_SOLVER_STEPS] = [1e-2, 400];
/** Steps are averaged in blocks, after each of which the descent may have settled. */
const [BLOCK, CONSTANT_BLOCKS, LAYER_BLOCKS, MOST_BLOCKS] = [10, 3, 6, 20];
/** The hyperlayer has settled when its block averages differ by less than this, in the root mean square. Chance alone gives 0.2. */
const LAYER_DRIFT = 0.3;
/** The steps for which a preconditioner serves. */
const RENEWAL = 5;
/** Adam's rate, and the decays of its two moments. */
const ADAM = [0.1, 0.8, 0.95] as const;
/** Of a constant's logarithm. A step grows while its derivative keeps its sign, and halves when that turns. */
const [FIRST_STRIDE, LEAST_STRIDE, LONGEST_STRIDE, GROWTH] = [0.2, 0.03, 0.6, 1.25];

export class PixelFit {
  constants: Constants;
  /** A posterior draw less the prior draw behind it. It starts the next solve. */
  readonly correction: CoreArray;
  /** ∂Ψ/∂ln κ at each cell. */
  private readonly rateSlopes: CoreArray;
  /** The last draw, and its misfit. */
  private readonly field: CoreArray;
  private misfit = 0;

  /** `count` readings are not missing. */
  constructor(
    scope: Scope,
    private readonly system: PixelSystem,
    private readonly search: ConstantSearch,
    private readonly random: RandomStream,
    private readonly count: number,
    private readonly smoothness: number,
  ) {
    [this.correction, this.rateSlopes, this.field] = [0, 1, 2].map(() =>
      scope.zeros(system.operator.columns),
    );
    this.constants = search.at([0, 0, 0]);
  }

  /** Writes `rateSlopes`, and returns the derivatives in ln κ̄, ln σ and ln noise. */
  estimateSlopes(renewsPreconditioner: boolean): number[] {
    const { system, field, correction, rateSlopes, constants } = this;
    const { layer, operator, data } = system;
    system.moveTo(constants, renewsPreconditioner);
    return withScope((scope) => {
      const [white, prior, readings] = [field, field, data].map(({ length }) => scope.uninitialized(length));
      system.perturb(this.random, white, prior, readings);
      combine(readings, 1, readings, 1, data);
      const error = DRAW_ERROR * Math.min(this.count, field.length);
      system.explain(readings, correction, { error, steps: MOST_SOLVER_STEPS });
      combine(field, 1, prior, 1, correction);
      const image = sparseApplied(scope, layer.matrix, field);
      layer.addRateSlopes(rateSlopes.fill(0), 1, field, image);
      layer.addRateSlopes(rateSlopes, -1, prior, white);
      operator.apply(field, readings);
      this.misfit = distance(readings, data);
      const misfit = this.misfit / constants.noise;
      return [sum(rateSlopes), dot(white, white) - dot(image, image), this.count - misfit * misfit];
    });
  }

  /**
   * The data fix σκ^ν far better than either factor, so with both free a step in κ keeps that product. The constants have settled
   * when each has turned back, or met a bound, within a block.
   */
  *fitConstants(): Descent {
    const { isFree, lower, upper } = this.search;
    if (!isFree.includes(true)) return 'direct';
    const coupling = isFree[0] && isFree[1] ? this.smoothness : 0;
    const [x, signs, strides] = [0, 0, FIRST_STRIDE].map((own) => [own, own, own]);
    for (let block = 1; block <= MOST_BLOCKS; block++) {
      const [average, hasTurned] = [
        [0, 0, 0],
        [false, false, false],
      ];
      for (let step = 0; step < BLOCK; step++) {
        const [slopes, rateBefore] = [this.estimateSlopes(true), x[0]];
        slopes[0] -= coupling * slopes[1];
        slopes.map(Math.sign).forEach((sign, index) => {
          const turns = sign * signs[index] < 0;
          strides[index] = clamp(strides[index] * (turns ? 0.5 : GROWTH), LEAST_STRIDE, LONGEST_STRIDE);
          const next = x[index] - sign * strides[index] - (index === 1 ? coupling * (x[0] - rateBefore) : 0);
          [x[index], signs[index]] = [clamp(next, lower[index], upper[index]), sign];
          hasTurned[index] ||= turns || x[index] !== next || sign === 0;
          average[index] += x[index] / BLOCK;
        });
        this.constants = this.search.at(x);
        const interruption = yield this.step();
        if (interruption) return interruption;
      }
      if (block < CONSTANT_BLOCKS || hasTurned.includes(false)) continue;
      this.constants = this.search.at(average);
      return 'tolerance';
    }
    return 'stalled';
  }

  /** Leaves the hyperlayer in the layer's exponents. */
  *fitLayer(scope: Scope, hyperlayer: CosineLayer): Descent {
    const { exponents } = this.system.layer;
    const { length } = exponents;
    const [white, average, before, gradient, moments] = [1, 1, 1, 1, 2].map((times) =>
      scope.zeros(times * length),
    );
    for (let step = 1; ; step++) {
      const [, , noiseSlope] = this.estimateSlopes(step % RENEWAL === 1);
      if (this.search.isFree[2]) this.updateNoise(noiseSlope);
      hyperlayer.adjoint(this.rateSlopes, gradient);
      combine(gradient, 1, gradient, 1, white);
      scope.kernels.adamDescentStep(white.pointer, moments.pointer, gradient.pointer, length, step, ...ADAM);
      hyperlayer.apply(white, exponents);
      combine(average, 1, average, 1 / BLOCK, exponents);
      const interruption = yield this.step();
      if (interruption) return interruption;
      if (step % BLOCK > 0) continue;
      const isSettled =
        step >= LAYER_BLOCKS * BLOCK && distance(average, before) < LAYER_DRIFT * Math.sqrt(length);
      if (isSettled || step === MOST_BLOCKS * BLOCK) {
        copy(exponents, average);
        return isSettled ? 'tolerance' : 'stalled';
      }
      copy(before, average);
      average.fill(0);
    }
  }

  /** Half a step of expectation–maximisation. A stationary field mistakes edges for noise, so the first fit is too high. */
  private updateNoise(slope: number): void {
    const noise = this.constants.noise * exp(-Math.max(-1, slope / this.count) / 4);
    this.constants = { ...this.constants, noise: Math.max(noise, this.search.at(this.search.lower).noise) };
  }

  private step(): Step<CoreArray, HistoryEntry> {
    return {
      entry: { residual: this.misfit / (norm(this.system.data) || Infinity) },
      estimate: () => this.field,
    };
  }
}
