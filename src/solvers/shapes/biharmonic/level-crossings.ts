// Where a field takes a given value on each line, and over what stretch it might.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { planeCoordinates } from '../../../discretization/geometry/points.js';
import { ORIGIN, type Probe, Probes, valueProbe } from '../../../discretization/green/probes.js';
import { TermReader } from '../../../discretization/green/term-reader.js';
import type { Term } from '../../../discretization/green/terms.js';
import { deviationsAt, type Explanation } from '../../../discretization/mfs/posterior.js';
import { findMinimum, findRoot } from '../../../numerics/optimize/brent.js';
import { type Line, pointOn } from './search-lines.js';

interface Crossing {
  position: number;
  isFound: boolean;
  /** The ends of the stretch about it on which the value is within two standard deviations of the level. */
  band: [number, number];
}

const STEPS = 80;
/** The deviation is smooth, and is taken at every so many steps. */
const COARSE = 10;
const KNOTS = STEPS / COARSE + 1;

/** What the reader gives at equal steps along each line, and those points. */
function scan(
  scope: Scope,
  reader: TermReader,
  ends: CoreArray,
  steps: number,
): [values: CoreArray, points: CoreArray] {
  const points = scope.uninitialized((3 * (steps + 1) * ends.length) / 4);
  scope.kernels.pointsAlongLines(points.pointer, ends.pointer, ends.length / 4, steps);
  return [reader.readInCore(scope, points), points];
}

function deviationsAlong(
  scope: Scope,
  reader: TermReader,
  ends: CoreArray,
  posterior: readonly Explanation[],
): CoreArray {
  const [values, points] = scan(scope, reader, ends, KNOTS - 1).map((array) => array.copy());
  const count = points.length / 3;
  const probes: Probe[] = [];
  for (let knot = 0; knot < count; knot++)
    probes.push(valueProbe([points[3 * knot], points[3 * knot + 1], 0]));
  return scope.copyOf(
    deviationsAt(posterior, probes, { re: values.subarray(0, count), im: values.subarray(count) }),
  );
}

/** The step at which the gap is least. */
function closestApproach(gaps: Float64Array, gapAt: (step: number) => number): number {
  const nearest = gaps.reduce((best, gap, step) => (Math.abs(gap) < Math.abs(gaps[best]) ? step : best), 0);
  return nearest % STEPS === 0
    ? nearest
    : findMinimum((step) => Math.abs(gapAt(step)), nearest - 1, nearest + 1, 1e-7).solution;
}

/** Without a posterior the bands have no width. */
export function crossingsOf(
  term: Term,
  posterior: readonly Explanation[],
  lines: readonly Line[],
  levels: Float64Array,
): Crossing[] {
  return withScope((scope) => {
    const { kernels } = scope;
    const reader = new TermReader(scope, term, new Probes([valueProbe(ORIGIN)]));
    const ends = scope.copyOf(
      planeCoordinates(lines.flatMap((line) => [pointOn(line, line.from), pointOn(line, line.to)])),
    );
    const [all] = scan(scope, reader, ends, STEPS);
    const deviations = deviationsAlong(scope, reader, ends, posterior);
    const [sizes, slacks] = [deviations.copy(), scope.uninitialized(STEPS + 1).pointer];
    return lines.map((line, index): Crossing => {
      const { from, to } = line;
      const at = (step: number): number => from + ((to - from) * step) / STEPS;
      const gapAt = (step: number): number => reader.readAt(pointOn(line, at(step))) - levels[index];
      const values = all.part(index * (STEPS + 1), STEPS + 1);
      kernels.slackAlongLine(
        slacks,
        values.pointer,
        levels[index],
        deviations.pointer + 8 * KNOTS * index,
        STEPS,
        COARSE,
      );
      const passage = kernels.firstPassage(values.pointer, levels[index], slacks, STEPS);
      if (passage < 0) {
        const gaps = values.copy().map((value) => value - levels[index]);
        return {
          position: at(closestApproach(gaps, gapAt)),
          isFound: false,
          band: [Math.min(from, to), Math.max(from, to)],
        };
      }
      const place = findRoot(gapAt, passage - 1, passage, 1e-10).solution;
      const slack = 2 * sizes[KNOTS * index + Math.round(place / COARSE)];
      const [first, last] = [
        at(kernels.endOfSlack(slacks, STEPS, place, slack, -1)),
        at(kernels.endOfSlack(slacks, STEPS, place, slack, 1)),
      ];
      return { position: at(place), isFound: true, band: [Math.min(first, last), Math.max(first, last)] };
    });
  });
}
