// Curves of sources for a plane domain: at one distance round it, and at a share of the room in each hole.
import { atan2, cos, sin } from '../../numerics/elementary.js';
import { sumOf } from '../../numerics/lists.js';
import type { Outline, Place } from '../geometry/outline.js';
import { planeCoordinates } from '../geometry/points.js';
import type { Region } from '../geometry/region.js';
import type { Seed } from '../green/sites.js';
import { type Choices, chosenSeeds } from './even-plan.js';
import { evenPlaces, roomAt, seedAt } from './placement.js';

/** A boundary point, and the unit direction in which its source lies. */
export type Foot = Pick<Place, 'x' | 'y' | 'nx' | 'ny'>;

/** The radians between the directions of a fan. */
const FAN_STEP = 0.1234;
/** The sources within a length that equals their depth. Their aliasing falls as exp(−2π times this). */
const SOURCES_PER_DEPTH = 3;
const SLIGHTEST_NOTCH = 0.3;
const NOTCH_SHARES = [0.3, 0.13, 0.05, 0.015];
const [FEWEST_ROUND, FEWEST_IN_HOLE, MOST_ON_CURVE] = [48, 24, 640];

/** Feet in order round the outer boundary, with fans where it turns outwards. */
function denseFeet(outline: Outline, count: number): Foot[] {
  const joints = outline.joints().flatMap(({ t, before, after }) => [
    { t, place: before },
    { t, place: after },
  ]);
  const even = Array.from({ length: count }, (_, index) => (index + 0.5) / count);
  const places = [...joints, ...even.map((t) => ({ t, place: outline.at(t) }))]
    .sort((first, second) => first.t - second.t)
    .map(({ place }) => place);
  return places.flatMap((from, index) => {
    const to = places[(index + 1) % places.length];
    const [across, along] = [from.nx * to.ny - from.ny * to.nx, from.nx * to.nx + from.ny * to.ny];
    if (outline.orientation * across <= 0 || (Math.abs(across) < FAN_STEP && along > 0)) return [from];
    const turn = atan2(across, along);
    const steps = Math.ceil(Math.abs(turn) / FAN_STEP);
    return Array.from({ length: steps }, (_, step): Foot => {
      const share = step / steps;
      const [cosine, sine] = [cos(share * turn), sin(share * turn)];
      const [nx, ny] = [cosine * from.nx - sine * from.ny, sine * from.nx + cosine * from.ny];
      return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y), nx, ny };
    });
  });
}

function between(from: Foot, to: Foot, share: number): Foot {
  const [nx, ny] = [from.nx + share * (to.nx - from.nx), from.ny + share * (to.ny - from.ny)];
  const length = Math.sqrt(nx * nx + ny * ny);
  return {
    x: from.x + share * (to.x - from.x),
    y: from.y + share * (to.y - from.y),
    nx: nx / length,
    ny: ny / length,
  };
}

/**
 * The feet of sources at even steps along the curve that keeps `depth` from the domain. That curve bridges bays, where
 * an offset along the normals would cross the boundary.
 */
export function feetRound(
  region: Region,
  depth: number,
  count: number,
): { feet: Foot[]; isBridged: boolean } {
  const [outline] = region.outlines;
  if (outline.circle) return { feet: evenPlaces(region, outline, count), isBridged: false };
  const dense = denseFeet(
    outline,
    Math.min(8 * MOST_ON_CURVE, 64 + Math.ceil((6.1 * outline.length) / depth)),
  );
  const ends = dense.map(({ x, y, nx, ny }) => [x + depth * nx, y + depth * ny]);
  const excess = region.excess(planeCoordinates(ends));
  const kept = [...dense.keys()].filter((index) => excess[index] > 0.999 * depth - region.slack);
  const ways = [0];
  kept.forEach((index, order) => {
    const next = kept[(order + 1) % kept.length];
    const [dx, dy] = [ends[next][0] - ends[index][0], ends[next][1] - ends[index][1]];
    ways.push(ways[order] + (next === (index + 1) % dense.length ? Math.sqrt(dx * dx + dy * dy) : 0));
  });
  let link = 0;
  const feet = Array.from({ length: count }, (_, source) => {
    // An irrational lead keeps the sources of a symmetric shape off the ends of the links.
    const way = ((source + Math.SQRT1_2) / count) * ways[kept.length];
    while (ways[link + 1] < way) link++;
    const share = (way - ways[link]) / (ways[link + 1] - ways[link]);
    return between(dense[kept[link]], dense[(kept[link] + 1) % dense.length], share);
  });
  return { feet, isBridged: kept.length < dense.length };
}

function countFor({ length }: Outline, depth: number, fewest: number, wavenumber: number): number {
  const resolved =
    Math.max(fewest, (SOURCES_PER_DEPTH * length) / depth) + (1.2 * wavenumber * length) / Math.PI;
  return Math.round(Math.min(resolved, MOST_ON_CURVE + (wavenumber * length) / Math.PI));
}

export function sourcesRound(region: Region, depth: number, wavenumber: number, count?: number): Seed[] {
  const total = count ?? countFor(region.outlines[0], depth, FEWEST_ROUND, wavenumber);
  return feetRound(region, depth, total).feet.map((foot) => seedAt(region, foot, depth));
}

export function sourcesInHole(
  region: Region,
  hole: Outline,
  share: number,
  wavenumber: number,
  count?: number,
): Seed[] {
  const rooms = (places: Place[]): Float64Array =>
    hole.circle
      ? new Float64Array(places.length).fill(hole.circle.radius)
      : roomAt(
          region,
          places,
          places.map(() => hole.length / 6),
        );
  const meanRoom = sumOf(rooms(evenPlaces(region, hole, FEWEST_IN_HOLE))) / FEWEST_IN_HOLE;
  const places = evenPlaces(
    region,
    hole,
    count ?? countFor(hole, share * meanRoom, FEWEST_IN_HOLE, wavenumber),
  );
  return Array.from(rooms(places), (room, index) => seedAt(region, places[index], share * room));
}

/** A few sources that close in from `reach` on each re-entrant corner, where the field is singular. */
export function sourcesAtNotches(region: Region, reach: number): Seed[] {
  const notches = region.outlines.flatMap((outline) =>
    outline.joints().filter(({ turn }) => turn < -SLIGHTEST_NOTCH),
  );
  const feet = notches.map(({ before, after }) => between(before, after, 0.5));
  const rooms = region.clearRuns(feet.map(({ x, y, nx, ny }) => [x, y, nx, ny, 0.05, 4 * reach]));
  return feet.flatMap((foot, index) =>
    NOTCH_SHARES.map((share) => seedAt(region, foot, share * rooms[index])),
  );
}

/** The sources that the options place, if they do. `fallback` counts them on each outline. */
export function givenSources(region: Region, choices: Choices, fallback: number): Seed[] | undefined {
  const { outlines } = region;
  const { offset, sourceCount: count = fallback } = choices;
  const onOutline = (index: number): Place[] => evenPlaces(region, outlines[index], count);
  const all = [...outlines.keys()];
  if (!offset) return chosenSeeds({ region }, choices, all, onOutline)?.flat();
  const inHoles = chosenSeeds({ region }, choices, all.slice(1), onOutline) ?? [];
  return [...sourcesRound(region, offset[0], 0, count), ...inHoles.flat()];
}
