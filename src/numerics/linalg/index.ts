/**
 * Dense, structured and sparse linear algebra.
 * @module wellposed/linalg
 */
export { type Cholesky, cholesky } from './cholesky.js';
export type { Form } from './core/flags.js';
export { type Eigh, eigh, eigvalsh } from './eigen.js';
export { leastSquares, nonNegativeLeastSquares, type RankOptions } from './least-squares.js';
export { type Lu, lu, solve } from './lu.js';
export { multiply, type MultiplyOptions, rankUpdate, type RankUpdateOptions } from './multiply.js';
export { type PivotedQr, pivotedQr, type Qr, qr } from './qr.js';
export { singularValues, type Svd, svd } from './svd.js';
export { solveTriangular, type TriangularOptions } from './triangular.js';
export type { DenseInput, RightSideInput } from './types.js';

export * from '../krylov/index.js';
export * from '../sparse/index.js';
export * from '../structured/index.js';
