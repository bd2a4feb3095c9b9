// Where a field takes a given value on each line, and over what stretch it might.
import { withScope } from '../../../bindings/scope.js';
import { ORIGIN, Probes, valueProbe } from '../../discretization/green/probes.js';
import { TermReader } from '../../discretization/green/term-reader.js';
import type { Term } from '../../discretization/green/terms.js';
import { deviationsAt, type Explanation } from '../../discretization/mfs/posterior.js';
import { findMinimum, findRoot } from '../../numerics/optimize/brent.js';
import { type Line, pointOn } from './search-lines.js';

export interface Crossing {
  position: number;
  isFound: boolean;
  /** The ends of the stretch about it on which the value is within two standard deviations of the level. */
  band: [number, number];
}

const STEPS = 80;
/** The deviation is smooth, and is taken at every so many steps. */
const COARSE = 10;

/** The step at whose end the gap has changed its sign; −1 if there is none. */
function firstChange(gaps: Float64Array, margins: Float64Array): number {
  const changeFrom = (first: number): number =>
    gaps.findIndex((gap, step) => step > first && gap * gaps[step - 1] <= 0);
  // A line may start on a wall that has the level too, where noise alone changes the sign.
  const clear = gaps.findIndex((gap, step) => Math.abs(gap) > margins[step]);
  return clear > 0 && changeFrom(clear) >= 0 ? changeFrom(clear) : changeFrom(0);
}

/** In steps: where the gap first passes its margin, going one way from a place. */
function edgeOf(gaps: Float64Array, margins: Float64Array, place: number, gap: number, way: 1 | -1): number {
  let [last, slack] = [place, margins[Math.round(place)] - Math.abs(gap)];
  for (
    let step = way > 0 ? Math.floor(place) + 1 : Math.ceil(place) - 1;
    step >= 0 && step <= STEPS;
    step += way
  ) {
    const next = margins[step] - Math.abs(gaps[step]);
    if (next < 0) return slack > 0 ? last + ((step - last) * slack) / (slack - next) : last;
    [last, slack] = [step, next];
  }
  return last;
}

/** Without a posterior the bands have no width. */
export function crossingsOf(
  term: Term,
  posterior: readonly Explanation[],
  lines: readonly Line[],
  levels: Float64Array,
): Crossing[] {
  const at = ({ from, to }: Line, step: number): number => from + ((to - from) * step) / STEPS;
  const points = new Float64Array(3 * (STEPS + 1) * lines.length);
  lines.forEach((line, index) => {
    for (let step = 0, first = 3 * (STEPS + 1) * index; step <= STEPS; step++, first += 3) {
      points[first] = line.origin[0] + at(line, step) * line.direction[0];
      points[first + 1] = line.origin[1] + at(line, step) * line.direction[1];
    }
  });
  return withScope((scope) => {
    const reader = new TermReader(scope, term, new Probes([valueProbe(ORIGIN)]));
    const [values] = reader.read(points);
    const knots = STEPS / COARSE + 1;
    const sampled = new Float64Array(knots * lines.length).map(
      (_, knot) => values[Math.floor(knot / knots) * (STEPS + 1) + (knot % knots) * COARSE],
    );
    const probes = Array.from(sampled, (_, knot) =>
      valueProbe(
        pointOn(
          lines[Math.floor(knot / knots)],
          at(lines[Math.floor(knot / knots)], (knot % knots) * COARSE),
        ),
      ),
    );
    const deviations = deviationsAt(posterior, probes, { re: sampled, im: sampled.map(() => 0) });
    return lines.map((line, index) => {
      const gapAt = (step: number): number => reader.readAt(pointOn(line, at(line, step))) - levels[index];
      const [gaps, margins] = [new Float64Array(STEPS + 1), new Float64Array(STEPS + 1)];
      for (let step = 0; step <= STEPS; step++) {
        const knot = Math.min(Math.floor(step / COARSE), knots - 2);
        const first = deviations[index * knots + knot];
        gaps[step] = values[index * (STEPS + 1) + step] - levels[index];
        margins[step] = 2 * (first + (deviations[index * knots + knot + 1] - first) * (step / COARSE - knot));
      }
      const change = firstChange(gaps, margins);
      const nearest =
        change >= 0
          ? change
          : gaps.reduce((best, gap, step) => (Math.abs(gap) < Math.abs(gaps[best]) ? step : best), 0);
      const { solution: place, value: gap } =
        change >= 0
          ? findRoot(gapAt, change - 1, change, 1e-10)
          : nearest % STEPS === 0
            ? { solution: nearest, value: gaps[nearest] }
            : findMinimum((step) => Math.abs(gapAt(step)), nearest - 1, nearest + 1, 1e-7);
      const ends = ([-1, 1] as const).map((way) =>
        at(line, change >= 0 ? edgeOf(gaps, margins, place, gap, way) : (STEPS * (1 + way)) / 2),
      );
      return {
        position: at(line, place),
        isFound: change >= 0,
        band: [Math.min(...ends), Math.max(...ends)],
      };
    });
  });
}
