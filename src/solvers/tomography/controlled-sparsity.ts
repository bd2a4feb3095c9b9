// Controlled wavelet-domain sparsity (Purisha, Rimpeläinen, Bubba and Siltanen, 2018): a primal-dual fixed-point
// iteration whose threshold is steered until a given share of the Haar coefficients is not zero.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { uploadFinite } from '../../common/upload.js';
import { sumOf } from '../../numerics/lists.js';
import { combine, copy, distance, largestMagnitude } from '../../numerics/vector.js';
import { roughPeak } from './cgls.js';
import { type InnerSteps, relativeChange, stepOf, zeroIterate } from './descent.js';
import type { Fit } from './fit.js';
import { haar, HAAR_WORKSPACE_BYTES, initialThreshold } from './penalties.js';
import type { Settings } from './settings.js';

/** The paper's λ, just below 1/‖W‖². */
const RELAXATION = 0.99;

function sparsityOf(
  image: CoreArray,
  { rows, columns }: { rows: number; columns: number },
  negligible: number,
): number {
  return withScope((scope) => {
    const { kernels } = scope;
    const workspace = scope.workspace(HAAR_WORKSPACE_BYTES);
    const count = kernels.haarCountAbove(image.pointer, rows, columns, negligible, workspace);
    return count / kernels.haarCoefficientCount(rows, columns);
  });
}

function meanSparsity(references: Matrix[], threshold: number, warnings: Warning[]): number {
  const shares = references.map((reference, index) =>
    withScope((scope) => {
      const image = uploadFinite(scope, `options.references[${index}]`, reference.data, reference.columns);
      return sparsityOf(image, reference, threshold * largestMagnitude(image));
    }),
  );
  const mean = sumOf(shares) / shares.length;
  if (mean === 0) throw invalidInput('options.references are all zero, so they give no sparsity to aim at');
  if (mean > 0.9) {
    const message = `the references have a sparsity of ${rounded(mean)}, as noisy images do, which hardly regularises; raise sparsityThreshold to their noise level`;
    warnings.push({ code: 'DENSE_REFERENCES', message });
  }
  return Math.min(mean, 0.999);
}

export function* controlledSparsity(
  scope: Scope,
  fit: Fit,
  goal: number | Matrix[],
  { sparsityThreshold, tolerance }: Settings,
  warnings: Warning[],
): InnerSteps {
  const target = typeof goal === 'number' ? goal : meanSparsity(goal, sparsityThreshold, warnings);
  // The paper's κ. It is fixed for the run, so that the controller's target does not move.
  const negligible = sparsityThreshold * roughPeak(fit);
  let threshold = initialThreshold(fit, target);
  let gain = threshold;
  let excess = 1 - target;
  const penalty = haar(scope, fit);
  const current = zeroIterate(scope, fit);
  const { image, projection } = current;
  const [descended, previous, pull] = [0, 1, 2].map(() => scope.zeros(image.length));

  for (;;) {
    threshold = Math.max(0, threshold + gain * excess);
    copy(previous, image);
    fit.gradient(projection, descended);
    combine(descended, 1, image, -1, descended);
    fit.constrainedStep(image, descended, RELAXATION, pull);
    penalty.dualStep(image, threshold / 2, pull);
    fit.constrainedStep(image, descended, RELAXATION, pull);
    fit.operator.apply(image, projection);

    const sparsity = sparsityOf(image, fit, negligible);
    const change = relativeChange(distance(image, previous), image);
    const weight = (RELAXATION * threshold) / 2;
    const interruption = yield stepOf(fit, current, {
      stage: 'solve',
      regularization: weight,
      change,
      sparsity,
    });
    const newExcess = sparsity - target;
    // A small image cannot come closer than one coefficient.
    const isSettled = Math.abs(newExcess) < Math.max(tolerance, 1 / image.length) && change < tolerance;
    const stopReason = isSettled ? 'tolerance' : interruption;
    if (stopReason)
      return { ...current, stopReason, weight, rule: 'sparsity', sparsity: { target, reached: sparsity } };
    if (newExcess * excess < 0) gain *= 1 - Math.abs(newExcess - excess);
    excess = newExcess;
  }
}
