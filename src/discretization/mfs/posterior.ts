// How sure a fitted field is: a mixture of normal distributions of strengths.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { concatenate } from '../../common/arrays.js';
import type { ComplexVector, Matrix } from '../../common/shapes.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { product } from '../../numerics/linalg/core/products.js';
import { rowEnergies } from '../../numerics/regularize/scaling.js';
import { fillMatrix } from '../green/matrix.js';
import { type Probe, Probes } from '../green/probes.js';
import { hasComplexStrengths, type Term } from '../green/terms.js';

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

/** A column of numbers in the core. */
export function columnOf(scope: Scope, re: ArrayLike<number>, im?: ArrayLike<number>): CoreMatrix {
  const column = CoreMatrix.uninitialized(scope, re.length, 1, im !== undefined);
  column.re.set(CoreMatrix.over(scope.copyOf(re)));
  if (im) column.im.set(CoreMatrix.over(scope.copyOf(im)));
  return column;
}

/** The entries of a matrix, by rows. */
export function entriesOf(matrix: CoreMatrix): ComplexVector {
  return withScope((scope) => {
    const count = matrix.rows * matrix.columns;
    const copy = (part: CoreMatrix): Float64Array => scope.over(part.clone(scope).pointer, count).copy();
    return { re: copy(matrix.re), im: matrix.isComplex ? copy(matrix.im) : new Float64Array(count) };
  });
}

/** What each probe reads of each strength of some lone terms. */
export function rowsOfTerms(scope: Scope, terms: readonly Term[], probes: Probes): [CoreMatrix, CoreMatrix] {
  const isComplex = hasComplexStrengths(terms[0]);
  const joined = (planes: (term: Term) => Float64Array[]): Float64Array => concatenate(terms.flatMap(planes));
  const strengths = isComplex
    ? columnOf(
        scope,
        joined((term) => [term.strengths[0]]),
        joined((term) => [term.strengths[1]]),
      )
    : columnOf(
        scope,
        joined((term) => term.strengths),
      );
  const rows = CoreMatrix.uninitialized(scope, probes.count, strengths.rows, isComplex);
  fillMatrix(rows, terms, probes);
  return [rows, strengths];
}

export function readTerms(terms: readonly Term[], probes: readonly Probe[]): ComplexVector {
  return withScope((scope) => entriesOf(product(scope, ...rowsOfTerms(scope, terms, new Probes(probes)))));
}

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
        const { re, im } = entriesOf(product(scope, rows, strengths));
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
