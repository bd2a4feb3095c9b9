import { sizeOf } from '../../common/arrays.js';

/** Reorders a column-major array. A vector is returned as it is. */
export function toRowMajor(data: Float64Array, shape: readonly number[]): Float64Array {
  const extents = shape.filter((extent) => extent !== 1);
  if (extents.length < 2 || data.length === 0) return data;
  const strides = extents.map((_, axis) => sizeOf(extents.slice(0, axis)));
  const last = extents.length - 1;
  const [length, stride] = [extents[last], strides[last]];
  const result = new Float64Array(data.length);
  for (let line = 0; line * length < data.length; line++) {
    let source = 0;
    for (let axis = last - 1, rest = line; axis >= 0; rest = Math.floor(rest / extents[axis--])) {
      source += (rest % extents[axis]) * strides[axis];
    }
    for (let index = 0; index < length; index++)
      result[line * length + index] = data[source + index * stride];
  }
  return result;
}

/** For each row-major position, the column-major position of the same element. */
export function columnMajorPositions(shape: readonly number[]): Float64Array {
  return toRowMajor(
    new Float64Array(sizeOf(shape)).map((_, index) => index),
    shape,
  );
}
