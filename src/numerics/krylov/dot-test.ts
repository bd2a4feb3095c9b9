import { withScope } from '../../../bindings/scope.js';
import { checkFields, checkNumber } from '../../common/checks.js';
import { checkSeed } from '../../common/solver.js';
import type { OperatorInput } from '../../common/shapes.js';
import { adjointMismatch, toOperatorSource } from '../operator.js';

export interface DotTestOptions {
  /** Default 1e-6, which an operator that works in single precision meets. */
  tolerance?: number;
  seed?: number;
}

export interface DotTestResult {
  passed: boolean;
  /** |⟨Ax, y⟩ − ⟨x, Aᵀy⟩| relative to their size, for random x and y. */
  mismatch: number;
}

/** Checks that an operator's `adjoint` is the transpose of its `apply`. */
export function dotTest(a: OperatorInput, options: DotTestOptions = {}): DotTestResult {
  const { tolerance = 1e-6, seed = 0 } = checkFields('options', options, ['tolerance', 'seed']);
  checkNumber('options.tolerance', tolerance, 0);
  checkSeed(seed);
  const source = toOperatorSource('A', a);
  const mismatch = withScope((scope) => adjointMismatch(source.open(scope), seed));
  return { passed: mismatch <= tolerance, mismatch };
}
