// Moves that let the approximation follow the precisions. Where the readings see few of many modes, the others tie λ to
// their own size, and a chain that moves x or λ alone creeps.
//
// R is such that the prior gives each ξ a share h of its unit precision, and pulls it with a force g. With the prior's
// precision s times as great and the noise's t times, ξ has the precision p = t + (s − t)·h and the mean (s − t)·g/p.
// A family is the six numbers below, then each h, then each g.
import { at, get, set } from '../access';
import { nextNormalPair } from '../random/laws';
import { randomNormal } from '../random/variates';
import { isTied } from './precisions';
import { FOLLOWING, HEADER, RESCALING, Walk } from './walk';

/** The approximation's λ and τ, the greatest spread of a step in their logarithms, and the bounds on λ/τ. */
const PRIOR = 0,
  NOISE = 1,
  PRIOR_SPREAD = 2,
  NOISE_SPREAD = 3,
  LOWEST = 4,
  HIGHEST = 5,
  SHARES = 6;

export function isInWindow(family: usize, prior: f64, noise: f64): bool {
  return prior >= noise * get(family, LOWEST) && prior <= noise * get(family, HIGHEST);
}

function priorScale(walk: Walk, precisions: usize): f64 {
  return Math.pow(get(precisions, 0) / get(walk.family, PRIOR), 2 / get(walk.exponentAndFactor, 0));
}

/** Writes the deviation of each ξ in the Gaussian of these precisions. */
export function deviationsAt(out: usize, walk: Walk, precisions: usize): void {
  const t = get(precisions, 1) / get(walk.family, NOISE),
    excess = priorScale(walk, precisions) - t;
  for (let j = 0; j < walk.size; j++) set(out, j, 1 / sqrt(t + excess * get(walk.family, SHARES + j)));
}

/** The plain move about the Gaussian of the present precisions. Returns the logarithm of its factor in the ratio. */
export function follow(walk: Walk, state: usize, random: usize): f64 {
  const size = walk.size,
    white = at(state, HEADER),
    shares = at(walk.family, SHARES);
  const t = get(white, 2 * size + 1) / get(walk.family, NOISE),
    excess = priorScale(walk, at(white, 2 * size)) - t;
  const step = get(state, FOLLOWING),
    kept = sqrt(1 - step * step);
  randomNormal(random, walk.proposal, size);
  let growth = 0.0;
  for (let j = 0; j < size; j++) {
    const root = sqrt(t + excess * get(shares, j)),
      pull = (excess * get(shares, size + j)) / root;
    const before = root * get(white, j) - pull,
      after = kept * before + step * get(walk.proposal, j);
    growth += after * after - before * before;
    set(walk.proposal, j, (after + pull) / root);
  }
  return growth / 2;
}

/** Moves the precisions, and ξ so that it keeps its place within their Gaussian. Returns the logarithm of the Jacobian. */
export function rescale(walk: Walk, state: usize, random: usize): f64 {
  const size = walk.size,
    family = walk.family,
    white = at(state, HEADER),
    shares = at(family, SHARES);
  const present = at(white, 2 * size),
    next = at(walk.proposal, 2 * size);
  const steps = f64x2.mul(nextNormalPair(random), f64x2.splat(get(state, RESCALING)));
  const noiseFactor = Math.exp(f64x2.extract_lane(steps, 1) * get(family, NOISE_SPREAD));
  const priorFactor = isTied(walk.hierarchy)
    ? noiseFactor
    : Math.exp(f64x2.extract_lane(steps, 0) * get(family, PRIOR_SPREAD));
  v128.store(next, f64x2.mul(v128.load(present), f64x2(priorFactor, noiseFactor)));
  if (!isInWindow(family, get(next, 0), get(next, 1))) return -Infinity;

  const t = get(present, 1) / get(family, NOISE),
    excess = priorScale(walk, present) - t;
  const nextT = t * noiseFactor,
    nextExcess = priorScale(walk, next) - nextT;
  let logJacobian = 0.0;
  for (let j = 0; j < size; j++) {
    const precision = t + excess * get(shares, j),
      nextPrecision = nextT + nextExcess * get(shares, j);
    const force = get(shares, size + j),
      stretch = sqrt(precision / nextPrecision);
    const apart = get(white, j) - (excess * force) / precision;
    set(walk.proposal, j, (nextExcess * force) / nextPrecision + stretch * apart);
    logJacobian += Math.log(stretch);
  }
  return logJacobian;
}
