// The tilted densities t(s)·exp(−(s − m)²/2v) of the sites. Each writes four numbers.
import { get, set } from '../access';
import { MASS, MODE, OFFSET, piece, VARIANCE } from './pieces';

/** Beside VARIANCE: the mean, the mean of |s| for a Laplace site, and the logarithm of the integral. */
export const MEAN = 0;
const MEAN_MAGNITUDE = 1,
  LOG_MASS = 3;
/** A piece that is smaller by e to this power changes no digit. */
const NEGLIGIBLE = 45.0;

/** t = (s + r)ʸ·exp(−s − r) on s > bound ≥ −r. */
export function tiltPoisson(out: usize, y: f64, r: f64, bound: f64, m: f64, v: f64, rule: usize): void {
  piece(out, y, m - v + r, v, bound + r, rule);
  const mode = get(out, MODE),
    gap = mode - r - m;
  set(out, MEAN, mode - r + get(out, OFFSET));
  set(
    out,
    LOG_MASS,
    Math.log(get(out, MASS)) + (y > 0 ? y * Math.log(mode) : 0) - mode - (gap * gap) / (2 * v),
  );
}

/** t = exp(−α|s|): a piece on the side of m, and a smaller one on the other. */
export function tiltLaplace(out: usize, alpha: f64, m: f64, v: f64, rule: usize): void {
  piece(out, 0, abs(m) - alpha * v, v, 0, rule);
  const mode = get(out, MODE),
    near = mode + get(out, OFFSET),
    nearVariance = get(out, VARIANCE),
    nearMass = get(out, MASS);
  const fall = (mode * mode) / (2 * v),
    gap = mode - abs(m);
  let farMass = 0.0;
  if (fall < NEGLIGIBLE) {
    piece(out, 0, -abs(m) - alpha * v, v, 0, rule);
    farMass = get(out, MASS) * Math.exp(-fall);
  }
  const far = get(out, OFFSET),
    mass = nearMass + farMass;
  const nearShare = nearMass / mass,
    farShare = farMass / mass;
  const within = nearShare * nearVariance + farShare * get(out, VARIANCE);
  set(out, MEAN, copysign(nearShare * near - farShare * far, m));
  set(out, MEAN_MAGNITUDE, nearShare * near + farShare * far);
  set(out, VARIANCE, within + nearShare * farShare * (near + far) * (near + far));
  set(out, LOG_MASS, Math.log(mass) - alpha * mode - (gap * gap) / (2 * v));
}

/** t = 1 on s > 0. Only the mean and the variance are written. */
export function tiltPositive(out: usize, m: f64, v: f64, rule: usize): void {
  piece(out, 0, m, v, 0, rule);
  set(out, MEAN, get(out, MODE) + get(out, OFFSET));
}
