// The plain move within bounds.
import { at, get, set } from '../access';
import { randomNormal } from '../random/variates';
import { combine } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { HEADER, PLAIN, timesRoot, Walk } from './walk';

const BOUNCES_FOR_EACH = 10;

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
 * The move is an oscillation that bounces off the bounds (Pakman and Paninski), which keeps the truncated Gaussian.
 * Returns false if it bounces too often.
 */
export function bounce(walk: Walk, state: usize, random: usize): bool {
  const size = walk.size,
    step = get(state, PLAIN);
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
