// How the dense kernels see a matrix: a pointer to entry (0, 0), and `stride` f64 entries from one row to the next.
// A complex matrix has an even stride, and keeps each imaginary part half a stride after its real part. A block of
// either kind is then just another pointer with the same stride. Nothing need be aligned, and every address below
// 4 GiB is valid. Sizes may be 0.
import { at } from '../access';

// Flags, to be combined with |. src/numerics/linalg/core/flags.ts repeats them.
export const TRANSPOSE_A = 1;
export const CONJUGATE_A = 2;
export const TRANSPOSE_B = 4;
export const CONJUGATE_B = 8;
/** Every matrix of the call is complex. Without it, conjugation does nothing. */
export const COMPLEX = 16;
/** A product updates the entries on and below the diagonal of its result, and touches no other. */
export const LOWER_ONLY = 32;
/** A triangular matrix is stored in the upper triangle. */
export const UPPER = 64;
/** A triangular matrix has ones on its diagonal, which is not read. */
export const UNIT_DIAGONAL = 128;
/** The triangular matrix stands to the right of the unknown. */
export const RIGHT_SIDE = 256;

export const ADJOINT_A = TRANSPOSE_A | CONJUGATE_A;
export const ADJOINT_B = TRANSPOSE_B | CONJUGATE_B;


@inline
export function entry(a: usize, stride: i32, row: i32, column: i32): usize {
  return at(a, row * stride + column);
}

/** The imaginary parts of a complex matrix, as a real matrix of the same stride. */
@inline
export function imaginary(a: usize, stride: i32): usize {
  return at(a, stride >> 1);
}

/** The entries from a real part to its imaginary part. Kernels on single rows take this, and 0 means real. */
@inline
export function planeOf(stride: i32, flags: i32): i32 {
  return flags & COMPLEX ? stride >> 1 : 0;
}

/** Where recursion divides an order above 1: near the middle, on a whole number of panels if there are any. */
@inline
export function splitPoint(order: i32): i32 {
  return order > 8 ? ((order + 8) >> 4) << 3 : order >> 1;
}
