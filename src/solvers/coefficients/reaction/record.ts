// The times, readings and noise of the probes.
import { withScope } from '../../../../bindings/scope.js';
import { concatenate, toDense, toEntries } from '../../../common/arrays.js';
import { checkBounds, checkNumber, requireReadings } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import { checkRange, toFiniteVector } from '../../../common/upload.js';
import { LARGEST_READING } from '../../../discretization/sensors/channels.js';
import { clamp } from '../../../numerics/lists.js';
import { sum } from '../../../numerics/vector.js';
import { LONGEST_TIME, SHORTEST_TIME } from './history.js';
import type { Balance } from './marcher.js';
import type { Model } from './model.js';
import { estimatedNoise } from './noise.js';
import { readAscending } from './of-time.js';
import { medianOf } from './series.js';
import type { ReactionBounds, ReactionReadings } from './types.js';

const MOST_STEPS_A_SAMPLE = 16;

interface Schedule {
  times: Float64Array;
  duration: number;
  /** As shares of the duration. */
  places: Float64Array;
  /** Of the even grid that suits them. */
  steps: number;
}

export function readSchedule(name: string, given: unknown): Schedule {
  const times = readAscending(name, given);
  checkNumber(`${name}[0]`, times[0], 0);
  const duration = checkNumber(`the last of ${name}`, times.at(-1), SHORTEST_TIME, LONGEST_TIME);
  const places = new Float64Array(times.length);
  for (let index = 0; index < times.length; index++) places[index] = times[index] / duration;
  const later = places.subarray(times[0] === 0 ? 1 : 0);
  const count = later.length;
  const schedule = { times, duration, places, steps: count };
  let even = 0;
  while (even < count && Math.abs(later[even] * count - even - 1) < 0.5) even++;
  if (even === count) return schedule;
  const spacing = medianOf(later.map((place, index) => place - (later[index - 1] ?? 0)));
  return {
    ...schedule,
    steps: clamp(Math.round(1 / spacing), count, MOST_STEPS_A_SAMPLE * count),
  };
}

/** As places. */
export function readSnapshots(given: unknown, { duration }: Schedule): Float64Array {
  if (given === undefined) return new Float64Array(0);
  return toFiniteVector('options.snapshots', given).map(
    (time, index) => checkNumber(`options.snapshots[${index}]`, time, 0, duration) / duration,
  );
}

/** One for each of `probes` × `count` readings. */
export function readNoise(
  name: string,
  given: unknown,
  probes: number,
  count: number,
  least: number,
): Float64Array {
  const levels = new Float64Array(probes * count);
  if (typeof given === 'number') return levels.fill(checkNumber(name, given, least, LARGEST_READING));
  const { data } = toDense(name, given);
  if (data.length !== probes && data.length !== levels.length)
    throw invalidInput(
      `${name} has ${data.length} numbers; expected one, or one for each of the ${probes} probes or ${levels.length} readings`,
    );
  data.forEach((level, index) => checkNumber(`${name}[${index}]`, level, least, LARGEST_READING));
  if (data.length === levels.length) return toEntries(name, given, probes, count).slice();
  data.forEach((level, probe) => levels.fill(level, probe * count, (probe + 1) * count));
  return levels;
}

export function readReadings(name: string, given: unknown, probes: number, count: number): Float64Array {
  const { shape } = toDense(name, given);
  if (probes > 1 && probes !== count && shape[0] === count && shape[1] === probes)
    throw invalidInput(`${name} is ${count}×${probes}; expected a row for each probe, so transpose it`);
  const readings = toEntries(name, given, probes, count).slice();
  withScope((scope) =>
    checkRange(
      name,
      scope.copyOf(readings),
      [-LARGEST_READING, LARGEST_READING],
      'a finite number, or NaN for a missing reading',
      probes > 1 && count > 1 ? count : undefined,
    ),
  );
  return readings;
}

export function readBounds({ lower = 0, upper = Infinity }: ReactionBounds): Required<ReactionBounds> {
  if (lower !== -Infinity) checkNumber('lower', lower, -LARGEST_READING, LARGEST_READING);
  checkBounds(lower, upper);
  return { lower, upper };
}

