import type { CoreArray } from '../../bindings/scope.js';

/** A linear map on vectors in the core. Both directions overwrite `out`, which is not the input. */
export interface CoreOperator {
  readonly rows: number;
  readonly columns: number;
  apply(x: CoreArray, out: CoreArray): void;
  adjoint(y: CoreArray, out: CoreArray): void;
}
