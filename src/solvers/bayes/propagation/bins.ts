// What a problem says of each bin of the detector.
import { withScope } from '../../../../bindings/scope.js';
import { toFlat, withNumericFlags } from '../../../common/arrays.js';
import { checkNumber } from '../../../common/checks.js';
import { invalidInput, missingReadings, type Warning } from '../../../common/errors.js';
import { checkRange, uploadFinite } from '../../../common/upload.js';
import type { OperatorSource } from '../../../numerics/operator.js';
import { combine, largestMagnitude, multiplyEntries } from '../../../numerics/vector.js';
import type { CountSetUp } from './types.js';

export const SET_UP_FIELDS = ['operator', 'background', 'attenuation', 'mask'];
/** Whole numbers are exact up to here. */
const MOST_COUNTS = 1e15;

interface Bins {
  background: Float64Array;
  attenuation: Float64Array;
  /** 1, or 0 where the bin is left out. */
  live: Float64Array;
}

export interface CountedBins extends Bins {
  /** 0 where the bin is left out. */
  counts: Float64Array;
}

function toBins(name: string, value: unknown, rows: number): Float64Array {
  const values = toFlat(name, value);
  if (values.length === rows) return values;
  throw invalidInput(
    `${name} has ${values.length} numbers, but operator has ${rows} rows; expected one for each`,
  );
}

function readLevels(name: string, value: unknown, rows: number): Float64Array {
  if (typeof value === 'number') return new Float64Array(rows).fill(checkNumber(name, value, 0, MOST_COUNTS));
  const levels = toBins(name, value, rows);
  withScope((scope) =>
    checkRange(name, uploadFinite(scope, name, levels), [0, MOST_COUNTS], 'a number from 0 to 1e15'),
  );
  return levels;
}

export function readBins({ background = 0, attenuation = 1, mask }: CountSetUp, rows: number): Bins {
  return {
    background: readLevels('background', background, rows),
    attenuation: readLevels('attenuation', attenuation, rows),
    live:
      mask === undefined
        ? new Float64Array(rows).fill(1)
        : readLevels('mask', toBins('mask', withNumericFlags(mask), rows), rows).map(Math.sign),
  };
}

export function readCounts(
  problem: CountSetUp & { counts: unknown },
  rows: number,
  warnings: Warning[],
): CountedBins {
  const given = toBins('counts', problem.counts, rows);
  const bins = readBins(problem, rows);
  // A masked bin may hold anything, such as −1 for "dead".
  const counts = given.map((count, bin) => (bins.live[bin] ? count : 0));
  withScope((scope) =>
    checkRange(
      'counts',
      scope.copyOf(counts),
      [0, MOST_COUNTS],
      'a count from 0 to 1e15, or NaN for a missing reading; give a background as background instead of subtracting it',
    ),
  );
  let [missing, fractional] = [0, 0];
  for (let bin = 0; bin < rows; bin++) {
    if (Number.isNaN(counts[bin])) {
      counts[bin] = bins.live[bin] = 0;
      missing++;
    } else if (!Number.isInteger(counts[bin])) fractional++;
  }
  if (!bins.live.includes(1))
    throw invalidInput(`counts has no usable reading: all ${rows} are NaN or masked`);
  if (missing > 0) warnings.push(missingReadings(missing, rows));
  if (fractional > 0)
    warnings.push({
      code: 'NON_INTEGER_COUNTS',
      message: `${fractional} of ${rows} counts are not whole; the bands hold only if each one's variance equals its mean, so give raw counts, and corrections as attenuation and background`,
    });
  return { ...bins, counts };
}

/** attenuation·Ax + background, in every bin. */
export function expectedCounts(
  source: OperatorSource,
  { attenuation, background }: Bins,
  x: Float64Array,
): Float64Array {
  return withScope((scope) => {
    const [operator, means] = [source.open(scope), scope.uninitialized(source.rows)];
    operator.apply(scope.copyOf(x), means);
    multiplyEntries(means, means, scope.copyOf(attenuation));
    combine(means, 1, means, 1, scope.copyOf(background));
    return means.copy();
  });
}

/** The same, with 0 for masked bins and for negative rounding errors. Refuses what is no mean of counts. */
export function drawableMeans(source: OperatorSource, bins: Bins, activity: Float64Array): Float64Array {
  const name = '(operator·activity + background)';
  return withScope((scope) => {
    const means = uploadFinite(scope, name, expectedCounts(source, bins, activity));
    multiplyEntries(means, means, scope.copyOf(bins.live));
    checkRange(name, means, [-1e-6 * largestMagnitude(means), MOST_COUNTS], 'a mean count from 0 to 1e15');
    scope.kernels.projectedStep(means.pointer, means.pointer, 0, means.pointer, 0, Infinity, 0, means.length);
    return means.copy();
  });
}