/** `noise` belongs to the weight 1. Readings count as lost in it up to three standard deviations. */
export const balanceOf = (
  weights: Float64Array,
  noise: number,
  bounds: Required<ReactionBounds>,
): Balance => ({
  ...bounds,
  weights,
  weakest: (weights.length + 8 * Math.sqrt(weights.length)) * noise * noise,
});

/** The readings of one probe after time 0, without the missing ones. */
export interface Track {
  places: Float64Array;
  values: Float64Array;
  /** (noise/its own)² */
  weights: Float64Array;
}

export class ProbeRecord {
  /** A row for each probe. */
  readonly readings: Float64Array;
  readonly tracks: Track[] = [];
  readonly isNoiseGiven: boolean;
  /** That of the most exact readings: as given, or else from the second differences. */
  readonly noise: number;
  readonly missing: number;

  constructor(
    readonly schedule: Schedule,
    { readings, noise }: ReactionReadings,
    probes: number,
  ) {
    const { places, times, duration } = schedule;
    const count = places.length;
    this.readings = readReadings('value.readings', readings, probes, count);
    const levels = noise === undefined ? undefined : readNoise('value.noise', noise, probes, count, 1e-100);
    const least = levels?.reduce((lowest, level) => Math.min(lowest, level));
    let missing = 0;
    for (let probe = 0; probe < probes; probe++) {
      const [own, values, weights] = [0, 1, 2].map(() => new Float64Array(count));
      let kept = 0;
      for (let index = 0, at = probe * count; index < count; index++, at++) {
        if (Number.isNaN(this.readings[at])) missing++;
        if (Number.isNaN(this.readings[at]) || places[index] === 0) continue;
        const share = levels && least ? least / levels[at] : 1;
        own[kept] = places[index];
        values[kept] = this.readings[at];
        weights[kept++] = share * share;
      }
      this.tracks.push({
        places: own.subarray(0, kept),
        values: values.subarray(0, kept),
        weights: weights.subarray(0, kept),
      });
    }
    const most = this.tracks.reduce((longest, { values }) => Math.max(longest, values.length), 0);
    requireReadings(most, 4, 'after time 0, the fullest row of value.readings has');
    if (places[0] > 0.99)
      throw invalidInput(
        `value.times runs from ${times[0]} to ${duration}; expected the times since the initial state, not those of a clock`,
      );
    [this.missing, this.isNoiseGiven] = [missing, least !== undefined];
    this.noise = least ?? this.weighByRoughness();
  }

  /** Returns the noise that belongs to the weight 1. */
  private weighByRoughness(): number {
    const levels = estimatedNoise(this.tracks);
    const least = levels.reduce((lowest, level) => Math.min(lowest, level));
    levels.forEach((level, probe) => {
      if (level > least) this.tracks[probe].weights.fill((least / level) * (least / level));
    });
    return least;
  }

  balance(bounds: Required<ReactionBounds>): Balance {
    const weights = Float64Array.from(
      this.tracks,
      (track) => withScope((scope) => sum(scope.copyOf(track.weights))) / (track.weights.length || 1),
    );
    return balanceOf(weights, this.noise, bounds);
  }

  /** As a series with a column for each probe. Gaps are bridged, and after a probe's last reading it is NaN. */
  onGrid({ equations, order, probes }: Model, steps: number): Float64Array {
    return withScope((scope) => {
      const series = scope.uninitialized((steps + 1) * probes);
      this.tracks.forEach(({ places, values }, probe) => {
        // The first value enters every derivative, so it never comes from a noisy reading.
        const [at, own] = [
          concatenate([[0], places]),
          concatenate([[equations.firstReadings[probe]], values]),
        ];
        const [column, known] = [series.pointer + 8 * probe, scope.copyOf(at).pointer];
        scope.kernels.gridSeries(
          column,
          probes,
          steps,
          known,
          scope.copyOf(own).pointer,
          own.length,
          order,
          NaN,
        );
      });
      return series.copy();
    });
  }
}
