// Functions of time, and series on even grids. A series has a row for time 0 and one for each step; a place is a share of the duration.
import { withScope } from '../../../../bindings/scope.js';
import { checkFields, checkNumber, isRecord } from '../../../common/checks.js';
import { invalidInput, rounded, unexpected } from '../../../common/errors.js';
import { checkRange, toFiniteVector } from '../../../common/upload.js';
import { LARGEST_READING } from '../../../discretization/sensors/channels.js';
import { clamp } from '../../../numerics/lists.js';
import { interpolate } from '../../../numerics/stencil.js';
import { combine, largestMagnitude, median } from '../../../numerics/vector.js';

export type OfTime = (time: number) => number;

/** What a callback returned. */
export function checkReturned(name: string, argument: number, value: unknown): number {
  if (typeof value === 'number' && Math.abs(value) <= LARGEST_READING) return value;
  throw unexpected(`${name} at ${rounded(argument)}`, value, `a finite number of at most ${LARGEST_READING}`);
}

export function readModerate(name: string, given: unknown, length?: number): Float64Array {
  const values = toFiniteVector(name, given, length).slice();
  withScope((scope) =>
    checkRange(name, scope.copyOf(values), [-LARGEST_READING, LARGEST_READING], 'a number of moderate size'),
  );
  return values;
}

export function readAscending(name: string, given: unknown): Float64Array {
  const times = readModerate(name, given);
  for (let index = 1; index < times.length; index++)
    if (times[index] <= times[index - 1])
      throw invalidInput(
        `${name}[${index}] is ${times[index]}, after ${times[index - 1]}; expected ascending times without repeats`,
      );
  return times;
}

export function readOfTime(name: string, given: unknown): OfTime {
  if (typeof given === 'function') return (time) => checkReturned(name, time, given(time));
  if (typeof given === 'number') {
    checkNumber(name, given, -LARGEST_READING, LARGEST_READING);
    return () => given;
  }
  if (!isRecord(given)) throw unexpected(name, given, 'a number, a function of time or { times, values }');
  const times = readAscending(`${name}.times`, checkFields(name, given, ['times', 'values']).times);
  const values = readModerate(`${name}.values`, given.values, times.length);
  return (time) => interpolate(times, values, clamp(time, times[0], times[times.length - 1]), 2);
}

/** One column of a series at some places, or on the grid of so many steps. Between rows it is linear in t^order. */
export function sampled(
  series: Float64Array,
  places: Float64Array | number,
  order = 1,
  column = 0,
  columns = 1,
): Float64Array {
  return withScope((scope) => {
    const isGrid = typeof places === 'number';
    const out = scope.uninitialized(isGrid ? places + 1 : places.length);
    scope.kernels.sampleSeries(
      out.pointer,
      isGrid ? 0 : scope.copyOf(places).pointer,
      out.length,
      scope.copyOf(series).pointer + 8 * column,
      columns,
      1,
      series.length / columns - 1,
      order,
    );
    return out.copy();
  });
}

/** a·x + b·y */
export const blend = (a: number, x: Float64Array, b: number, y: Float64Array): Float64Array =>
  withScope((scope) => {
    const own = scope.copyOf(x);
    combine(own, a, own, b, scope.copyOf(y));
    return own.copy();
  });

/** Richardson's step for a first-order error, from steps in this ratio. */
export const extrapolated = (coarse: Float64Array, fine: Float64Array, ratio: number): Float64Array =>
  blend(ratio / (ratio - 1), fine, -1 / (ratio - 1), coarse);

export const clipped = (values: Float64Array, lower: number, upper: number): Float64Array =>
  withScope((scope) => {
    const own = scope.copyOf(values);
    scope.kernels.clipSeries(own.pointer, own.length, lower, upper);
    return own.copy();
  });

/** Σ(values − others)². This and `relativeMisfit` leave out NaN. */
export const energyOf = (values: Float64Array, others?: Float64Array): number =>
  withScope((scope) =>
    scope.kernels.seriesEnergy(
      scope.copyOf(values).pointer,
      others ? scope.copyOf(others).pointer : 0,
      values.length,
    ),
  );

export const relativeMisfit = (fitted: Float64Array, readings: Float64Array): number =>
  Math.sqrt(energyOf(fitted, readings) / (energyOf(readings) || 1));

/** The largest |values − others|. */
export const largestOf = (values: Float64Array, others?: Float64Array): number =>
  withScope((scope) => {
    const own = scope.copyOf(values);
    if (others) combine(own, 1, own, -1, scope.copyOf(others));
    return largestMagnitude(own);
  });

export const medianOf = (values: Float64Array): number => withScope((scope) => median(scope.copyOf(values)));
