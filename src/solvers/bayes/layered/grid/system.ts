// The field's posterior given its layer: P = LᵀL + HᵀH/noise², solved by preconditioned conjugate gradients.
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import { conjugateGradientSteps } from '../../../../numerics/krylov/conjugate-gradient.js';
import type { CoreOperator } from '../../../../numerics/operator.js';
import { RandomStream } from '../../../../numerics/random/stream.js';
import { transposed } from '../../../../numerics/sparse/assemble.js';
import { type CoreSparse, pointersOf } from '../../../../numerics/sparse/input.js';
import { addAdjoint, sparseApplied, sparseProduct } from '../../../../numerics/sparse/products.js';
import { combine, multiplyEntries, norm, scale } from '../../../../numerics/vector.js';
import type { Constants } from '../constants.js';
import { type PixelLayer, RenewableFactor } from './layers.js';

const PROBES = 32;

/** Conjugate gradients end at this relative residual, or after so many steps. */
export interface Effort {
  tolerance: number;
  steps: number;
}

export class PixelSystem {
  /** By conjugate gradients, so far. */
  stepsTaken = 0;
  private readonly preconditioner: RenewableFactor;
  /** An estimate of the diagonal of HᵀH. */
  private readonly diagonal: CoreArray;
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
    [this.diagonal, this.readings] = [scope.zeros(operator.columns), scope.uninitialized(operator.rows)];
    this.preconditioner = new RenewableFactor(scope, (inner) => this.priorPrecision(inner), maxMemory);
    withScope((inner) => {
      const [random, image] = [new RandomStream(inner, 0), inner.uninitialized(operator.columns)];
      for (let probe = 0; probe < PROBES; probe++) {
        inner.kernels.keepPhases(random.normal(this.readings).pointer, 1, operator.rows, 0);
        operator.adjoint(this.readings, image);
        multiplyEntries(image, image, image);
        combine(this.diagonal, 1, this.diagonal, 1 / PROBES, image);
      }
    });
  }

  /** The preconditioner is a factor of LᵀL + diag(HᵀH)/noise², which may be left a few steps behind. */
  moveTo(constants: Constants, renewsPreconditioner: boolean): void {
    this.layer.assemble(constants);
    this.noise = constants.noise;
    if (!renewsPreconditioner) return;
    withScope((scope) => {
      const matrix = this.priorPrecision(scope);
      scope.kernels.raiseSparseDiagonal(
        ...pointersOf(matrix),
        matrix.rows,
        1 / (this.noise * this.noise),
        this.diagonal.pointer,
      );
      this.preconditioner.renew(matrix);
    });
  }

  /** Improves x towards P⁻¹b, and returns the relative residual. */
  solve(b: CoreArray, x: CoreArray, { tolerance, steps }: Effort): number {
    if (norm(b) === 0) return norm(x.fill(0));
    const operator = {
      rows: x.length,
      columns: x.length,
      apply: (v: CoreArray, out: CoreArray): void => this.multiply(v, out),
    };
    const precondition = (residual: CoreArray): void => this.preconditioner.solveInPlace(residual);
    return withScope((scope) => {
      let [residual, taken] = [0, 0];
      for (const { entry } of conjugateGradientSteps(scope, { operator, b, x, tolerance, precondition })) {
        ({ residual } = entry);
        if (++taken >= steps || residual <= tolerance) break;
      }
      this.stepsTaken += taken;
      return residual;
    });
  }

  /** Improves x towards the field that the readings alone call for: P⁻¹Hᵀ·readings/noise². */
  explain(readings: CoreArray, x: CoreArray, effort: Effort): number {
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

  private multiply(v: CoreArray, out: CoreArray): void {
    const { operator, readings, layer } = this;
    operator.apply(v, readings);
    operator.adjoint(readings, out);
    scale(out, 1 / (this.noise * this.noise), out);
    withScope((scope) => addAdjoint(scope, out, layer.matrix, sparseApplied(scope, layer.matrix, v)));
  }

  private priorPrecision(scope: Scope): CoreSparse {
    return sparseProduct(scope, transposed(scope, this.layer.matrix), this.layer.matrix);
  }
}
