// The orders in which sites are updated. A sweep leaves the mean, the variances and the cavities up to date.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { copy, distance, norm } from '../../../numerics/vector.js';
import type { Approximation } from './approximation.js';
import type { FullApproximation } from './full.js';

export type Sweep = (alpha: number, damping: number) => void;

/** With the cavities held, the sites are updated until the mean's step is this share of the first, or this often. */
const [SETTLED, MOST_UPDATES] = [0.02, 16];

export function refresh(approximation: Approximation): void {
  approximation.findVariances();
  approximation.findMean();
}

/** Damped stand-ins would lag behind a changing weight, and make its search swing. So they follow it at once. */
export function diagonalSweep(approximation: Approximation): Sweep {
  let last: number | undefined;
  return (alpha, damping) => {
    approximation.sites.reweigh(alpha / (last ?? alpha));
    last = alpha;
    approximation.updateSites(alpha, damping);
    refresh(approximation);
  };
}

/** The mean costs n² and the variances n³, so the sites settle on the old cavities before new ones are found. */
export const parallelSweep =
  (approximation: FullApproximation): Sweep =>
  (alpha, damping) => {
    withScope((scope) => {
      const { mean, sites } = approximation;
      const before = scope.uninitialized(sites.size);
      for (let update = 0, first = 0; update < MOST_UPDATES; update++) {
        copy(before, mean);
        approximation.updateSites(alpha, damping);
        approximation.findMean();
        const step = distance(mean, before);
        first ||= step;
        if (step <= SETTLED * first || step <= Number.EPSILON * norm(mean)) break;
      }
    });
    refresh(approximation);
  };

/** Each site in turn, in a new random order. Rounding does not outlive a sweep, which ends by factoring anew. */
export function serialSweep(
  owner: Scope,
  approximation: FullApproximation,
  seed: number,
  keepsFactor: boolean,
): Sweep {
  const { sites, matrix, mean, images } = approximation;
  const { table, size, count } = sites;
  const [order, random] = [owner.integers(count), new RandomStream(owner, seed)];
  const byFactor = (scope: Scope, alpha: number, damping: number): void => {
    const { kernels } = scope;
    const [h, vectors, workspace] = [8 * size, 56 * size, kernels.productWorkspaceBytes()].map((bytes) =>
      scope.workspace(bytes),
    );
    kernels.siteImbalance(h, table, scope.zeros(count).pointer);
    for (let done = 0; done < count;) {
      approximation.factor();
      const rest = order.part(done, count - done);
      done += kernels.sweepSitesByFactor(
        h,
        matrix.pointer,
        matrix.stride,
        table,
        rest.pointer,
        rest.length,
        alpha,
        damping,
        vectors,
        workspace,
      );
    }
  };
  return (alpha, damping) => {
    withScope((scope) => {
      scope.kernels.shuffleSites(order.pointer, count, random.state);
      if (keepsFactor) return byFactor(scope, alpha, damping);
      scope.kernels.sweepSitesByCovariance(
        mean.pointer,
        matrix.pointer,
        matrix.stride,
        table,
        order.pointer,
        count,
        alpha,
        damping,
        scope.workspace(8 * size),
      );
      sites.project(images, mean);
    });
    refresh(approximation);
  };
}
