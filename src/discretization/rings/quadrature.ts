// Rules for the mean round a continuous ring of sources, whose kernel peaks at the angle of a nearby target.
import { withScope } from '../../../bindings/scope.js';
import { pow } from '../../numerics/elementary.js';
import { type Basis, wavenumberOf } from '../green/basis.js';
import { SEED_LENGTH } from '../green/sites.js';

/** Over the half ring from the target's angle, with weights that add up to 1. */
export interface HalfRule {
  angles: number[];
  weights: number[];
  /** The midpoint rule, which is as good wherever the target lies. */
  isEven: boolean;
}

/** The kernel's Fourier coefficients fall as exp(−n·gap); this is the exponent of rounding error. */
const DECAY = 40;
const PANEL_POINTS = 16;
/** A panel may end this many times as far from the peak as it starts, and hold this much phase. */
const [PANEL_RATIO, PANEL_PHASE] = [4, 18];
const DEEPEST_LEVEL = 48;

/** The highest frequency round a ring of a kernel times a density that has modes up to `highestMode`. */
export function bandwidthOf(basis: Basis, seeds: Float64Array, highestMode: number): number {
  const phase =
    wavenumberOf(basis) *
    seeds.reduce((most, value, index) => (index % SEED_LENGTH ? most : Math.max(most, value)), 0);
  return highestMode + 4 + phase + 8 * pow(phase, 1 / 3);
}

/** How near the ring (r, z) is to `count` rings from `first`: its gap, in radians, is at least 2·2^−level. */
export function nearnessLevel(
  r: number,
  z: number,
  seeds: Float64Array,
  first: number,
  count: number,
): number {
  let least = 4;
  for (let index = SEED_LENGTH * first; index < SEED_LENGTH * (first + count); index += SEED_LENGTH) {
    const across = r - seeds[index];
    const along = z - seeds[index + 2];
    least = Math.min(least, (across * across + along * along) / (r * seeds[index]));
  }
  let level = 0;
  for (let square = 4; square > least && level < DEEPEST_LEVEL; square /= 4) level++;
  return level;
}

function panelEdges(gap: number, bandwidth: number): number[] {
  const edges = [0];
  for (let edge = 0; edge < Math.PI; edges.push(edge))
    edge = Math.min(Math.PI, edge + PANEL_PHASE / bandwidth, edge === 0 ? 1.5 * gap : PANEL_RATIO * edge);
  return edges;
}

/** The midpoint rule, or Gauss panels that shrink towards the peak: whichever has fewer points. */
export function halfRule(level: number, bandwidth: number): HalfRule {
  const gap = pow(2, 1 - level);
  const edges = panelEdges(gap, bandwidth);
  const count = Math.ceil((bandwidth + DECAY / gap) / 2);
  if (count <= PANEL_POINTS * edges.length) {
    const angles = Array.from({ length: count }, (_, index) => (Math.PI * (index + 0.5)) / count);
    return { angles, weights: angles.map(() => 1 / count), isEven: true };
  }
  return withScope((scope) => {
    const [nodes, weights] = [scope.uninitialized(PANEL_POINTS), scope.uninitialized(PANEL_POINTS)];
    scope.kernels.gaussLegendre(PANEL_POINTS, 0, 1, nodes.pointer, weights.pointer);
    const [unitNodes, unitWeights] = [[...nodes.view()], [...weights.view()]];
    const widths = edges.slice(1).map((edge, panel) => edge - edges[panel]);
    return {
      angles: widths.flatMap((width, panel) => unitNodes.map((node) => edges[panel] + width * node)),
      weights: widths.flatMap((width) => unitWeights.map((weight) => (width * weight) / Math.PI)),
      isEven: false,
    };
  });
}

/** The numbers from 0 to count − 1, grouped by their level. */
export function groupByLevel(count: number, levelOf: (index: number) => number): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let index = 0; index < count; index++) {
    const level = levelOf(index);
    if (!groups.get(level)?.push(index)) groups.set(level, [index]);
  }
  return groups;
}
