// Where nodes and sources go on and off a region's outlines.
import { invalidInput } from '../../common/errors.js';
import type { Ray } from '../geometry/chords.js';
import type { Outline, Place } from '../geometry/outline.js';
import { nameOfPoint } from '../geometry/points.js';
import type { Region, Vector } from '../geometry/region.js';
import type { Point } from '../geometry/types.js';
import type { Seed } from '../green/sites.js';
import type { Station } from './boundary.js';

/** Rings at the middles of equal steps along a profile, or at the points that divide it into equal steps. */
export const SPACINGS = ['midpoints', 'division-points'] as const;
export type Spacing = (typeof SPACINGS)[number];

/** A source may go as far along its normal as keeps this share of its way clear of the rest of the boundary. */
const CLEAR_SHARE = 0.98;

/** A vector of the outlines' plane, in space. */
export const lift = ({ dimension }: Region, x: number, y: number): Vector =>
  dimension === 3 ? [x, 0, y] : [x, y, 0];

export const flatten = ({ dimension }: Region, [x, y, z]: Vector): Point => [x, dimension === 3 ? z : y];

export const seedAt = (region: Region, { x, y, nx, ny }: Omit<Place, 'speed' | 'tag'>, depth = 0): Seed => ({
  position: lift(region, x + region.beyond * depth * nx, y + region.beyond * depth * ny),
  normal: lift(region, nx, ny),
});

export const stationsAt = (region: Region, places: readonly Place[]): Station[] =>
  places.map((place, index) => ({ ...seedAt(region, place), tag: place.tag, index }));

/** Equal steps of the parameter. A smooth closed curve in the plane has its first node where it starts. */
export function evenParameters(
  region: Region,
  outline: Outline,
  count: number,
  spacing: Spacing = 'midpoints',
): number[] {
  const isDivided = spacing === 'division-points' && !outline.closed;
  const lead = isDivided ? 1 : region.dimension === 2 && outline.pieces.length === 1 ? 0 : 0.5;
  return Array.from({ length: count }, (_, index) => (index + lead) / (count + Number(isDivided)));
}

export const evenPlaces = (region: Region, outline: Outline, count: number, spacing?: Spacing): Place[] =>
  evenParameters(region, outline, count, spacing).map((t) => outline.at(t));

/** Midway between ascending parameters; on an open profile also near its ends. */
export function parametersBetween(outline: Outline, parameters: readonly number[]): number[] {
  const [first, last] = [parameters[0], parameters[parameters.length - 1]];
  const inner = parameters.slice(1).map((t, index) => (t + parameters[index]) / 2);
  return outline.closed ? [...inner, (last + first + 1) / 2] : [first / 4, ...inner, 1 - (1 - last) / 4];
}

/** The room beyond each place, up to its limit; with `side` −1, the room within the medium. */
export function roomAt(
  region: Region,
  places: readonly Place[],
  limits: readonly number[],
  side = 1,
): Float64Array {
  const sign = side * region.beyond;
  return region.clearRuns(
    places.map(({ x, y, nx, ny }, index): Ray => [x, y, sign * nx, sign * ny, CLEAR_SHARE, limits[index]]),
  );
}

/** Sources at a depth along the normals, or at `share` of the room there if that is less. */
export function seedsWithin(
  region: Region,
  places: readonly Place[],
  depths: readonly number[],
  share: number,
): Seed[] {
  const rooms = roomAt(
    region,
    places,
    depths.map((depth) => depth / share),
  );
  return places.map((place, index) => seedAt(region, place, Math.min(depths[index], share * rooms[index])));
}

/** The middle of an outline's bounding box; for an open profile, on the axis. */
function middleOf(outline: Outline): Point {
  if (outline.circle) return outline.circle.center;
  const { vertices, closed } = outline;
  const middle = (axis: 'x' | 'y'): number =>
    (vertices.reduce((least, vertex) => Math.min(least, vertex[axis]), Infinity) +
      vertices.reduce((most, vertex) => Math.max(most, vertex[axis]), -Infinity)) /
    2;
  return [closed ? middle('x') : 0, middle('y')];
}

export function scaledSeeds(
  region: Region,
  outline: Outline,
  places: readonly Place[],
  factor: number,
): Seed[] {
  const [x, y] = middleOf(outline);
  return places.map((place) =>
    seedAt(region, { ...place, x: x + factor * (place.x - x), y: y + factor * (place.y - y) }),
  );
}

/** The user's own points, each with the normal of the boundary nearest to it. */
export function seedsAtPoints(region: Region, points: readonly Point[]): Seed[] {
  return region.project(points.flat()).map(({ outline, t }, index) => {
    const [x, y] = points[index];
    const { nx, ny } = region.outlines[outline].at(t);
    return seedAt(region, { x, y, nx, ny });
  });
}

/** Refuses sources that the option `name` puts in the medium or across the axis. */
export function refuseStraySources(region: Region, name: string, seeds: readonly Seed[]): readonly Seed[] {
  const points = seeds.map(({ position }) => flatten(region, position));
  const excess = region.excess(points.flat(), 2);
  const stray = points.findIndex(([r], index) => !(excess[index] > 0) || (region.dimension === 3 && r < 0));
  if (stray < 0) return seeds;
  const fault = excess[stray] > 0 ? 'across the axis' : 'where the field is wanted';
  throw invalidInput(
    `${name} puts a source at ${nameOfPoint(points[stray])}, ${fault}; sources belong ${region.isExterior ? 'inside the body' : 'outside the domain or in its holes'}`,
  );
}

/** A few points of the medium, an eighth of a wavelength from its wall. */
export function witnessesOf(region: Region, wavenumber: number): Vector[] {
  const [outline] = region.outlines;
  if (region.isConcentric) {
    const width = region.size - (region.outlines[1]?.circle?.radius ?? 0);
    return [seedAt(region, outline.at(0), -Math.min(0.8 / wavenumber, width / 2)).position];
  }
  const places = Array.from({ length: 12 }, (_, index) => outline.at((index + 0.38) / 12));
  const rooms = roomAt(
    region,
    places,
    places.map(() => 1.6 / wavenumber),
    -1,
  );
  return places.map((place, index) => seedAt(region, place, -rooms[index] / 2).position);
}
