// The current patterns and the channels of a set of electrodes, and their voltages as arrays in the core.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { formatShape, isFlat, toDense, toMatrix } from '../../common/arrays.js';
import { requireReadings } from '../../common/checks.js';
import { invalidInput, missingReadings, rounded, type Warning } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { checkRange, uploadFinite } from '../../common/upload.js';
import { CoreMatrix, normalize } from '../../numerics/linalg/core/matrix.js';
import { product } from '../../numerics/linalg/core/products.js';
import { downloaded, entriesOf, uploaded } from '../../numerics/linalg/core/transfer.js';
import { combine, largestMagnitude, sum } from '../../numerics/vector.js';
import { LARGEST_READING } from './channels.js';
import type { ElectrodePatterns } from './electrode-types.js';

/** Measured currents may miss their balance by this share of their total. */
const IMBALANCE = 0.02;
/** No body changes its voltages by more than this many times the baseline. */
const MOST_CHANGE = 1e6;
const FEWEST_READINGS = 6;
/** A uniform body leaves more of the baseline than this only if it is described wrongly. */
const POOR_BASELINE = 0.25;

/** The readings that are NaN in neither the voltages nor the baseline. */
export interface Difference {
  /** Voltages less baseline, with NaN elsewhere. */
  all: CoreArray;
  present: CoreArray<Int32Array>;
  warnings: Warning[];
}

/** The listed entries of an array. */
export const entriesAt = (scope: Scope, all: CoreArray, listed: CoreArray<Int32Array>): CoreArray =>
  entriesOf(
    scope,
    CoreMatrix.uninitialized(scope, listed.length, 1).gatherRows(CoreMatrix.over(all), listed.pointer),
  );

/** A row for each column that was given, less its mean, and divided by `unit`. */
function readColumns(name: string, given: unknown, electrodes: number): { rows: Matrix; unit: number } {
  const { rows, columns, data } = toMatrix(name, given);
  if (rows !== electrodes)
    throw invalidInput(
      `${name} is ${rows}×${columns}; expected a row for each of the ${electrodes} electrodes${columns === electrodes ? '; transpose it' : ''}`,
    );
  return withScope((scope) => {
    const own = CoreMatrix.over(uploadFinite(scope, name, data, columns), rows, columns).clone(
      scope,
      'transpose',
    );
    const [unit, entries, sizes] = [normalize(own), entriesOf(scope, own), scope.uninitialized(data.length)];
    scope.kernels.magnitudes(sizes.pointer, entries.pointer, data.length);
    for (let column = 0; name === 'currents' && column < columns; column++) {
      const [net, gross] = [entries, sizes].map((all) => sum(all.part(column * rows, rows)));
      if (Math.abs(net) > IMBALANCE * gross)
        throw invalidInput(
          `column ${column} of currents sums to ${rounded(net * unit)}; expected 0, since what enters the body must leave it`,
        );
    }
    scope.kernels.centerRows(own.pointer, sizes.pointer, Infinity, columns, rows);
    if (largestMagnitude(entries) < 1e-12)
      throw invalidInput(
        `${name} makes no difference between the electrodes; expected columns such as 1, −1, 0, …`,
      );
    if (unit > LARGEST_READING || unit < 1 / LARGEST_READING)
      throw invalidInput(`${name} has entries of about ${rounded(unit)}; check the units`);
    return { rows: downloaded(scope, own), unit };
  });
}

export class ElectrodeScheme {
  /** A row for each pattern, and for each channel. Each sums to 0, and is of order 1. */
  readonly patterns: Matrix;
  readonly channels: Matrix;
  /** What the voltages of these rows must be multiplied by, to be those of the user's. */
  readonly unit: number;
  readonly currentUnit: number;
  readonly readings: number;

  constructor(
    { currents, measurements }: ElectrodePatterns,
    readonly electrodes: number,
  ) {
    const [driven, read] = [
      readColumns('currents', currents, electrodes),
      readColumns('measurements', measurements, electrodes),
    ];
    [this.patterns, this.channels] = [driven.rows, read.rows];
    [this.unit, this.currentUnit] = [driven.unit * read.unit, driven.unit];
    this.readings = this.patterns.rows * this.channels.rows;
  }

