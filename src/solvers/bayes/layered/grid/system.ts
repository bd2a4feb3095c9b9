// The field's posterior given its layer: P = LᵀL + HᵀH/noise², solved by preconditioned conjugate gradients.
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import { conjugateGradientSteps } from '../../../../numerics/krylov/conjugate-gradient.js';
import { sumOf } from '../../../../numerics/lists.js';
import type { CoreOperator } from '../../../../numerics/operator.js';
import type { RandomStream } from '../../../../numerics/random/stream.js';
import { addAdjoint, sparseApplied } from '../../../../numerics/sparse/products.js';
import { combine, copy, dot, norm, scale } from '../../../../numerics/vector.js';
import type { Constants } from '../constants.js';
import type { PixelLayer } from './layers.js';
import { Preconditioner } from './preconditioner.js';

/** The relative residual at which any solve ends. */
const TOLERANCE = 1e-10;
/** After this many steps of one solve, a small problem takes the dense preconditioner. */
const PATIENCE = 60;

/**
 * A solve has settled when the last quarter of its steps lowered eᵀPe by less than `error`, where e is the error in x. That counts
 * in posterior variances, as a relative residual does not: the more precise the readings, the more a small residual hides.
 */
export interface Effort {
  error: number;
  steps: number;
  /** Whether it must leave the preconditioner, and so all later bits, as they are. */
  isAside?: boolean;
}

interface Solved {
  isSettled: boolean;
  residual: number;
}

export class PixelSystem {
  /** By conjugate gradients, so far. */
  stepsTaken = 0;
  private readonly preconditioner: Preconditioner;
  private readonly readings: CoreArray;
  private noise = 1;

  /** `operator` is whitened, and `data` are whitened and centred. */
  constructor(
    scope: Scope,
    readonly layer: PixelLayer,
    readonly operator: CoreOperator,
    readonly data: CoreArray,
    maxMemory: number,
  ) {
    this.readings = scope.uninitialized(operator.rows);
    this.preconditioner = new Preconditioner(scope, layer.matrix, operator, maxMemory);
  }

  moveTo(constants: Constants, renewsPreconditioner: boolean): void {
    this.layer.assemble(constants);
    this.noise = constants.noise;
    if (renewsPreconditioner) this.preconditioner.renew(1 / (this.noise * this.noise));
  }

  /** Improves x towards P⁻¹b. */
  solve(b: CoreArray, x: CoreArray, effort: Effort): Solved {
    const { preconditioner } = this;
    if (norm(b) === 0) return { isSettled: true, residual: norm(x.fill(0)) };
    if (preconditioner.canImprove && !effort.isAside) {
      const solved = this.iterate(b, x, { ...effort, steps: PATIENCE });
      if (solved.isSettled) return solved;
      preconditioner.useWholeOperator();
      preconditioner.renew(1 / (this.noise * this.noise));
    }
    return this.iterate(b, x, effort);
  }

  /** Improves x towards the field that the readings alone call for: P⁻¹Hᵀ·readings/noise². */
  explain(readings: CoreArray, x: CoreArray, effort: Effort): Solved {
    return withScope((scope) => {
      const b = scope.uninitialized(x.length);
      this.operator.adjoint(readings, b);
      scale(b, 1 / (this.noise * this.noise), b);
      return this.solve(b, x, effort);
    });
  }

  /** Writes white noise w, the prior draw v₀ = L⁻¹w, and the readings e − Hv₀ that turn it into a posterior draw of mean 0. */
  perturb(random: RandomStream, white: CoreArray, prior: CoreArray, readings: CoreArray): void {
    this.operator.apply(this.layer.colour(random.normal(white), prior), this.readings);
    combine(readings, this.noise, random.normal(readings), -1, this.readings);
  }

  private iterate(b: CoreArray, x: CoreArray, { error, steps }: Effort): Solved {
    // A step lowers eᵀPe by (rᵀz)²/dᵀPd, for the residual r, its preconditioned z, and the direction d (Hestenes and Stiefel).
    let [slope, curvature] = [0, 0];
    const apply = (direction: CoreArray, out: CoreArray): void => {
      this.multiply(direction, out);
      curvature = dot(direction, out);
    };
    return withScope((scope) => {
      const before = scope.uninitialized(x.length);
      const precondition = (residual: CoreArray): void => {
        copy(before, residual);
        this.preconditioner.solveInPlace(residual);
        slope = dot(before, residual);
      };
      const operator = { rows: x.length, columns: x.length, apply };
      const falls: number[] = [];
      let residual = 0;
      const system = { operator, b, x, tolerance: TOLERANCE, precondition };
      for (const { entry } of conjugateGradientSteps(scope, system)) {
        ({ residual } = entry);
        this.stepsTaken++;
        falls.push(slope * (slope / curvature));
        const recent = sumOf(falls.slice(-Math.ceil(falls.length / 4)));
        if (residual <= TOLERANCE || recent < error) break;
        if (falls.length >= steps) return { isSettled: false, residual };
      }
      return { isSettled: true, residual };
    });
  }

  private multiply(v: CoreArray, out: CoreArray): void {
    const { operator, readings, layer } = this;
    operator.apply(v, readings);
    operator.adjoint(readings, out);
    scale(out, 1 / (this.noise * this.noise), out);
    withScope((scope) => addAdjoint(scope, out, layer.matrix, sparseApplied(scope, layer.matrix, v)));
  }
}
