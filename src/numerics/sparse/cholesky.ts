import { type Scope, withScope } from '../../../bindings/scope.js';
import { checkFields } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { Matrix, SparseMatrixInput } from '../../common/shapes.js';
import { checkMaxMemory } from '../../common/solver.js';
import { offerInverse } from '../krylov/preconditioner.js';
import type { CoreMatrix } from '../linalg/core/matrix.js';
import { readRightSide } from '../linalg/operands.js';
import { solveColumns } from '../linalg/results.js';
import type { ResultFor, RightSideInput } from '../linalg/types.js';
import { analyse, type Analysis } from './analysis.js';
import { type CoreSparse, toSparse, uploadSparse } from './input.js';
import { SupernodalStructure } from './supernodal.js';

export interface SparseCholeskyOptions {
  /** The working memory allowed, in bytes. Default 2 GiB. */
  maxMemory?: number;
}

export interface SparseCholesky {
  /** A⁻¹B, for all the columns of B at once. */
  solve<B extends RightSideInput>(b: B): ResultFor<Matrix, B>;
  readonly logDeterminant: number;
  /** The entries stored on and below the factor's diagonal. */
  readonly entries: number;
  /** The factor of another matrix with the same `rowStarts` and `columnIndices`, without ordering it again. */
  refactor(matrix: SparseMatrixInput): SparseCholesky;
}

/** An analysis, with the pattern that it was made for. */
interface Pattern {
  analysis: Analysis;
  rowStarts: Int32Array;
  columnIndices: Int32Array;
}

function hasPattern(matrix: CoreSparse, pattern: Pattern): boolean {
  return withScope((scope) =>
    (['rowStarts', 'columnIndices'] as const).every((field) => {
      const { pointer, length } = matrix[field];
      return (
        length === pattern[field].length &&
        scope.kernels.integersEqual(pointer, scope.resident(pattern[field]), length)
      );
    }),
  );
}

function factorObject(pattern: Pattern, values: Float64Array, logDeterminant: number): SparseCholesky {
  const { analysis } = pattern;
  const open = (scope: Scope): ((block: CoreMatrix) => void) => {
    const structure = new SupernodalStructure(scope, analysis);
    const factor = scope.resident(values);
    return (block) => structure.solve(factor, block);
  };
  const solve = <B extends RightSideInput>(b: B): ResultFor<Matrix, B> => {
    const side = readRightSide('b', b, analysis.size);
    return withScope((scope) => solveColumns(scope, side, false, open(scope)));
  };
  const refactor = (input: SparseMatrixInput): SparseCholesky =>
    factorWith(input, (matrix) => {
      if (hasPattern(matrix, pattern)) return pattern;
      throw invalidInput(
        'A has other rowStarts or columnIndices than the matrix that was factored; call sparseCholesky on it',
      );
    });
  const factor = Object.freeze({
    solve,
    logDeterminant,
    entries: analysis.entries,
    refactor,
  });
  offerInverse(factor, { size: analysis.size, bytes: values.byteLength + analysis.rows.byteLength, open });
  return factor;
}

function factorWith(input: SparseMatrixInput, patternOf: (matrix: CoreSparse) => Pattern): SparseCholesky {
  const checked = toSparse('A', input);
  if (checked.rows !== checked.columns)
    throw invalidInput(`A is ${checked.rows}×${checked.columns}; expected a square matrix`);
  return withScope((scope) => {
    const matrix = uploadSparse(scope, 'A', checked);
    const pattern = patternOf(matrix);
    const values = scope.uninitialized(pattern.analysis.valueCount);
    const logDeterminant = new SupernodalStructure(scope, pattern.analysis).factor(matrix, values);
    return factorObject(pattern, values.copy(), logDeterminant);
  });
}

/** Factors a sparse symmetric positive definite matrix, given with both triangles, in a fill-reducing order. */
export function sparseCholesky(
  matrix: SparseMatrixInput,
  options: SparseCholeskyOptions = {},
): SparseCholesky {
  const maxMemory = checkMaxMemory(checkFields('options', options, ['maxMemory']).maxMemory);
  return factorWith(matrix, (uploaded) => ({
    analysis: analyse(uploaded, maxMemory),
    rowStarts: uploaded.rowStarts.copy(),
    columnIndices: uploaded.columnIndices.copy(),
  }));
}
