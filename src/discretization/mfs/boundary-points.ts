import { checkChoice, checkFields, checkInteger } from '../../common/checks.js';
import { DEFAULT_MAX_MEMORY, requireMemory } from '../../common/memory-budget.js';
import type { Matrix } from '../../common/shapes.js';
import { readRegion } from '../geometry/read-region.js';
import type { Body, Curve, Domain } from '../geometry/types.js';
import { evenPlaces, type Spacing, SPACINGS, stationsAt } from './placement.js';
import { pointsOfRings } from './systems.js';

export interface BoundaryPoints {
  points: Matrix;
  /** Of unit length, out of the shape. */
  normals: Matrix;
  /** The tag of each point, or null. */
  tags: (string | null)[];
}

/** The points at which a solver takes an array of data: boundary by boundary and, on a body, ring by ring. */
export function boundaryPoints(
  shape: Domain | Body | readonly (Curve | Body)[],
  counts: { nodes: number } | { rings: number; angles: number; spacing?: Spacing },
): BoundaryPoints {
  const region = readRegion('shape', shape, Array.isArray(shape));
  const { dimension, outlines } = region;
  const given: Record<string, unknown> = checkFields(
    'counts',
    counts,
    dimension === 3 ? ['rings', 'angles', 'spacing'] : ['nodes'],
  );
  const name = dimension === 3 ? 'rings' : 'nodes';
  const [count, angles] = [
    checkInteger(`counts.${name}`, given[name], 1),
    dimension === 3 ? checkInteger('counts.angles', given.angles, 1) : 1,
  ];
  const spacing = checkChoice('counts.spacing', given.spacing ?? 'midpoints', SPACINGS);
  requireMemory(
    `listing ${count * angles} points on each boundary`,
    400 * count * angles * outlines.length,
    DEFAULT_MAX_MEMORY,
    'give the data as a function',
  );
  const places = outlines.flatMap((outline) => evenPlaces(region, outline, count, spacing));
  const stations = pointsOfRings(stationsAt(region, places), angles);
  const matrixOf = (key: 'position' | 'normal'): Matrix => ({
    rows: stations.length,
    columns: dimension,
    data: new Float64Array(stations.length * dimension).map(
      (_, index) => stations[Math.floor(index / dimension)][key][index % dimension],
    ),
  });
  return {
    points: matrixOf('position'),
    normals: matrixOf('normal'),
    tags: stations.map(({ tag }) => tag ?? null),
  };
}
