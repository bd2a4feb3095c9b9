// Points at which a solution may be singular, and the sources and nodes that cluster there.
import { cos, exp, pow, sin } from '../../numerics/elementary.js';
import { clamp } from '../../numerics/lists.js';
import type { Joint, Place } from '../geometry/outline.js';
import { distanceBetween } from '../geometry/points.js';
import type { Region } from '../geometry/region.js';
import type { Point } from '../geometry/types.js';
import { isZero } from '../green/basis.js';
import type { Seed } from '../green/sites.js';
import type { Boundary, Station } from './boundary.js';
import { flatten, seedAt, stationsAt } from './placement.js';

export interface Corner extends Joint {
  outline: number;
  /** The angle that the medium fills. */
  angle: number;
  /** The unit vector that halves the rest. */
  away: Point;
  /** Whether the data or the condition change there, whatever the shape does. */
  isJump: boolean;
  /** Whether a condition on the value meets one on the slope. */
  isMixed: boolean;
}

/** Distances radius·exp(−taper·(√depth − √j)) from a corner, for j up to `depth`. */
export interface Cluster {
  corner: Corner;
  radius: number;
  depth: number;
  taper: number;
  /** The rays of sources leave the bisector by this angle, or by this share of a narrower opening. */
  spread: number;
}

/** A smaller turn is rounding. */
const LEAST_TURN = 1e-7;
const SAME_PARAMETER = 1e-9;
const SCANNED_STEPS = 256;

