// Extreme eigenpairs of a symmetric operator: Lanczos with full reorthogonalisation and thick restarts (Wu and Simon).
import { type CoreArray, type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import { toVector } from '../../common/arrays.js';
import { checkChoice, checkInteger, checkNumber } from '../../common/checks.js';
import { drive, finish, type Steps } from '../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { Matrix, VectorInput } from '../../common/shapes.js';
import {
  checkSolverOptions,
  type HistoryEntry,
  type SolverOptions,
  type SolverResult,
} from '../../common/solver.js';
import { uploadFinite } from '../../common/upload.js';
import { eigenOf } from '../linalg/core/eigen.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { product } from '../linalg/core/products.js';
import { adjointMismatch, type CoreOperator } from '../operator.js';
import { RandomStream } from '../random/stream.js';
import { copy } from '../vector.js';
import { Basis } from './basis.js';
import { toSquareOperator } from './system.js';
import type { SquareOperatorInput } from './types.js';

export interface LanczosOptions extends SolverOptions<Float64Array> {
  /** How many eigenpairs. Default 1. */
  count?: number;
  /** Which end of the spectrum, by sign rather than size. Default `'largest'`. */
  which?: 'largest' | 'smallest';
  /** The residual ‖Ax − λx‖ allowed, relative to ‖A‖. Default 1e-10. */
  tolerance?: number;
  /** By default random. */
  start?: VectorInput;
}

/** An iteration is one restart. */
export interface LanczosResult extends SolverResult {
  /** Ascending. */
  values: Float64Array;
  /** One in each column. */
  vectors: Matrix;
}

/** An orthonormal basis V with A·V = V·T + coupling·v·eᵀ, where v is the next vector. */
class KrylovSchur {
  readonly basis: Basis;
  /** The lower triangle of T. */
  private readonly projected: CoreArray;
  private coupling = 0;

  constructor(
    scope: Scope,
    private readonly operator: CoreOperator,
    readonly capacity: number,
    private readonly random: RandomStream,
  ) {
    this.basis = new Basis(scope, capacity + 1, operator.columns);
    this.projected = scope.zeros(capacity * capacity);
  }

  /** Puts a random vector at `index`, orthogonal to those before it. */
  reseed(index: number): void {
    this.random.normal(this.basis.at(index));
    this.basis.orthonormalize(index);
  }

  extend(from: number): void {
    const { basis, capacity } = this;
    for (let index = from; index < capacity; index++) {
      this.operator.apply(basis.at(index), basis.at(index + 1));
      const coordinates = basis.orthonormalize(index + 1);
      this.projected.part(index * capacity, index + 1).set(coordinates.subarray(0, -1));
      this.coupling = coordinates[index + 1];
      if (this.coupling === 0) this.reseed(index + 1);
    }
  }

  /** Keeps the `kept` Ritz pairs at one end, ascending, as the first vectors. Returns their residuals relative to ‖A‖. */
  contract(kept: number, isLargest: boolean): { values: Float64Array; residuals: Float64Array } {
    return withScope((scope) => {
      const { basis, capacity, projected } = this;
      const eigen = eigenOf(scope, CoreMatrix.over(projected, capacity, capacity));
      const first = isLargest ? capacity - kept : 0;
      const chosen = eigen.vectors.block(0, first, capacity, kept);
      const vectors = CoreMatrix.over(basis.vectors, capacity, basis.length);
      vectors.block(0, 0, kept, basis.length).set(product(scope, chosen, vectors, 'transpose'));
      copy(basis.at(kept), basis.at(capacity));

      const lastRow = scope.uninitialized(kept);
      CoreMatrix.over(lastRow, 1, kept).set(chosen.block(capacity - 1, 0, 1, kept));
      const all = eigen.values.copy();
      const size = Math.max(-all[0], all[capacity - 1]) || 1;
      const values = all.slice(first, first + kept);
      const entries = projected.fill(0).view();
      values.forEach((value, index) => (entries[index * (capacity + 1)] = value));
      return { values, residuals: lastRow.view().map((entry) => Math.abs((this.coupling / size) * entry)) };
    });
  }
}

/** The largest or smallest eigenvalues of a symmetric operator, with their vectors. */
export function lanczos(a: SquareOperatorInput, options: LanczosOptions = {}): LanczosResult {
  const source = toSquareOperator(a);
  const size = source.rows;
  const settings = checkSolverOptions(options, ['count', 'which', 'tolerance', 'start']);
  const count = checkInteger('options.count', options.count ?? 1, 1, size);
  const isLargest =
    checkChoice('options.which', options.which ?? 'largest', ['largest', 'smallest']) === 'largest';
  const tolerance = Math.max(
    Number.EPSILON,
    checkNumber('options.tolerance', options.tolerance ?? 1e-10, 0, 1),
  );
  const start = options.start === undefined ? undefined : toVector('options.start', options.start, size);
  const capacity = Math.min(size, Math.max(2 * count + 20, 40));
  const kept = Math.max(count, Math.floor((count + capacity) / 2) - 5);
  const bytes = source.bytes + 8 * ((capacity + kept + 2 * count + 5) * size + 8 * capacity * capacity);
  requireMemory(
    `${count} eigenvectors of length ${size}`,
    bytes,
    settings.maxMemory,
    'raise maxMemory, or lower count',
  );

  function* steps(
    scope: Scope,
  ): Steps<Float64Array, HistoryEntry, Omit<LanczosResult, 'converged' | 'iterations' | 'history'>> {
    const operator = source.open(scope);
    const lopsided = adjointMismatch({ ...operator, adjoint: operator.apply }, settings.seed);
    if (lopsided > 1e-6)
      throw invalidInput(`A is not symmetric: ⟨Ax, y⟩ and ⟨x, Ay⟩ differ by ${rounded(100 * lopsided)} %`);
    const space = new KrylovSchur(scope, operator, capacity, new RandomStream(scope, settings.seed));
    if (start) copy(space.basis.at(0), uploadFinite(scope, 'options.start', start));
    if (!start || space.basis.orthonormalize(0)[0] === 0) space.reseed(0);

    const first = isLargest ? kept - count : 0;
    for (let from = 0; ; from = kept) {
      space.extend(from);
      const ritz = space.contract(kept, isLargest);
      const values = ritz.values.slice(first, first + count);
      const residual = Math.max(...ritz.residuals.subarray(first, first + count));
      const interruption = yield { entry: { residual }, estimate: () => values.slice() };
      const stopReason = residual <= tolerance ? 'tolerance' : interruption;
      if (!stopReason) continue;
      const vectors = scope.uninitialized(size * count);
      CoreMatrix.over(vectors, size, count).set(
        CoreMatrix.over(space.basis.vectors, kept, size).block(first, 0, count, size),
        'transpose',
      );
      const warnings: Warning[] = [];
      if (stopReason === 'max-iterations')
        warnings.push({
          code: 'NOT_CONVERGED',
          message: `the residual is still ${rounded(residual)}; raise maxIterations, or apply the inverse to find small eigenvalues`,
        });
      return { values, vectors: { rows: size, columns: count, data: vectors.copy() }, stopReason, warnings };
    }
  }
  return finish(drive(withScopeSteps(steps), { ...settings, maxIterations: settings.maxIterations ?? 1000 }));
}
