// Takes results out of the core, as plain data for the user.
import { type CoreArray, kernels, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput, WellposedError } from '../../common/errors.js';
import type { ComplexMatrix, ComplexVector, Matrix } from '../../common/shapes.js';
import { CoreMatrix } from './core/matrix.js';
import { type Operand, upload } from './operands.js';

const isFinite = (pointer: number, length: number): boolean => kernels().firstNonFinite(pointer, length) < 0;

export function refuseOverflow(pointer: number, length: number): void {
  if (!isFinite(pointer, length))
    throw invalidInput('the result overflows double precision; scale the input nearer to 1');
}

/** The entries of a real matrix in row order. */
function entriesOf(scope: Scope, part: CoreMatrix, out?: Float64Array): Float64Array {
  const { pointer, rows, columns } = part.stride === part.columns ? part : part.clone(scope);
  refuseOverflow(pointer, rows * columns);
  const entries = scope.over(pointer, rows * columns);
  out?.set(entries.view());
  return out ?? entries.copy();
}

export function downloadValues(values: CoreArray): Float64Array {
  refuseOverflow(values.pointer, values.length);
  return values.copy();
}

/** A plain copy, as a vector or a matrix, in new arrays or those of `out`. The caller's signature states which `Result` that is. */
export function download<Result>(matrix: CoreMatrix, isVector = false, out?: Partial<ComplexVector>): Result {
  const { rows, columns } = matrix;
  return withScope((scope): Float64Array | ComplexVector | Matrix | ComplexMatrix => {
    const re = entriesOf(scope, matrix.re, out?.re);
    if (!matrix.isComplex) return isVector ? re : { rows, columns, data: re };
    const im = entriesOf(scope, matrix.im, out?.im);
    return isVector ? { re, im } : { rows, columns, re, im };
  }) as Result;
}

export function downloadIndices(scope: Scope, pointer: number, length: number): Int32Array {
  return new Int32Array(scope.bytesAt(pointer, 4 * length).buffer);
}

/**
 * Uploads b, applies a linear map to it and returns the image in the form of b. `map` takes and returns contiguous
 * matrices that are complex if the map is: a real map sees the two parts of a complex b as further columns.
 */
export function mapColumns<Result>(
  scope: Scope,
  b: Operand,
  isComplexMap: boolean,
  map: (b: CoreMatrix) => CoreMatrix,
): Result {
  const side = upload(scope, b, b.isComplex || isComplexMap);
  const x = map(isComplexMap ? side : new CoreMatrix(side.pointer, side.rows, side.stride, side.stride));
  if (!isFinite(x.pointer, x.rows * x.stride)) {
    throw new WellposedError(
      'SINGULAR',
      `the solution overflows double precision: the matrix is too near a singular one for this ${b.name}; rescale the problem, or use leastSquares`,
    );
  }
  return download(new CoreMatrix(x.pointer, x.rows, b.columns, x.stride, side.isComplex), b.isVector);
}

/** `mapColumns` for a solve that overwrites its right-hand side. */
export function solveColumns<Result>(
  scope: Scope,
  b: Operand,
  isComplexMap: boolean,
  solveInPlace: (b: CoreMatrix) => void,
): Result {
  return mapColumns(scope, b, isComplexMap, (side) => {
    solveInPlace(side);
    return side;
  });
}
