// The likeliest constants of a stationary field, and then the mode of the hyperlayers, both by L-BFGS.
import { type CoreArray, type Scope, withScope, withScopeSteps } from '../../../../../bindings/scope.js';
import type { Step, Steps } from '../../../../common/driver.js';
import { WellposedError } from '../../../../common/errors.js';
import type { HistoryEntry, StopReason } from '../../../../common/solver.js';
import { exp, log } from '../../../../numerics/elementary.js';
import { limitedMemoryBfgs } from '../../../../numerics/optimize/directions.js';
import { emptyPoint, type Objective } from '../../../../numerics/optimize/line-search.js';
import { descend } from '../../../../numerics/optimize/minimize.js';
import { combine, dot } from '../../../../numerics/vector.js';
import { type Constants, ConstantSearch } from '../constants.js';
import type { Centred, Observations } from '../observations.js';
import type { PriorPlan } from '../prior.js';
import type { LayerStack } from './stack.js';
import type { Synthesis } from './synthesis.js';

export type FitSteps = Steps<Float64Array, HistoryEntry, StopReason>;

/** A descent has settled when the log-density gains less than `fall` over `window` steps. */
interface Patience {
  window: number;
  fall: number;
  mostSteps: number;
}
const FOR_CONSTANTS: Patience = { window: 2, fall: 0.01, mostSteps: 60 };
const FOR_LAYERS: Patience = { window: 5, fall: 0.25, mostSteps: 300 };
const MEMORY = 20;

const unfactorable = (): WellposedError =>
  new WellposedError(
    'NOT_POSITIVE_DEFINITE',
    'the posterior cannot be factored: noise is too small beside the size of the field; raise noise, lower options.std, or check that a model can reach the data',
  );

export class FourierFit {
  /** Of the hyperlayers. */
  readonly white: CoreArray;
  /** Set by `fitConstants`. */
  constants!: Constants;
  /** Of the normal equations that the stack holds. */
  centred!: Centred;

  /** `weight` ties the field's size to the noise, as Tikhonov's λ. */
  constructor(
    scope: Scope,
    readonly stack: LayerStack,
    readonly output: Synthesis,
    readonly observations: Observations,
    private readonly plan: PriorPlan,
    private readonly weight?: number,
  ) {
    this.white = scope.zeros(plan.hyperlayers.length * stack.basis.size);
  }

  /** The field wherever results are given. */
  valuesOf(coefficients: CoreArray): Float64Array {
    return withScope((scope) =>
      this.output.apply(coefficients, scope.uninitialized(this.output.count), this.centred.level).copy(),
    );
  }

  /** The linearised misfit, relative to the readings about their level. */
  residualOf(coefficients: CoreArray): number {
    const { size } = this.centred;
    return size === 0 ? 0 : Math.sqrt(Math.max(0, 1 + this.stack.misfitChange(coefficients) / (size * size)));
  }

  step(): Step<Float64Array, HistoryEntry> {
    const { mean } = this.stack;
    return { entry: { residual: this.residualOf(mean) }, estimate: () => this.valuesOf(mean) };
  }

  /** Leaves the stack with the posterior at the present constants, with or without the hyperlayers. */
  condition(isLayered: boolean): void {
    if (this.evaluate(this.constants, this.white, isLayered) === Infinity) throw unfactorable();
  }

  *fitConstants(): FitSteps {
    const { stack, observations, weight } = this;
    const given = weight ? { ...this.plan, std: 1 } : this.plan;
    const search = new ConstantSearch(
      given,
      this.centred,
      observations.count,
      stack.basis.highestRate,
      this.constants,
    );
    const constantsAt = (x: ArrayLike<number>): Constants => {
      const own = search.at(x);
      return weight ? { ...own, std: own.noise / Math.sqrt(weight) } : own;
    };
    const stiffness = observations.count + stack.basis.size;
    const objective: Objective = (x, gradient) => {
      const logarithms = x.copy();
      const constants = constantsAt(logarithms);
      let value = this.evaluate(constants, this.white, false);
      if (!Number.isFinite(value)) return Infinity;
      stack.takeMoments();
      const slopes = [...stack.stationarySlopes(), this.noiseSlope(constants.noise)];
      if (weight) slopes[2] += slopes[1];
      search.isFree.forEach((isFree, index) => {
        const own = logarithms[index];
        const excess = own - Math.max(search.lower[index], Math.min(search.upper[index], own));
        value += stiffness * excess * excess;
        slopes[index] = isFree ? slopes[index] + 2 * stiffness * excess : 0;
      });
      gradient.set(slopes);
      return value;
    };
    const x = new Float64Array(3);
    const stopReason = search.isFree.includes(true)
      ? yield* this.settle(objective, x, FOR_CONSTANTS)
      : 'direct';
    this.constants = constantsAt(x);
    return stopReason;
  }

