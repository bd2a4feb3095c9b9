// The readings of a body in patches, with their noise.
import type { Scope } from '../../../../bindings/scope.js';
import { formatShape, toDense } from '../../../common/arrays.js';
import { requireReadings } from '../../../common/checks.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import { readNoise, readNumbers } from '../../../discretization/sensors/channels.js';
import { sumOf } from '../../../numerics/lists.js';
import { type Readings, uploadReadings } from '../../../numerics/regularize/readings.js';
import type { PatchBody } from './body.js';
import type { RobinPatchesProblem } from './types.js';

/** Among noisy readings, exact ones get this share of the least noise. */
const EXACT_SHARE = 1e-3;

export class PatchSurvey {
  /** Frame by frame; NaN where one is missing. */
  readonly data: Float64Array;
  /** For each reading, unless none is given or all are exact. */
  private readonly levels?: Float64Array;

  constructor(
    { frames, patterns, experiment }: PatchBody,
    given: RobinPatchesProblem['value'],
    unknowns: number,
  ) {
    const [sensors, times] = [experiment.points.rows, frames / patterns];
    const { shape, data } = toDense('value.readings', given.readings);
    const isStack = shape.length === 3 && shape[1] === times && shape[2] === sensors;
    const isOneSensor = shape.length === 1 && sensors === 1;
    const rows =
      isStack || isOneSensor ? { rows: data.length / sensors, columns: sensors, data } : given.readings;
    this.data = readNumbers('value.readings', rows, sensors, { patterns: true }).re;
    if (this.data.length !== frames * sensors)
      throw invalidInput(
        `value.readings has size ${formatShape(shape)}; expected ${frames}×${sensors}: a row for each pattern${times > 1 ? ' and time' : ''}`,
      );
    requireReadings(
      this.data.reduce((count, value) => count + Number(!Number.isNaN(value)), 0),
      unknowns + Number(!given.noise),
      `for ${unknowns} unknowns there are`,
    );
    const levels = readNoise('value.noise', given.noise, this.data.length, sensors);
    const least = levels.reduce((low, level) => (level > 0 ? Math.min(low, level) : low), Infinity);
    if (least < Infinity) this.levels = levels.map((level) => level || EXACT_SHARE * least);
  }

  weigh(scope: Scope, warnings: Warning[]): Readings {
    return uploadReadings(scope, [this.data], this.levels, warnings);
  }
}

/** The paper's δ: the usual noise over the largest reading. */
export function relativeNoiseOf({ readings, noise = 0 }: RobinPatchesProblem['value']): number {
  const levels = typeof noise === 'object' ? toDense('value.noise', noise).data : [noise];
  const largest = toDense('value.readings', readings).data.reduce(
    (most, own) => Math.max(most, Math.abs(own) || 0),
    0,
  );
  const share = sumOf(levels) / levels.length / largest;
  if (share > 0 && share < Infinity) return share;
  throw invalidInput(
    'options.atOnePercent follows the noise; give value.noise above 0, and readings that are not all 0',
  );
}
