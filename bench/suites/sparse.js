import { sparseCholesky, sparseFromTriplets } from 'wellposed/linalg';
import { median, randomVector } from '../../test/support/numbers.js';
import { gridLaplacian } from '../../test/support/sparse.js';
import { race, time } from '../harness.js';
import { pythonFigure } from '../python.js';

const SIDE = 500;
const ROUNDS = 5;

/** Prints the milliseconds of SuperLU, with SciPy's defaults, on the same matrix. */
const SPLU = `
import time, scipy.sparse as sparse, scipy.sparse.linalg as linalg
line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(${SIDE}, ${SIDE}))
matrix = sparse.kronsum(line, line, format='csc')
start = time.perf_counter()
linalg.splu(matrix)
print(1000 * (time.perf_counter() - start))`;

function factorGrid() {
  const matrix = sparseFromTriplets(gridLaplacian(SIDE, SIDE));
  let factor;
  const ours = () => (factor = sparseCholesky(matrix));
  const firstMs = time(ours);
  const rounds = Array.from({ length: ROUNDS }, () => ({ own: time(ours), peer: pythonFigure('-c', SPLU) }));
  const row = {
    case: `Cholesky of the ${SIDE}² grid, ordering included`,
    entries: factor.entries,
    firstMs,
    warmMs: median(rounds.map(({ own }) => own)),
  };
  if (rounds[0].peer === undefined) {
    console.error('skipped the comparison with splu (SciPy is not installed)');
    return row;
  }
  const ratio = median(rounds.map(({ own, peer }) => peer / own));
  const peerMs = median(rounds.map(({ peer }) => peer));
  return {
    ...row,
    peer: 'SciPy splu',
    peerMs,
    ratio,
    bar: '≥ 2, and ≤ 12e6 entries',
    pass: ratio >= 2 && factor.entries <= 12e6,
  };
}

function reuseFactor() {
  const matrix = sparseFromTriplets(gridLaplacian(SIDE, SIDE));
  const factor = sparseCholesky(matrix);
  const vector = randomVector(matrix.rows);
  const block = { rows: matrix.rows, columns: 16, data: randomVector(16 * matrix.rows) };
  const contenders = {
    refactor: () => factor.refactor(matrix),
    'one solve': () => factor.solve(vector),
    '16 solves in a block': () => factor.solve(block),
  };
  return Object.entries(race(contenders, { rounds: 5 })).map(([label, { firstMs, warmMs }]) => ({
    case: `the same, ${label}`,
    firstMs,
    warmMs,
  }));
}

export const cases = [factorGrid, reuseFactor];
