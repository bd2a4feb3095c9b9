// Checks the matrices and vectors that users pass, and brings them into the core.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { formatShape, toMaybeComplex } from '../../common/arrays.js';
import { checkChoice, isRecord } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import { checkFinite, entryName, uploadFinite } from '../../common/upload.js';
import { type Form, FORMS } from './core/flags.js';
import { CoreMatrix } from './core/matrix.js';

/** Asymmetry up to this share of the largest entry is taken for the rounding of whatever made the matrix. */
const SYMMETRY_TOLERANCE = 1e-10;

/** An argument of known shape. A vector counts as one column. Its arrays may be the caller's own. */
export interface Operand {
  name: string;
  rows: number;
  columns: number;
  isVector: boolean;
  isComplex: boolean;
  re: Float64Array;
  im: Float64Array | undefined;
}

export function readOperand(name: string, value: unknown): Operand {
  if (isRecord(value) && 'rowStarts' in value)
    throw invalidInput(`${name} is sparse; expected a dense matrix`);
  const { shape, re, im } = toMaybeComplex(name, value);
  if (shape.length > 2) throw invalidInput(`${name} is ${formatShape(shape)}; expected a vector or a matrix`);
  const [rows = 1, columns = 1] = shape;
  return { name, rows, columns, isVector: shape.length < 2, isComplex: im !== undefined, re, im };
}

/** "A is 3×4" or "b has length 3". */
export function describeSize({ name, rows, columns, isVector }: Operand): string {
  return isVector ? `${name} has length ${rows}` : `${name} is ${rows}×${columns}`;
}

export function readMatrix(name: string, value: unknown): Operand {
  const matrix = readOperand(name, value);
  if (!matrix.isVector) return matrix;
  throw invalidInput(
    `${name} is a flat list of ${matrix.rows} numbers; expected a matrix: a list of rows, or { rows, columns, data }`,
  );
}

export function readSquare(name: string, value: unknown, mend = ''): Operand {
  const matrix = readMatrix(name, value);
  if (matrix.rows === matrix.columns) return matrix;
  throw invalidInput(`${describeSize(matrix)}; expected a square matrix${mend}`);
}

/** A vector or a matrix with one row for each of the `rows` of A. */
export function readRightSide(name: string, value: unknown, rows: number): Operand {
  const side = readOperand(name, value);
  if (side.rows === rows) return side;
  const mend = side.isVector
    ? `expected length ${rows}`
    : side.columns === rows
      ? 'transpose it'
      : `expected ${rows} rows`;
  throw invalidInput(`${describeSize(side)} but the matrix has ${rows} rows; ${mend}`);
}

export function readForm(name: string, value: unknown = 'plain'): Form {
  return checkChoice(name, value, FORMS);
}

/** A contiguous copy in the core, refusing NaN and infinities. A real operand can be made complex. */
export function upload(scope: Scope, operand: Operand, isComplex = operand.isComplex): CoreMatrix {
  const { name, rows, columns, re, im } = operand;
  const uploadPart = (into: Scope, label: string, values: Float64Array): CoreMatrix =>
    CoreMatrix.over(uploadFinite(into, label, values, operand.isVector ? undefined : columns), rows, columns);
  if (!isComplex) return uploadPart(scope, name, re);
  const matrix = CoreMatrix.uninitialized(scope, rows, columns, true);
  withScope((inner) => matrix.set(uploadPart(inner, im ? `${name}.re` : name, re)));
  if (im) withScope((inner) => matrix.im.set(uploadPart(inner, `${name}.im`, im)));
  return matrix;
}

/** `upload` for a matrix that must be symmetric or Hermitian. */
export function uploadHermitian(scope: Scope, operand: Operand, isComplex = operand.isComplex): CoreMatrix {
  const { name, rows: order, re, im } = operand;
  const { firstAsymmetry, largestMagnitude } = scope.kernels;
  const matrix = isComplex ? upload(scope, operand, true) : CoreMatrix.over(scope.copyOf(re), order, order);
  const check = (
    { pointer, stride }: CoreMatrix,
    label: string,
    values: Float64Array,
    sign: number,
  ): void => {
    // Exact symmetry is common, and spares the passes that refuse NaN and find the largest entry.
    if (firstAsymmetry(pointer, stride, order, sign, 0) < 0) return;
    if (!isComplex) checkFinite(scope, name, scope.over(pointer, values.length), order);
    const tolerance = SYMMETRY_TOLERANCE * largestMagnitude(matrix.pointer, order * stride);
    const index = firstAsymmetry(pointer, stride, order, sign, tolerance);
    if (index < 0) return;
    const mirror = (index % order) * order + Math.floor(index / order);
    const [found, mirrored] = [index, mirror].map((at) => `${entryName(label, at, order)} is ${values[at]}`);
    const clash = index === mirror ? `${found}, not 0` : `${found} but ${mirrored}`;
    const [kind, adjoint] = im ? ['Hermitian', 'conjugate transpose'] : ['symmetric', 'transpose'];
    throw invalidInput(
      `${name} is not ${kind}: ${clash}; give both triangles, or average the matrix with its ${adjoint}`,
    );
  };
  check(matrix.re, im ? `${name}.re` : name, re, 1);
  if (im) check(matrix.im, `${name}.im`, im, -1);
  return matrix;
}
