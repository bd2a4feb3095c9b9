// Least squares on a boundary that is known only by its points: all of them are nodes, and half carry sources.
import { sumOf } from '../../numerics/lists.js';
import type { Cloud } from '../geometry/cloud.js';
import { vectorAt } from '../geometry/points.js';
import type { Vector } from '../geometry/region.js';
import type { Seed } from '../green/sites.js';
import type { SourceGroup } from '../green/terms.js';
import type { Station } from './boundary.js';
import type { Layout } from './layout.js';
import type { Plan } from './plan.js';

/** The depths that are tried, in spacings of the nodes. */
const DEPTHS = [12, 8, 5, 3];

const cloudStations = ({ shape: { points, normals } }: Cloud): Station[] =>
  Array.from({ length: points.rows }, (_, index) => ({
    position: vectorAt(points, index),
    normal: vectorAt(normals, index),
    index,
  }));

/** Evenly spread members, by default half of them. */
export function spreadStations(cloud: Cloud, count = Math.ceil(cloud.spacings.length / 2)): Station[] {
  const stations = cloudStations(cloud);
  return Array.from(cloud.spread(Math.min(count, stations.length)), (member) => stations[member]);
}

/** Stations moved away from the medium, or by a negative depth into it, less those that come near another part of the boundary. */
export function movedBy(cloud: Cloud, stations: Station[], depth: number): Seed[] {
  const signed = cloud.isExterior ? -depth : depth;
  const seeds = stations.map(({ position, normal }) => ({
    position: position.map((value, axis) => value + signed * normal[axis]) as Vector,
    normal,
  }));
  const excess = cloud.excess(seeds.flatMap(({ position }) => position.slice(0, cloud.dimension)));
  return seeds.filter((_, index) => excess[index] / depth > 1 / 2);
}

export function cloudDepths({ spacings, size, isExterior }: Cloud): number[] {
  const spacing = sumOf(spacings) / spacings.length;
  return [...new Set(DEPTHS.map((depth) => Math.min(depth * spacing, (isExterior ? 0.6 : 2) * size)))];
}

/** Tries every candidate. */
export function* cloudPlan(
  cloud: Cloud,
  candidates: { group: SourceGroup; offset?: number }[],
  cut: number,
  witnesses?: Vector[],
): Plan {
  const shared = {
    engine: 'dense',
    nodes: cloudStations(cloud),
    angles: 1,
    rotation: 0,
    negligible: 0,
    equilibrates: true,
  } as const;
  let least = Infinity;
  for (const { group, offset } of candidates.filter(({ group }) => group.seeds.length > 0)) {
    const layout: Layout = { ...shared, groups: [group], offset, cut, witnesses };
    least = Math.min(least, (yield layout).misfit);
  }
  return least;
}
