// The result, and what the user should doubt in it.
import { concatenate } from '../../../common/arrays.js';
import { missingReadings, rounded, type Warning } from '../../../common/errors.js';
import type { MeshField } from '../../../discretization/fem/types.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import type { Estimate, Inquiry } from './inquiry.js';
import { FEWEST_TO_JUDGE } from './noise.js';
import type { Pausing } from './pauses.js';
import { blend, clipped, energyOf, largestOf, relativeMisfit, sampled } from './series.js';
import type { ReactionRateResult } from './types.js';

/** Of the times, before a fault at some of them is worth a warning. */
const NOTABLE_SHARE = 0.1;

const percent = (share: number): string => `${rounded(100 * share)} %`;

/** For the readings of two marches. */
export function coarseSteps(coarse: Float64Array, fine: Float64Array): Warning[] {
  const gap = relativeMisfit(coarse, fine);
  if (gap <= 0.05) return [];
  const message = `shorter time steps move the readings by ${percent(gap)}; raise options.steps`;
  return [{ code: 'COARSE_STEPS', message }];
}

type Findings = Omit<Unfinished<ReactionRateResult>, 'warnings'>;

/** The shares of the times at which the readings are lost in the noise, the rate is vague, and it is at a bound. */
function doubtfulShares(
  { model: { unitRate }, record: { readings }, balance: { weights, weakest } }: Inquiry,
  { rate, std, atBound, fitted }: Findings,
): Record<'weak' | 'vague' | 'bounded', number> {
  const [count, { data }] = [rate.length, fitted.value];
  let [weak, vague, bounded] = [0, 0, 0];
  for (let index = 0; index < count; index++) {
    let strength = 0;
    for (let probe = 0, at = index; probe < weights.length; probe++, at += count) {
      const value = Number.isNaN(readings[at]) ? data[at] : readings[at];
      strength += weights[probe] * value * value;
    }
    if (strength <= weakest) weak++;
    if (std[index] > Math.abs(rate[index]) + unitRate) vague++;
    bounded += atBound[index];
  }
  return { weak: weak / count, vague: vague / count, bounded: bounded / count };
}

function doubtsOf(inquiry: Inquiry, result: Findings): Warning[] {
  const [{ model, record, balance }, { rate, fitted, residual }] = [inquiry, result];
  const { readings, missing, noise, schedule } = record;
  const [count, { weights }] = [rate.length, balance];
  const warnings = missing > 0 ? [missingReadings(missing, readings.length)] : [];
  const warn = (code: string, message: string): number => warnings.push({ code, message });

  const { weak, vague, bounded } = doubtfulShares(inquiry, result);
  if (weak > NOTABLE_SHARE)
    warn(
      'WEAK_SIGNAL',
      `the readings are lost in the noise at ${percent(weak)} of the times; the rate there is carried over from the other times, and std may be too small`,
    );
  else if (vague > NOTABLE_SHARE)
    warn(
      'UNDETERMINED',
      `std exceeds the rate at ${percent(vague)} of the times; smooth it, or move the probe further from the walls`,
    );
  if (!record.isNoiseGiven && readings.length - missing < FEWEST_TO_JUDGE)
    warn(
      'FEW_READINGS',
      'there are too few readings to estimate their noise, so std may be far off; give value.noise',
    );
  if (schedule.places[0] > 0.5)
    warn(
      'LATE_START',
      `value.times starts at ${schedule.times[0]}; the rate before that is a guess, and u remembers it`,
    );

  if (bounded > NOTABLE_SHARE)
    warn('AT_BOUND', `the rate is at lower or upper at ${percent(bounded)} of the times`);

  const allowed = (probe: number): number =>
    (5 * noise) / Math.sqrt(weights[probe]) + 0.02 * largestOf(record.tracks[probe].values);
  const { firstReadings } = model.equations;
  const stray =
    schedule.times[0] > 0
      ? -1
      : firstReadings.findIndex((own, probe) => Math.abs(own - readings[probe * count]) > allowed(probe));
  if (stray >= 0)
    warn(
      'INITIAL_MISMATCH',
      `probe ${stray} reads ${rounded(readings[stray * count])} at time 0, but initial gives ${rounded(firstReadings[stray])}, which was used`,
    );

  const misfits = blend(1, fitted.value.data, -1, readings);
  const weighted = weights.reduce(
    (total, weight, probe) =>
      total +
      weight *
        energyOf(misfits.subarray(probe * count + Number(schedule.times[0] === 0), (probe + 1) * count)),
    0,
  );
  if (residual > 0.005 && weighted > 4 * noise * noise * (readings.length - missing))
    warn(
      'LARGE_MISFIT',
      `the fit misses the readings by ${percent(residual)}, which the noise does not explain; check the bounds, initial, the sources and fractionalOrder`,
    );
  return warnings;
}

function* fieldsOf(
  { model, substeps }: Inquiry,
  { rates, steps }: Estimate,
  snapshots: Float64Array,
): Pausing<MeshField[]> {
  if (snapshots.length === 0) return [];
  const coarse = yield* model.march(sampled(rates, steps), snapshots);
  return model.fieldsOf(
    coarse,
    substeps > 1 ? yield* model.march(sampled(rates, steps * substeps), snapshots) : undefined,
  );
}

export function* reportRate(
  inquiry: Inquiry,
  estimate: Estimate,
  snapshots: Float64Array,
): Pausing<Unfinished<ReactionRateResult>> {
  const { record, balance } = inquiry;
  const { times, places } = record.schedule;
  const { rates, fitted, warnings, ...rest } = estimate;
  const [rate, data] = [clipped(sampled(rates, places), balance.lower, balance.upper), concatenate(fitted)];
  const atBound = new Uint8Array(rate.length);
  for (let index = 0; index < rate.length; index++)
    if (rate[index] === balance.lower || rate[index] === balance.upper) atBound[index] = 1;
  const result = {
    ...rest,
    times,
    rate,
    atBound,
    fitted: { value: { rows: fitted.length, columns: times.length, data } },
    residual: relativeMisfit(data, record.readings),
    fields: yield* fieldsOf(inquiry, estimate, snapshots),
  };
  return { ...result, warnings: [...doubtsOf(inquiry, result), ...warnings] };
}
