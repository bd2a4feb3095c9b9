// The kinds of the results follow those of the arguments: complex if any is, and a vector for a vector.
import type {
  ComplexMatrix,
  ComplexMatrixInput,
  ComplexVector,
  ComplexVectorInput,
  Matrix,
  MatrixInput,
} from '../../common/shapes.js';

/** A real or complex matrix. */
export type DenseInput = MatrixInput | ComplexMatrixInput;

/** A real or complex vector, or a matrix with such a vector in each column. */
export type RightSideInput = ArrayLike<number> | ComplexVectorInput | DenseInput;

type IfComplex<Inputs, Complex, Real> = [Extract<Inputs, { re: unknown }>] extends [never] ? Real : Complex;

/** A `ComplexMatrix` if any of the inputs is complex, and otherwise a `Matrix`. */
export type MatrixFor<Inputs> = IfComplex<Inputs, ComplexMatrix, Matrix>;

export type ScalarFor<Inputs> = IfComplex<Inputs, { re: number; im: number }, number>;

type VectorFor<Inputs> = IfComplex<Inputs, ComplexVector, Float64Array>;

/** What a matrix of kind A makes of B: a vector for a vector, and a matrix for a matrix. */
export type ResultFor<A, B> = B extends { rows: number }
  ? MatrixFor<A | B>
  : B extends { shape: readonly number[] }
    ? MatrixFor<A | B> | VectorFor<A | B>
    : B extends ArrayLike<number> | ComplexVectorInput
      ? VectorFor<A | B>
      : MatrixFor<A | B>;
