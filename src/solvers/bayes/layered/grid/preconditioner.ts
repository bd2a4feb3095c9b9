// Factors that stand for P = LᵀL + HᵀH/noise² in conjugate gradients. They may be left a few steps behind L.
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import { CoreCholesky } from '../../../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../../numerics/linalg/core/matrix.js';
import { entriesOf } from '../../../../numerics/linalg/core/transfer.js';
import type { CoreOperator } from '../../../../numerics/operator.js';
import { RandomStream } from '../../../../numerics/random/stream.js';
import { transposed } from '../../../../numerics/sparse/assemble.js';
import { type CoreSparse, pointersOf } from '../../../../numerics/sparse/input.js';
import { sparseProduct } from '../../../../numerics/sparse/products.js';
import { combine, multiplyEntries } from '../../../../numerics/vector.js';
import { RenewableFactor } from './layers.js';

const PROBES = 32;
/** Up to this size a dense factor costs less than some dozens of steps. */
const MOST_DENSE_CELLS = 1024;

const denseOrderOf = (cells: number): number => (cells <= MOST_DENSE_CELLS ? cells : 0);

/** HᵀH, the factor, and a spare matrix. */
export const denseFactorBytes = (cells: number): number => 24 * denseOrderOf(cells) * denseOrderOf(cells);

/** It is sparse, with the diagonal of HᵀH alone, until `useWholeOperator` is called. */
export class Preconditioner {
  private readonly sparse: RenewableFactor;
  /** An estimate of the diagonal of HᵀH. */
  private readonly diagonal: CoreArray;
  private readonly gram: CoreArray;
  private readonly lower: CoreArray;
  private hasGram = false;
  private dense?: CoreCholesky;

  constructor(
    scope: Scope,
    private readonly layer: CoreSparse,
    private readonly operator: CoreOperator,
    maxMemory: number,
  ) {
    const { rows, columns } = operator;
    const order = denseOrderOf(columns);
    this.diagonal = scope.zeros(columns);
    [this.gram, this.lower] = [0, 1].map(() => scope.uninitialized(order * order));
    this.sparse = new RenewableFactor(scope, (inner) => this.priorPrecision(inner), maxMemory);
    withScope((inner) => {
      const random = new RandomStream(inner, 0);
      const [signs, image] = [inner.uninitialized(rows), inner.uninitialized(columns)];
      for (let probe = 0; probe < PROBES; probe++) {
        inner.kernels.keepPhases(random.normal(signs).pointer, 1, rows, 0);
        operator.adjoint(signs, image);
        multiplyEntries(image, image, image);
        combine(this.diagonal, 1, this.diagonal, 1 / PROBES, image);
      }
    });
  }

  /** Whether `useWholeOperator` is still to be had. */
  get canImprove(): boolean {
    return this.gram.length > 0 && !this.hasGram;
  }

  /** From the next renewal on, the factor is dense and holds all of HᵀH. */
  useWholeOperator(): void {
    const { rows, columns } = this.operator;
    withScope((scope) => {
      const [unit, readings] = [scope.uninitialized(columns), scope.uninitialized(rows)];
      for (let cell = 0; cell < columns; cell++) {
        unit.fill(0).part(cell, 1).fill(1);
        this.operator.apply(unit, readings);
        this.operator.adjoint(readings, this.gram.part(cell * columns, columns));
      }
    });
    this.hasGram = true;
  }

  /** `precision` is 1/noise². Where rounding defeats the dense factor, the sparse one serves. */
  renew(precision: number): void {
    withScope((scope) => {
      const matrix = this.priorPrecision(scope);
      const raise = (factor: number): void =>
        scope.kernels.raiseSparseDiagonal(...pointersOf(matrix), matrix.rows, factor, this.diagonal.pointer);
      this.dense = undefined;
      if (this.hasGram) {
        raise(1e-12 * precision);
        this.dense = this.denseFactor(scope, matrix, precision);
      }
      if (this.dense) return;
      raise(precision);
      this.sparse.renew(matrix);
    });
  }

  solveInPlace(x: CoreArray): void {
    if (this.dense) this.dense.solveInPlace(CoreMatrix.over(x));
    else this.sparse.solveInPlace(x);
  }

  private denseFactor(scope: Scope, prior: CoreSparse, precision: number): CoreCholesky | undefined {
    const [{ rows }, { lower }] = [prior, this];
    const identity = entriesOf(scope, CoreMatrix.identity(scope, rows, rows));
    scope.kernels.sparseApplyBlock(...pointersOf(prior), identity.pointer, rows, lower.pointer, 0, rows);
    combine(lower, 1, lower, precision, this.gram);
    const factor = CoreCholesky.attempt(CoreMatrix.over(lower, rows, rows));
    return typeof factor === 'number' ? undefined : factor;
  }

  private priorPrecision(scope: Scope): CoreSparse {
    return sparseProduct(scope, transposed(scope, this.layer), this.layer);
  }
}
