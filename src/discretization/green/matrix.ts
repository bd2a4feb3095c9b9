import { type Scope, withScope } from '../../../bindings/scope.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { type Basis, componentsOf } from './basis.js';
import { Kernel } from './kernel.js';
import type { Probes } from './probes.js';
import { packSeeds, SEED_LENGTH, Sites } from './sites.js';
import type { SourceGroup, Term } from './terms.js';

function fillGroup(scope: Scope, block: CoreMatrix, basis: Basis, seeds: Float64Array, probes: Probes): void {
  const kernel = new Kernel(scope, basis, probes);
  const sites = Sites.lone(scope, seeds);
  kernel.rows(block.pointer, block.stride, componentsOf(basis) > 1 ? sites.count : block.stride / 2, sites);
  if (block.isComplex && kernel.planes === componentsOf(basis)) block.im.clear();
}

/** What each probe reads of each lone source. The columns go by group, then component, then source. */
export function fillMatrix(
  matrix: CoreMatrix,
  groups: readonly (SourceGroup | Term)[],
  probes: Probes,
): void {
  let left = 0;
  for (const { basis, seeds } of groups) {
    const packed = seeds instanceof Float64Array ? seeds : packSeeds(seeds);
    const block = matrix.block(0, left, matrix.rows, (componentsOf(basis) * packed.length) / SEED_LENGTH);
    withScope((scope) => fillGroup(scope, block, basis, packed, probes));
    left += block.columns;
  }
}
