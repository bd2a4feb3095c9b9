import * as linalg from 'wellposed/linalg';
import { prepareInversion } from 'wellposed/regularize';
import { createRandom } from 'wellposed/special';
import { range } from '../../support/numbers.js';
import { each, method } from './rows.js';

const tridiagonal = (row, column) => [4, 1][Math.abs(row - column)] ?? 0;
const A = range(3).map((row) => range(3).map((column) => tridiagonal(row, column)));
const flat = { rows: 3, columns: 3, data: A.flat() };
const sparse = {
  rows: 3,
  columns: 3,
  rowStarts: [0, 2, 5, 7],
  columnIndices: [0, 1, 0, 1, 2, 1, 2],
  values: [4, 1, 1, 4, 1, 1, 4],
};
const b = [1, 2, 3];
const apply = (x) => A.map((row) => row.reduce((sum, entry, column) => sum + entry * x[column], 0));
const callbacks = { rows: 3, columns: 3, apply, adjoint: apply };
const complex = { re: b, im: [0, 1, 0] };
const options = {};

const blur = range(8).map((row) => range(6).map((column) => 1 / (1 + (row - column) ** 2)));
const blurred = {
  operator: blur,
  data: blur.map((row, index) => row[2] + row[3] + (index % 2) / 100),
  noise: 0.01,
};
const decay = {
  model: ([height, rate]) => range(6).map((time) => height * Math.exp(-rate * time)),
  data: [2, 1.2, 0.75, 0.44, 0.27, 0.17],
  start: [1, 1],
  noise: 0.01,
};
const bowl = {
  objective: ([x, y]) => ({ value: x * x + 2 * y * y, gradient: [2 * x, 4 * y] }),
  start: [1, 1],
};
const few = { maxIterations: 5 };

export const numericCalls = {
  ...each('cholesky lu qr svd singularValues', () => ({ A: flat })),
  ...each('eigh eigvalsh', () => ({ A, B: A })),
  ...each('solve nonNegativeLeastSquares', () => ({ A, b })),
  leastSquares: () => ({ A, b: complex, options }),
  pivotedQr: () => ({ A, options }),
  multiply: () => ({ A, B: flat, options }),
  rankUpdate: () => ({ C: A, A: b, options }),
  solveTriangular: () => ({ T: A, b, options: { triangle: 'lower' } }),
  'lu().solve': () => ({ ...method(linalg.lu(A), 'solve'), b, options }),
  'qr().solve': () => ({ ...method(linalg.qr(A), 'solve'), b }),
  'cholesky().solve': () => ({ ...method(linalg.cholesky(A), 'solve'), b }),
  'cholesky().update': () => ({ call: (x) => linalg.cholesky(A).update(x).lower, x: b }),
  'cholesky().downdate': () => ({ call: (x) => linalg.cholesky(A).downdate(x).lower, x: [1, 0, 1] }),
  circulantMultiply: () => ({ column: [4, 1, 0], x: b }),
  circulantSolve: () => ({ column: [4, 1, 0], b }),
  blockCirculantMultiply: () => ({ blocks: [A, flat], x: [...b, ...b] }),
  blockCirculantSolve: () => ({
    blocks: [A, A.map((row) => row.map((entry) => entry / 3))],
    b: [...b, ...b],
  }),
  toeplitzMultiply: () => ({ matrix: { column: [4, 1, 0] }, x: b }),
  toeplitzSolve: () => ({ matrix: { column: [4, 1, 0], row: [4, 2, 0] }, b }),
  sparseCholesky: () => ({ matrix: sparse, options }),
  'sparseCholesky().solve': () => ({ ...method(linalg.sparseCholesky(sparse), 'solve'), b }),
  'sparseCholesky().refactor': () => ({
    ...method(linalg.sparseCholesky(sparse), 'refactor'),
    matrix: sparse,
  }),
  sparseTranspose: () => ({ matrix: sparse }),
  sparseMultiply: () => ({ A: sparse, B: b, options }),
  sparseFromTriplets: () => ({
    triplets: { rows: 2, columns: 2, rowIndices: [0, 1], columnIndices: [1, 0], values: [1, 2] },
  }),
  ...each('conjugateGradient gmres', () => ({ a: { rows: 3, columns: 3, apply }, b, options })),
  lsqr: () => ({ a: callbacks, b, options }),
  lanczos: () => ({ a: sparse, options }),
  dotTest: () => ({ a: callbacks, options }),

  ...each('fft ifft irfft', () => ({ input: complex, options })),
  rfft: () => ({ input: b, options }),
  ...each('fft2 ifft2', () => ({ input: flat, options })),
  ...each('dct idct', () => ({ input: b })),
  ...each('dct2 idct2', () => ({ input: A })),

  ...each('besselI besselIScaled besselJ besselK besselKScaled besselY hankel1 hankel2', () => ({
    order: 2,
    x: b,
  })),
  ...each('cos erf erfc erfcx exp gamma log logGamma sin', () => ({ x: 1.5 })),
  atan2: () => ({ y: b, x: b }),
  hankel01: () => ({ x: b, options }),
  gaussLegendre: () => ({ count: 4, interval: [0, 1] }),
  createRandom: () => ({ seed: 1 }),
  'createRandom().uniform': () => ({ call: (count) => createRandom().uniform(count), count: 3 }),
  'createRandom().normal': () => ({ call: (count) => createRandom().normal(count), count: 3 }),
  'createRandom().gamma': () => ({ call: (...given) => createRandom().gamma(...given), shape: 2, count: 3 }),
  'createRandom().poisson': () => ({ call: (mean) => createRandom().poisson(mean), mean: b }),

  ...each('tikhonov truncatedSvd hybridLsqr', () => ({ problem: blurred, options })),
  ...each('landweber nuMethod', () => ({ problem: blurred, options: few })),
  prepareInversion: () => ({ problem: { operator: blur }, options }),
  'prepareInversion().solve': () => ({
    ...method(prepareInversion({ operator: blur }), 'solve'),
    data: blurred.data,
    options,
  }),
  ...each('gaussNewton levenbergMarquardt', () => ({ problem: decay, options: few })),
  ...each('lbfgs nonlinearCg', () => ({ problem: bowl, options: few })),
  ...each('brentMinimum brentRoot', () => ({ f: (x) => x * x - 1, interval: [-0.5, 2], options })),
};
