// The readings of the flux with their weights.
import { requireReadings } from '../../../common/checks.js';
import { invalidInput, missingReadings, type Warning } from '../../../common/errors.js';
import type { FluxPoints } from './sensors.js';
import type { FluxReadings } from './types.js';

/** As fields at the sensors. The weights are 0 in gaps, and `variance` is the weighted mean of the squared noise. */
export interface Measured {
  values: Float64Array;
  weights: Float64Array;
  variance: number | undefined;
}

export function measuredOf(sensors: FluxPoints, given: FluxReadings, warnings: Warning[]): Measured {
  const [x, y] = (['x', 'y'] as const).map((axis) => sensors.readComponent(axis, given[axis]));
  const [areas, noise] = [
    sensors.readLevels('weights', given.weights ?? 1),
    sensors.readLevels('noise', given.noise),
  ];
  const isUneven = noise.some((level) => level !== noise[0]) && !Number.isNaN(noise[0]);
  if (isUneven && noise.includes(0))
    throw invalidInput('flux.noise is 0 for some readings only; expected it above 0 for all');
  const shares = isUneven ? areas.map((area, index) => area / noise[index] / noise[index]) : areas;
  const [values, weights, levels] = [
    sensors.toField(x, y),
    sensors.toField(shares, shares),
    sensors.toField(noise, noise),
  ];
  let [missing, total, variance] = [0, 0, 0];
  for (let index = 0; index < values.length; index++) {
    if (Number.isNaN(values[index])) {
      values[index] = weights[index] = 0;
      missing++;
    }
    total += weights[index];
    variance += weights[index] * levels[index] * levels[index];
  }
  const count = 2 * sensors.patterns * sensors.order.length;
  requireReadings(total > 0 ? count - missing : 0, 3);
  if (missing > 0) warnings.push(missingReadings(missing, count));
  return { values, weights, variance: Number.isNaN(variance) ? undefined : variance / total };
}
