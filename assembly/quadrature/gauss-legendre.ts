// Gauss–Legendre rules in linear time, by Newton's method on Pₙ(cos θ) (Hale and Townsend, SIAM J. Sci. Comput. 35).
// Working in θ keeps the weights accurate where the nodes crowd towards the ends.
import { set } from '../access';
import { complex, times } from '../complex';
import { logOnePlus } from '../elementary/exponential';
import { cos, sin } from '../elementary/scalar';
import { stirlingRemainder } from '../special/gamma';

/** Stieltjes' expansion reaches full accuracy where n·sin θ exceeds this: at all but some eight nodes an end. */
const EXPANSION_START: f64 = 25;
const MAX_NEWTON_STEPS = 8;

/** 1 − cos θ */
function versine(theta: f64): f64 {
  const halfSine = sin(theta / 2);
  return 2 * halfSine * halfSine;
}

/** (Pₙ, dPₙ/dθ) by the recurrence, written for the differences Pₖ − Pₖ₋₁ so that cos θ is never rounded. */
function legendreByRecurrence(n: f64, theta: f64): v128 {
  const y = versine(theta);
  let value: f64 = 1;
  let difference: f64 = 0;
  for (let k: f64 = 0; k < n; k++) {
    difference = (k * difference - (2 * k + 1) * y * value) / (k + 1);
    value += difference;
  }
  return f64x2(value, (n * (difference - y * value)) / sin(theta));
}

/** (Pₙ, dPₙ/dθ) from Pₙ = Cₙ Σ hₘ cos((n + m + ½)θ − (m + ½)π/2)/(2 sin θ)^(m + ½). */
function legendreByExpansion(n: f64, theta: f64): v128 {
  const sine = sin(theta);
  const cotangent = cos(theta) / sine;
  const phase = (n + 0.5) * theta - Math.PI / 4;
  let term = complex(cos(phase), sin(phase));
  let total = f64x2.splat(0);
  for (let m: f64 = 0.5, size: f64 = 1; size > 1e-17 && m < 2 * EXPANSION_START; m++) {
    const re = f64x2.extract_lane(term, 0);
    total = f64x2.add(total, f64x2(re, -(n + m) * f64x2.extract_lane(term, 1) - m * cotangent * re));
    const ratio = (m * m) / (2 * (m + 0.5) * (n + m + 1));
    term = times(term, complex(ratio, -ratio * cotangent));
    size *= ratio / sine;
  }
  // Cₙ = 2Γ(s)/(√π·Γ(s + ½)) with s = n + 1
  const s = n + 1;
  const exponent = 0.5 - s * logOnePlus(0.5 / s) + stirlingRemainder(s) - stirlingRemainder(s + 0.5);
  return f64x2.mul(total, f64x2.splat(Math.exp(exponent) * sqrt(2 / (Math.PI * s * sine))));
}

/** (θ, weight) of the node that is `index` places from an end of [−1, 1]. */
function legendreRoot(n: f64, index: f64): v128 {
  const guess = (Math.PI * (index + 0.75)) / (n + 0.5);
  const sine = sin(guess);
  const cotangent = cos(guess) / sine;
  let theta = guess + cotangent / (8 * (n + 0.5) * (n + 0.5));
  let slope: f64 = 0;
  for (let count = 0; count < MAX_NEWTON_STEPS; count++) {
    const pair = n * sine > EXPANSION_START ? legendreByExpansion(n, theta) : legendreByRecurrence(n, theta);
    const step = f64x2.extract_lane(pair, 0) / f64x2.extract_lane(pair, 1);
    theta -= step;
    // At a root P″ = −cot θ·P′, which carries the slope along the step.
    slope = f64x2.extract_lane(pair, 1) * (1 + (step * cos(theta)) / sin(theta));
    if (abs(step) * n < 1e-8) break;
  }
  return f64x2(theta, 2 / (slope * slope));
}

/** The rule of `count` nodes on [lower, upper], in ascending order. */
export function gaussLegendre(count: i32, lower: f64, upper: f64, nodes: usize, weights: usize): void {
  const middle = lower / 2 + upper / 2;
  const radius = upper / 2 - lower / 2;
  for (let left = 0, right = count - 1; left <= right; left++, right--) {
    const root = legendreRoot(count, left);
    const theta = f64x2.extract_lane(root, 0);
    // A node is measured from an end or from the middle, whichever is nearer.
    const isOuter = theta < Math.PI / 3;
    const offset = left == right ? 0 : radius * (isOuter ? versine(theta) : -cos(theta));
    set(nodes, left, (isOuter ? lower : middle) + offset);
    set(nodes, right, (isOuter ? upper : middle) - offset);
    set(weights, left, radius * f64x2.extract_lane(root, 1));
    set(weights, right, radius * f64x2.extract_lane(root, 1));
  }
}
