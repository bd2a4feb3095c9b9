import { withScope } from '../../../bindings/scope.js';
import { checkFields, checkInteger } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type {
  ComplexMatrix,
  ComplexMatrixInput,
  ComplexVector,
  ComplexVectorInput,
  Matrix,
  MatrixInput,
} from '../../common/shapes.js';
import { scale } from '../vector.js';
import type { FftOptions } from './complex.js';
import {
  checkOut,
  complexResult,
  realOnly,
  realResult,
  toSignals,
  uploadImaginary,
  uploadReal,
} from './signals.js';
import { RealTransform } from './transforms.js';

export interface InverseRealFftOptions {
  /** The length of the signal. m entries of a spectrum come from 2m − 2 samples (the default) or 2m − 1. */
  length?: number;
}

/** The first ⌊n/2⌋ + 1 entries of a real signal's `fft`; the rest are their conjugates. A matrix goes row by row. */
export function rfft(input: MatrixInput, options?: FftOptions): ComplexMatrix;
export function rfft(input: ArrayLike<number>, options?: FftOptions): ComplexVector;
export function rfft(input: unknown, options: FftOptions = {}): ComplexVector {
  const signals = realOnly(toSignals(input));
  return withScope((scope) => {
    const transform = new RealTransform(scope, signals.length);
    const size = signals.rows * transform.bins;
    const out = checkOut(options, size);
    const re = scope.uninitialized(size);
    const im = scope.uninitialized(size);
    transform.forward(uploadReal(scope, signals), re, im);
    return complexResult(signals, re, im, out);
  });
}

/** The inverse of `rfft`. */
export function irfft(input: ComplexMatrixInput, options?: InverseRealFftOptions): Matrix;
export function irfft(input: ComplexVectorInput, options?: InverseRealFftOptions): Float64Array;
export function irfft(input: unknown, options: InverseRealFftOptions = {}): Float64Array | Matrix {
  const signals = toSignals(input);
  const bins = signals.length;
  const { length = Math.max(1, 2 * bins - 2) } = checkFields('options', options, ['length']);
  if (Math.floor(checkInteger('options.length', length, 1) / 2) + 1 !== bins) {
    throw invalidInput(
      `options.length is ${length}, but a spectrum of ${bins} entries comes from ${2 * bins - 2} or ${2 * bins - 1} samples`,
    );
  }
  return withScope((scope) => {
    const transform = new RealTransform(scope, length);
    const samples = scope.uninitialized(signals.rows * length);
    transform.inverse(samples, uploadReal(scope, signals), uploadImaginary(scope, signals));
    scale(samples, 1 / length, samples);
    return realResult(signals, samples);
  });
}
