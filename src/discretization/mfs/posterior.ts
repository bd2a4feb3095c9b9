// How sure a fitted field is: a mixture of normal distributions of strengths.
import { withScope } from '../../../bindings/scope.js';
import type { ComplexVector, Matrix } from '../../common/shapes.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { product } from '../../numerics/linalg/core/products.js';
import { complexEntriesOf } from '../../numerics/linalg/core/transfer.js';
import { rowEnergies } from '../../numerics/regularize/scaling.js';
import { rowsOfTerms } from '../green/lone-terms.js';
import { type Probe, Probes } from '../green/probes.js';
import type { Term } from '../green/terms.js';

/** One layout of sources that explains the readings. */
export interface Explanation {
  /** Its probability. */
  weight: number;
  /** Lone sources, with their mean strengths. */
  terms: Term[];
  /** A root of their covariance, a row for each strength. A complex row has its imaginary parts after its real ones. */
  root: Matrix;
}

const PROBES_AT_ONCE = 512;

/** The root mean square error of an estimate of what each probe reads. */
export function deviationsAt(
  posterior: readonly Explanation[],
  probes: readonly Probe[],
  estimate: ComplexVector,
): Float64Array {
  const variances = new Float64Array(probes.length);
  for (let first = 0; first < probes.length && posterior.length > 0; first += PROBES_AT_ONCE) {
    const batch = new Probes(probes.slice(first, first + PROBES_AT_ONCE));
    for (const { weight, terms, root } of posterior) {
      withScope((scope) => {
        const [rows, strengths] = rowsOfTerms(scope, terms, batch);
        const columns = rows.isComplex ? root.columns / 2 : root.columns;
        const factor = new CoreMatrix(
          scope.copyOf(root.data).pointer,
          root.rows,
          columns,
          root.columns,
          rows.isComplex,
        );
        const { re, im } = complexEntriesOf(product(scope, rows, strengths));
        const own = rowEnergies(scope, product(scope, rows, factor)).copy();
        for (let index = 0, at = first; index < own.length; index++, at++) {
          const real = re[index] - estimate.re[at];
          const imaginary = im[index] - estimate.im[at];
          variances[at] += weight * (own[index] + real * real + imaginary * imaginary);
        }
      });
    }
  }
  return variances.map(Math.sqrt);
}
