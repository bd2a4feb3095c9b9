import { expect, it } from 'vitest';
import { findBiharmonicBoundary, findVoids, solveLaplaceCauchy } from 'wellposed';
import { laplaceExamples, laplaceProblem } from '../support/laplace-examples.js';
import { plateExamples, plateProblem, wavy } from '../support/plate-examples.js';
import { voidProblems } from '../support/void-examples.js';
import { polar } from '../support/walls.js';

const cavity = { type: 'cavity', curve: polar(0.3, [0.4, 0.2]), nodes: 48 };
const body = { radius: 1, voids: [cavity], drives: [([x]) => x], refinement: 2 };

// Each solver weighs its kinds of readings in its own way, so only the size is fixed.
it.each([
  [
    'a Cauchy problem',
    (percent) => solveLaplaceCauchy(laplaceProblem(laplaceExamples[2], [percent, percent])),
  ],
  ['a void', (percent) => findVoids(voidProblems(body)(percent / 100))],
  [
    'a biharmonic boundary',
    (percent) =>
      findBiharmonicBoundary(
        plateProblem({ ...plateExamples[1], field: wavy }, Array(4).fill(percent)).problem,
      ),
  ],
])('the residual of %s follows the relative noise', (_, solve) => {
  for (const percent of [0.2, 2]) {
    const { residual } = solve(percent);
    expect(residual).toBeGreaterThan(percent / 400);
    expect(residual).toBeLessThan(percent / 25);
  }
});
