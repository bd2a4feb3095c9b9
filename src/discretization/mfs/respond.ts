// What probes read of a field's terms.
import { withScope } from '../../../bindings/scope.js';
import type { ComplexVector, Matrix } from '../../common/shapes.js';
import type { Probes } from '../green/probes.js';
import { addDiscreteSums, type Term } from '../green/terms.js';
import { addContinuousSums } from '../rings/continuous-sums.js';

const POINTS_AT_ONCE = 0x8000;

/** Adds the readings of each probe, moved to each listed point, to that probe's own. */
export function addResponses(
  readings: ComplexVector[],
  terms: readonly Term[],
  probes: Probes,
  { columns, data }: Matrix,
  listed: ArrayLike<number>,
): void {
  for (let first = 0; first < listed.length && terms.length > 0; first += POINTS_AT_ONCE) {
    const count = Math.min(POINTS_AT_ONCE, listed.length - first);
    withScope((scope) => {
      const [places, out] = [scope.zeros(3 * count), scope.zeros(2 * probes.count * count)];
      const view = places.view();
      for (let index = 0; index < count; index++) {
        for (let axis = 0; axis < columns; axis++)
          view[3 * index + axis] = data[listed[first + index] * columns + axis];
      }
      for (const term of terms)
        (term.isContinuous ? addContinuousSums : addDiscreteSums)(out, term, probes, places);
      const sums = out.view();
      readings
        .flatMap(({ re, im }) => [re, im])
        .forEach((target, row) => {
          for (let index = 0; index < count; index++)
            target[listed[first + index]] += sums[row * count + index];
        });
    });
  }
}

export const zeroReadings = ({ list }: Probes, count: number): ComplexVector[] =>
  list.map(() => ({ re: new Float64Array(count), im: new Float64Array(count) }));

/** The readings of each probe at every point. */
export function respond(terms: readonly Term[], probes: Probes, points: Matrix): ComplexVector[] {
  const readings = zeroReadings(probes, points.rows);
  addResponses(
    readings,
    terms,
    probes,
    points,
    Int32Array.from({ length: points.rows }, (_, row) => row),
  );
  return readings;
}
