// Numbers, functions and samples on the walls, as one kind of function.
import { checkFields, checkNumber, isRecord } from '../../common/checks.js';
import { invalidInput, rounded, unexpected } from '../../common/errors.js';
import { toFiniteVector } from '../../common/upload.js';
import { clamp, indexOfLargest } from '../../numerics/lists.js';
import type { ConditionOf } from '../conditions.js';
import { nameOfPoint } from '../geometry/points.js';
import type { Point } from '../geometry/types.js';
import { LARGEST_READING, toVectors } from '../sensors/channels.js';
import { isLoop, type Stretch, stretchesWhere } from '../sensors/coverage.js';
import { SURVEY_ERROR, type Walls } from '../sensors/walls.js';
import type { Ruler } from './ruler.js';
import { interpolate } from '../../numerics/stencil.js';

export interface Station {
  loop: number;
  t: number;
  point: Point;
  /** Out of the body. */
  normal: Point;
}

export interface WallField {
  (station: Station): number;
  /** Set for the user's own function, which may jump anywhere. */
  mayJump?: boolean;
}

export type Condition = ConditionOf<WallField>;

export interface RuledWalls {
  walls: Walls;
  rulers: readonly Ruler[];
}

/** Samples reach this many of their spacings beyond the last. */
const REACH = 1.5;
/** Samples go all round a loop if no gap is this many times the usual one. */
const CLOSING_GAPS = 3;

export function stationAt({ region }: Walls, loop: number, t: number): Station {
  const { x, y, nx, ny } = region.loops[loop].at(t);
  return { loop, t, point: [x, y], normal: [nx, ny] };
}

/** The same place as t, from `start` on. */
export const unwound = (t: number, start: number, slack = 1e-9): number => t - Math.floor(t - start + slack);

/** Refuses points that lie off the boundary. */
export function locateOnWalls(walls: Walls, name: string, points: unknown): { loop: number; t: number }[] {
  return walls.locate(toVectors(name, points)).map(({ wall, distance }, index) => {
    if (distance <= SURVEY_ERROR * walls.region.size) return wall;
    throw invalidInput(
      `${name}[${index}] lies ${rounded(distance)} off the boundary; check the units and the origin`,
    );
  });
}

type Sample = [distance: number, value: number];

/** Round a loop, samples start after their widest gap, or else repeat at both ends. */
function unrolled(samples: Sample[], length: number): Sample[] {
  const gaps = samples.map(([at], index) => (samples[index + 1]?.[0] ?? samples[0][0] + length) - at);
  const widest = indexOfLargest(gaps);
  const lap = (laps: number, from: number, to?: number): Sample[] =>
    samples.slice(from, to).map(([at, value]) => [at + laps * length, value]);
  if (gaps[widest] > CLOSING_GAPS * gaps.toSorted((a, b) => a - b)[gaps.length >> 1])
    return [...lap(0, widest + 1), ...lap(1, 0, widest + 1)];
  return [...lap(-1, -2), ...samples, ...lap(1, 0, 2)];
}

