// The constants and then the hyperlayer, by descent along derivatives of Ψ that are estimated from one draw each.
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import type { Step, Steps } from '../../../../common/driver.js';
import type { HistoryEntry, Interruption } from '../../../../common/solver.js';
import { exp } from '../../../../numerics/elementary.js';
import type { RandomStream } from '../../../../numerics/random/stream.js';
import { sparseApplied } from '../../../../numerics/sparse/products.js';
import { combine, distance, dot, norm, sum } from '../../../../numerics/vector.js';
import type { Constants, ConstantSearch } from '../constants.js';
import type { CosineLayer } from './layers.js';
import type { Effort, PixelSystem } from './system.js';

type Descent = Steps<CoreArray, HistoryEntry, Interruption | undefined>;

const EACH_STEP: Effort = { tolerance: 1e-6, steps: 30 };
const [CONSTANT_STEPS, LAYER_STEPS, AVERAGED, RENEWAL] = [30, 60, 10, 5];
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
  estimateSlopes(renewsPreconditioner: boolean, effort = EACH_STEP): number[] {
    const { system, field, correction, rateSlopes, constants } = this;
    const { layer, operator, data } = system;
    system.moveTo(constants, renewsPreconditioner);
    return withScope((scope) => {
      const [white, prior, readings] = [field, field, data].map(({ length }) => scope.uninitialized(length));
      system.perturb(this.random, white, prior, readings);
      combine(readings, 1, readings, 1, data);
      system.explain(readings, correction, effort);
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

  /** The data fix σκ^ν far better than either factor, so with both free a step in κ keeps that product. */
  *fitConstants(): Descent {
    const { isFree, lower, upper } = this.search;
    if (!isFree.includes(true)) return undefined;
    const coupling = isFree[0] && isFree[1] ? this.smoothness : 0;
    const [x, average, signs, strides] = [0, 0, 0, FIRST_STRIDE].map((own) => [own, own, own]);
    for (let step = 0; step < CONSTANT_STEPS; step++) {
      const slopes = this.estimateSlopes(true);
      slopes[0] -= coupling * slopes[1];
      const before = x[0];
      slopes.forEach((slope, index) => {
        const sign = Math.sign(slope);
        strides[index] = Math.max(
          LEAST_STRIDE,
          Math.min(LONGEST_STRIDE, strides[index] * (sign * signs[index] < 0 ? 0.5 : GROWTH)),
        );
        signs[index] = sign;
        const move = -sign * strides[index] - (index === 1 ? coupling * (x[0] - before) : 0);
        x[index] = Math.max(lower[index], Math.min(upper[index], x[index] + move));
        if (step >= CONSTANT_STEPS - AVERAGED) average[index] += x[index] / AVERAGED;
      });
      this.constants = this.search.at(x);
      const interruption = yield this.step();
      if (interruption) return interruption;
    }
    this.constants = this.search.at(average);
    return undefined;
  }

  /** Leaves the hyperlayer in the layer's exponents. A noise that was not given goes on being fitted. */
  *fitLayer(scope: Scope, hyperlayer: CosineLayer): Descent {
    const { exponents } = this.system.layer;
    const { length } = exponents;
    const [white, average, gradient, moments] = [1, 1, 1, 2].map((times) => scope.zeros(times * length));
    const leastNoise = this.search.at(this.search.lower).noise;
    for (let step = 0; step < LAYER_STEPS; step++) {
      const [, , noiseSlope] = this.estimateSlopes(step % RENEWAL === 0);
      hyperlayer.adjoint(this.rateSlopes, gradient);
      combine(gradient, 1, gradient, 1, white);
      scope.kernels.adamDescentStep(
        white.pointer,
        moments.pointer,
        gradient.pointer,
        length,
        step + 1,
        ...ADAM,
      );
      hyperlayer.apply(white, exponents);
      if (step >= LAYER_STEPS - AVERAGED) combine(average, 1, average, 1 / AVERAGED, white);
      if (this.search.isFree[2]) {
        const noise = this.constants.noise * exp(-Math.max(-1, noiseSlope / this.count) / 2);
        this.constants = { ...this.constants, noise: Math.max(noise, leastNoise) };
      }
      const interruption = yield this.step();
      if (interruption) return interruption;
    }
    hyperlayer.apply(average, exponents);
    return undefined;
  }

  private step(): Step<CoreArray, HistoryEntry> {
    return {
      entry: { residual: this.misfit / (norm(this.system.data) || Infinity) },
      estimate: () => this.field,
    };
  }
}
