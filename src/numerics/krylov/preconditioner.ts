import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { toVector } from '../../common/arrays.js';
import { isRecord } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { checkFinite } from '../../common/upload.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import type { CoreOperator } from '../operator.js';
import { divideEntries } from '../vector.js';

/** Overwrites a vector with an approximate inverse applied to it. */
export type InverseInPlace = (x: CoreArray) => void;

/** A factor of the library's own, which can be applied in the core. */
interface CoreInverse {
  size: number;
  bytes: number;
  open(scope: Scope): (block: CoreMatrix) => void;
}

const ownInverses = new WeakMap<object, CoreInverse>();

/** Lets a public factor serve as a preconditioner without copies. */
export function offerInverse(factor: object, inverse: CoreInverse): void {
  ownInverses.set(factor, inverse);
}

export const preconditionerBytes = (value: unknown): number =>
  isRecord(value) ? (ownInverses.get(value)?.bytes ?? 0) : 0;

function jacobi(scope: Scope, operator: CoreOperator): InverseInPlace {
  if (!operator.diagonal)
    throw invalidInput(
      "options.preconditioner is 'jacobi', which needs A as a matrix; give a function instead",
    );
  const diagonal = scope.uninitialized(operator.rows);
  operator.diagonal(diagonal);
  const zero = diagonal.view().indexOf(0);
  if (zero >= 0) throw invalidInput(`options.preconditioner is 'jacobi', but A[${zero}][${zero}] is 0`);
  return (x) => divideEntries(x, x, diagonal);
}

export function openPreconditioner(
  scope: Scope,
  value: unknown,
  operator: CoreOperator,
): InverseInPlace | undefined {
  const name = 'options.preconditioner';
  if (value === undefined) return undefined;
  if (value === 'jacobi') return jacobi(scope, operator);
  const own = isRecord(value) ? ownInverses.get(value) : undefined;
  if (own?.size === operator.columns) {
    const solveInPlace = own.open(scope);
    return (x) => solveInPlace(CoreMatrix.over(x));
  }
  if (own) throw invalidInput(`${name} has order ${own.size}; expected ${operator.columns}`);
  const solve = isRecord(value) && typeof value.solve === 'function' ? value.solve.bind(value) : value;
  if (typeof solve !== 'function')
    throw unexpected(name, value, "'jacobi', a function, or a factor with a solve method");
  return (x) =>
    void checkFinite(scope, `${name}(…)`, x.set(toVector(`${name}(…)`, solve(x.copy()), x.length)));
}
