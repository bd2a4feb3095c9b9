// Measures of how close an image is to a reference.
import { type CoreArray, type Scope, withScope } from '../../bindings/scope.js';
import { formatShape, isFlat, sameShape, toDense, toMatrix } from '../common/arrays.js';
import { checkFields, checkPositive } from '../common/checks.js';
import { invalidInput } from '../common/errors.js';
import type { MatrixInput, VectorInput } from '../common/shapes.js';
import { uploadFinite } from '../common/upload.js';
import { exp, log } from './elementary.js';
import { distance, norm, rangeOf, scale, sum, unitOf } from './vector.js';

export interface QualityOptions {
  /** The span of possible values. Default: the reference's largest minus its smallest. */
  range?: number;
}

const SSIM_WINDOW = 11;
const SSIM_DEVIATION = 1.5;

/** Both arrays in the core, divided by `unit` so that no square overflows. */
interface Pair {
  image: CoreArray;
  reference: CoreArray;
  unit: number;
}

function uploadPair(scope: Scope, imageInput: unknown, referenceInput: unknown): Pair {
  const [first, second] = [toDense('image', imageInput), toDense('reference', referenceInput)];
  const isComparable = sameShape(first.shape, second.shape) || isFlat(first.shape) || isFlat(second.shape);
  if (!isComparable || first.data.length !== second.data.length || first.data.length === 0) {
    throw invalidInput(
      `image has size ${formatShape(first.shape)} and reference ${formatShape(second.shape)}; expected equal sizes above 0`,
    );
  }
  const image = uploadFinite(scope, 'image', first.data);
  const reference = uploadFinite(scope, 'reference', second.data);
  const unit = unitOf(reference);
  scale(image, 1 / unit, image);
  scale(reference, 1 / unit, reference);
  return { image, reference, unit };
}

function valueRange({ reference, unit }: Pair, options: QualityOptions): number {
  const { range } = checkFields('options', options, ['range']);
  if (range !== undefined) return checkPositive('options.range', range) / unit;
  const [lowest, highest] = rangeOf(reference);
  if (highest === lowest)
    throw invalidInput('reference is constant, so it has no range of values; set options.range');
  return highest - lowest;
}

/** ‖image − reference‖₂ / ‖reference‖₂, over all entries. */
export function relativeError(image: VectorInput, reference: VectorInput): number {
  return withScope((scope) => {
    const pair = uploadPair(scope, image, reference);
    const size = norm(pair.reference);
    if (size === 0) throw invalidInput('reference is all zeros, so an error relative to it is undefined');
    return distance(pair.image, pair.reference) / size;
  });
}

/** The peak signal-to-noise ratio in decibels; Infinity for equal images. */
export function psnr(image: VectorInput, reference: VectorInput, options: QualityOptions = {}): number {
  return withScope((scope) => {
    const pair = uploadPair(scope, image, reference);
    const deviation = distance(pair.image, pair.reference) / Math.sqrt(pair.image.length);
    return (20 / Math.LN10) * log(valueRange(pair, options) / deviation);
  });
}

/** The mean structural similarity index, with an 11 × 11 Gaussian window of deviation 1.5; 1 for equal images. */
export function ssim(image: MatrixInput, reference: MatrixInput, options: QualityOptions = {}): number {
  const matrix = toMatrix('image', image);
  const { rows, columns } = matrix;
  if (Math.min(rows, columns) < SSIM_WINDOW) {
    throw invalidInput(
      `image is ${rows}×${columns}; SSIM needs at least ${SSIM_WINDOW}×${SSIM_WINDOW} pixels`,
    );
  }
  return withScope((scope) => {
    const pair = uploadPair(scope, matrix, reference);
    const offsets = Array.from(
      { length: SSIM_WINDOW },
      (_, tap) => (tap - (SSIM_WINDOW - 1) / 2) / SSIM_DEVIATION,
    );
    const taps = scope.copyOf(offsets.map((offset) => exp(-0.5 * offset * offset)));
    scale(taps, 1 / sum(taps), taps);
    const workspace = scope.workspace(40 * columns * (SSIM_WINDOW + 1));
    return scope.kernels.structuralSimilarity(
      pair.image.pointer,
      pair.reference.pointer,
      rows,
      columns,
      taps.pointer,
      SSIM_WINDOW,
      valueRange(pair, options),
      workspace,
    );
  });
}
