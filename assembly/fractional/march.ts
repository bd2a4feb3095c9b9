// Marches of Du + Ku + ρMu = F, at given rates or at those that readings g ask for.
//
// At a probe, Δu = Du + ρu − f. So with the gap e = u − g, the equation ρg = f + Δu − Dg is De + ρe = 0.
// Several probes add theirs with the weights ω·g, which is least squares for ρ.
import { at, get, set, setPair } from '../access';
import { advanceMemory } from './history';
import { Plan } from './plan';
import { formRightSide, Row, rowOf, solveStep } from './step';

const MOST_TRIALS = 60;
/** Relative to c + |ρ|. */
const RATE_TOLERANCE = 1e-11;

/** De + ρe at a probe is (c + ρ)·e plus this. */
@inline
function pastOfGap(plan: Plan, probe: i32): f64 {
  const start = get(plan.records, 3 * probe + 1);
  return get(plan.past, 2 * plan.width + plan.size + probe) - get(plan.rule, 0) * start;
}

/** Σ ωg·(De + ρe) over the probes that have a reading, and its slope in ρ. */
function imbalance(plan: Plan, readings: usize, rate: f64): v128 {
  const shift = get(plan.rule, 0) + rate,
    probes = rowOf(plan, Row.Probes);
  let value = 0.0,
    slope = 0.0;
  for (let p = 0; p < plan.probes; p++) {
    const g = get(readings, p);
    if (isNaN(g)) continue;
    const gap = get(probes, 2 * p) - g,
      weight = get(plan.records, 3 * p + 2) * g;
    value += weight * (shift * gap + pastOfGap(plan, p));
    slope += weight * (gap + shift * get(probes, 2 * p + 1));
  }
  return f64x2(value, slope);
}

/** Σ ωx² over the probes that have a reading. */
function strengthOf(plan: Plan, readings: usize, x: usize, stride: i32): f64 {
  let total = 0.0;
  for (let p = 0; p < plan.probes; p++)
    if (!isNaN(get(readings, p)))
      total += get(plan.records, 3 * p + 2) * get(x, p * stride) * get(x, p * stride);
  return total;
}

/** Newton's method within a bracket. The step is left solved at the rate that is returned, which is NaN on failure. */
function findRate(plan: Plan, readings: usize, rate: f64, strength: f64, lower: f64, upper: f64): f64 {
  let low = -Infinity,
    high = Infinity;
  for (let trial = 0; solveStep(plan, rate, true); trial++) {
    const both = imbalance(plan, readings, rate),
      value = f64x2.extract_lane(both, 0),
      slope = f64x2.extract_lane(both, 1);
    if (value > 0) low = rate;
    else high = rate;
    const scale = get(plan.rule, 0) + abs(rate);
    // The imbalance falls at last as −strength·ρ, but may rise first.
    const step = slope < 0 ? -value / slope : copysign(max(abs(value) / strength, scale), value);
    let next = min(max(rate + step, lower), upper);
    if (abs(next - rate) <= RATE_TOLERANCE * scale || trial == MOST_TRIALS) return rate;
    if (next <= low || next >= high) next = (low + high) / 2;
    if (high - low <= RATE_TOLERANCE * scale) return rate;
    rate = next;
  }
  return NaN;
}

/** Without a reading, the gap follows De + ρe = 0, and the trace is u − e instead of u. */
function finishStep(trace: usize, plan: Plan, readings: usize, rate: f64): void {
  for (let p = 0; p < plan.probes; p++) {
    const u = get(rowOf(plan, Row.Probes), 2 * p),
      g = readings ? get(readings, p) : NaN;
    const gap = isNaN(g) ? -pastOfGap(plan, p) / (get(plan.rule, 0) + rate) : u - g;
    set(plan.past, plan.size + p, gap - get(plan.records, 3 * p + 1));
    set(trace, p, isNaN(g) ? u - gap : u);
  }
  advanceMemory(plan.past, plan.width, plan.width, plan.rule);
}

/** Writes a row of the trace for each rate. Each march returns the steps that it took before one failed. */
export function marchAtRates(trace: usize, address: usize, amplitudes: usize, rates: usize, steps: i32): i32 {
  const plan = changetype<Plan>(address);
  for (let n = 0; n < steps; n++) {
    formRightSide(plan, at(amplitudes, n * plan.profiles));
    if (!solveStep(plan, get(rates, n), false)) return n;
    finishStep(at(trace, n * plan.probes), plan, 0, get(rates, n));
  }
  return steps;
}

/**
 * Replaces each rate by the one that its row of readings asks for: by the root if `isCausal`, and otherwise by the fixed point's
 * next iterate. Where Σ ωg² is at most `weakest`, the rate before it is kept; so `rates` has an entry −1.
 * `signals` gets Σ ωg², or 0 if the rate was kept, and Σ ω(∂u/∂ρ)².
 */
export function marchToReadings(
  trace: usize,
  rates: usize,
  signals: usize,
  address: usize,
  amplitudes: usize,
  readings: usize,
  steps: i32,
  isCausal: bool,
  lower: f64,
  upper: f64,
  weakest: f64,
): i32 {
  const plan = changetype<Plan>(address);
  for (let n = 0; n < steps; n++, readings = at(readings, plan.probes)) {
    formRightSide(plan, at(amplitudes, n * plan.profiles));
    const strength = strengthOf(plan, readings, readings, 1),
      isStrong = strength > weakest;
    let rate = get(rates, isCausal ? n - 1 : n);
    if (isCausal && isStrong) rate = findRate(plan, readings, rate, strength, lower, upper);
    else if (!solveStep(plan, rate, true)) return n;
    if (isNaN(rate)) return n;
    const step = isCausal ? 0 : f64x2.extract_lane(imbalance(plan, readings, rate), 0) / strength;
    set(rates, n, isStrong ? min(max(rate + step, lower), upper) : get(rates, n - 1));
    const sensitivity = strengthOf(plan, readings, at(rowOf(plan, Row.Probes), 1), 2);
    setPair(signals, 2 * n, f64x2(isStrong ? strength : 0, sensitivity));
    finishStep(at(trace, n * plan.probes), plan, readings, rate);
  }
  return steps;
}
