// Metropolis–Hastings steps.
//
// The plain move ξ ← √(1 − β²)·ξ + β·noise keeps the approximation, so only the density's ratio to it is judged. β = 1 is the
// independence sampler. When it is the only move, the precisions are integrated out.
import { at, get, set } from '../access';
import { recordDraw } from '../chains/record';
import { addMatrixVector } from '../dense/matrix-vector';
import { nextUniform } from '../random/generator';
import { randomNormal } from '../random/variates';
import { combine } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { bounce } from './bounce';
import { follow, isInWindow, rescale } from './following';
import { integratedLogDensity, jointLogDensity, nextPrecisions } from './precisions';
import { sweepCoordinates } from './sweep';
import { FOLLOWING, HEADER, MISFIT, PLAIN, ROUGHNESS, roughnessOf, timesRoot, Walk } from './walk';

const WANTED_ACCEPTANCE: f64 = 0.3;
const LEAST_STEP: f64 = 1e-6;

function moveAt(walk: Walk, index: f64): i32 {
  return walk.firstMove + <i32>(<i64>index % <i64>walk.moveCount);
}

/** Returns the logarithm of its factor in the acceptance ratio. */
function movePlainly(walk: Walk, state: usize, random: usize): f64 {
  const size = walk.size,
    present = at(state, HEADER),
    white = walk.proposal,
    step = get(state, PLAIN);
  if (!walk.lower) {
    randomNormal(random, white, size);
    combine(white, step, white, sqrt(1 - step * step), present, size);
  } else if (!bounce(walk, state, random)) return -Infinity;
  return (dot(white, white, size) - dot(present, present, size)) / 2;
}

/** Begins step number `index`. Returns whether there is a proposal within the bounds. */
export function proposeMove(plan: usize, state: usize, random: usize, index: f64): bool {
  const walk = changetype<Walk>(plan);
  const size = walk.size,
    x = at(walk.proposal, size),
    move = moveAt(walk, index);
  v128.store(at(x, size), v128.load(at(state, HEADER + 2 * size)));
  let logFactor: f64;
  if (move == PLAIN) logFactor = movePlainly(walk, state, random);
  else logFactor = move == FOLLOWING ? follow(walk, state, random) : rescale(walk, state, random);
  if (!isFinite(logFactor)) return false;
  set(x, size + 2, logFactor);
  timesRoot(walk, walk.proposal);
  combine(x, 1, x, 1, walk.mean, size);
  for (let i = 0; walk.lower && i < size; i++)
    if (get(x, i) < get(walk.lower, i) || get(x, i) > get(walk.upper, i)) return false;
  return true;
}

function logDensityOf(walk: Walk, precisions: usize, roughness: f64, misfit: f64): f64 {
  return walk.family
    ? jointLogDensity(walk.hierarchy, get(precisions, 0), get(precisions, 1), roughness, misfit)
    : integratedLogDensity(walk.hierarchy, roughness, misfit);
}

/**
 * Ends step number `index`, given half the proposal's squared misfit, which is infinite if it is impossible.
 * Returns 1 if it was accepted.
 */
export function judgeMove(
  plan: usize,
  state: usize,
  random: usize,
  record: usize,
  index: f64,
  misfit: f64,
): i32 {
  const walk = changetype<Walk>(plan);
  const size = walk.size,
    x = at(walk.proposal, size),
    draw = at(state, HEADER + size);
  let accepted = 0;
  if (misfit < Infinity) {
    const roughness = roughnessOf(walk, x);
    const proposed = logDensityOf(walk, at(x, size), roughness, misfit) + get(x, size + 2),
      present = logDensityOf(walk, at(draw, size), get(state, ROUGHNESS), get(state, MISFIT));
    if (proposed < Infinity && Math.log(1 - nextUniform(random)) <= proposed - present) {
      set(state, ROUGHNESS, roughness);
      set(state, MISFIT, misfit);
      memory.copy(at(state, HEADER), walk.proposal, 16 * (size + 1));
      accepted = 1;
    }
  }
  if (get(state, MISFIT) < Infinity) {
    const drawn = nextPrecisions(random, walk.hierarchy, get(state, ROUGHNESS), get(state, MISFIT));
    if (!walk.family || isInWindow(walk.family, f64x2.extract_lane(drawn, 0), f64x2.extract_lane(drawn, 1)))
      v128.store(at(draw, size), drawn);
  }
  if (record) recordDraw(record, draw);
  else if (walk.adapts) {
    const move = moveAt(walk, index),
      factor = Math.exp((accepted - WANTED_ACCEPTANCE) / sqrt(1 + index));
    set(state, move, min(max(get(state, move) * factor, LEAST_STEP), 1));
  }
  return accepted;
}

function writeResidual(residual: usize, a: usize, data: usize, rows: i32, x: usize, size: i32): void {
  memory.copy(residual, data, 8 * rows);
  addMatrixVector(residual, -1, a, size, rows, size, x);
}

/**
 * For the misfit A·x − data, which `residual` has room for. Unless `images` is null, a sweep comes before each move.
 * Returns how many moves were accepted.
 */
export function linearMetropolis(
  plan: usize,
  state: usize,
  random: usize,
  record: usize,
  first: f64,
  steps: i32,
  a: usize,
  data: usize,
  rows: i32,
  residual: usize,
  images: usize,
): i32 {
  const walk = changetype<Walk>(plan);
  let accepted = 0;
  for (let step = 0; step < steps; step++) {
    if (images && get(state, MISFIT) < Infinity) {
      writeResidual(residual, a, data, rows, at(state, HEADER + walk.size), walk.size);
      sweepCoordinates(walk, state, random, images, residual, rows);
    }
    let misfit: f64 = Infinity;
    if (proposeMove(plan, state, random, first + step)) {
      writeResidual(residual, a, data, rows, at(walk.proposal, walk.size), walk.size);
      misfit = dot(residual, residual, rows) / 2;
    }
    accepted += judgeMove(plan, state, random, record, first + step, misfit);
  }
  return accepted;
}
