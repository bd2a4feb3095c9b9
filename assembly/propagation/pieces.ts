// The density tʸ·exp(−(t − k)²/2v) on t > t₀ ≥ 0, of which every tilted density is one or two pieces.
import { get, getPair, plusProduct, set, sumOfPair } from '../access';
import { expPair, logOnePlus, logPair } from '../elementary/exponential';
import { erfcx } from '../special/error-function';

/** What a piece writes: its mode, its mean less the mode, its variance, and its integral over its value at the mode. */
export const MODE = 0,
  OFFSET = 1,
  VARIANCE = 2,
  MASS = 3;

/** A `rule` is this many Gauss–Legendre nodes on [0, 1], and then their weights. */
const NODES = 32;
/** The quadrature ends where the density has fallen by e to this power. */
const FALL = 40.0;
/** The recursion's rounding and its time grow with its steps. */
const MOST_STEPS = 100.0;
/** The recursion's variance loses digits as the fourth power of (t₀ − k)/√v. */
const MOST_DEVIATIONS = 3.0;


@inline
function modeOf(y: f64, k: f64, v: f64, t0: f64): f64 {
  if (y == 0) return max(t0, k);
  const q = sqrt(k * k + 4 * y * v);
  return max(t0, k < 0 ? (2 * y * v) / (q - k) : (k + q) / 2);
}

/** Adds ∫δʲ·eᵍ from 0 to `end`, j = 0, 1, 2, where g = y·ln(1 + δ/mode) − slope·δ − δ²/2v. */
function addSide(out: usize, end: f64, y: f64, mode: f64, slope: f64, v: f64, rule: usize): void {
  const one = f64x2.splat(1),
    bend = f64x2.splat(-0.5 / v),
    inverseMode = f64x2.splat(1 / mode);
  let mass = f64x2.splat(0),
    first = mass,
    second = mass;
  for (let node = 0; node < NODES; node += 2) {
    const delta = f64x2.mul(f64x2.splat(end), getPair(rule, node));
    let g = f64x2.mul(delta, plusProduct(f64x2.splat(-slope), delta, bend));
    if (y > 0) {
      const ratio = f64x2.mul(delta, inverseMode),
        sum = f64x2.add(one, ratio);
      const rounding = f64x2.div(f64x2.sub(ratio, f64x2.sub(sum, one)), sum);
      g = plusProduct(g, f64x2.splat(y), f64x2.add(logPair(sum), rounding));
    }
    const weight = f64x2.mul(getPair(rule, NODES + node), expPair(g)),
      moment = f64x2.mul(weight, delta);
    mass = f64x2.add(mass, weight);
    first = f64x2.add(first, moment);
    second = plusProduct(second, moment, delta);
  }
  set(out, MASS, get(out, MASS) + abs(end) * sumOfPair(mass));
  set(out, OFFSET, get(out, OFFSET) + abs(end) * sumOfPair(first));
  set(out, VARIANCE, get(out, VARIANCE) + abs(end) * sumOfPair(second));
}

/** For any y ≥ 0, by a rule on each side of the mode. */
export function pieceByQuadrature(out: usize, y: f64, k: f64, v: f64, t0: f64, rule: usize): void {
  const mode = modeOf(y, k, v, t0),
    slope = (mode - k) / v,
    pull = y > 0 ? y / mode : 0;
  const curvature = 1 / v + (y > 0 ? pull / mode : 0),
    descent = max(0, slope - pull);
  let right = (2 * FALL) / (descent + sqrt(descent * descent + 2 * FALL * curvature));
  for (let step = 0; y > 0 && step < 4; step++) {
    const g = y * logOnePlus(right / mode) - right * (slope + right / (2 * v));
    right -= (g + FALL) / (y / (mode + right) - slope - right / v);
  }
  memory.fill(out, 0, 32);
  addSide(out, right, y, mode, slope, v, rule);
  if (mode > t0) addSide(out, -min(mode - t0, sqrt((2 * FALL) / curvature)), y, mode, slope, v, rule);
  const offset = get(out, OFFSET) / get(out, MASS);
  set(out, MODE, mode);
  set(out, OFFSET, offset);
  set(out, VARIANCE, get(out, VARIANCE) / get(out, MASS) - offset * offset);
}

/**
 * For whole y, by the recursion of Zhang, Arridge and Jin on the integrals Iⱼ of the pieces with y = j.
 * Their ratios are Iⱼ₊₁/Iⱼ = k + v·eⱼ, where eⱼ = j·Iⱼ₋₁/Iⱼ + bⱼ, and bⱼ is the normalised density at t₀.
 */
export function pieceByRecursion(out: usize, y: f64, k: f64, v: f64, t0: f64): void {
  const mode = modeOf(y, k, v, t0),
    width = sqrt(2 * v),
    whole = sqrt(Math.PI) * width;
  const z = (k - t0) / width,
    tail = 0.5 * whole * erfcx(abs(z));
  const atBound = z > 0 ? Math.exp(-z * z) : 1;
  let mass = z > 0 ? whole - atBound * tail : tail;
  let b = atBound / mass,
    e = b,
    narrowing = 0.0;
  for (let j = 1.0; j <= y; j++) {
    const ratio = k + v * e,
      inverse = 1 / ratio,
      before = e;
    mass *= ratio / mode;
    b *= t0 * inverse;
    e = j * inverse + b;
    narrowing = j * v * (e - before) * inverse;
  }
  const start = max(t0, k);
  if (y > 0) mass *= Math.exp(((mode - start) * (mode - k + (start - k))) / (2 * v));
  set(out, MODE, mode);
  set(out, OFFSET, k - mode + v * e);
  set(out, VARIANCE, v * (1 - narrowing - b * (k - t0 + v * e)));
  set(out, MASS, mass);
}

/** Whether the recursion is as accurate as the quadrature, and faster. For k < 0 its steps cancel. */
export function suitsMomentRecursion(y: f64, k: f64, v: f64, t0: f64): bool {
  return y <= MOST_STEPS && y == floor(y) && (y == 0 || k >= 0) && t0 - k <= MOST_DEVIATIONS * sqrt(v);
}

export function piece(out: usize, y: f64, k: f64, v: f64, t0: f64, rule: usize): void {
  if (suitsMomentRecursion(y, k, v, t0)) pieceByRecursion(out, y, k, v, t0);
  else pieceByQuadrature(out, y, k, v, t0, rule);
}
