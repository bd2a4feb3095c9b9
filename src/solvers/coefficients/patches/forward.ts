// What the two forward models have in common.
import type { Scope } from '../../../../bindings/scope.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { combine } from '../../../numerics/vector.js';
import type { Span } from './wall.js';

/** Readings have a row for each frame, and a column for each sensor. */
export interface Forward {
  /** Writes the readings of a coefficient. Returns false if it leaves the level of the potential open. */
  solve(spans: readonly Span[], out: CoreMatrix): boolean;
  /** Their derivatives at the last coefficient, one below another, along each of `count` changes. */
  differentiate(scope: Scope, changes: readonly Span[], count: number): CoreMatrix;
  /** That of the last coefficient at the last time, with a column for each pattern. */
  potential(scope: Scope): CoreMatrix;
}

/** out = a·out + b·other, for contiguous matrices. */
export function blend(scope: Scope, a: number, out: CoreMatrix, b: number, other: CoreMatrix): CoreMatrix {
  const entries = entriesOf(scope, out);
  combine(entries, a, entries, b, entriesOf(scope, other));
  return out;
}
