// Variational Bayes: the paper's timed runs, and how the cost grows with the problem.
import { prepareVariationalBayes, variationalBayes } from 'wellposed';
import { headScan, withNoise } from '../../test/support/layered-examples.js';
import { largest } from '../../test/support/numbers.js';
import { blurred, steps, variationalExample } from '../../test/support/variational-examples.js';
import { timedSolve } from '../solves.js';

const CORE_SHARE = 0.85;

/** The whole call, from the mesh on. In the short ones, reading the mesh and calling the flux function weigh as much as the core. */
const published = (label, name, paperMs, options, barMs) => async () => {
  const { problemOf, paper } = variationalExample(name);
  const problem = problemOf(0.03);
  const row = await timedSolve(
    label,
    () => () => variationalBayes(problem, { ...paper, order: 1, ...options }),
  )();
  return {
    ...row,
    paperMs,
    bar: barMs ? `≤ ${barMs} ms, core ≥ ${CORE_SHARE}` : `≤ ${paperMs} ms`,
    pass: barMs ? row.warmMs <= barMs && row.coreShare >= CORE_SHARE : row.warmMs <= paperMs,
  };
};

function blur(rows, columns, more) {
  const { operator, data } = blurred(steps, { rows, columns }).problem;
  return {
    operator: { rows, columns, data: Float64Array.from(operator.flat()) },
    data,
    penalty: 'first-difference',
    ...more,
  };
}

const deblurring = (rows, columns, more) => () => {
  const problem = blur(rows, columns, more);
  return () => variationalBayes(problem);
};

function furtherReadings() {
  const { data, ...setUp } = blur(400, 1000);
  const { solve } = prepareVariationalBayes(setUp);
  return () => solve({ data });
}

function image() {
  const { geometry, grid, clean } = headScan(64, 2, 4);
  const data = withNoise(clean, 0.02 * largest(clean), 0);
  const problem = { operator: { geometry, grid }, data, penalty: 'first-difference' };
  return () => variationalBayes(problem, { method: 'matrix-free' });
}

/** Copying the operator and the decomposition into the core is much of this one. */
const withoutBar = (timed) => async () => ({ ...(await timed()), bar: null, pass: true });

export const cases = [
  published('approximation I, example 1', 1, 320),
  published('approximation II, example 1', 1, 150, { method: 'point-estimate' }),
  published('200,000 Gibbs draws, example 1', 1, 203_000, { method: 'gibbs', draws: 200_000 }, 300),
  published('approximation III, example 3', 3, 110),
  published('algorithm IV, example 4', 4, 11_000),
  timedSolve('200 unknowns from 400 readings', deblurring(400, 200)),
  timedSolve('200 unknowns from 4000 readings', deblurring(4000, 200)),
  timedSolve('1000 unknowns from 400 readings', deblurring(400, 1000)),
  withoutBar(timedSolve('the same, prepared', furtherReadings)),
  timedSolve('total variation, 200 unknowns from 400 readings', deblurring(400, 200, { exponent: 1 })),
  timedSolve('a 64² image from 45 views, matrix-free', image, null, null, 3),
];
