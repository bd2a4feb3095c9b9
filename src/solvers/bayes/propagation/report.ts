// The fitted counts, and what the user should know before trusting them.
import { withScope } from '../../../../bindings/scope.js';
import { rounded, type Warning } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import { sum } from '../../../numerics/vector.js';
import type { Approximation } from './approximation.js';
import { expectedCounts } from './bins.js';
import { DiagonalApproximation } from './diagonal.js';
import type { Sites } from './sites.js';
import type { CountFit } from './types.js';

/** A dispersion beyond this, and beyond chance, is not Poisson noise. */
const MOST_DISPERSION = 2;

const APPROXIMATE_STD: Warning = {
  code: 'APPROXIMATE_STD',
  message:
    "the deviations and bands are approximate, since no covariance was formed: near the full ones for rays, but as little as half of them for a wide blur; check them against options.samples, or use the method 'parallel'",
};

export function convergenceWarnings(stopReason: StopReason): Warning[] {
  if (stopReason !== 'max-iterations') return [];
  return [
    {
      code: 'NOT_CONVERGED',
      message: 'the estimate was still changing at the last iteration; raise maxIterations',
    },
  ];
}

/** Once the posterior has been read from the approximation. */
export function approximationWarnings(approximation: Approximation, stopReason: StopReason): Warning[] {
  const warnings = convergenceWarnings(stopReason);
  if (warnings.length === 0 && approximation.isCutShort)
    warnings.push({
      code: 'NOT_CONVERGED',
      message:
        "conjugate gradients ended short of their tolerance, so the mean, samples and functionals may be inexact; use the method 'parallel', or a less extreme options.regularization",
    });
  return approximation instanceof DiagonalApproximation ? [{ ...APPROXIMATE_STD }, ...warnings] : warnings;
}

/** Counts in bins that no unknown reaches and that have no background, which the model cannot explain. */
function zeroRowWarnings({ model: { counts, background }, bins }: Sites): Warning[] {
  const unexplained = counts.map((count, bin) => (background[bin] > 0 ? 0 : count));
  for (const bin of bins) unexplained[bin] = 0;
  const [first, rows] = [unexplained.findIndex(Boolean), unexplained.filter(Boolean).length];
  if (rows === 0) return [];
  const message = `${rows} bins, the first being ${first}, have counts but no background and a row of zeros in operator, and were left out; check the geometry, or give a background`;
  return [{ code: 'ZERO_ROWS', message }];
}

export function reportFit(
  sites: Sites,
  estimate: Float64Array,
): Pick<CountFit<never>, 'fitted' | 'residual' | 'dispersion' | 'warnings'> {
  const { model, poissonEnd } = sites;
  const warnings = [...model.warnings, ...zeroRowWarnings(sites)];
  return withScope((scope) => {
    const images = sites.project(scope.uninitialized(sites.count), scope.copyOf(estimate));
    const dispersion = scope.kernels.siteDispersion(sites.table, images.pointer);
    if (sum(sites.counts) === 0)
      warnings.push({
        code: 'NO_SIGNAL',
        message: 'counts are all 0, so the result is only an upper limit on the unknowns',
      });
    else if (dispersion > MOST_DISPERSION + 5 * Math.sqrt(2 / poissonEnd))
      warnings.push({
        code: 'LARGE_MISFIT',
        message: `the counts scatter about the fit with ${rounded(dispersion)} times the variance of Poisson noise; check operator, background and mask, that the counts are raw, and that the weight is not too large`,
      });
    const fitted = expectedCounts(model.source, model, model.support.spread(estimate));
    return { fitted, residual: sites.residualAt(images), dispersion, warnings };
  });
}
