// What probes read of sources that stand alone, not in rings.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { concatenate } from '../../common/arrays.js';
import type { ComplexVector } from '../../common/shapes.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { product } from '../../numerics/linalg/core/products.js';
import { columnOf, complexEntriesOf } from '../../numerics/linalg/core/transfer.js';
import { fillMatrix } from './matrix.js';
import { type Probe, Probes } from './probes.js';
import { hasComplexStrengths, type Term } from './terms.js';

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

export function probeTerms(terms: readonly Term[], probes: readonly Probe[]): ComplexVector {
  return withScope((scope) =>
    complexEntriesOf(product(scope, ...rowsOfTerms(scope, terms, new Probes(probes)))),
  );
}
