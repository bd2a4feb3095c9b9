import type { MatrixInput, SparseMatrixInput, VectorInput } from '../../common/shapes.js';
import type { SolverOptions, SolverResult } from '../../common/solver.js';

/** A matrix, or a map that need not have an adjoint. */
export type SquareOperatorInput =
  | MatrixInput
  | SparseMatrixInput
  | { rows: number; columns: number; apply(x: Float64Array): ArrayLike<number> };

/** An approximate inverse: the diagonal's, a function, or a factor such as `sparseCholesky` returns. */
export type Preconditioner =
  'jacobi' | ((r: Float64Array) => ArrayLike<number>) | { solve(r: Float64Array): ArrayLike<number> };

export interface IterativeOptions extends SolverOptions<Float64Array> {
  /** The relative residual at which to stop. Default 1e-10. */
  tolerance?: number;
  /** Default zero. */
  start?: VectorInput;
  preconditioner?: Preconditioner;
}

export interface IterativeSolution extends SolverResult {
  solution: Float64Array;
  /** ‖b − Ax‖/‖b‖, computed afresh from the solution. */
  residual: number;
}