function sampledField(
  { walls, rulers }: RuledWalls,
  name: string,
  given: Record<string, unknown>,
): WallField {
  checkFields(name, given, ['points', 'values']);
  const places = locateOnWalls(walls, `${name}.points`, given.points);
  const values = toFiniteVector(`${name}.values`, given.values, places.length);
  const runOf = (stretch: Stretch): { stretch: Stretch; distances: number[]; heights: number[] } => {
    const ruler = rulers[stretch.loop];
    const sorted = places
      .flatMap(({ loop, t }, index): Sample[] => {
        const own = unwound(t, stretch.from, 1e-7);
        return loop === stretch.loop && own < stretch.to + 1e-7
          ? [[ruler.distanceAt(own), values[index]]]
          : [];
      })
      .sort(([a], [b]) => a - b)
      .filter(([at], index, all) => index === 0 || at - all[index - 1][0] > 1e-6 * ruler.length);
    const samples = isLoop(stretch) && sorted.length > 2 ? unrolled(sorted, ruler.length) : sorted;
    return { stretch, distances: samples.map(([at]) => at), heights: samples.map(([, value]) => value) };
  };
  const runs = stretchesWhere(walls, () => true).map(runOf);

  return ({ loop, t, point }) => {
    const ruler = rulers[loop];
    for (const { stretch, distances, heights } of runs) {
      const [own, last] = [unwound(t, stretch.from), distances.length - 1];
      if (stretch.loop !== loop || own > stretch.to + 1e-9 || last < 1) continue;
      const start = distances[0] - REACH * (distances[1] - distances[0]);
      const end = distances[last] + REACH * (distances[last] - distances[last - 1]);
      const at = (isLoop(stretch) ? [0, 1, -1] : [0])
        .map((laps) => ruler.distanceAt(own + laps))
        .find((distance) => distance >= start && distance <= end);
      if (at !== undefined) return interpolate(distances, heights, at);
    }
    throw invalidInput(
      `${name} has no samples near ${nameOfPoint(point)}; add some, or give it in parts for a tag or an arc that it covers`,
    );
  };
}

export function readWallField(
  ruled: RuledWalls,
  name: string,
  given: unknown,
  lowest = -LARGEST_READING,
): WallField {
  if (isRecord(given)) {
    const field = sampledField(ruled, name, given);
    for (const [index, value] of toFiniteVector(`${name}.values`, given.values).entries())
      checkNumber(`${name}.values[${index}]`, value, lowest, LARGEST_READING);
    return (station) => Math.max(lowest, field(station));
  }
  if (typeof given === 'number') {
    checkNumber(name, given, lowest, LARGEST_READING);
    return () => given;
  }
  if (typeof given !== 'function')
    throw unexpected(name, given, 'a number, a function or { points, values }');
  const field: WallField = ({ point, normal }) => {
    const value: unknown = given([point[0], point[1]], [normal[0], normal[1]]);
    if (typeof value === 'number' && value >= lowest && value <= LARGEST_READING) return value;
    return checkNumber(`${name} at ${nameOfPoint(point)}`, value, lowest, LARGEST_READING);
  };
  field.mayJump = true;
  return field;
}

/** A step between neighbouring samples that is this many times those beside it may be a jump. */
const SUDDEN = 3;
const [SCAN_POINTS, FEWEST_SCANNED, BISECTIONS] = [256, 8, 34];

/** The parameters within a stretch at which the user's functions jump, as at the edges of an electrode. */
export function jumpsOf(walls: Walls, { loop, from, to }: Stretch, fields: readonly WallField[]): number[] {
  const doubtful = fields.filter(({ mayJump }) => mayJump);
  if (doubtful.length === 0) return [];
  const count = Math.max(FEWEST_SCANNED, Math.ceil(SCAN_POINTS * (to - from) + 0.1));
  const stations = Array.from({ length: count + 1 }, (_, index) =>
    stationAt(walls, loop, from + ((to - from) * clamp(index, 1e-4, count - 1e-4)) / count),
  );
  return doubtful.flatMap((field) => {
    const values = stations.map(field);
    const least = 1e-6 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const steps = values.slice(1).map((value, index) => Math.abs(value - values[index]));
    return steps.flatMap((step, index) => {
      if (step <= least + SUDDEN * Math.min(steps[index - 1] ?? Infinity, steps[index + 1] ?? Infinity))
        return [];
      let [low, high, below, above] = [
        stations[index].t,
        stations[index + 1].t,
        values[index],
        values[index + 1],
      ];
      for (let bisection = 0; bisection < BISECTIONS; bisection++) {
        const middle = (low + high) / 2;
        const value = field(stationAt(walls, loop, middle));
        if (Math.abs(value - below) < Math.abs(value - above)) [low, below] = [middle, value];
        else [high, above] = [middle, value];
        if (Math.abs(above - below) < step / 4) return [];
      }
      return [(low + high) / 2];
    });
  });
}
