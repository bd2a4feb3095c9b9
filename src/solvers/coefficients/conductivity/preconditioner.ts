// Half the misfit's local curvature plus the penalty's, factored: SᵀWS, where S stacks the expansion on the penalty's rows.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { HeldSystem } from '../../../discretization/fem/system.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { allocateSparse, transposed } from '../../../numerics/sparse/assemble.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { sparseProduct } from '../../../numerics/sparse/products.js';
import { largestMagnitude, scale } from '../../../numerics/vector.js';
import type { TensorMisfit } from './misfit.js';
import type { TensorPenalty } from './penalty.js';

/** This share of the largest curvature keeps it regular where neither part sees a change. */
const FLOOR = 1e-9;

function stacked(scope: Scope, upper: CoreSparse, lower: CoreSparse): CoreSparse {
  const first = upper.values.length;
  const all = allocateSparse(scope, upper.rows + lower.rows, upper.columns, first + lower.values.length);
  all.rowStarts
    .set(upper.rowStarts.view())
    .view()
    .set(
      lower.rowStarts.view().map((start) => start + first),
      upper.rows,
    );
  all.columnIndices.set(upper.columnIndices.view()).view().set(lower.columnIndices.view(), first);
  all.values.set(upper.values.view()).view().set(lower.values.view(), first);
  return all;
}

export class TensorPreconditioner {
  private readonly stack: CoreSparse;
  private readonly adjoint: CoreSparse;
  private readonly weights: CoreSparse;
  private readonly system: HeldSystem;
  /** The count of rows in 9 × 9 blocks. */
  private readonly blockRows: number;

  constructor(
    scope: Scope,
    expansion: CoreSparse,
    private readonly penalty: TensorPenalty,
    maxMemory: number,
  ) {
    this.stack = stacked(scope, expansion, penalty.rows);
    this.adjoint = transposed(scope, this.stack);
    const [blockRows, { rows }] = [(this.blockRows = expansion.rows), this.stack];
    this.weights = allocateSparse(scope, rows, rows, 8 * blockRows + rows);
    const [starts, columns] = [this.weights.rowStarts.view(), this.weights.columnIndices.view()];
    for (let row = 0, at = 0; row < rows; starts[++row] = at) {
      if (row >= blockRows) columns[at++] = row;
      else for (let own = 0; own < 9; own++) columns[at++] = row - (row % 9) + own;
    }
    this.weights.values.fill(0);
    this.system = new HeldSystem(scope, this.product(scope), maxMemory);
  }

  /** At the misfit's last tensor. */
  update(misfit: TensorMisfit, weight: number): void {
    const { values } = this.weights;
    const blocks = misfit.localCurvature(values.part(0, 9 * this.blockRows));
    scale(blocks, 0.5, blocks);
    const floor = FLOOR * largestMagnitude(blocks);
    const view = blocks.view();
    for (let row = 0; row < this.blockRows; row++) view[9 * row + (row % 9)] += floor;
    scale(values.part(blocks.length, values.length - blocks.length), weight, this.penalty.weights);
    withScope((scope) => this.system.factor(this.product(scope)));
  }

  solveInPlace(residual: CoreArray): void {
    this.system.solveInPlace(CoreMatrix.over(residual));
  }

  private product(scope: Scope): CoreSparse {
    return sparseProduct(scope, this.adjoint, sparseProduct(scope, this.weights, this.stack));
  }
}
