// What probes read of a field's terms.
import { type CoreArray, withScope } from '../../../bindings/scope.js';
import type { ComplexVector, Matrix } from '../../common/shapes.js';
import type { Probes } from '../green/probes.js';
import { addDiscreteSums, type Term } from '../green/terms.js';
import { addContinuousSums } from '../rings/continuous-sums.js';

const POINTS_AT_ONCE = 0x8000;

/** The readings of each probe, moved to each point. Only the points that are listed are read; the rest get NaN. */
export function respond(terms: readonly Term[], probes: Probes, points: Matrix, listed: ArrayLike<number>): ComplexVector[] {
  const { rows, columns, data } = points;
  const readings = probes.list.map(() => ({ re: new Float64Array(rows).fill(NaN), im: new Float64Array(rows).fill(NaN) }));
  for (let first = 0; first < listed.length; first += POINTS_AT_ONCE) {
    const count = Math.min(POINTS_AT_ONCE, listed.length - first);
    withScope((scope) => {
      const [places, out] = [scope.zeros(3 * count), scope.zeros(2 * probes.count * count)];
      const view = places.view();
      for (let index = 0; index < count; index++) {
        for (let axis = 0; axis < columns; axis++) view[3 * index + axis] = data[listed[first + index] * columns + axis];
      }
      for (const term of terms) (term.isContinuous ? addContinuousSums : addDiscreteSums)(out, term, probes, places);
      const scatter = (target: Float64Array, row: CoreArray): void => row.view().forEach((value, index) => (target[listed[first + index]] = value));
      readings.forEach(({ re, im }, probe) => [re, im].forEach((target, part) => scatter(target, out.part((2 * probe + part) * count, count))));
    });
  }
  return readings;
}
