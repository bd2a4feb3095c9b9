// Chooses the iterative method and its rule.
import type { Scope } from '../../../bindings/scope.js';
import type { Warning } from '../../common/errors.js';
import { cgls } from './cgls.js';
import { controlledSparsity } from './controlled-sparsity.js';
import { type Descent, type InnerSteps, zeroIterate } from './descent.js';
import { Fista } from './fista.js';
import type { Fit } from './fit.js';
import { haar, totalVariation, undecimatedHaar } from './penalties.js';
import type { Settings } from './settings.js';
import { SmoothedTotalVariation } from './smoothed-tv.js';
import type { TomographyMethod } from './types.js';
import { byDiscrepancy, byHoldOut, withGivenWeight } from './weight-rules.js';

/** The most images that each method holds at once, temporaries included. */
export const IMAGES_HELD: Record<TomographyMethod, number> = {
  tv: 13,
  wavelet: 13,
  'undecimated-wavelet': 18,
  'controlled-sparsity': 10,
  'smoothed-tv': 11,
  cgls: 5,
  fbp: 1,
};

function descentOf(scope: Scope, fit: Fit, method: TomographyMethod): Descent {
  if (method === 'smoothed-tv') return new SmoothedTotalVariation(scope, fit);
  const penalty =
    method === 'tv' ? totalVariation : method === 'undecimated-wavelet' ? undecimatedHaar : haar;
  return new Fista(scope, fit, penalty(scope, fit));
}

/** A weight in `settings` is in the solver's own units, and `noiseNorm` is only read by the discrepancy rule. */
export function* iterate(
  scope: Scope,
  fit: Fit,
  settings: Settings,
  noiseNorm: number,
  warnings: Warning[],
): InnerSteps {
  const { method, sparsity, regularization } = settings;
  if (fit.steepestSlope === 0) {
    warnings.push({
      code: 'NO_SIGNAL',
      message: 'every reading that crosses the grid is zero, and so is the image',
    });
    const nothing = zeroIterate(scope, fit);
    fit.constrainedStep(nothing.image, nothing.image, 0, nothing.image);
    fit.operator.apply(nothing.image, nothing.projection);
    return { ...nothing, stopReason: 'direct', weight: 0, rule: 'none' };
  }
  if (method === 'cgls') return yield* cgls(scope, fit, settings, noiseNorm, warnings);
  if (sparsity !== undefined) return yield* controlledSparsity(scope, fit, sparsity, settings, warnings);
  if (method === 'controlled-sparsity') {
    const message = `controlled sparsity has no target, so the weight of its Haar penalty comes from the ${regularization} rule; set sparsity or references to steer it`;
    warnings.push({ code: 'NO_SPARSITY_TARGET', message });
  }
  const run = { scope, fit, descent: descentOf(scope, fit, method), settings, warnings };
  if (regularization === 'hold-out') return yield* byHoldOut(run);
  return yield* regularization === 'discrepancy'
    ? byDiscrepancy(run, noiseNorm)
    : withGivenWeight(run, regularization);
}
