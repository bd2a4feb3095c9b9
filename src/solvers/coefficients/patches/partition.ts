// The patches of a hidden wall: where they end, and their coefficients.
import { toDense } from '../../../common/arrays.js';
import { checkNumber } from '../../../common/checks.js';
import { invalidInput, rounded } from '../../../common/errors.js';
import { toFiniteVector, toPoints } from '../../../common/upload.js';
import { nameOfPoint } from '../../../discretization/geometry/points.js';
import { LARGEST_READING } from '../../../discretization/sensors/channels.js';
import type { Span, Wall } from './wall.js';

/** On a loop the positions rise through less than a lap, from anywhere, and the first patch follows the first of them. */
export interface Partition {
  values: number[];
  positions: number[];
}

const MOST_BREAKPOINTS = 500;
/** A point may lie off the wall by this share of its length, as that of a curve does off a coarse mesh. */
const NEARBY = 0.02;

export const patchCount = (wall: Wall, breakpoints: number): number =>
  wall.isClosed && breakpoints > 0 ? breakpoints : breakpoints + 1;

/** Patch k reaches from entry k to entry k + 1. */
export function endsOf(wall: Wall, positions: readonly number[]): number[] {
  return wall.isClosed && positions.length > 0
    ? [...positions, positions[0] + wall.length]
    : [0, ...positions, wall.length];
}

/** The patches before and after a breakpoint. */
export const neighboursOf = (wall: Wall, breakpoint: number, patches: number): [number, number] =>
  wall.isClosed ? [(breakpoint + patches - 1) % patches, breakpoint] : [breakpoint, breakpoint + 1];

/** Two, if the patch passes the origin of a loop. */
export function spansOfPatch(wall: Wall, from: number, to: number, factor: number, column = 0): Span[] {
  const start = wall.wrapped(from);
  const end = start + (to - from);
  const spans: Span[] = [[start, Math.min(end, wall.length), factor, column]];
  if (wall.isClosed) spans.push([0, end - wall.length, factor, column]);
  return spans.filter(([low, high]) => high > low);
}

export function spansOf(wall: Wall, { values, positions }: Partition): Span[] {
  const ends = endsOf(wall, positions);
  return values.flatMap((value, patch) => spansOfPatch(wall, ends[patch], ends[patch + 1], value));
}

function positionsOf(wall: Wall, given: unknown): number[] {
  const { shape } = toDense('breakpoints', given);
  if (shape[0] > MOST_BREAKPOINTS)
    throw invalidInput(
      `breakpoints has ${shape[0]} entries; expected at most ${MOST_BREAKPOINTS}. For a smooth coefficient use recoverRobinProfile`,
    );
  if (shape[0] === 0) return [];
  if (shape.length === 1 || shape[1] === 1)
    return Array.from(toFiniteVector('breakpoints', given), (position, index) =>
      checkNumber(`breakpoints[${index}]`, position, 0, (wall.isClosed ? 2 : 1) * wall.length),
    );
  const { rows, data } = toPoints('breakpoints', given, 2);
  return Array.from({ length: rows }, (_, index) => {
    const point = [data[2 * index], data[2 * index + 1]];
    const { position, distance, edge } = wall.nearest(point);
    if (distance <= Math.max(NEARBY * wall.length, 0.2 * edge.length)) return position;
    throw invalidInput(
      `breakpoints[${index}], ${nameOfPoint(point)}, lies off the hidden wall; check the units and the origin`,
    );
  });
}

export function readBreakpoints(wall: Wall, given: unknown = []): number[] {
  const found = positionsOf(wall, given).map((position) => wall.wrapped(position));
  if (wall.isClosed && found.length === 1)
    throw invalidInput(
      'breakpoints has one entry, but the hidden wall is a loop; expected none, or two or more',
    );
  const positions = found.map((own) => (wall.isClosed && own < found[0] ? own + wall.length : own));
  const ends = endsOf(wall, positions);
  if (ends.slice(1).every((end, patch) => end - ends[patch] > 1e-9 * wall.length)) return positions;
  throw invalidInput(
    `breakpoints lie at ${found.slice(0, 12).map(rounded).join(', ')} along the hidden wall; expected them to rise, ${wall.isClosed ? 'within one lap of' : 'strictly between 0 and'} ${rounded(wall.length)}. It runs anticlockwise from ${nameOfPoint(wall.pointAt(0))}`,
  );
}

/** One number, or one for each patch. */
export function readValues(
  name: string,
  given: unknown,
  patches: number,
  lower = 0,
  upper = Infinity,
): number[] {
  const highest = Math.min(upper, LARGEST_READING);
  if (typeof given !== 'object')
    return new Array<number>(patches).fill(checkNumber(name, given, lower, highest));
  const values = toFiniteVector(name, given);
  if (values.length !== patches)
    throw invalidInput(
      `${name} has ${values.length} entries; expected one number, or ${patches}: one for each patch that the breakpoints make`,
    );
  return Array.from(values, (value, patch) => checkNumber(`${name}[${patch}]`, value, lower, highest));
}
