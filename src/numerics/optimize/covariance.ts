import { type CoreArray, withScope } from '../../../bindings/scope.js';
import type { Warning } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { addProduct } from '../linalg/core/products.js';
import type { CoreSvd } from '../linalg/core/svd.js';
import { firstFew } from '../lists.js';
import { filterGains, rowEnergies, scaleColumns, scaleRows } from '../regularize/scaling.js';

/** Forward differences are good to about 1e-8, so a direction weaker than this is not seen at all. */
const LEAST_SENSITIVITY = 1e-7;

export interface Uncertainty {
  /** noise²·(JᵀJ)⁻¹ over the unknowns that are not held by a bound; zero for those that are. */
  covariance: Matrix;
  /** The roots of its diagonal; Infinity for an unknown that the data do not determine. */
  std: Float64Array;
}

/** From the SVD of J·diag(scales), where a scale of 0 marks an unknown that is held. */
export function uncertaintyOf(
  { s, v }: CoreSvd,
  scales: CoreArray,
  noise: number,
  warnings: Warning[],
): Uncertainty {
  return withScope((scope) => {
    const size = v.rows;
    const values = s.copy();
    const rank = values.findLastIndex((value) => value > LEAST_SENSITIVITY * values[0]) + 1;
    const seen = rowEnergies(scope, v.block(0, 0, size, rank)).copy();
    const root = scaleRows(scaleColumns(v.clone(scope), filterGains(scope, s, 0, rank)), scales).scale(noise);
    const entries = scope.zeros(size * size);
    addProduct(CoreMatrix.over(entries, size, size), 1, root, root, 'plain', 'transpose');
    const data = entries.copy();
    const undetermined = [...scales.copy().entries()].flatMap(([index, scale]) =>
      scale > 0 && seen[index] < 1 - 1e-6 ? [index] : [],
    );
    for (const index of undetermined) data[index * (size + 1)] = Infinity;
    if (undetermined.length > 0) {
      warnings.push({
        code: 'UNDETERMINED',
        message: `the data do not determine the unknowns ${firstFew(undetermined)}; fix some of them, or regularise with gaussNewton`,
      });
    }
    return {
      covariance: { rows: size, columns: size, data },
      std: seen.map((_, index) => Math.sqrt(data[index * (size + 1)])),
    };
  });
}
