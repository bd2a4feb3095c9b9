// The posterior of a Gaussian, however its covariance is held.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { downloaded, entriesOf } from '../../../numerics/linalg/core/transfer.js';
import type { OperatorSource } from '../../../numerics/operator.js';
import { brentRoot } from '../../../numerics/optimize/brent.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { erf } from '../../../numerics/special/error-function.js';
import { combine, dot } from '../../../numerics/vector.js';
import type { PosteriorRequest } from './request.js';
import type { Marginals, Posterior } from './types.js';

export interface Gaussian {
  mean: CoreArray;
  variances: CoreArray;
  /** Overwrites each row of a contiguous matrix by the covariance times it. */
  multiply(rows: CoreMatrix): void;
  /** Fills each row of a contiguous matrix with a draw of mean 0. */
  draw(random: RandomStream, rows: CoreMatrix): void;
}

export function normalMarginals(mean: Float64Array, variances: Float64Array, credibility: number): Marginals {
  const width = Math.SQRT2 * brentRoot((x) => erf(x) - credibility, [0, 4]).solution;
  const std = variances.map((variance) => Math.sqrt(Math.max(variance, 0)));
  const [lower, upper] = [-width, width].map((times) => mean.map((own, index) => own + times * std[index]));
  return { mean, std, lower, upper };
}

function functionalsOf(
  scope: Scope,
  gaussian: Gaussian,
  source: OperatorSource,
  credibility: number,
): Marginals {
  const { rows, columns } = source;
  const [operator, unit, weights] = [
    source.open(scope),
    scope.zeros(rows),
    scope.uninitialized(rows * columns),
  ];
  const rowOf = (all: CoreArray, row: number): CoreArray => all.part(row * columns, columns);
  for (let row = 0; row < rows; row++) {
    unit.fill(0).part(row, 1).fill(1);
    operator.adjoint(unit, rowOf(weights, row));
  }
  const spread = scope.clone(weights);
  gaussian.multiply(CoreMatrix.over(spread, rows, columns));
  operator.apply(gaussian.mean, unit);
  const variances = new Float64Array(rows).map((_, row) => dot(rowOf(weights, row), rowOf(spread, row)));
  return normalMarginals(unit.copy(), variances, credibility);
}

export function gaussianPosterior(gaussian: Gaussian, request: PosteriorRequest, seed: number): Posterior {
  const { mean, variances } = gaussian;
  const { credibility, functionals, samples } = request;
  const posterior: Posterior = {
    ...normalMarginals(mean.copy(), variances.copy(), credibility),
    credibility,
  };
  withScope((scope) => {
    if (functionals) posterior.functionals = functionalsOf(scope, gaussian, functionals, credibility);
    if (samples > 0) {
      const draws = CoreMatrix.uninitialized(scope, samples, mean.length);
      gaussian.draw(new RandomStream(scope, seed), draws);
      for (let row = 0; row < samples; row++) {
        const draw = entriesOf(scope, draws).part(row * mean.length, mean.length);
        combine(draw, 1, draw, 1, mean);
      }
      posterior.samples = downloaded(scope, draws);
    }
    if (request.covariance) {
      const covariance = CoreMatrix.identity(scope, mean.length, mean.length);
      gaussian.multiply(covariance);
      posterior.covariance = downloaded(scope, covariance.mirrorLower());
    }
  });
  return posterior;
}
