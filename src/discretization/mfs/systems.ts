// From a layout to the engine that solves it.
import { cos, sin } from '../../numerics/elementary.js';
import type { Vector } from '../geometry/region.js';
import { isComplexBasis } from '../green/basis.js';
import type { Seed } from '../green/sites.js';
import { widthOf } from '../green/terms.js';
import { blockSystem } from './block-engines.js';
import { type Boundary, ROWS_PER_STATION, type Station } from './boundary.js';
import { circleSystem } from './circle-engine.js';
import { batchWithin, type Counts } from './cost.js';
import type { Layout, System } from './layout.js';

export function countsOf(
  { engine, nodes, groups, angles, rotation }: Layout,
  boundary: Boundary,
  keeps: boolean,
): Counts {
  const points = engine === 'dense' ? angles : 1;
  const hasComplexWeights = (): boolean =>
    nodes.map(boundary.weightsAt).some(({ value, slope }) => value[1] !== 0 || slope[1] !== 0);
  return {
    engine,
    rows: nodes.length * ROWS_PER_STATION[boundary.equation] * points,
    columns: groups.reduce((total, group) => total + widthOf(group), 0) * points,
    angles: angles / points,
    isComplex:
      (rotation !== 0 && engine === 'rings') ||
      groups.some(({ basis }) => isComplexBasis(basis)) ||
      (boundary.isComplex && hasComplexWeights()),
    keeps,
  };
}

/** The points of rings, ring by ring, at the angles 2π(p + shift)/angles. */
export function pointsOfRings<Ring extends Seed>(rings: readonly Ring[], angles: number, shift = 0): Ring[] {
  const turns = Array.from({ length: angles }, (_, index) => (2 * Math.PI * (index + shift)) / angles).map(
    (angle) => [cos(angle), sin(angle)],
  );
  return rings.flatMap((ring) =>
    turns.map(([cosine, sine]) => {
      const turned = ([x, y, z]: Vector): Vector => [x * cosine - y * sine, x * sine + y * cosine, z];
      return { ...ring, position: turned(ring.position), normal: turned(ring.normal) };
    }),
  );
}

function asLonePoints(layout: Layout): Layout {
  const { nodes, checks, groups, angles, rotation } = layout;
  const numbered = (station: Station, index: number): Station => ({ ...station, index });
  return {
    ...layout,
    nodes: pointsOfRings(nodes, angles).map(numbered),
    checks: checks && pointsOfRings(checks, angles, 0.5),
    groups: groups.map(({ basis, seeds }) => ({ basis, seeds: pointsOfRings(seeds, angles, rotation) })),
    angles: 1,
    rotation: 0,
  };
}

/** Refuses a layout that cannot fit. With `keeps`, the system holds its factors for further data. */
export function systemOf(layout: Layout, counts: Counts, maxMemory: number): System {
  const batch = batchWithin(counts, maxMemory);
  if (layout.engine === 'circles') return circleSystem(layout, counts.keeps);
  return blockSystem(
    layout.engine === 'dense' && layout.angles > 1 ? asLonePoints(layout) : layout,
    batch,
    counts.keeps,
  );
}
