import { checkChoice, checkInteger } from '../../common/checks.js';
import { sizeOf } from '../../common/arrays.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import type { SparseMatrix } from '../../common/shapes.js';
import { type OperatorSource, toOperatorSource } from '../operator.js';
import { compressTriplets } from '../sparse/assemble.js';
import type { Penalised } from './types.js';

export const STENCILS = { 'first-difference': [-1, 1], 'second-difference': [1, -2, 1] };

/** Unscaled differences along each axis of a row-major array, wherever the stencil fits. */
export function differences(stencil: number[], shape: readonly number[]): SparseMatrix {
  const columns = sizeOf(shape);
  const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
  let rows = 0;
  shape.forEach((extent, axis) => {
    const stride = sizeOf(shape.slice(axis + 1));
    for (let first = 0; first < columns; first++) {
      if ((Math.floor(first / stride) % extent) + stencil.length > extent) continue;
      stencil.forEach((value, step) => {
        rowIndices.push(rows);
        columnIndices.push(first + step * stride);
        values.push(value);
      });
      rows++;
    }
  });
  return compressTriplets({ rows, columns, rowIndices, columnIndices, values });
}

function checkShape(shape: unknown, size: number): number[] {
  if (!Array.isArray(shape)) throw unexpected('shape', shape, 'a list of extents, such as [rows, columns]');
  const extents = shape.map((extent, axis) => checkInteger(`shape[${axis}]`, extent, 1));
  if (sizeOf(extents) !== size)
    throw invalidInput(`shape is [${extents.join(', ')}], but there are ${size} unknowns`);
  return extents;
}

/** The matrix L for `size` unknowns; undefined for the identity. */
export function penaltyOf(
  { penalty = 'identity', shape }: Penalised,
  size: number,
): OperatorSource | undefined {
  const extents = checkShape(shape ?? [size], size);
  if (typeof penalty !== 'string') {
    const source = toOperatorSource('penalty', penalty, false);
    if (source.columns !== size)
      throw invalidInput(`penalty has ${source.columns} columns, but there are ${size} unknowns`);
    return source;
  }
  const name = checkChoice('penalty', penalty, ['identity', 'first-difference', 'second-difference']);
  if (name === 'identity') return undefined;
  if (Math.max(...extents) < STENCILS[name].length)
    throw invalidInput(
      `penalty is '${name}', which needs at least ${STENCILS[name].length} unknowns in a row`,
    );
  return toOperatorSource('penalty', differences(STENCILS[name], extents));
}
