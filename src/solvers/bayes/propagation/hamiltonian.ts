// Hamiltonian Monte Carlo on the exact posterior, preconditioned by the covariance of expectation propagation.
import type { Scope } from '../../../../bindings/scope.js';
import { dot, sum } from '../../../numerics/vector.js';
import type { Sampler } from '../posterior/chain.js';
import type { FullApproximation } from './full.js';

const USUAL_DRAWS = 3000;
/** The multiplications of an iteration, and about the leaps of a draw. */
const [ITERATION_WORK, LEAPS] = [5e7, 20];

export function hamiltonianSampler(
  scope: Scope,
  { sites, matrix, mean }: FullApproximation,
  alpha: number,
): Sampler {
  const { kernels } = scope;
  const { size, count, entries } = sites;
  const vectors = [size, size, size, count, count].map((length) => scope.workspace(8 * length));
  // The kernels' `Flight` (assembly/propagation/hamiltonian.ts).
  const flight = scope.integersOf([sites.table, matrix.pointer, matrix.stride, ...vectors]).pointer;
  const [images, values] = [scope.uninitialized(count), sites.matrix.values.part(0, entries)];
  return {
    name: 'hamiltonian',
    signature: [
      size,
      count,
      alpha,
      dot(values, values),
      dot(mean, mean),
      ...[sites.counts, sites.background, sites.precisions].map(sum),
    ],
    stateLength: size + 1,
    size,
    columns: size,
    usualDraws: USUAL_DRAWS,
    stepsAtOnce: Math.min(Math.ceil(ITERATION_WORK / LEAPS / (size * size + 2 * entries)), 250),
    start(state, random) {
      // Positive unknowns are within every bound.
      kernels.projectedStep(
        state.pointer,
        mean.pointer,
        0,
        mean.pointer,
        1e-3 * sites.level,
        Infinity,
        0,
        size,
      );
      kernels.scatterEmissionChain(state.pointer, flight, random.state);
    },
    advance: ({ state, random, record, first, steps }) =>
      kernels.advanceEmissionChain(state.pointer, flight, alpha, random.state, record, first, steps),
    estimateAt: (state) => state.part(0, size).copy(),
    residualAt: (state) => sites.residualAt(sites.project(images, state)),
  };
}
