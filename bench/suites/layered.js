// The layered priors: a pCN step against its dense algebra in ml-matrix, and whole solves.
import { CholeskyDecomposition, LuDecomposition, Matrix } from 'ml-matrix';
import { layeredGaussian } from 'wellposed';
import { headScan, paperSignal, SIGNALS, withNoise } from '../../test/support/layered-examples.js';
import { largest, median, randomVector, range } from '../../test/support/numbers.js';
import { race } from '../harness.js';
import { coreShare } from '../profile.js';
import { timedSolve } from '../solves.js';

const [ORDER, STEPS, CORE_SHARE] = [127, 1000, 0.85];

/** LᵀL + G, its Cholesky factor, a solve, and the LU factors that give det L. Assembling L is left out. */
function peerStep() {
  const layer = Matrix.from1DArray(ORDER, ORDER, randomVector(ORDER * ORDER));
  const [gram, load] = [Matrix.eye(ORDER), Matrix.columnVector(randomVector(ORDER))];
  return () => [
    new CholeskyDecomposition(layer.transpose().mmul(layer).add(gram)).solve(load),
    new LuDecomposition(layer).determinant,
  ];
}

/** Our time is that of a whole call, with its set-up, mode and summary, over its steps. */
async function pcnStep() {
  const { problem } = paperSignal('bell', 0);
  const ours = () =>
    layeredGaussian(problem, { method: 'pcn', modes: 63, burnIn: STEPS / 4, draws: (3 * STEPS) / 4 });
  const { ours: own, peer } = race({ ours, peer: peerStep() });
  const ratio = median(peer.samples.map((sample, round) => (STEPS * sample) / own.samples[round]));
  const share = await coreShare(ours);
  return {
    case: `a pCN step, ${ORDER} coefficients`,
    firstMs: own.firstMs / STEPS,
    warmMs: own.warmMs / STEPS,
    peer: 'ml-matrix',
    peerMs: peer.warmMs,
    ratio,
    coreShare: share,
    bar: `≥ 8, core ≥ ${CORE_SHARE}`,
    pass: ratio >= 8 && share >= CORE_SHARE,
  };
}

const bayesianSolve =
  (...given) =>
  async () => {
    const row = await timedSolve(...given)();
    return { ...row, bar: `core ≥ ${CORE_SHARE}`, pass: row.coreShare >= CORE_SHARE };
  };

function signalMode() {
  const { problem } = paperSignal('bell', 0);
  return () => layeredGaussian(problem, { modes: 63 });
}

function imageMode() {
  const { geometry, grid, clean } = headScan(64, 2, 4);
  const noise = 0.02 * largest(clean);
  const problem = { operator: { geometry, grid }, data: withNoise(clean, noise, 0), noise };
  return () => layeredGaussian(problem);
}

function denoising() {
  const problem = { data: withNoise(headScan(96, 2, 4).truth, 0.1, 0), shape: [96, 96] };
  return () => layeredGaussian(problem);
}

function longSignal(count) {
  const truth = range(count, 1 / count).map(SIGNALS.bell);
  const data = withNoise(truth, 0.1, 0);
  return () => layeredGaussian({ data });
}

export const cases = [
  pcnStep,
  bayesianSolve(`the mode, ${ORDER} coefficients`, signalMode, 40),
  bayesianSolve('a 64² image from 45 views, with deviations', imageMode),
  bayesianSolve('denoising a 96² image, with deviations', denoising),
  ...[2000, 20_000].map((count) => bayesianSolve(`denoising ${count} values`, () => longSignal(count))),
];
