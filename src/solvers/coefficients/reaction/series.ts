// Series on even grids. A series has a row for time 0 and one for each step; a place is a share of the duration.
import { withScope } from '../../../../bindings/scope.js';
import { combine, largestMagnitude, median } from '../../../numerics/vector.js';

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