/** Where a condition that is a function changes its kind along an outline. */
function switchesOf(kindAt: (t: number) => string): number[] {
  const switches: number[] = [];
  for (let step = 1; step < SCANNED_STEPS; step++) {
    let [low, high] = [(step - 0.5) / SCANNED_STEPS, (step + 0.5) / SCANNED_STEPS];
    const before = kindAt(low);
    if (before === kindAt(high)) continue;
    while (high - low > 1e-15) {
      if (kindAt((low + high) / 2) === before) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    switches.push(high);
  }
  return switches;
}

/** The shape's corners, the ends of parts with conditions of their own, changes of condition, and declared jumps. */
export function cornersOf(
  region: Region,
  boundary: Boundary,
  partTags: readonly string[],
  jumps: readonly Point[],
): Corner[] {
  const declared = jumps.length > 0 ? region.chords.project(jumps.flat()) : [];
  const partOf = ({ tag }: Place): string | undefined => partTags.find((own) => own === tag);
  return region.outlines.flatMap((outline, index) => {
    const kindAt = (t: number): string => {
      const { value, slope } = boundary.weightsAt(
        stationsAt(region, [outline.at(clamp(t, outline.closed ? -1 : 0, 1))])[0],
      );
      return isZero(slope) ? 'value' : isZero(value) ? 'slope' : 'both';
    };
    const marks = [
      ...declared.filter((jump) => jump.outline === index).map(({ t }) => t),
      ...switchesOf(kindAt),
    ];
    const isAt = (t: number, mark: number): boolean =>
      Math.abs(t - mark - (outline.closed ? Math.round(t - mark) : 0)) < SAME_PARAMETER;
    const joints = [...outline.joints(), ...outline.tips()];
    for (const t of marks)
      if (!joints.some((joint) => isAt(joint.t, t)))
        joints.push({ t, before: outline.at(t), after: outline.at(t), turn: 0 });
    return joints
      .sort((first, second) => first.t - second.t)
      .map((joint): Corner => {
        const { t, before, after, turn } = joint;
        const [x, y] = [before.nx + after.nx, before.ny + after.ny];
        const length = region.beyond * Math.sqrt(x * x + y * y);
        const kinds = [kindAt(t - 1e-7), kindAt(t + 1e-7)];
        const isJump =
          marks.some((mark) => isAt(t, mark)) || partOf(before) !== partOf(after) || kinds[0] !== kinds[1];
        const isMixed = kinds[0] !== kinds[1] && kinds.includes('value');
        return {
          ...joint,
          outline: index,
          angle: Math.PI - region.beyond * turn,
          away: [x / length, y / length],
          isJump,
          isMixed,
        };
      })
      .filter(({ turn, isJump }) => isJump || Math.abs(turn) > LEAST_TURN);
  });
}

/** Half of the angle that is left for sources. */
export const openingOf = ({ angle }: Corner): number => Math.PI - angle / 2;

function distancesOf({ radius, depth, taper }: Cluster, step: number, least: number): number[] {
  const first = Math.min(1, 2 * step);
  const distances = Array.from(
    { length: Math.floor((depth - first) / step) + 1 },
    (_, index) => radius * exp(-taper * (Math.sqrt(depth) - Math.sqrt(first + index * step))),
  );
  return distances.filter((distance) => distance > least);
}

/** Nearer than this, a corner's own coordinates are too coarse. */
const finestAt = (region: Region, { after }: Corner): number =>
  1e-12 * (region.size + Math.abs(after.x) + Math.abs(after.y));

/** On two rays, since one would give only the fields that are symmetric about it. Those that lie in the medium are left out. */
export function clusterSeeds(region: Region, cluster: Cluster): Seed[] {
  const { corner } = cluster;
  const [{ x, y }, [dx, dy]] = [corner.after, corner.away];
  const spread = cluster.spread * Math.min(1, openingOf(corner));
  const distances = distancesOf(cluster, 1, finestAt(region, corner));
  const places = [spread, -spread].flatMap((angle) => {
    const [nx, ny] = [dx * cos(angle) - dy * sin(angle), dx * sin(angle) + dy * cos(angle)];
    return distances.map((distance) => ({
      x: x + distance * nx,
      y: y + distance * ny,
      nx: region.beyond * nx,
      ny: region.beyond * ny,
      distance,
    }));
  });
  const excess = region.excess(
    places.flatMap((place) => [place.x, place.y]),
    2,
  );
  const isClear = (distance: number, index: number): boolean =>
    excess[index] + region.slack > 0.3 * distance * sin(Math.min(openingOf(corner) - spread, 1));
  return places
    .filter((place, index) => isClear(place.distance, index) && (region.dimension === 2 || place.x > 0))
    .map((place) => seedAt(region, place));
}

/** The parameters of nodes on both sides, `perSource` for each source of a ray. */
export function clusterParameters(region: Region, cluster: Cluster, perSource: number): number[] {
  const { t, before, after, outline } = cluster.corner;
  const distances = distancesOf(cluster, 1 / perSource, finestAt(region, cluster.corner) / 2);
  const parameters = [
    ...distances.map((distance) => t - distance / before.speed),
    ...distances.map((distance) => t + distance / after.speed),
  ];
  return region.outlines[outline].closed
    ? parameters.map((own) => own - Math.floor(own))
    : parameters.filter((own) => own > 0 && own < 1);
}

/**
 * The powers of the distance from a corner with which a misfit of the value, and of the slope, reaches the field.
 * With weaker weights, a solution of unbounded energy could pass for the true one.
 */
function reachOf({ angle, isMixed }: Corner, equation: Boundary['equation']): [number, number] {
  if (equation === 'plate') return angle > Math.PI ? [-0.5, 0.5] : [0, 1];
  // A solid is more singular than a potential: where a clamped face meets a free one squarely, the power is 0.7, not 1.
  return [Math.min(1, ((equation === 'solid' ? 0.7 : 1) * Math.PI) / angle / (isMixed ? 2 : 1)), 1];
}

/** The taper that balances the gaps between a cluster's sources against how near the first comes. */
export const taperFor = (corner: Corner, equation: Boundary['equation']): number =>
  Math.sqrt((2 * Math.PI * openingOf(corner)) / reachOf(corner, equation)[equation === 'plate' ? 1 : 0]);

/** The cluster that a point is deepest in, and its distance as a share of the radius; −1 if it is in none. */
export function nearestCluster(clusters: readonly Cluster[], point: Point): [index: number, share: number] {
  let [nearest, least] = [-1, 1];
  clusters.forEach(({ corner: { after }, radius }, index) => {
    const share = distanceBetween(point, [after.x, after.y]) / radius;
    if (share < least) [nearest, least] = [index, share];
  });
  return [nearest, least];
}

export function emphasized(
  region: Region,
  { equation }: Boundary,
  clusters: readonly Cluster[],
  stations: Station[],
): Station[] {
  return stations.map((station) => {
    const [nearest, share] = nearestCluster(clusters, flatten(region, station.position));
    if (nearest < 0) return station;
    const [value, slope] = reachOf(clusters[nearest].corner, equation).map((power) =>
      pow(Math.max(share, 1e-15), power),
    );
    return { ...station, emphasis: [value, slope] };
  });
}
