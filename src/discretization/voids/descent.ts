// Fits voids at one weight after another, each from where the last ended.
import { type Scope, withScope } from '../../../bindings/scope.js';
import type { Steps } from '../../common/driver.js';
import type { HistoryEntry, Interruption } from '../../common/solver.js';
import { product } from '../../numerics/linalg/core/products.js';
import type { Bounds } from '../../numerics/optimize/bounds.js';
import { LevenbergMarquardt } from '../../numerics/optimize/marquardt-step.js';
import type { Trial } from '../../numerics/optimize/model.js';
import type { Penalties, VoidModel } from './model.js';
import type { Star } from './star.js';

/** Where the fit at one weight ended. */
export interface Stage {
  penalties: Penalties;
  stars: Star[];
  outerScale: number;
  /** The norms of the weighted misfit, and of the strengths. */
  misfit: number;
  strength: number;
  /** JᵀJ of the misfit alone, over all the unknowns. */
  gram: Float64Array;
}

export interface DescentEntry extends HistoryEntry {
  /** The voids that are being fitted. */
  count: number;
  regularization: number;
}

/** A stage ends when a step lowers its objective by less than this share of it, or of the squared noise if that is more. */
const LEAST_GAIN = 1e-3;
export const STAGE_STEPS = 25;
/** In units of the body's size. */
const LONGEST_STEP = 0.1;
const FIRST_DAMPING = 1e-6;

export class Descent {
  private readonly method: LevenbergMarquardt;

  constructor(
    scope: Scope,
    readonly model: VoidModel,
    [first, bounds]: [Trial, Bounds],
  ) {
    this.method = new LevenbergMarquardt(scope, model, first, bounds, {
      tolerance: 1e-7,
      isUniform: true,
      damping: FIRST_DAMPING,
      longestStep: LONGEST_STEP,
    });
  }

  get stars(): Star[] {
    const x = this.method.current.x.copy();
    return this.model.bodies.map((body) => body.starAt(x));
  }

  *run(
    penalties: Penalties,
    mostSteps = STAGE_STEPS,
    noiseNorm = 0,
  ): Steps<Star[], DescentEntry, { stage: Stage; interruption?: Interruption }> {
    const { model, method } = this;
    const isSameSystem = penalties.strengths === model.penalties.strengths;
    model.penalties = penalties;
    if (isSameSystem) model.penalize(method.current);
    else model.evaluate(method.current);
    method.damping = Math.min(method.damping, FIRST_DAMPING);
    let interruption: Interruption | undefined;
    for (let step = 0, gain = 1; step < mostSteps && gain >= LEAST_GAIN && !interruption; step++) {
      const before = method.current.misfit;
      if (before === 0 || typeof withScope((scope) => method.step(scope)) === 'string') break;
      const scale = Math.max(before, noiseNorm);
      gain = ((before - method.current.misfit) / scale) * ((before + method.current.misfit) / scale);
      const entry = {
        residual: model.measure(method.current).misfit / model.experiment.size,
        count: model.bodies.length,
        regularization: penalties.shapes[0] || penalties.strengths,
      };
      interruption = yield { entry, estimate: () => this.stars };
    }
    const { x } = method.current;
    return {
      stage: {
        penalties,
        stars: this.stars,
        outerScale: model.outerScaleOf(x),
        ...model.measure(method.current),
        gram: this.gram(),
      },
      interruption,
    };
  }

  /** From the Jacobian of the last step, which moved little. */
  private gram(): Float64Array {
    const { fitRows, unknowns } = this.model;
    return withScope((scope) => {
      const rows = this.method.jacobian.block(0, 0, fitRows, unknowns);
      return scope.over(product(scope, rows, rows, 'transpose').pointer, unknowns * unknowns).copy();
    });
  }
}