  /**
   * Ψ + ½‖w‖². The last entry of x moves a noise that was not given, for a stationary field mistakes edges for noise. It is scaled
   * so that its curvature is near 1.
   */
  layeredObjective(): { objective: Objective; noiseAt: (x: Float64Array) => number } {
    const { stack, constants, observations } = this;
    const { length } = this.white;
    const unit = observations.noise === undefined ? 1 / Math.sqrt(2 * observations.count) : 0;
    const noiseAt = (x: Float64Array): number => constants.noise * exp(unit * x[length]);
    const objective: Objective = (x, gradient) => {
      const [white, slopes, noise] = [x.part(0, length), gradient.part(0, length), noiseAt(x.view())];
      const value = this.evaluate({ ...constants, noise }, white, true);
      if (!Number.isFinite(value)) return Infinity;
      stack.takeMoments();
      const excess = unit && Math.min(0, log(noise / this.centred.leastNoise / 10)) / unit;
      gradient.part(length, 1).fill(unit * this.noiseSlope(noise) + excess);
      stack.whiteSlopes(slopes);
      combine(slopes, 1, slopes, 1, white);
      return value + (dot(white, white) + excess * excess) / 2;
    };
    return { objective, noiseAt };
  }

  *fitLayers(): FitSteps {
    const { length } = this.white;
    const { objective, noiseAt } = this.layeredObjective();
    const x = new Float64Array(length + 1);
    x.set(this.white.view());
    const stopReason = yield* this.settle(objective, x, FOR_LAYERS);
    this.white.set(x.subarray(0, length));
    this.constants = { ...this.constants, noise: noiseAt(x) };
    return stopReason;
  }

  /** The negative logarithm of the evidence, up to a constant. */
  private evaluate({ rate, std, noise }: Constants, white: CoreArray, isLayered: boolean): number {
    this.stack.setPrior([...(isLayered ? this.plan.hyperlayers : []), { rate, std }], noise);
    const size = this.centred.size / noise;
    return (
      this.stack.marginal(white) +
      (size * size) / 2 +
      this.observations.count * log(noise / this.centred.gain)
    );
  }

  /** Its derivative in ln noise. */
  private noiseSlope(noise: number): number {
    const { size } = this.centred;
    return this.observations.count - (size * size + this.stack.expectedMisfitChange()) / (noise * noise);
  }

  /** Moves x to a minimum. */
  private settle(objective: Objective, x: Float64Array, { window, fall, mostSteps }: Patience): FitSteps {
    const step = (): Step<Float64Array, HistoryEntry> => this.step();
    return withScopeSteps(function* (scope): FitSteps {
      const first = emptyPoint(scope, x.length);
      first.x.set(x);
      first.value = objective(first.x, first.gradient);
      if (!Number.isFinite(first.value)) throw unfactorable();
      const values = [first.value];
      const steps = descend(scope, objective, first, limitedMemoryBfgs(scope, x.length, MEMORY), 0);
      for (const { entry, estimate } of steps) {
        x.set(estimate().view());
        values.push(entry.value);
        const interruption = yield step();
        if (interruption) return interruption;
        if (values.length > window && values[values.length - 1 - window] - entry.value < fall)
          return 'tolerance';
        if (values.length > mostSteps) return 'stalled';
      }
      // No step lowers the value by more than its rounding error.
      return 'tolerance';
    });
  }
}
