// The prior: its centre, its penalty in the forms that the methods need, and its exponent.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { toFlat } from '../../../common/arrays.js';
import { checkNumber, optional } from '../../../common/checks.js';
import { invalidInput, WellposedError } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { Matrix, SparseMatrix } from '../../../common/shapes.js';
import { toFiniteVector } from '../../../common/upload.js';
import { eigenOf } from '../../../numerics/linalg/core/eigen.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { downloaded, entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { materialize, type OperatorSource, toOperatorSource } from '../../../numerics/operator.js';
import { type PenaltyBasis, penaltyBasis } from '../../../numerics/regularize/decomposition.js';
import { differenceBasis, differenceRank } from '../../../numerics/regularize/difference-basis.js';
import { differences, penaltyOf, STENCILS } from '../../../numerics/regularize/penalty.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { downloadSparse, transposed } from '../../../numerics/sparse/assemble.js';
import { type CoreSparse, uploadSparse } from '../../../numerics/sparse/input.js';
import { nonzerosOf } from '../../../numerics/sparse/nonzeros.js';
import { distance, largestMagnitude, norm } from '../../../numerics/vector.js';
import type { VariationalPrior } from './types.js';

export const PRIOR_FIELDS = ['penalty', 'gram', 'exponent', 'prior', 'functionals'];

/** Fourth powers of such sizes are still numbers. */
const [LEAST_SIZE, MOST_SIZE] = [1e-30, 1e30];

/** Refuses what is all zero, or in units whose precisions would overflow. */
export function checkSize(name: string, largest: number): void {
  if (largest === 0) throw invalidInput(`${name} is all zero; expected some entry that is not`);
  if (!(largest >= LEAST_SIZE && largest <= MOST_SIZE))
    throw invalidInput(
      `${name} has entries of size ${largest}; expected ${LEAST_SIZE} to ${MOST_SIZE}, so change its units`,
    );
}

/** One number for all, or one for each. */
export function toUnknowns(name: string, given: unknown, size: number): Float64Array {
  if (typeof given === 'number') return new Float64Array(size).fill(checkNumber(name, given));
  return toFiniteVector(name, toFlat(name, given), size).slice();
}

/** An L with LᵀL = gram. */
function rootOf(gram: unknown, size: number, maxMemory: number): Matrix {
  const source = toOperatorSource('gram', gram, false);
  if (source.rows !== size || source.columns !== size)
    throw invalidInput(`gram is ${source.rows}×${source.columns}, but there are ${size} unknowns`);
  requireMemory('the root of gram', 64 * size * size, maxMemory, 'raise maxMemory, or give a penalty');
  return withScope((scope) => {
    const matrix = materialize(CoreMatrix.uninitialized(scope, size, size), source);
    const entries = entriesOf(scope, matrix);
    checkSize('gram', largestMagnitude(entries));
    if (distance(entries, entriesOf(scope, matrix.clone(scope, 'transpose'))) > 1e-6 * norm(entries))
      throw invalidInput('gram is not symmetric; give the matrix L itself as penalty');
    const { values, vectors } = eigenOf(scope, matrix);
    const all = values.copy();
    const noise = 4 * size * Number.EPSILON * all[size - 1];
    if (all[0] < -noise)
      throw new WellposedError(
        'NOT_POSITIVE_DEFINITE',
        `gram has the eigenvalue ${all[0]}; expected none below 0, so check its sign`,
      );
    values.set(all.map((value) => (value > noise ? Math.sqrt(value) : 0)));
    return downloaded(scope, scaleRows(vectors.clone(scope, 'transpose'), values));
  });
}

export class Prior {
  readonly centre: Float64Array;
  readonly isGaussian: boolean;
  /** The roughness, which λ multiplies, is factor·Σ|L(x − centre)|^exponent. */
  readonly exponent: number;
  readonly factor: number;
  /** Absent for the identity. */
  readonly penalty: OperatorSource | undefined;
  /** Whether the problem says how the unknowns are laid out. */
  readonly hasShape: boolean;
  /** Where the problem leaves the penalty open, this prior has the identity, and that one first differences. */
  readonly smooth?: Prior;
  /** Set for a penalty that has a name. */
  private readonly named?: { stencil: number[]; shape: number[] };
  private compressed?: SparseMatrix;

  constructor(
    problem: VariationalPrior,
    readonly size: number,
    private readonly maxMemory: number,
  ) {
    const { gram, shape } = problem;
    const rival = (['penalty', 'exponent'] as const).find(
      (name) => gram !== undefined && problem[name] !== undefined,
    );
    if (rival)
      throw invalidInput(
        `the problem has both gram and ${rival}; give the matrix L as penalty, and leave gram out`,
      );
    const penalty = gram === undefined ? (problem.penalty ?? 'identity') : rootOf(gram, size, maxMemory);
    this.penalty = penaltyOf({ penalty, shape }, size);
    if (typeof penalty === 'string')
      this.named =
        penalty === 'identity'
          ? { stencil: [1], shape: [size] }
          : { stencil: STENCILS[penalty], shape: [...(shape ?? [size])] };
    const exponent = optional(problem.exponent, (given) => checkNumber('exponent', given, 0.05, 2));
    this.isGaussian = exponent === undefined;
    [this.exponent, this.factor] = [exponent ?? 2, exponent ? 1 : 0.5];
    this.centre = toUnknowns('prior', problem.prior ?? 0, size);
    this.hasShape = shape !== undefined;
    if ((problem.penalty ?? gram ?? exponent) === undefined && size > 1)
      this.smooth = new Prior({ ...problem, penalty: 'first-difference' }, size, maxMemory);
  }

  get rows(): number {
    return this.penalty?.rows ?? this.size;
  }

  /** Without a decomposition: exact for a penalty that has a name, and otherwise the most that it can be. */
  get likelyRank(): number {
    return this.named ? differenceRank(this.named.stencil, this.named.shape) : Math.min(this.rows, this.size);
  }

  /** What `basisIn` takes at its peak. */
  get basisBytes(): number {
    const { size, rows, penalty, named } = this;
    const needsNoLargeSvd =
      named && (named.stencil === STENCILS['first-difference'] || Math.max(...named.shape) < size);
    return !penalty ? 0 : 8 * size * (needsNoLargeSvd ? 3 * size : 8 * size + 5 * rows);
  }

  basisIn(scope: Scope): PenaltyBasis | undefined {
    const { penalty, named } = this;
    if (!penalty) return undefined;
    if (named) return differenceBasis(scope, named.stencil, named.shape);
    return penaltyBasis(scope, toOperatorSource('penalty', this.matrix), false);
  }

  transformIn(scope: Scope): CoreSparse {
    return uploadSparse(scope, 'penalty', this.matrix);
  }

  /** No row has a column twice. */
  private get matrix(): SparseMatrix {
    const { named, penalty, maxMemory } = this;
    if (named) return (this.compressed ??= differences(named.stencil, named.shape));
    return (this.compressed ??= withScope((scope) => {
      const given = uploadSparse(
        scope,
        'penalty',
        nonzerosOf('penalty', penalty as OperatorSource, maxMemory),
      );
      const matrix = transposed(scope, transposed(scope, given));
      checkSize('penalty', largestMagnitude(matrix.values));
      return downloadSparse(matrix);
    }));
  }
}
