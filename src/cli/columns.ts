// From matrices to named columns, and back.
import type { ComplexVector, Matrix } from '../common/shapes.js';
import type { MeshInput } from '../discretization/mesh/types.js';

/** An answer as named columns: at points, at the nodes of a mesh, or in the pixels of a shape. Or else images. */
export interface Sheet {
  columns: Record<string, ArrayLike<number>>;
  points?: Matrix;
  mesh?: MeshInput;
  shape?: number[];
  images?: Matrix[];
  /** Of the images or pixels: left, right, bottom, top, and for a stack its two ends. */
  extent?: number[];
}

export const AXES = ['x', 'y', 'z'];

export const partsOf = (name: string, values: Float64Array | ComplexVector): Sheet['columns'] =>
  're' in values ? { [`${name} re`]: values.re, [`${name} im`]: values.im } : { [name]: values };

export function tableOf(columns: ArrayLike<number>[]): Matrix {
  const [rows, { length }] = [columns[0].length, columns];
  const data = new Float64Array(rows * length).map(
    (_, index) => columns[index % length][Math.floor(index / length)],
  );
  return { rows, columns: length, data };
}

export const columnsOf = ({ rows, columns, data }: Matrix, names = AXES): Record<string, Float64Array> =>
  Object.fromEntries(
    names
      .slice(0, columns)
      .map((name, column) => [name, new Float64Array(rows).map((_, row) => data[row * columns + column])]),
  );
