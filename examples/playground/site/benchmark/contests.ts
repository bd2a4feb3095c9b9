// The same task for both sides, each in its own types and through its public API. Ours pays for its copies.
import FFT from 'fft.js';
import * as peer from 'ml-matrix';
import { fft } from 'wellposed/fft';
import { cholesky, eigh, multiply, qr, solve, svd } from 'wellposed/linalg';

/** `run` is timed. What it returns gives the numbers on which the sides must agree. */
export type Runner = () => () => ArrayLike<number>;

export interface Contest {
  task: string;
  peer: string;
  ours: Runner;
  theirs: Runner;
}

const runner =
  <Output>(run: () => Output, read: (output: Output) => ArrayLike<number>): Runner =>
  () => {
    const output = run();
    return () => read(output);
  };

const random = (length: number): Float64Array => Float64Array.from({ length }, () => Math.random() - 0.5);
const itself = (values: ArrayLike<number>): ArrayLike<number> => values;
const flat = (matrix: peer.Matrix): number[] => matrix.to1DArray();

function transform(length: number): Contest {
  const input = { re: random(length), im: random(length) };
  const out = { re: new Float64Array(length), im: new Float64Array(length) };
  const woven = Float64Array.from({ length: 2 * length }, (_, at) => (at % 2 ? input.im : input.re)[at >> 1]);
  const [plan, spectrum] = [new FFT(length), new Float64Array(2 * length)];
  return {
    task: `Complex FFT of ${length}`,
    peer: 'fft.js',
    ours: runner(
      () => fft(input, { out }),
      ({ re, im }) => woven.map((_, at) => (at % 2 ? im : re)[at >> 1]),
    ),
    theirs: runner(
      () => plan.transform(spectrum, woven),
      () => spectrum,
    ),
  };
}

export function contestsAt(size: number): Contest[] {
  const general = { rows: size, columns: size, data: random(size * size) };
  const [transposed, side] = [peer.Matrix.from1DArray(size, size, general.data).transpose(), random(size)];
  const definite = multiply(general, transposed);
  for (let row = 0; row < size; row++) {
    definite.data[row * (size + 1)] += 1;
    for (let column = 0; column < row; column++)
      definite.data[row * size + column] = definite.data[column * size + row];
  }
  const [theirGeneral, theirDefinite] = [general, definite].map(({ data }) =>
    peer.Matrix.from1DArray(size, size, data),
  );
  const theirSide = peer.Matrix.columnVector(side);
  const dense = (task: string, ours: Runner, theirs: Runner): Contest => ({
    task,
    peer: 'ml-matrix',
    ours,
    theirs,
  });
  return [
    dense(
      'Matrix product',
      runner(
        () => multiply(general, definite),
        ({ data }) => data,
      ),
      runner(() => theirGeneral.mmul(theirDefinite), flat),
    ),
    dense(
      'Solve by LU',
      runner(() => solve(general, side), itself),
      runner(() => new peer.LuDecomposition(theirGeneral).solve(theirSide), flat),
    ),
    dense(
      'Solve by Cholesky',
      runner(() => cholesky(definite).solve(side), itself),
      runner(() => new peer.CholeskyDecomposition(theirDefinite).solve(theirSide), flat),
    ),
    dense(
      'Solve by QR',
      runner(() => qr(general).solve(side), itself),
      runner(() => new peer.QrDecomposition(theirGeneral).solve(theirSide), flat),
    ),
    dense(
      'Singular values and vectors',
      runner(
        () => svd(general),
        ({ s }) => s,
      ),
      runner(
        () => new peer.SingularValueDecomposition(theirGeneral),
        ({ diagonal }) => diagonal,
      ),
    ),
    dense(
      'Symmetric eigenvectors',
      runner(
        () => eigh(definite),
        ({ values }) => values,
      ),
      runner(
        () => new peer.EigenvalueDecomposition(theirDefinite, { assumeSymmetric: true }),
        ({ realEigenvalues }) => realEigenvalues,
      ),
    ),
    transform(size * size),
  ];
}
