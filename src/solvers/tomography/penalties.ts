// Penalties of the form ‖Kf‖₁, handled through a dual variable v that stays within ±weight.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { sum } from '../../numerics/vector.js';
import type { Fit } from './fit.js';

export const HAAR_WORKSPACE_BYTES = 8 * 160;

export interface Penalty {
  /** Dual steps in one proximal step. They continue from the last one, so few are needed. */
  passes: number;
  /** Moves v towards Kf, and writes Kᵀv to `pull`. */
  dualStep(image: CoreArray, weight: number, pull: CoreArray): void;
  /** ‖Kf‖₁. May overwrite `spare`. */
  valueAt(image: CoreArray, spare: CoreArray): number;
}

/** Isotropic total variation. With `smoothing` δ > 0, `pull` is the gradient of weight·Σ√(|∇f|² + δ²). */
export function totalVariation(scope: Scope, { rows, columns }: Fit, smoothing = 0): Penalty {
  const dual = scope.zeros(2 * rows * columns);
  return {
    passes: 3,
    dualStep: (image, weight, pull) =>
      scope.kernels.totalVariationStep(
        image.pointer,
        rows,
        columns,
        dual.pointer,
        weight,
        smoothing,
        pull.pointer,
      ),
    valueAt: (image) => scope.kernels.totalVariationOf(image.pointer, rows, columns),
  };
}

/** Orthonormal Haar with three levels, all bands penalised. */
export function haar(scope: Scope, { rows, columns }: Fit): Penalty {
  const dual = scope.zeros(scope.kernels.haarCoefficientCount(rows, columns));
  const workspace = scope.workspace(HAAR_WORKSPACE_BYTES);
  return {
    passes: 2,
    dualStep: (image, weight, pull) =>
      scope.kernels.haarDualStep(image.pointer, rows, columns, dual.pointer, weight, pull.pointer, workspace),
    valueAt: (image) => scope.kernels.haarNorm(image.pointer, rows, columns, workspace),
  };
}

/** Undecimated Haar with two levels: the second has half the weight, and the coarse band is free. */
export function undecimatedHaar(scope: Scope, { rows, columns }: Fit): Penalty {
  const { kernels } = scope;
  const [fine, coarse] = [scope.zeros(3 * rows * columns).pointer, scope.zeros(3 * rows * columns).pointer];
  const between = scope.uninitialized(rows * columns).pointer;
  return {
    passes: 1,
    dualStep(image, weight, pull) {
      kernels.frameAnalyse(image.pointer, rows, columns, 1, between, fine, weight);
      kernels.frameAnalyse(between, rows, columns, 2, pull.pointer, coarse, weight / 2);
      kernels.frameSynthesise(between, rows, columns, 2, pull.fill(0).pointer, coarse);
      kernels.frameSynthesise(pull.pointer, rows, columns, 1, between, fine);
    },
    valueAt: (image, spare) =>
      kernels.frameAnalyse(image.pointer, rows, columns, 1, between, 0, 0) +
      kernels.frameAnalyse(between, rows, columns, 2, spare.pointer, 0, 0) / 2,
  };
}

/** The paper's first threshold μ₀: the mean of the smallest 1 − `sparsity` of the Haar magnitudes of Aᵀm. */
export function initialThreshold(fit: Fit, sparsity: number): number {
  return withScope((scope) => {
    const { kernels } = scope;
    const { rows, columns } = fit;
    const coefficients = scope.uninitialized(kernels.haarCoefficientCount(rows, columns));
    const { pointer, length } = coefficients;
    const gradient = fit.gradientAtZero(scope.uninitialized(rows * columns));
    kernels.haarAnalyse(gradient.pointer, rows, columns, pointer, scope.workspace(HAAR_WORKSPACE_BYTES));
    kernels.magnitudes(pointer, pointer, length);
    const count = Math.ceil((1 - sparsity) * length);
    kernels.selectSmallest(pointer, length, count - 1);
    // The back-projection may be sparser than the target, and then that mean is zero.
    return Math.max(sum(coefficients.part(0, count)) / count, 1e-4 * fit.steepestSlope);
  });
}