  /** Channels × patterns. */
  upload(scope: Scope, name: string, given: unknown): CoreArray {
    const [{ shape, data }, channels, patterns] = [
      toDense(name, given),
      this.channels.rows,
      this.patterns.rows,
    ];
    const isList = isFlat(shape);
    if (data.length !== this.readings || !(isList || (shape.length === 2 && shape[0] === channels)))
      throw invalidInput(
        `${name} has size ${formatShape(shape)}; expected ${channels}×${patterns}, channels × patterns, or a list with one pattern after another${shape[0] === patterns && shape[1] === channels ? '; transpose it' : ''}`,
      );
    const own = checkRange(
      name,
      scope.copyOf(data),
      [-LARGEST_READING, LARGEST_READING],
      `a number within ±${LARGEST_READING}, or NaN for a missing reading`,
      isList ? undefined : patterns,
    );
    return isList
      ? entriesOf(scope, CoreMatrix.over(own, patterns, channels).clone(scope, 'transpose'))
      : own;
  }

  /** Overwrites the voltages. */
  difference(scope: Scope, voltages: CoreArray, baseline: CoreArray): Difference {
    const { readings } = this;
    combine(voltages, 1, voltages, -1, baseline);
    const pointer = scope.workspace(4 * readings);
    const count = scope.kernels.listPresent(pointer, voltages.pointer, readings);
    requireReadings(count, FEWEST_READINGS, 'voltages and baseline share');
    const present = scope.integersOver(pointer, count);
    const [change, level] = withScope((inner) =>
      [voltages, baseline].map((own) => largestMagnitude(entriesAt(inner, own, present))),
    );
    if (!(change < MOST_CHANGE * level && level > 1 / LARGEST_READING))
      throw invalidInput(
        `baseline reaches only ${rounded(level)}, and voltages differs from it by ${rounded(change)}; expected both as they were measured, in one unit`,
      );
    return {
      all: voltages,
      present,
      warnings: count < readings ? [missingReadings(readings - count, readings)] : [],
    };
  }

  /** The readings of a matrix from currents to potentials. It may leave out the last electrode, as their ground. */
  voltagesOf(scope: Scope, resistances: CoreMatrix): CoreArray {
    const [channels, patterns] = this.open(scope, resistances.rows);
    return entriesOf(
      scope,
      product(scope, product(scope, channels, resistances), patterns, 'plain', 'transpose'),
    );
  }

  /** The channels and the patterns, at the first few electrodes. */
  open(scope: Scope, electrodes = this.electrodes): CoreMatrix[] {
    return [this.channels, this.patterns].map((own) =>
      uploaded(scope, own).block(0, 0, own.rows, electrodes),
    );
  }
}

export const pairCount = (order: number): number => (order * (order + 1)) / 2;

/** Writes the derivative of each listed reading of channels·Z·patternsᵀ in the upper triangle of a symmetric Z, by rows. */
export function writePairs(
  { kernels }: Scope,
  out: CoreMatrix,
  listed: CoreArray<Int32Array>,
  channels: CoreMatrix,
  patterns: CoreMatrix,
): CoreMatrix {
  kernels.symmetricPairs(
    out.pointer,
    out.stride,
    listed.pointer,
    listed.length,
    channels.pointer,
    patterns.pointer,
    patterns.rows,
    patterns.columns,
    patterns.stride,
  );
  return out;
}

const BASELINE_MEND =
  'check the order of the electrodes and of the voltages, and the signs in currents and measurements';

/** Judges the fit of a uniform body to the baseline, by its resistivity and its relative misfit. */
export function baselineDoubts(resistivity: number, residual: number): Warning[] {
  if (!(resistivity > 0)) throw invalidInput(`no positive conductivity fits baseline; ${BASELINE_MEND}`);
  const message = `a uniform body leaves ${rounded(residual)} of baseline unexplained; ${BASELINE_MEND}`;
  return residual > POOR_BASELINE ? [{ code: 'BASELINE_MISFIT', message }] : [];
}
