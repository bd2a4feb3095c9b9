// The data shapes of the public API.

/** A dense real matrix or an image. `data` is row-major; an image's row 0 is its top. */
export interface Matrix {
  rows: number;
  columns: number;
  data: Float64Array;
}

export interface ComplexVector {
  re: Float64Array;
  im: Float64Array;
}

/** A dense complex matrix, row-major. */
export interface ComplexMatrix extends ComplexVector {
  rows: number;
  columns: number;
}

/** Compressed sparse rows: row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
export interface SparseMatrix {
  rows: number;
  columns: number;
  rowStarts: Int32Array;
  columnIndices: Int32Array;
  values: Float64Array;
}

/** A linear map on flat arrays: `apply` takes `columns` numbers to `rows`, and `adjoint` is its transpose. */
export interface Operator {
  rows: number;
  columns: number;
  apply(x: Float64Array): ArrayLike<number>;
  adjoint(y: Float64Array): ArrayLike<number>;
}

/** A row-major array of any rank, as `wellposed/io` reads it. */
export interface ShapedArray {
  shape: readonly number[];
  data: ArrayLike<number>;
}

/** A list or any typed array; also a matrix or a shaped array with one row or one column. */
export type VectorInput = ArrayLike<number> | MatrixInput;

/** A `Matrix`, a list of rows, a shaped array of rank 2, or a matrix of the ml-matrix package. */
export type MatrixInput =
  | { rows: number; columns: number; data: ArrayLike<number> }
  | readonly ArrayLike<number>[]
  | ShapedArray
  | { rows: number; columns: number; to1DArray(): number[] };

/** An array whose entries count only as set or not: numbers of which 0 is not set, or booleans. */
export type MaskInput = VectorInput | readonly boolean[] | readonly (readonly boolean[])[];

export interface ComplexVectorInput {
  re: ArrayLike<number>;
  im: ArrayLike<number>;
}

/** A `ComplexMatrix`, a complex entry of `wellposed/io`, or two real matrices. */
export type ComplexMatrixInput =
  | (ComplexVectorInput & ({ rows: number; columns: number } | { shape: readonly number[] }))
  | { re: MatrixInput; im: MatrixInput };

/** A `SparseMatrix` whose arrays may be of any kind. */
export interface SparseMatrixInput {
  rows: number;
  columns: number;
  rowStarts: ArrayLike<number>;
  columnIndices: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** A linear map: callbacks, or a dense or sparse matrix. */
export type OperatorInput = Operator | MatrixInput | SparseMatrixInput;
