// Steps of Du + Ku + ρMu = F in the modes of (K, M), for the increment w = u − u⁰: (c + λ + ρ)·w = load − ρ·start − the past.
//
// A model has rows of an even `width`: λ, the start, the load, and then each probe's reading of the modes. A probe's record is its
// u⁰, its true first reading, and its defect: the source there less the source's projection.
// With e = u − g at a probe, the equation for ρ is defect + De + ρe = 0.
import { get, getPair, plusProduct, set, setPair, subtractProduct, sumOfPair } from '../access';
import { advanceMemory } from './history';

const MOST_NEWTON_STEPS = 40;

/** Solves for w at one ρ, and writes each probe's u and ∂u/∂ρ. */
function solveModes(
  out: usize,
  past: usize,
  model: usize,
  width: i32,
  records: usize,
  probes: i32,
  c: f64,
  rate: f64,
): void {
  const diagonal = f64x2.splat(c + rate),
    rates = f64x2.splat(rate);
  for (let p = 0; p < max(probes, 1); p++) {
    let value = f64x2.splat(0),
      slope = value;
    for (let k = 0; k < width; k += 2) {
      const inverse = f64x2.div(f64x2.splat(1), f64x2.add(diagonal, getPair(model, k))),
        start = getPair(model, width + k);
      const w = f64x2.mul(
        inverse,
        subtractProduct(f64x2.sub(getPair(model, 2 * width + k), getPair(past, width + k)), rates, start),
      );
      setPair(past, k, w);
      if (p == probes) continue;
      const reading = getPair(model, (3 + p) * width + k);
      value = plusProduct(value, reading, w);
      slope = subtractProduct(slope, reading, f64x2.mul(inverse, f64x2.add(w, start)));
    }
    if (p < probes) setPair(out, 2 * p, f64x2(get(records, 3 * p) + sumOfPair(value), sumOfPair(slope)));
  }
}

/**
 * Takes `steps` steps, with a row of `probes` for each in `fitted` and `readings`. `gaps` is the memory of e.
 * Without readings it follows the rates. With them it also writes the paper's next rates to `updates`, or if that is null
 * solves for each rate within the bounds, from the one before it. A reading of NaN is left out.
 * The workspace is 2·probes numbers.
 */
export function stepModes(
  rates: usize,
  updates: usize,
  fitted: usize,
  readings: usize,
  steps: i32,
  model: usize,
  width: i32,
  records: usize,
  probes: i32,
  past: usize,
  gaps: usize,
  rule: usize,
  lower: f64,
  upper: f64,
  workspace: usize,
): void {
  const c = get(rule, 0),
    gapWidth = (probes + 1) & ~1,
    isCausal = readings != 0 && updates == 0;
  for (let n = 0; n < steps; n++) {
    let rate = isCausal ? min(max(get(rates, n - 1), lower), upper) : get(rates, n);
    for (let trial = 0; ; trial++) {
      solveModes(workspace, past, model, width, records, probes, c, rate);
      let pull = 0.0,
        weight = 0.0;
      for (let p = 0; p < probes; p++) {
        const u = get(workspace, 2 * p),
          g = readings ? get(readings, n * probes + p) : NaN;
        set(fitted, n * probes + p, u);
        if (isNaN(g)) continue;
        const increment = u - g - (get(records, 3 * p) - get(records, 3 * p + 1));
        const residual = get(records, 3 * p + 2) + c * increment + get(gaps, gapWidth + p) + rate * (u - g);
        const slope = isCausal ? u - g + (c + rate) * get(workspace, 2 * p + 1) : -g;
        set(gaps, p, increment);
        pull += slope * residual;
        weight += slope * slope;
      }
      const next = min(max(weight > 0 ? rate - pull / weight : rate, lower), upper);
      if (updates) set(updates, n, next);
      if (!isCausal || abs(next - rate) <= 1e-13 * (c + abs(rate)) || trial == MOST_NEWTON_STEPS) break;
      rate = next;
    }
    set(rates, n, rate);
    advanceMemory(past, width, rule);
    if (readings) advanceMemory(gaps, gapWidth, rule);
  }
}
