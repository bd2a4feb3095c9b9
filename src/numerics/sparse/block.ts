// The right-hand factor of a sparse product or solve: a vector, or a dense matrix.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { formatShape, toDense } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { uploadFinite } from '../../common/upload.js';

export interface Block {
  name: string;
  data: Float64Array;
  width: number;
  isVector: boolean;
}

export function toBlock(name: string, value: unknown, rows: number): Block {
  const { shape, data } = toDense(name, value);
  if (shape.length > 2 || shape[0] !== rows || data.length === 0) {
    throw invalidInput(
      `${name} has size ${formatShape(shape)}; expected ${rows} numbers, or a matrix with ${rows} rows`,
    );
  }
  return { name, data, width: data.length / rows, isVector: shape.length === 1 };
}

export const uploadBlock = (scope: Scope, { name, data, width, isVector }: Block): CoreArray =>
  uploadFinite(scope, name, data, isVector ? undefined : width);

/** A result of the same kind as the block. */
export function resultLike({ width, isVector }: Block, values: CoreArray): Float64Array | Matrix {
  return isVector ? values.copy() : { rows: values.length / width, columns: width, data: values.copy() };
}
