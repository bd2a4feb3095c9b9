import { withScope } from '../../../bindings/scope.js';
import type {
  ComplexMatrix,
  ComplexMatrixInput,
  ComplexVector,
  ComplexVectorInput,
  MatrixInput,
} from '../../common/shapes.js';
import { scale } from '../vector.js';
import {
  checkOut,
  complexResult,
  matrixOnly,
  type Signals,
  toSignals,
  uploadImaginary,
  uploadReal,
} from './signals.js';
import { ComplexTransform } from './transforms.js';

export interface FftOptions {
  /** Arrays to receive the result, which saves allocating them. They may be the input's own. */
  out?: ComplexVector;
}

function transform(
  signals: Signals,
  options: FftOptions,
  direction: 'forward' | 'inverse',
  dimensions: 1 | 2,
): ComplexVector {
  const out = checkOut(options, signals.re.length);
  return withScope((scope) => {
    const alongRows = new ComplexTransform(scope, signals.length);
    const alongColumns = dimensions === 2 ? new ComplexTransform(scope, signals.rows) : undefined;
    const re = uploadReal(scope, signals);
    const im = uploadImaginary(scope, signals);
    const [first, second] = direction === 'forward' ? [re, im] : [im, re];
    if (direction === 'inverse') {
      const factor = 1 / (alongColumns ? re.length : signals.length);
      scale(re, factor, re);
      scale(im, factor, im);
    }
    alongRows.rows(first, second);
    alongColumns?.columns(first, second);
    return complexResult(signals, re, im, out);
  });
}

/** The discrete Fourier transform Xₖ = Σ xⱼ exp(−2πijk/n), for any length. A matrix is transformed row by row. */
export function fft(input: ComplexMatrixInput | MatrixInput, options?: FftOptions): ComplexMatrix;
export function fft(input: ComplexVectorInput | ArrayLike<number>, options?: FftOptions): ComplexVector;
export function fft(input: unknown, options: FftOptions = {}): ComplexVector {
  return transform(toSignals(input), options, 'forward', 1);
}

/** The inverse of `fft`; it scales by 1/n. */
export function ifft(input: ComplexMatrixInput | MatrixInput, options?: FftOptions): ComplexMatrix;
export function ifft(input: ComplexVectorInput | ArrayLike<number>, options?: FftOptions): ComplexVector;
export function ifft(input: unknown, options: FftOptions = {}): ComplexVector {
  return transform(toSignals(input), options, 'inverse', 1);
}

/** The Fourier transform of a matrix along both axes. */
export function fft2(input: ComplexMatrixInput | MatrixInput, options: FftOptions = {}): ComplexMatrix {
  return transform(matrixOnly(toSignals(input)), options, 'forward', 2) as ComplexMatrix;
}

/** The inverse of `fft2`; it scales by 1/(rows·columns). */
export function ifft2(input: ComplexMatrixInput | MatrixInput, options: FftOptions = {}): ComplexMatrix {
  return transform(matrixOnly(toSignals(input)), options, 'inverse', 2) as ComplexMatrix;
}
