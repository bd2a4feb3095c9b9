// Metropolis–Hastings about a Gaussian approximation x = mean + R·ξ, with the precisions integrated out.
//
// The move ξ ← √(1 − β²)·ξ + β·noise keeps that Gaussian, so only the density's ratio to it is judged. β = 1 is the
// independence sampler. The state is a header, ξ, and then the draw: x, λ and τ.
import { at, get, set } from '../access';
import { recordDraw } from '../chains/record';
import { addMatrixVector } from '../dense/matrix-vector';
import { nextUniform } from '../random/generator';
import { randomNormal } from '../random/variates';
import { sparseApply } from '../sparse/products';
import { combine } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { integratedLogDensity, nextPrecisions } from './precisions';
import { powerSum } from './transform';

const STEP = 0,
  LOG_RATIO = 1,
  ROUGHNESS = 2,
  MISFIT = 3,
  HEADER = 4;
const WANTED_ACCEPTANCE: f64 = 0.3;
const LEAST_STEP: f64 = 1e-6;
const BOUNCES_FOR_EACH = 10;

/** 32-bit words, in this order. */
@unmanaged
export class Walk {
  size: i32;
  mean: usize;
  root: usize;
  centre: usize;
  /** Both null if there are no bounds. The mean lies within them. */
  lower: usize;
  upper: usize;
  transformRows: i32;
  starts: usize;
  indices: usize;
  values: usize;
  /** Two numbers: the roughness is factor·Σ|T(x − centre)|^exponent. */
  exponentAndFactor: usize;
  hierarchy: usize;
  /** Whether the burn-in tunes β. */
  adapts: i32;
  /** The proposal's ξ and then its x. */
  proposal: usize;
  /** Of 2·size + transformRows numbers. */
  workspace: usize;
}

/** When gap + a·cos t + b·sin t falls to 0, as tan(t/2). For gap ≥ 0 and t ≤ π/2, it can only do so if b < 0. */
@inline
function exitTime(gap: f64, a: f64, b: f64): f64 {
  if (!(b < 0 && gap < Infinity)) return Infinity;
  const discriminant = b * b - (gap - a) * (gap + a);
  return discriminant > 0 ? max(gap + a, 0) / (sqrt(discriminant) - b) : Infinity;
}

/** Turns a position and its velocity by the angle t, given as tan(t/2). */
function turn(position: usize, velocity: usize, size: i32, time: f64): void {
  const cosine = (1 - time * time) / (1 + time * time),
    sine = (2 * time) / (1 + time * time);
  for (let i = 0; i < size; i++) {
    const before = get(position, i);
    set(position, i, cosine * before + sine * get(velocity, i));
    set(velocity, i, cosine * get(velocity, i) - sine * before);
  }
}

/**
 * The same move as an oscillation that bounces off the bounds (Pakman and Paninski), which keeps the truncated Gaussian.
 * Returns false if it bounces too often.
 */
function bounce(walk: Walk, state: usize, random: usize): bool {
  const size = walk.size,
    step = get(state, STEP);
  // Each is in ξ, and then in x − mean.
  const position = walk.proposal,
    velocity = walk.workspace;
  memory.copy(position, at(state, HEADER), 8 * size);
  randomNormal(random, velocity, size);
  timesRoot(walk, position);
  let left = step / (1 + sqrt(1 - step * step));
  for (let bounces = 0; bounces < BOUNCES_FOR_EACH * (size + 4); bounces++) {
    timesRoot(walk, velocity);
    let time = left,
      face = -1;
    for (let i = 0; i < size; i++) {
      const mean = get(walk.mean, i),
        a = get(position, size + i),
        b = get(velocity, size + i);
      const own = min(exitTime(mean - get(walk.lower, i), a, b), exitTime(get(walk.upper, i) - mean, -a, -b));
      if (own >= time) continue;
      time = own;
      face = i;
    }
    turn(position, velocity, 2 * size, time);
    if (face < 0) return true;
    left = (left - time) / (1 + left * time);
    const normal = at(walk.root, face * size);
    combine(
      velocity,
      1,
      velocity,
      (-2 * get(velocity, size + face)) / dot(normal, normal, size),
      normal,
      size,
    );
  }
  return false;
}

/** Writes R·ξ after ξ. */
function timesRoot(walk: Walk, white: usize): void {
  memory.fill(at(white, walk.size), 0, 8 * walk.size);
  addMatrixVector(at(white, walk.size), 1, walk.root, walk.size, walk.size, walk.size, white);
}

/** Returns whether there is a proposal within the bounds. */
export function proposeMove(plan: usize, state: usize, random: usize): bool {
  const walk = changetype<Walk>(plan);
  const size = walk.size,
    white = walk.proposal,
    x = at(white, size),
    step = get(state, STEP);
  if (!walk.lower) {
    randomNormal(random, white, size);
    combine(white, step, white, sqrt(1 - step * step), at(state, HEADER), size);
    timesRoot(walk, white);
  } else if (!bounce(walk, state, random)) return false;
  combine(x, 1, x, 1, walk.mean, size);
  for (let i = 0; walk.lower && i < size; i++)
    if (get(x, i) < get(walk.lower, i) || get(x, i) > get(walk.upper, i)) return false;
  return true;
}

function roughnessOf(walk: Walk, x: usize): f64 {
  const rough = at(walk.workspace, walk.size);
  combine(walk.workspace, 1, x, -1, walk.centre, walk.size);
  sparseApply(walk.starts, walk.indices, walk.values, walk.workspace, rough, 0, walk.transformRows);
  return (
    get(walk.exponentAndFactor, 1) * powerSum(0, rough, 0, walk.transformRows, get(walk.exponentAndFactor, 0))
  );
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
    white = walk.proposal;
  let accepted = 0;
  if (misfit < Infinity) {
    const roughness = roughnessOf(walk, at(white, size));
    const logRatio = integratedLogDensity(walk.hierarchy, roughness, misfit) + dot(white, white, size) / 2;
    if (logRatio < Infinity && Math.log(1 - nextUniform(random)) <= logRatio - get(state, LOG_RATIO)) {
      set(state, LOG_RATIO, logRatio);
      set(state, ROUGHNESS, roughness);
      set(state, MISFIT, misfit);
      memory.copy(at(state, HEADER), white, 16 * size);
      accepted = 1;
    }
  }
  if (record) {
    const draw = at(state, HEADER + size);
    v128.store(
      at(draw, size),
      nextPrecisions(random, walk.hierarchy, get(state, ROUGHNESS), get(state, MISFIT)),
    );
    recordDraw(record, draw);
  } else if (walk.adapts) {
    const factor = Math.exp((accepted - WANTED_ACCEPTANCE) / sqrt(1 + index));
    set(state, STEP, min(max(get(state, STEP) * factor, LEAST_STEP), 1));
  }
  return accepted;
}

/** For the misfit A·x − data, which `residual` has room for. Returns how many moves were accepted. */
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
): i32 {
  const walk = changetype<Walk>(plan);
  let accepted = 0;
  for (let step = 0; step < steps; step++) {
    proposeMove(plan, state, random);
    memory.copy(residual, data, 8 * rows);
    addMatrixVector(residual, -1, a, walk.size, rows, walk.size, at(walk.proposal, walk.size));
    accepted += judgeMove(plan, state, random, record, first + step, dot(residual, residual, rows) / 2);
  }
  return accepted;
}
