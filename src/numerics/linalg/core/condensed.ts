// What the SVD and the eigenproblem share on either side of their real, condensed problem.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import { CoreMatrix } from './matrix.js';

/** Makes the first `count` entries of a complex chain real, and returns the (re, im) phases that do so. */
export function removePhases(scope: Scope, chain: CoreArray, count: number): CoreArray {
  const phases = scope.uninitialized(2 * (count + 1));
  scope.kernels.removePhases(chain.pointer, chain.length / 2, count, phases.pointer);
  return phases;
}

/** Every `step`-th phase from `first`, one for each entry of a vector. */
interface PhaseRun {
  phases: CoreArray;
  first: number;
  step: number;
}

/** The real vectors in the order of `ranking`, padded with zeros to `length`; complex if there are phases to restore. */
export function rankedVectors(
  scope: Scope,
  real: CoreMatrix,
  ranking: number,
  length: number,
  run: PhaseRun | undefined,
): CoreMatrix {
  const order = real.rows;
  const vectors = CoreMatrix.uninitialized(scope, order, length, run !== undefined);
  vectors.block(0, order, order, length - order).clear();
  vectors.block(0, 0, order, order).gatherRows(real, ranking);
  if (run) {
    scope.kernels.restorePhases(
      vectors.pointer,
      vectors.stride,
      order,
      order,
      run.phases.pointer + 16 * run.first,
      2 * run.step,
    );
  }
  return vectors;
}
