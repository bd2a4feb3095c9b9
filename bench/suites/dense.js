// Dense linear algebra through the public API, copies included. The peers get their own matrix types ready-made.
import { join } from 'node:path';
import * as ml from 'ml-matrix';
import { cholesky, eigh, multiply, qr, solve, svd } from 'wellposed/linalg';
import { withScope } from '../../dist/default/bindings/scope.js';
import { median, randomVector } from '../../test/support/numbers.js';
import { compare, race } from '../harness.js';
import { np } from '../peers/index.js';
import { pythonFigure } from '../python.js';

/** The order at which the bars apply, and above which ml-matrix would take minutes. */
const BAR_ORDER = 512;

/** @typedef {{ general: any, other: any, definite: any, vector: any }} Inputs */
/** @typedef {(inputs: Inputs) => any} Run */

/**
 * `numpyTsUpTo` is the largest order at which numpy-ts finishes in about a second.
 * @type {Record<string, { bar?: number, ours: Run, mlMatrix: Run, numpyTs: Run, numpyTsUpTo?: number }>}
 */
const OPERATIONS = {
  multiply: {
    bar: 1.6,
    ours: ({ general, other }) => multiply(general, other),
    mlMatrix: ({ general, other }) => general.mmul(other),
    numpyTs: ({ general, other }) => np.matmul(general, other),
  },
  'solve by LU': {
    bar: 1.3,
    ours: ({ general, vector }) => solve(general, vector),
    mlMatrix: ({ general, vector }) => ml.solve(general, vector),
    numpyTs: ({ general, vector }) => np.linalg.solve(general, vector),
  },
  Cholesky: {
    bar: 2.5,
    ours: ({ definite }) => cholesky(definite),
    mlMatrix: ({ definite }) => new ml.CholeskyDecomposition(definite),
    numpyTs: ({ definite }) => np.linalg.cholesky(definite),
  },
  // Both this library and ml-matrix form Q only when it is read; numpy-ts always does.
  QR: {
    bar: 10,
    ours: ({ general }) => qr(general),
    mlMatrix: ({ general }) => new ml.QrDecomposition(general),
    numpyTs: ({ general }) => np.linalg.qr(general),
    numpyTsUpTo: 128,
  },
  'QR with Q formed': {
    ours: ({ general }) => qr(general).q,
    mlMatrix: ({ general }) => new ml.QrDecomposition(general).orthogonalMatrix,
    numpyTs: ({ general }) => np.linalg.qr(general),
    numpyTsUpTo: 128,
  },
  'SVD with vectors': {
    bar: 8,
    ours: ({ general }) => svd(general),
    mlMatrix: ({ general }) => new ml.SingularValueDecomposition(general),
    numpyTs: ({ general }) => np.linalg.svd(general),
    numpyTsUpTo: 128,
  },
  'symmetric eigenvectors': {
    bar: 8,
    ours: ({ definite }) => eigh(definite),
    mlMatrix: ({ definite }) => new ml.EigenvalueDecomposition(definite, { assumeSymmetric: true }),
    numpyTs: ({ definite }) => np.linalg.eigh(definite),
    numpyTsUpTo: 32,
  },
};

/**
 * @param {number} order
 * @param {(data: Float64Array) => unknown} toMatrix
 * @param {(data: Float64Array) => unknown} toVector
 * @returns {Inputs}
 */
function inputsOf(order, toMatrix, toVector) {
  const general = randomVector(order * order, 1);
  const definite = general.map((value, index) => {
    const [row, column] = [Math.floor(index / order), index % order];
    return value + general[column * order + row] + (row === column ? order : 0);
  });
  return {
    general: toMatrix(general),
    other: toMatrix(randomVector(order * order, 2)),
    definite: toMatrix(definite),
    vector: toVector(randomVector(order, 3)),
  };
}

/** @param {number} order */
const ourInputs = (order) =>
  inputsOf(
    order,
    (data) => ({ rows: order, columns: order, data }),
    (data) => data,
  );

/**
 * @param {string} name
 * @param {number} order
 */
function peersOf(name, order) {
  const { mlMatrix, numpyTs, numpyTsUpTo = Infinity } = OPERATIONS[name];
  const peers = {};
  if (order <= BAR_ORDER) {
    const inputs = inputsOf(
      order,
      (data) => ml.Matrix.from1DArray(order, order, data),
      ml.Matrix.columnVector.bind(ml.Matrix),
    );
    peers['ml-matrix'] = () => mlMatrix(inputs);
  }
  if (order <= numpyTsUpTo) {
    const toArray = (data) => np.array(Array.from(data));
    const inputs = inputsOf(order, (data) => toArray(data).reshape(order, order), toArray);
    peers['numpy-ts'] = () => {
      const result = numpyTs(inputs);
      for (const array of 'dispose' in result ? [result] : Object.values(result)) array.dispose();
    };
  }
  return peers;
}

/**
 * Native NumPy on one thread, or null where it is not installed.
 * @param {string} name
 * @param {number} order
 */
const numpyMs = (name, order) =>
  pythonFigure(join(import.meta.dirname, '../numpy-dense.py'), name, String(order)) ?? null;

/**
 * @param {string} name
 * @param {number} order
 */
function measure(name, order) {
  const { bar, ours: run, numpyTsUpTo } = OPERATIONS[name];
  const inputs = ourInputs(order);
  const ours = () => run(inputs);
  const peers = peersOf(name, order);
  const label = `${name}, ${order}`;
  const isSlow = numpyTsUpTo !== undefined;
  let row;
  if (Object.keys(peers).length === 0) {
    const { firstMs, warmMs } = race({ ours }, { rounds: 1 }).ours;
    row = { case: label, firstMs, warmMs };
  } else if (order === BAR_ORDER) row = compare({ case: label, ours, peers, bar, rounds: isSlow ? 5 : 15 });
  else row = compare({ case: label, ours, peers, rounds: order > BAR_ORDER ? 2 : 5 });
  return { ...row, numpyMs: numpyMs(name, order) };
}

/** The product's rate as a share of the microkernel's, which here works on one panel within the first-level cache. */
function againstMicrokernel(options = {}) {
  const [rows, width, depth] = [4, 8, 256];
  const calls = BAR_ORDER ** 3 / (rows * width * depth);
  const { general, other } = ourInputs(BAR_ORDER);
  return withScope((scope) => {
    const [c, a, panel] = [rows * width, rows * depth, depth * width].map(
      (length) => scope.copyOf(randomVector(length)).pointer,
    );
    const { addPanelProduct } = scope.kernels;
    const { ours, bare } = race({
      ours: () => multiply(general, other, options),
      bare: () => {
        for (let call = 0; call < calls; call++) addPanelProduct(c, width, 1, a, depth, panel, rows, depth);
      },
    });
    const share = median(bare.samples.map((sample, round) => sample / ours.samples[round]));
    return {
      case: `multiply, ${BAR_ORDER}, ${options.out ? 'into the same array, ' : ''}against the bare microkernel`,
      warmMs: ours.warmMs,
      gflops: (2 * BAR_ORDER ** 3) / ours.warmMs / 1e6,
      share,
      bar: '≥ 0.8',
      pass: share >= 0.8,
    };
  });
}

export const cases = [
  againstMicrokernel,
  () => againstMicrokernel({ out: new Float64Array(BAR_ORDER ** 2) }),
  ...[BAR_ORDER, 32, 128, 2048].flatMap((order) =>
    Object.keys(OPERATIONS).map((name) => () => measure(name, order)),
  ),
];
