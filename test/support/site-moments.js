// The core's moments of tilted densities, against high-precision values and against each other.
import { readFileSync } from 'node:fs';
import { logGamma } from 'wellposed/special';
import { withScope } from '../../dist/default/bindings/scope.js';
import { quadratureRule } from '../../dist/default/src/solvers/bayes/propagation/sites.js';
import { uniformStream } from './numbers.js';

const { abs, floor, log, max, PI, sqrt } = Math;

/** `work` gets the kernels, the address of the quadrature rule, and four numbers for results. */
export const withMoments = (work) =>
  withScope((scope) => work(scope.kernels, quadratureRule(scope).pointer, scope.zeros(4)));

/** For each row of the fixture, its largest error over the fixture's tolerance. */
export function referenceErrors() {
  const { poisson, laplace } = JSON.parse(
    readFileSync(new URL('../fixtures/ep-moments.json', import.meta.url), 'utf8'),
  );
  return withMoments((kernels, rule, out) =>
    [...poisson, ...laplace].map((row) => {
      const { y, alpha, cavityMean: m, cavityVariance: v } = row;
      if (alpha) kernels.tiltLaplace(out.pointer, alpha, m, v, rule);
      else kernels.tiltPoisson(out.pointer, y, row.background, row.lowerBound, m, v, rule);
      const [mean, meanAbs, variance, logMass] = out.view();
      const logZ = logMass - log(2 * PI * v) / 2 + (alpha ? log(alpha / 2) : -logGamma(y + 1));
      return max(
        abs(mean - row.mean) / max(abs(row.mean), sqrt(row.variance)) / 1e-10,
        abs(variance / row.variance - 1) / 1e-10,
        alpha ? abs(meanAbs / row.meanAbs - 1) / 1e-10 : 0,
        abs(logZ - row.logZ) / max(1, abs(row.logZ)) / 1e-9,
      );
    }),
  );
}

/** Random [y, k, v, t₀] for the density tʸ·exp(−(t − k)²/2v) on t > t₀, with k within many deviations of t₀. */
export function randomPieces(count) {
  const next = uniformStream(1);
  return Array.from({ length: count }, () => {
    const [y, width] = [floor(100 ** next()) - 1, 10 ** (6 * next() - 3)];
    const bound = next() < 0.5 ? 0 : width * 10 ** (4 * next() - 2);
    return [y, bound + width * Math.sinh(10 * next() - 4), width * width, bound];
  });
}

/** How far the recursion is from the quadrature in the mean (in deviations), the variance and the mass, at worst. */
export function recursionError(kernels, rule, out, piece) {
  kernels.pieceByQuadrature(out.pointer, ...piece, rule);
  const [, offset, variance, mass] = out.view();
  kernels.pieceByRecursion(out.pointer, ...piece);
  const own = out.view();
  const error = max(
    abs(own[1] - offset) / sqrt(variance),
    abs(own[2] / variance - 1),
    abs(own[3] / mass - 1),
  );
  return Number.isNaN(error) ? Infinity : error;
}
