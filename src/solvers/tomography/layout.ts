// Finds the slices, views and cells of an array, whatever the order of its axes.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { withScope } from '../../../bindings/scope.js';
import { type Dense, formatShape } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';
import { transpose } from '../../numerics/vector.js';
import type { SinogramLayout } from './types.js';

export interface Slices {
  name: string;
  data: Float64Array;
  layout: SinogramLayout;
  slices: number;
  views: number;
  cells: number;
}

/** A flat list counts as one view. */
export function slicesOf(name: string, { shape, data }: Dense, layout: SinogramLayout): Slices {
  if (data.length === 0) throw invalidInput(`${name} is empty; expected at least one number`);
  if (shape.length > 3) throw invalidInput(`${name} is ${formatShape(shape)}; expected at most three axes`);
  if (shape.length < 2) return { name, data, layout: 'views-cells', slices: 1, views: 1, cells: data.length };
  const [first, second, third] =
    shape.length === 3 ? shape : layout === 'views-slices-cells' ? [shape[0], 1, shape[1]] : [1, ...shape];
  if (layout === 'views-slices-cells')
    return { name, data, layout, slices: second, views: first, cells: third };
  const [views, cells] = layout === 'views-cells' ? [second, third] : [third, second];
  return { name, data, layout, slices: first, views, cells };
}

/** The same numbers as a different number of views; for an array that is flat. */
export function regrouped(source: Slices, views: number): Slices {
  return { ...source, layout: 'views-cells', views, cells: (source.views * source.cells) / views };
}

/** One slice, views × cells. An array with a single slice serves them all. */
export function uploadSlice(
  scope: Scope,
  { data, layout, slices, views, cells }: Slices,
  index: number,
): CoreArray {
  const size = views * cells;
  const slice = slices === 1 ? 0 : index;
  const out = scope.uninitialized(size);
  if (layout === 'views-slices-cells') {
    for (let view = 0; view < views; view++) {
      const start = (view * slices + slice) * cells;
      out.part(view * cells, cells).set(data.subarray(start, start + cells));
    }
    return out;
  }
  const entries = data.subarray(slice * size, (slice + 1) * size);
  if (layout === 'views-cells') return out.set(entries);
  withScope((inner) => transpose(out, inner.copyOf(entries), cells, views));
  return out;
}
