// A Metropolis step in each ξ in turn, for a linear problem. Under a prior that is far from Gaussian, a move of all of them at
// once must be short to be accepted. One alone can go its whole range, and costs only a pass over the readings and the terms.
import { at, get, set } from '../access';
import { nextUniform } from '../random/generator';
import { randomNormal } from '../random/variates';
import { combine } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { deviationsAt } from './following';
import { HEADER, MISFIT, ROUGHNESS, roughnessOf, roughnessOfTerms, timesRoot, Walk } from './walk';

/** The best step of a random walk in one normal variable, in its deviations. */
const STRIDE: f64 = 2.4;

/** Row j of `images` is A, and then T, times column j of R. `residual` is data − A·x. */
export function sweepCoordinates(
  walk: Walk,
  state: usize,
  random: usize,
  images: usize,
  residual: usize,
  rows: i32,
): void {
  const size = walk.size,
    count = walk.transformRows,
    white = at(state, HEADER),
    x = at(white, size);
  const prior = get(x, size),
    noise = get(x, size + 1),
    normals = walk.proposal,
    deviations = at(normals, size);
  randomNormal(random, normals, size);
  deviationsAt(deviations, walk, at(x, size));
  let roughness = roughnessOf(walk, x),
    terms = walk.workspace,
    trial = at(terms, count);
  for (let j = 0; j < size; j++, images = at(images, rows + count)) {
    const step = STRIDE * get(normals, j) * get(deviations, j);
    combine(trial, 1, terms, step, at(images, rows), count);
    const proposed = roughnessOfTerms(walk, trial),
      misfitChange = step * ((step * dot(images, images, rows)) / 2 - dot(images, residual, rows));
    if (!(Math.log(1 - nextUniform(random)) <= prior * (roughness - proposed) - noise * misfitChange))
      continue;
    set(white, j, get(white, j) + step);
    combine(residual, 1, residual, -step, images, rows);
    roughness = proposed;
    const former = terms;
    terms = trial;
    trial = former;
  }
  timesRoot(walk, white);
  combine(x, 1, x, 1, walk.mean, size);
  set(state, ROUGHNESS, roughness);
  set(state, MISFIT, dot(residual, residual, rows) / 2);
}
