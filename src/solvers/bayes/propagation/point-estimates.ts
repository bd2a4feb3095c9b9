// The mode of the posterior with x ≥ 0, and the steps of MLEM towards that of the likelihood.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import type { StopReason } from '../../../common/solver.js';
import { clamp } from '../../../numerics/lists.js';
import { combine, copy, distance, divideEntries, multiplyEntries, norm } from '../../../numerics/vector.js';
import type { Sites } from './sites.js';
import type { CountEntry } from './types.js';

const TOLERANCE = 1e-4;
/** Of the primal–dual method: the steps of an iteration, and their over-relaxation. */
const [STEPS, RELAXATION] = [20, 1.8];

export interface PointEstimate {
  solution: CoreArray;
  stopReason: StopReason;
}

type PointSteps = Steps<Float64Array, CountEntry, PointEstimate>;

/** `advance` improves the solution in place. */
function* iterate(
  scope: Scope,
  sites: Sites,
  solution: CoreArray,
  advance: () => void,
  regularization: number,
  tolerance = TOLERANCE,
): PointSteps {
  const [before, images] = [scope.uninitialized(sites.size), scope.uninitialized(sites.count)];
  for (;;) {
    copy(before, solution);
    advance();
    const change =
      distance(solution, before) / Math.max(norm(solution), tolerance * sites.level, Number.MIN_VALUE);
    const entry = { residual: sites.residualAt(sites.project(images, solution)), regularization, change };
    const interruption = yield { entry, estimate: () => solution.copy() };
    if (change <= tolerance) return { solution, stopReason: 'tolerance' };
    if (interruption) return { solution, stopReason: interruption };
  }
}

export function maximizeLikelihood(scope: Scope, sites: Sites, tolerance?: number): PointSteps {
  const [x, back] = [scope.uninitialized(sites.size).fill(sites.level), scope.workspace(8 * sites.size)];
  const advance = (): void =>
    scope.kernels.stepEmissionLikelihood(x.pointer, sites.table, sites.sensitivity.pointer, back);
  return iterate(scope, sites, x, advance, 0, tolerance);
}

/** By the primal–dual method of Chambolle and Pock, with a step for each site and unknown. It needs no smoothing of |s|. */
export function findMode(scope: Scope, sites: Sites, alpha: number, tolerance?: number): PointSteps {
  const { kernels } = scope;
  const { size, count, table } = sites;
  const [x, solution, gradient, spare, columnSums] = [0, 1, 2, 3, 4].map(() => scope.zeros(size));
  const [duals, dualSteps] = [scope.zeros(count), scope.zeros(count)];
  withScope((inner) => {
    const rowSums = inner.uninitialized(count);
    kernels.siteSlopeSizes(dualSteps.pointer, table, alpha);
    kernels.siteMagnitudes(rowSums.pointer, columnSums.pointer, table, dualSteps.pointer);
    divideEntries(dualSteps, dualSteps, rowSums);
  });
  copy(solution, x.fill(sites.level));

  // The steps suit a problem in which the unknowns have this far to go for each unit that the duals have.
  let balance = sites.level;
  let trust = 1;
  const step = (): void => {
    divideEntries(spare, gradient, columnSums);
    kernels.projectedStep(solution.pointer, x.pointer, balance, spare.pointer, 0, Infinity, 0, size);
    combine(spare, 2, solution, -1, x);
    kernels.stepSiteDuals(
      duals.pointer,
      gradient.pointer,
      table,
      spare.pointer,
      dualSteps.pointer,
      balance,
      alpha,
      RELAXATION,
    );
    combine(x, 1 - RELAXATION, x, RELAXATION, solution);
  };
  const advance = (): void =>
    withScope((inner) => {
      const [xBefore, dualsBefore] = [inner.clone(x), inner.clone(duals)];
      for (let done = 0; done < STEPS; done++) step();
      const primal = kernels.weightedSquaredDistance(x.pointer, xBefore.pointer, columnSums.pointer, size);
      combine(dualsBefore, 1, duals, -1, dualsBefore);
      multiplyEntries(dualsBefore, dualsBefore, dualsBefore);
      divideEntries(dualsBefore, dualsBefore, dualSteps);
      const dual = kernels.sum(dualsBefore.pointer, count);
      // The balance follows the distances travelled, less and less, so that the method still converges.
      if (primal > 0 && dual > 0)
        balance *= kernels.pow(clamp(Math.sqrt(primal / dual) / balance, 0.1, 10), 0.5 * trust);
      trust *= 0.95;
    });
  return iterate(scope, sites, solution, advance, alpha, tolerance);
}
