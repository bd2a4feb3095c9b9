export { sparseFromTriplets, sparseTranspose, type Triplets } from './assemble.js';
export { sparseCholesky, type SparseCholesky, type SparseCholeskyOptions } from './cholesky.js';
export { sparseMultiply, type SparseMultiplyOptions } from './multiply.js';
