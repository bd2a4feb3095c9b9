// The input and output of the public transforms: one sequence, or a matrix with a sequence in each row.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { checkComplexTarget, formatShape, type MaybeComplex, toMaybeComplex } from '../../common/arrays.js';
import { checkFields } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { ComplexMatrix, ComplexVector, Matrix } from '../../common/shapes.js';
import { uploadFinite } from '../../common/upload.js';

export interface Signals extends MaybeComplex {
  rows: number;
  length: number;
  isMatrix: boolean;
}

export function toSignals(input: unknown): Signals {
  const { shape, re, im } = toMaybeComplex('input', input);
  if (shape.length > 2)
    throw invalidInput(`input is ${formatShape(shape)}; expected a sequence, or a matrix`);
  const isMatrix = shape.length === 2;
  const rows = isMatrix ? shape[0] : 1;
  return { shape, re, im, rows, length: re.length / rows, isMatrix };
}

export function realOnly(signals: Signals): Signals {
  if (signals.im) throw invalidInput('input is complex; expected real numbers');
  return signals;
}

export function matrixOnly(signals: Signals): Signals {
  if (!signals.isMatrix)
    throw invalidInput('input is a flat list; a 2-D transform expects a matrix, with rows and columns');
  return signals;
}

export function uploadReal(scope: Scope, { re, im, length, isMatrix }: Signals): CoreArray {
  return uploadFinite(scope, im ? 'input.re' : 'input', re, isMatrix ? length : undefined);
}

export function uploadImaginary(scope: Scope, { re, im, length, isMatrix }: Signals): CoreArray {
  return im ? uploadFinite(scope, 'input.im', im, isMatrix ? length : undefined) : scope.zeros(re.length);
}

/** Checks `{ out }`, the caller's own arrays for a complex result of `size` entries. */
export function checkOut(options: { out?: ComplexVector }, size: number): ComplexVector | undefined {
  const { out } = checkFields('options', options, ['out']);
  return out === undefined ? undefined : checkComplexTarget('options.out', out, size);
}

export function complexResult(
  { rows, isMatrix }: Signals,
  re: CoreArray,
  im: CoreArray,
  out: ComplexVector | undefined,
): ComplexVector | ComplexMatrix {
  out?.re.set(re.view());
  out?.im.set(im.view());
  const parts = out ?? { re: re.copy(), im: im.copy() };
  return isMatrix ? { rows, columns: re.length / rows, re: parts.re, im: parts.im } : parts;
}

export function realResult({ rows, isMatrix }: Signals, values: CoreArray): Float64Array | Matrix {
  return isMatrix ? { rows, columns: values.length / rows, data: values.copy() } : values.copy();
}
