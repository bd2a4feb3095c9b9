// The methods that find a rate for every step: the paper's fixed point, the causal pass, and its defect correction.
import { withScope } from '../../../../bindings/scope.js';
import type { Step } from '../../../common/driver.js';
import type { StopReason } from '../../../common/solver.js';
import { gamma } from '../../../numerics/special/gamma.js';
import type { Estimate, Inquiry } from './inquiry.js';
import { boundedBy, type Model, type Pass } from './model.js';
import type { Pausing, PausingSteps } from './pauses.js';
import { blend, clipped, extrapolated, largestOf, medianOf, relativeMisfit, sampled } from './series.js';
import type { ReactionRateEntry } from './types.js';

/** Relative to the unit rate. */
const TOLERANCE = 1e-6;
const ROUNDS = 2;
/** The balancing principle starts from so many steps, and allows so many standard deviations. */
const [FEWEST_STEPS, ALLOWANCE] = [8, 1.5];

/** How much the weights of a derivative spread white noise, beside the first of them alone. */
export const noiseGain = (order: number): number => Math.sqrt(gamma(1 + 2 * order)) / gamma(1 + order);

/** At some places, from the signals of a pass. `spread` is the noise times its gain. */
export const stdAt = (places: ArrayLike<number>, signals: ArrayLike<number>, spread: number): Float64Array =>
  withScope((scope) => {
    const [std, steps] = [scope.copyOf(places), signals.length / 2 - 1];
    scope.kernels.spreadOfRates(std.pointer, std.length, scope.copyOf(signals).pointer, steps, spread);
    return std.copy();
  });

function stepOf(
  { record }: Inquiry,
  { rates, trace }: Pass,
  readings: Float64Array,
  before?: Float64Array,
): Step<Float64Array, ReactionRateEntry> {
  return {
    entry: { residual: relativeMisfit(trace, readings), change: largestOf(rates, before) },
    estimate: () => sampled(rates, record.schedule.places),
  };
}

function* estimateOf(
  { model, record }: Inquiry,
  { rates, signals }: Pass,
  stopReason: StopReason,
  defect?: Float64Array,
): Pausing<Estimate> {
  const { places, duration } = record.schedule;
  // A rate that is linear within a step moves its reading less than one that is constant, so correction sharpens the noise.
  const sharpening = defect ? gamma(2 + model.order) : 1;
  const [steps, spread] = [rates.length - 1, sharpening * record.noise * noiseGain(model.order)];
  const { trace } = yield* model.march(rates);
  const fitted = defect ? blend(1, trace, 1, defect) : trace;
  return {
    rates,
    steps,
    std: stdAt(places, signals, spread),
    fitted: record.tracks.map((_, probe) => model.read(fitted, probe, places)),
    noise: record.noise,
    regularization: { value: duration / steps, rule: 'given' },
    stopReason,
    warnings: [],
  };
}

export function* fixedPoint(inquiry: Inquiry, steps: number): PausingSteps<Estimate> {
  const { model, record, balance } = inquiry;
  const readings = record.onGrid(model, steps);
  const { lower, upper } = boundedBy(balance, model.clockOf(steps));
  for (let rates = clipped(new Float64Array(steps + 1).fill(model.unitRate), lower, upper); ;) {
    const pass = yield* model.follow(readings, balance, rates);
    const step = stepOf(inquiry, pass, readings, rates);
    const interruption = yield step;
    const stopReason = step.entry.change < TOLERANCE * model.unitRate ? 'tolerance' : interruption;
    if (stopReason) return yield* estimateOf(inquiry, pass, stopReason);
    rates = pass.rates;
  }
}

/** What the trace lacks for its steps being finite. */
function* defectOf(model: Model, rates: Float64Array, substeps: number): Pausing<Float64Array> {
  const [steps, { probes }] = [rates.length - 1, model];
  const { trace: coarse } = yield* model.march(rates);
  const { trace: fine } = yield* model.march(sampled(rates, steps * substeps));
  const shared = coarse.map((_, index) => fine[(index - (index % probes)) * substeps + (index % probes)]);
  return blend(1, extrapolated(coarse, shared, substeps), -1, coarse);
}

/** Quadrature misses u's start as t^α, so the first four rates are far off; the next five stand in for them. */
function withoutStartUp(rates: Float64Array): Float64Array {
  if (rates.length < 10) return rates;
  return rates.slice().fill(medianOf(rates.subarray(5, 10)), 0, 5);
}

/** With one substep, nothing is corrected. */
export function* causalPasses(inquiry: Inquiry, steps: number): PausingSteps<Estimate> {
  const { model, record, balance, substeps } = inquiry;
  const readings = record.onGrid(model, steps);
  let defect: Float64Array | undefined;
  let before: Float64Array | undefined;
  for (let round = 0; ; round++) {
    const corrected = defect ? blend(1, readings, -1, defect) : readings;
    const pass = yield* model.follow(corrected, balance);
    const interruption = yield stepOf(inquiry, pass, corrected, before);
    const stopReason = substeps === 1 || round === ROUNDS ? 'direct' : interruption;
    if (stopReason) return yield* estimateOf(inquiry, pass, stopReason, defect);
    before = pass.rates;
    defect = yield* defectOf(model, round === 0 ? withoutStartUp(before) : before, substeps);
  }
}

/** The fewest steps whose rates agree with those of every finer grid, within the noise of the finer. */
export function* balancedSteps({ model, record, balance }: Inquiry, most: number): Pausing<number> {
  const finer: { rates: Float64Array; variance: number }[] = [];
  let chosen = most;
  for (let steps = most; steps >= FEWEST_STEPS; steps = Math.round(steps / 2)) {
    const { rates, signals } = yield* model.follow(record.onGrid(model, steps), balance);
    const agrees = finer.every((other) =>
      withScope((scope) => {
        const [fine, coarse] = [scope.copyOf(other.rates), scope.copyOf(rates)];
        const distance = scope.kernels.heldDistance(fine.pointer, fine.length - 1, coarse.pointer, steps);
        return distance <= ALLOWANCE * ALLOWANCE * other.variance;
      }),
    );
    if (agrees) chosen = steps;
    const spread = record.noise * model.clockOf(steps).leading * noiseGain(model.order);
    let weakness = 0;
    for (let step = 1; step <= steps; step++) if (signals[2 * step] > 0) weakness += 1 / signals[2 * step];
    finer.push({ rates, variance: (spread * spread * weakness) / steps });
  }
  return chosen;
}
