// A body with its readings, as the void model takes them. Lengths are in units of the body's size, from its centre.
import type { Matrix } from '../../common/shapes.js';
import { planeCoordinates } from '../geometry/points.js';
import type { Region } from '../geometry/region.js';
import type { Point } from '../geometry/types.js';
import { scaled } from '../green/basis.js';
import type { Probe, Probes } from '../green/probes.js';
import { feetRound, type Foot, sourcesAtNotches, sourcesInHole } from '../mfs/source-curves.js';

/** Patterns whose rows have the same weights, and which so share a factorisation. */
export interface PatternGroup {
  weights: Float64Array;
  /** Weighted, a pattern a row. */
  data: Matrix;
  /** The number of each pattern, and what its data were multiplied by besides. */
  patterns: { index: number; scale: number }[];
}

export interface Experiment {
  /** The sensors and the known walls. */
  probes: Probes;
  groups: PatternGroup[];
  /** The norm of the weighted readings that carry the noise. */
  size: number;
  /** The weights of a void's rows, for a condition on the value and on the slope. */
  wallWeights: { value: number; slope: number };
  /** Each outer source lies η − 1 from its foot. A foot without a direction is a source that stays. */
  feet: Foot[];
  /** The least, the first and the greatest η. */
  outerScales: [number, number, number];
  /** The body's boundary, as (x, y) of the two ends of each chord. */
  chords: Float64Array;
  /** Sensors within the body, which no void may hold. */
  sensors: Point[];
}

const CIRCLE_CHORDS = 96;

/** Sources this near can follow every mode that their count allows, so that a void gets no credit for what they could. */
export const nearScale = ({ outerScales: [least, first] }: Pick<Experiment, 'outerScales'>): number =>
  Math.min(first, 2 * least - 1);

export const toUnit = ({ center, size }: Region, [x, y]: readonly number[]): Point => [
  (x - center[0]) / size,
  (y - center[1]) / size,
];

export const fromUnit = ({ center, size }: Region, [x, y]: readonly number[]): Point => [
  center[0] + size * x,
  center[1] + size * y,
];

export const unitProbe = (region: Region, probe: Probe): Probe => ({
  ...probe,
  position: [...toUnit(region, probe.position), 0],
  slope: scaled(probe.slope, 1 / region.size),
});

/** A circle's need be no finer than a void's clearance. */
function chordsOf(region: Region): Float64Array {
  const ends = region.outlines.flatMap((outline) => {
    const vertices = outline.circle
      ? Array.from({ length: CIRCLE_CHORDS + 1 }, (_, index) => outline.at(index / CIRCLE_CHORDS))
      : outline.vertices;
    return vertices
      .slice(1)
      .flatMap(({ x, y }, index) => [
        toUnit(region, [vertices[index].x, vertices[index].y]),
        toUnit(region, [x, y]),
      ]);
  });
  return planeCoordinates(ends);
}

/** `count` outer sources, which come as near as `resolving` of them can; notches and holes that are known get sources that stay. */
export function bodyOf(
  region: Region,
  count: number,
  resolving: number,
  sensors: readonly (readonly number[])[],
): Pick<Experiment, 'feet' | 'outerScales' | 'chords' | 'sensors'> {
  const { outlines, size } = region;
  const least = Math.min(0.6, (1.27 * outlines[0].length) / size / resolving);
  const wide = feetRound(region, Math.max(0.5, 2 * least) * size, count);
  const { feet } = wide.isBridged ? feetRound(region, 2 * least * size, count) : wide;
  const holes = outlines.slice(1);
  const fixed = [
    ...holes.flatMap((hole) => sourcesInHole(region, hole, 0.5, 0)),
    ...sourcesAtNotches(region, least * size),
  ].map(({ position: [x, y] }): Foot => ({ x, y, nx: 0, ny: 0 }));
  const most = wide.isBridged ? 2 * least : 3;
  return {
    feet: [...feet, ...fixed].map((foot) => {
      const [x, y] = toUnit(region, [foot.x, foot.y]);
      return { ...foot, x, y };
    }),
    outerScales: [1 + least, 1 + Math.min(5 * least, 1, most), 1 + most],
    chords: chordsOf(region),
    // A point of each known hole keeps a void from swallowing it.
    sensors: [...sensors, ...holes.map((hole) => [hole.at(0).x, hole.at(0).y])].map((point) =>
      toUnit(region, point),
    ),
  };
}
