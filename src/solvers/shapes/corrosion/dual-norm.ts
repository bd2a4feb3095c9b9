// The norm of H^(−1/2) for readings of the flux: the paper's, by sine coefficients along the measured wall.
import type { Scope } from '../../../../bindings/scope.js';
import type { Survey } from '../../../discretization/bem/survey.js';
import { sin } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { indexOfLargest } from '../../../numerics/lists.js';

/** The ends of the cells round places on a loop, ascending. The measured wall starts after the widest gap. */
function cellsOf(places: number[], length: number): { order: number[]; centres: number[]; ends: number[] } {
  const sorted = [...places.keys()].sort((a, b) => places[a] - places[b]);
  const gaps = sorted.map(
    (index, rank) => (places[sorted[rank + 1]] ?? places[sorted[0]] + length) - places[index],
  );
  const cut = indexOfLargest(gaps) + 1;
  const order = [...sorted.slice(cut), ...sorted.slice(0, cut)];
  const centres = order.map((index, rank) => places[index] + (rank >= sorted.length - cut ? length : 0));
  const inner = centres.slice(1).map((centre, rank) => (centre + centres[rank]) / 2);
  return {
    order,
    centres,
    ends: [2 * centres[0] - inner[0], ...inner, 2 * centres[inner.length] - inner[inner.length - 1]],
  };
}

/** Its Gram matrix for the readings of one pattern. Values keep the plain norm. Lengths count in `unit`. */
export function dualGram(scope: Scope, { channels, count, layout }: Survey, unit: number): CoreMatrix {
  const entries = scope.zeros(count * count);
  const root = entries.view();
  for (let index = 0; index < count; index++) root[index * (count + 1)] = 1;
  const { first = 0, sensors = [] } = channels.find(({ name }) => name === 'flux') ?? {};
  layout.rulers.forEach((ruler, loop) => {
    const own = sensors.flatMap((sensor, index) =>
      'span' in sensor && sensor.span.loop === loop
        ? [{ index: first + index, place: ruler.distanceAt(sensor.t) }]
        : [],
    );
    if (own.length < 2) return;
    const { order, centres, ends } = cellsOf(
      own.map(({ place }) => place),
      ruler.length,
    );
    const length = ends[own.length] - ends[0];
    for (let mode = 0; mode < own.length && length > 0; mode++) {
      const frequency = ((mode + 1) * Math.PI) / length;
      const weight =
        Math.sqrt((2 * own.length) / Math.sqrt(1 + frequency * frequency * unit * unit)) / length;
      const row = order.map(
        (_, rank) => weight * (ends[rank + 1] - ends[rank]) * sin(frequency * (centres[rank] - ends[0])),
      );
      order.forEach(
        (sensor, rank) => (entries.view()[own[mode].index * count + own[sensor].index] = row[rank]),
      );
    }
  });
  const matrix = CoreMatrix.over(entries, count, count);
  return product(scope, matrix, matrix, 'transpose');
}
