// Expectation propagation: a parallel sweep against its dense algebra in ml-matrix, site moments, and whole solves.
import { inverse, Matrix } from 'ml-matrix';
import { expectationPropagation } from 'wellposed';
import { headCounts } from '../../test/support/emission-examples.js';
import { randomVector } from '../../test/support/numbers.js';
import { randomPieces, withMoments } from '../../test/support/site-moments.js';
import { compare, race } from '../harness.js';
import { coreShare } from '../profile.js';

const [SIZE, CORE_SHARE, IMAGE_MS] = [32, 0.85, 2000];

/** Only the inverse of the precision, by LU, which is the faster route there. Assembly, cavities and moments are left out. */
function peerSweep() {
  const order = SIZE * SIZE;
  const entries = Matrix.from1DArray(order, order, randomVector(order * order));
  const precision = entries.add(entries.transpose()).add(Matrix.eye(order, order, 2 * order));
  return () => inverse(precision);
}

/** Our time is that of a whole call, with its set-up and its start, over its sweeps. */
async function parallelSweep() {
  const problem = headCounts(SIZE, 8).problemOf();
  let sweeps = 0;
  const ours = () => {
    sweeps = expectationPropagation(problem, { method: 'parallel', regularization: 3 }).iterations;
  };
  const row = compare({
    case: `a parallel sweep at ${SIZE}²`,
    ours,
    peers: { 'ml-matrix': peerSweep() },
    rounds: 3,
  });
  const [ratio, share] = [sweeps * row.ratio, await coreShare(ours)];
  return {
    ...row,
    firstMs: row.firstMs / sweeps,
    warmMs: row.warmMs / sweeps,
    ratio,
    coreShare: share,
    bar: `≥ 8, core ≥ ${CORE_SHARE}`,
    pass: ratio >= 8 && share >= CORE_SHARE,
  };
}

/** Where the recursion is used, and for counts of at least `least`. */
const recursion = (least) => () =>
  withMoments((kernels, rule, { pointer }) => {
    const pieces = randomPieces(20_000)
      .filter((piece) => piece[0] >= least && kernels.suitsMomentRecursion(...piece))
      .slice(0, 300);
    return compare({
      case: `the recursion for ${pieces.length} sites of ${least} to 100 counts`,
      ours: () => pieces.forEach(([y, k, v, bound]) => kernels.pieceByRecursion(pointer, y, k, v, bound)),
      peers: {
        quadrature: () =>
          pieces.forEach(([y, k, v, bound]) => kernels.pieceByQuadrature(pointer, y, k, v, bound, rule)),
      },
      bar: 1,
    });
  });

const image = (step, regularization) => async () => {
  const problem = headCounts(128, step).problemOf();
  const work = () => expectationPropagation(problem, { regularization, maxMemory: 256e6 });
  const { firstMs, warmMs } = race({ work }, { rounds: 3 }).work;
  const share = await coreShare(work);
  return {
    case: `128², diagonal, ${Math.ceil(180 / step)} views, ${regularization ? 'given' : 'automatic'} weight, in 256 MB`,
    firstMs,
    warmMs,
    coreShare: share,
    bar: `≤ ${IMAGE_MS} ms, core ≥ ${CORE_SHARE}`,
    pass: warmMs <= IMAGE_MS && share >= CORE_SHARE,
  };
};

export const cases = [
  parallelSweep,
  recursion(0),
  recursion(85),
  image(8),
  image(8, 3),
  image(4, 4),
  image(2, 6),
];
