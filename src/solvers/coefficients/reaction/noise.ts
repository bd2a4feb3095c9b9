// The noise of the probes, from the second differences of their readings.
import { withScope } from '../../../../bindings/scope.js';
import { concatenate } from '../../../common/arrays.js';
import { largestOf, medianOf } from './series.js';

/** Of the magnitude of a standard normal variate. */
const MEDIAN_DEVIATION = 0.6744897501960817;
/** Readings, for an estimate of their noise. */
export const FEWEST_TO_JUDGE = 30;
/** Probes whose estimates are within the first ratio count as alike, and none is trusted beyond the second. */
const [ALIKE, WIDEST] = [2, 1000];
/** A deviation under this share of the readings is rounding. */
const ROUNDING = 1e-12;

interface Samples {
  places: Float64Array;
  values: Float64Array;
}

const deviationsOf = ({ places, values }: Samples): Float64Array =>
  withScope((scope) => {
    const out = scope.uninitialized(Math.max(values.length - 2, 0));
    const [at, own] = [scope.copyOf(places), scope.copyOf(values)];
    scope.kernels.roughnessOfSeries(out.pointer, at.pointer, own.pointer, values.length);
    return out.copy();
  });

/** `size` is that of the readings. */
function levelOf(deviations: Float64Array, size: number): number {
  const usual = medianOf(deviations) / MEDIAN_DEVIATION;
  if (usual > ROUNDING * size) return usual;
  // Readings with few digits mostly lie on straight lines. A last digit q makes deviations of q/√6, and errors of q/√12.
  const least = deviations.reduce((low, own) => (own > ROUNDING * size ? Math.min(low, own) : low), Infinity);
  return least < Infinity ? least / Math.SQRT2 : 0;
}

/** One standard deviation for each probe. */
export function estimatedNoise(probes: readonly Samples[]): number[] {
  const [deviations, sizes] = [probes.map(deviationsOf), probes.map(({ values }) => largestOf(values))];
  if (probes.length > 1) {
    const own = deviations.map((row, probe) =>
      row.length < FEWEST_TO_JUDGE ? 0 : levelOf(row, sizes[probe]),
    );
    const most = largestOf(Float64Array.from(own));
    // A probe that is stuck, or seldom read, counts as the noisiest.
    const levels = own.map((level) => Math.max(level || most, most / WIDEST));
    if (levels.some((level) => ALIKE * level < most)) return levels;
  }
  const shared = levelOf(concatenate(deviations), largestOf(Float64Array.from(sizes)));
  return probes.map(() => shared);
}
