// A Metropolis–Hastings walk about a Gaussian approximation x = mean + R·ξ. Its state is a header, ξ, and then the draw: x, λ and τ.
import { at, get } from '../access';
import { addMatrixVector } from '../dense/matrix-vector';
import { sparseApply } from '../sparse/products';
import { combine } from '../vector/arithmetic';
import { powerSum } from './transform';

/** The moves. The header starts with the step size of each. */
export const PLAIN = 0,
  FOLLOWING = 1,
  RESCALING = 2;
export const ROUGHNESS = 3,
  MISFIT = 4,
  HEADER = 5;

/** 32-bit words, in this order. */
@unmanaged
export class Walk {
  size: i32;
  mean: usize;
  root: usize;
  centre: usize;
  /** Both null if there are no bounds. The mean lies within them. */
  lower: usize;
  upper: usize;
  transformRows: i32;
  starts: usize;
  indices: usize;
  values: usize;
  /** Two numbers: the roughness is factor·Σ|T(x − centre)|^exponent. */
  exponentAndFactor: usize;
  hierarchy: usize;
  /** Whether the burn-in tunes the step sizes. */
  adapts: i32;
  /** The steps take these moves in turn. */
  firstMove: i32;
  moveCount: i32;
  /** Null if the precisions are integrated out. Otherwise as in following.ts. */
  family: usize;
  /** Laid out as the state after its header, and then the logarithm of the move's own factor in the acceptance ratio. */
  proposal: usize;
  /** Of 2·(size + transformRows) numbers. */
  workspace: usize;
}

/** Writes R·ξ after ξ. */
export function timesRoot(walk: Walk, white: usize): void {
  memory.fill(at(white, walk.size), 0, 8 * walk.size);
  addMatrixVector(at(white, walk.size), 1, walk.root, walk.size, walk.size, walk.size, white);
}

/** Given T(x − centre). */
export function roughnessOfTerms(walk: Walk, terms: usize): f64 {
  return (
    get(walk.exponentAndFactor, 1) * powerSum(0, terms, 0, walk.transformRows, get(walk.exponentAndFactor, 0))
  );
}

/** Leaves T(x − centre) at the start of the workspace. */
export function roughnessOf(walk: Walk, x: usize): f64 {
  const offset = at(walk.workspace, walk.transformRows);
  combine(offset, 1, x, -1, walk.centre, walk.size);
  sparseApply(walk.starts, walk.indices, walk.values, offset, walk.workspace, 0, walk.transformRows);
  return roughnessOfTerms(walk, walk.workspace);
}
