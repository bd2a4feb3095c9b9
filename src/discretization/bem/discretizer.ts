// Chooses a discretisation for a body, and makes its grids at any level of refinement.
import { checkChoice, checkInteger, checkPositive, optional } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import { distanceBetween, planeCoordinates, toPointList } from '../geometry/points.js';
import type { Point } from '../geometry/types.js';
import { ElementGrid } from './elements.js';
import type { BoundaryGrid } from './grid.js';
import { KINK, type Layout } from './layout.js';
import { defaultSpacing, meshOf, type Resolution } from './mesh.js';
import { NystromGrid } from './nystrom.js';
import type { BoundaryDiscretization } from './types.js';

const KINDS: BoundaryDiscretization[] = ['spectral', 'trapezoid', 'elements', 'equal-elements'];
/** The trapezoid rule needs some nodes along a thickness, where exact integrals need none. */
const [NODES_ROUND, NODES_ACROSS, MOST_SMOOTH_NODES] = [256, 6, 1000];
const [CENTRES, MOST_CENTRES] = [80, 600];
/** A centre keeps this many spacings from the walls. */
const CLEARANCE = 0.45;

export const readNodes = (nodes: unknown): number | undefined =>
  optional(nodes, (value) => checkInteger('options.nodes', value, 16, 20_000));

/** Of graded elements: the default, or as near to a count of nodes as whole elements come. */
export function resolutionFor(
  layout: Layout,
  nodes: number | undefined,
  countOf: (at: Resolution) => number,
): Resolution {
  const resolution = { spacing: defaultSpacing(layout), level: 1, isGraded: true };
  return nodes === undefined ? resolution : { ...resolution, level: nodes / 2 / countOf(resolution) };
}

function gridWithin({ walls: { region } }: Layout, spacing: number): Point[] {
  const [xs, ys] = (['x', 'y'] as const).map((axis) => {
    const [low, high] = region.loops[0].vertices.reduce(
      ([least, most], vertex) => [Math.min(least, vertex[axis]), Math.max(most, vertex[axis])],
      [Infinity, -Infinity],
    );
    const count = Math.max(1, Math.floor((high - low) / spacing + 0.43));
    return Array.from(
      { length: count },
      (_, index) => (low + high) / 2 + (index - (count - 1) / 2) * spacing,
    );
  });
  const points = ys.flatMap((y) => xs.map((x): Point => [x, y]));
  const excess = region.excess(planeCoordinates(points));
  return points.filter((_, index) => excess[index] < -CLEARANCE * spacing);
}

function readInterior({ walls: { region } }: Layout, given: unknown): Point[] {
  const points = toPointList('options.interior', given);
  const outside = region.excess(planeCoordinates(points)).findIndex((excess) => excess > -1e-4 * region.size);
  if (outside >= 0)
    throw invalidInput(`options.interior[${outside}] lies on or beyond a wall; expected it within the body`);
  points.forEach((point, index) => {
    const twin = points.findIndex((other) => distanceBetween(point, other) < 1e-4 * region.size);
    if (twin < index) throw invalidInput(`options.interior[${index}] repeats point ${twin}; remove one`);
  });
  return points;
}

export class Discretizer {
  readonly kind: BoundaryDiscretization;
  /** Whether the user left the count of nodes open. */
  readonly isFree: boolean;
  private readonly nodes: number;
  private readonly resolution: Resolution;
  private readonly interior: number | Point[];

  constructor(
    private readonly layout: Layout,
    options: { discretization?: unknown; nodes?: unknown; interior?: unknown },
  ) {
    const nodes = readNodes(options.nodes);
    const { spans, perimeter, thickness, area, rulers } = layout;
    const wanted = Math.max(NODES_ROUND * Math.sqrt(rulers.length), (NODES_ACROSS * perimeter) / thickness);
    const obstacle = spans.some(({ turn }) => Math.abs(turn) > KINK)
      ? 'the domain has corners'
      : spans.some(({ condition }) => condition.value) && 'a wall has its value given';
    this.kind = checkChoice(
      'options.discretization',
      options.discretization ?? (obstacle || wanted > MOST_SMOOTH_NODES ? 'elements' : 'spectral'),
      KINDS,
    );
    if (obstacle && !this.kind.endsWith('elements'))
      throw invalidInput(`options.discretization is '${this.kind}', but ${obstacle}; use 'elements'`);
    this.isFree = nodes === undefined;
    this.nodes = nodes ?? 8 * Math.floor(wanted / 8 + 0.87);
    this.resolution =
      this.kind === 'elements'
        ? resolutionFor(layout, nodes, (at) => meshOf(layout, at).length)
        : { spacing: (2 * perimeter) / this.nodes, level: 1, isGraded: false };

    const {
      interior = Math.max(
        Math.min(Math.sqrt(area / CENTRES), thickness / 2.2),
        Math.sqrt(area / MOST_CENTRES),
      ),
    } = options;
    this.interior =
      typeof interior === 'number'
        ? checkPositive('options.interior', interior)
        : readInterior(layout, interior);
    if (typeof interior === 'number' && area > 20_000 * interior * interior)
      throw invalidInput(
        `options.interior is ${interior}, which makes over 20000 points; expected a wider spacing`,
      );
  }

  gridAt(level: number): BoundaryGrid {
    const { layout, resolution, kind } = this;
    return kind.endsWith('elements')
      ? new ElementGrid(layout, meshOf(layout, { ...resolution, level: level * resolution.level }))
      : new NystromGrid(layout, level * this.nodes, kind === 'spectral');
  }

  /** The centres of dual reciprocity. Their count grows as that of the nodes does. */
  centresAt(level: number): Point[] {
    return typeof this.interior === 'number'
      ? gridWithin(this.layout, this.interior / Math.sqrt(level))
      : this.interior;
  }
}
