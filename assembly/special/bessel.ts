// Bessel functions of real order. Y and K grow with the order, so they recur upwards from |μ| ≤ ½; where J or I would
// drown in that recurrence, it comes from its series or from the Wronskian. The cost grows linearly with the order,
// which must be at most 10⁴ in size. `workspace` is 32 bytes.
import { get } from '../access';
import { complex, times } from '../complex';
import { timesExponentials } from '../elementary/exponential';
import { cos, sin } from '../elementary/scalar';
import { halfTurns } from '../elementary/trigonometric';
import {
  NEGLIGIBLE,
  recurUpwards,
  regularRatio,
  regularSeries,
  SERIES_END,
  singularSeries,
  storeEnvelopes,
} from './bessel-expansions';

/** From here up, the expansion of I at infinity reaches full accuracy before it diverges. */
const ASYMPTOTIC_START: f64 = 25;

/** Stores Y or K of orders μ and μ + 1 as the second lanes of two pairs. */
function storeSeries(mu: f64, x: f64, sign: f64, out: usize): void {
  const pair = singularSeries(mu, x, sign);
  v128.store(out, complex(0, f64x2.extract_lane(pair, 0)));
  v128.store(out, complex(0, f64x2.extract_lane(pair, 1)), 16);
}

/** Stores (J, Y) of orders μ and μ + 1: each envelope times √(2/πx)·exp(i(x − πν/2 − π/4)). */
function storeHankels(mu: f64, x: f64, out: usize): void {
  storeEnvelopes(mu, x, -1, out);
  const phase = times(complex(cos(x), sin(x)), halfTurns(-mu / 2 - 0.25));
  const wave = f64x2.mul(phase, f64x2.splat(sqrt(2 / Math.PI) / sqrt(x)));
  v128.store(out, times(v128.load(out), wave));
  v128.store(out, times(v128.load(out, 16), times(wave, complex(0, -1))), 16);
}

/** weight·value·2^twos·exp(x), where a weight of 0 cancels even an infinite value. */
function weighted(weight: f64, value: f64, twos: i32, x: f64): f64 {
  return weight == 0 ? 0 : timesExponentials(weight * value, twos, x);
}

/** The nearest whole number, with ties down: orders up to ½ take no step. */
@inline
function stepsTo(order: f64): f64 {
  const whole = floor(order);
  return order - whole > 0.5 ? whole + 1 : whole;
}

/** (J, Y) at a finite x ≥ 0. */
export function besselJY(order: f64, x: f64, workspace: usize): v128 {
  const nu = abs(order);
  const steps = stepsTo(nu);
  const mu = nu - steps;
  let j = <f64>(nu == 0);
  let y = -Infinity;
  let twos = 0;
  if (x > 0) {
    if (x <= SERIES_END) storeSeries(mu, x, -1, workspace);
    else storeHankels(mu, x, workspace);
    twos = recurUpwards(workspace, mu, steps, x, -1);
    y = get(workspace, 1);
    if (x <= SERIES_END) j = regularSeries(mu, steps, x, -1);
    else if (nu <= x) j = get(workspace, 0);
    else j = weighted(2 / (Math.PI * x), 1 / (regularRatio(nu, x, -1) * y - get(workspace, 3)), -twos, 0);
  }
  // H of order −ν is exp(iπν) times H of order ν.
  const turn = order < 0 ? halfTurns(nu) : complex(1, 0);
  const cosine = f64x2.extract_lane(turn, 0);
  const sine = f64x2.extract_lane(turn, 1);
  return complex(cosine * j - weighted(sine, y, twos, 0), sine * j + weighted(cosine, y, twos, 0));
}

/** exp(−x)·I by the expansion at infinity. With 2x ≥ ν² the terms fall from the first, and little cancels. */
function asymptoticI(order: f64, x: f64): f64 {
  let total: f64 = 1;
  for (let k: f64 = 1, term: f64 = 1; abs(term) > NEGLIGIBLE && k < 2 * ASYMPTOTIC_START; k++) {
    term *= ((k - 0.5 - order) * (k - 0.5 + order)) / (2 * k) / x;
    total += term;
  }
  return total / (sqrt(2 * Math.PI) * sqrt(x));
}

/** (I, K) at a finite x ≥ 0; if scaled, (exp(−x)·I, exp(x)·K). */
export function besselIK(order: f64, x: f64, isScaled: bool, workspace: usize): v128 {
  const nu = abs(order);
  const steps = stepsTo(nu);
  const mu = nu - steps;
  // i and k are held times exp(∓held), and are wanted times exp(∓wanted).
  const held = x <= SERIES_END ? 0 : x;
  const wanted = isScaled ? x : 0;
  let i = <f64>(nu == 0);
  let k = Infinity;
  let twos = 0;
  if (x > 0) {
    if (x <= SERIES_END) storeSeries(mu, x, 1, workspace);
    else {
      storeEnvelopes(mu, x, 1, workspace);
      const amplitude = sqrt(Math.PI / 2) / sqrt(x);
      v128.store(workspace, complex(0, amplitude * get(workspace, 0)));
      v128.store(workspace, complex(0, amplitude * get(workspace, 2)), 16);
    }
    twos = recurUpwards(workspace, mu, steps, x, 1);
    k = get(workspace, 1);
    if (x <= SERIES_END) i = regularSeries(mu, steps, x, 1);
    else if (x >= max(ASYMPTOTIC_START, (nu * nu) / 2)) i = asymptoticI(nu, x);
    else i = 1 / (x * (regularRatio(nu, x, 1) * k + get(workspace, 3)));
    i = timesExponentials(i, x <= SERIES_END ? 0 : -twos, held - wanted);
  }
  if (order < 0) i += weighted((2 / Math.PI) * f64x2.extract_lane(halfTurns(nu), 1), k, twos, -held - wanted);
  return f64x2(i, timesExponentials(k, twos, wanted - held));
}
