import { type Scope, withScope } from '../../../bindings/scope.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { componentsOf } from './basis.js';
import { Kernel } from './kernel.js';
import type { Probes } from './probes.js';
import { packSeeds, Sites, Turns } from './sites.js';
import { type SourceGroup, widthOf } from './terms.js';

function fillGroup(scope: Scope, block: CoreMatrix, { basis, seeds }: SourceGroup, probes: Probes): void {
  const kernel = new Kernel(scope, basis, probes);
  const sites = new Sites(scope, seeds.length).set(
    scope.copyOf(packSeeds(seeds)).pointer,
    seeds.length,
    Turns.of(scope, [0]),
    'by-seed',
  );
  kernel.rows(block.pointer, block.stride, componentsOf(basis) > 1 ? seeds.length : block.stride / 2, sites);
  if (block.isComplex && kernel.planes === componentsOf(basis)) block.im.clear();
}

/** What each probe reads of each lone source. The columns go by group, then component, then source. */
export function fillMatrix(matrix: CoreMatrix, groups: readonly SourceGroup[], probes: Probes): void {
  let left = 0;
  for (const group of groups) {
    withScope((scope) => fillGroup(scope, matrix.block(0, left, matrix.rows, widthOf(group)), group, probes));
    left += widthOf(group);
  }
}
