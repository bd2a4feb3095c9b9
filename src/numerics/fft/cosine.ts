import { withScope } from '../../../bindings/scope.js';
import type { Matrix, MatrixInput } from '../../common/shapes.js';
import { transpose } from '../vector.js';
import { matrixOnly, realOnly, realResult, type Signals, toSignals, uploadReal } from './signals.js';
import { CosineTransform } from './transforms.js';

function transform(
  signals: Signals,
  direction: 'forward' | 'inverse',
  dimensions: 1 | 2,
): Float64Array | Matrix {
  const { rows, length } = realOnly(signals);
  return withScope((scope) => {
    const alongRows = new CosineTransform(scope, length);
    const alongColumns = dimensions === 2 ? new CosineTransform(scope, rows) : undefined;
    const values = uploadReal(scope, signals);
    alongRows.rows(values, direction);
    if (alongColumns) {
      const transposed = scope.uninitialized(values.length);
      transpose(transposed, values, rows, length);
      alongColumns.rows(transposed, direction);
      transpose(values, transposed, length, rows);
    }
    return realResult(signals, values);
  });
}

/**
 * The orthonormal cosine transform of type II: Xₖ = sₖ Σ xⱼ cos(πk(j + ½)/n), with s₀ = √(1/n) and otherwise
 * sₖ = √(2/n). A matrix is transformed row by row.
 */
export function dct(input: MatrixInput): Matrix;
export function dct(input: ArrayLike<number>): Float64Array;
export function dct(input: unknown): Float64Array | Matrix {
  return transform(toSignals(input), 'forward', 1);
}

/** The inverse, and transpose, of `dct`. */
export function idct(input: MatrixInput): Matrix;
export function idct(input: ArrayLike<number>): Float64Array;
export function idct(input: unknown): Float64Array | Matrix {
  return transform(toSignals(input), 'inverse', 1);
}

/** `dct` along both axes of a matrix. */
export function dct2(input: MatrixInput): Matrix {
  return transform(matrixOnly(toSignals(input)), 'forward', 2) as Matrix;
}

/** The inverse of `dct2`. */
export function idct2(input: MatrixInput): Matrix {
  return transform(matrixOnly(toSignals(input)), 'inverse', 2) as Matrix;
}
