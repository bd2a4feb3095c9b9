// Priors that give each part of a design the same share of the field on the boundary.
import { withScope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../numerics/linalg/core/products.js';
import { sumOf } from '../../numerics/lists.js';
import { rowEnergies } from '../../numerics/regularize/scaling.js';
import type { Probes } from '../green/probes.js';
import { type Block, blockMatrix } from './design.js';

/** Scales the block as a whole, or each column, to a mean square of 1 at the samples; about its mean if `isCentred`. */
export function normalized(
  block: Block,
  samples: Probes,
  how: { isComplex: boolean; isCentred: boolean; byColumn: boolean },
): Block {
  const energies = withScope((scope) => {
    const values = blockMatrix(scope, [block], samples, how.isComplex);
    if (how.isCentred) {
      const ones = CoreMatrix.over(scope.uninitialized(samples.count).fill(1));
      addProduct(values, -1 / samples.count, ones, product(scope, ones, values, 'transpose'));
    }
    return rowEnergies(scope, values.clone(scope, 'transpose')).copy();
  });
  const total = sumOf(energies);
  const scales = block.scales.map((scale, column) => {
    const energy = how.byColumn ? energies[column] : total;
    return energy > 0 ? scale * Math.sqrt(samples.count / energy) : 0;
  });
  return { ...block, scales };
}
