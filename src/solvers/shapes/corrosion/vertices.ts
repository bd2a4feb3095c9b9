// The vertices that a polygon starts from, and those that it can do without.
import { checkBoolean, checkInteger } from '../../../common/checks.js';
import { invalidInput, unexpected } from '../../../common/errors.js';
import { CORNER, type Layout } from '../../../discretization/bem/layout.js';
import { stationAt } from '../../../discretization/bem/wall-functions.js';
import { between, distanceBetween, toPointList } from '../../../discretization/geometry/points.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { clamp, sumOf } from '../../../numerics/lists.js';
import { Chain, type Frozen } from './chain.js';

const [FEWEST_SPREAD, VERTICES_ACROSS, MOST_SPREAD, MOST_VERTICES] = [7, 2.4, 24, 500];
/** As shares of the polygon's length: an edge that has collapsed, neighbours that are one, and a vertex that is in line. */
export const [COLLAPSED, MERGED, IN_LINE] = [2e-5, 0.02, 1e-3];

export const CROSSING =
  'the vertices make the hidden wall cross itself or another wall; check their order, and that they lie within the body';

interface Start {
  chain: Chain;
  /** Whether the user's vertices run against the wall's parameter. */
  isReversed: boolean;
}

/** The wall's own corners, if there are not too many, and the rest evenly between them. */
function spread({ hidden: [arc], rulers, walls }: Layout, count: number): Point[] {
  const ruler = rulers[arc.loop];
  const corners = arc.spans
    .slice(1)
    .filter(({ turn }) => Math.abs(turn) > CORNER)
    .map(({ from }) => ruler.between({ from: arc.from, to: from < arc.from ? from + 1 : from }));
  const edges = count + Number(!arc.isClosed);
  const cuts = [0, ...(corners.length < edges ? corners : []), arc.length];
  const parts = cuts
    .slice(1)
    .map((cut, index) => ({ from: cuts[index], length: cut - cuts[index], edges: 1 }));
  for (let left = edges - parts.length; left > 0; left--)
    parts.reduce((longest, part) =>
      part.length / part.edges > (1.000001 * longest.length) / longest.edges ? part : longest,
    ).edges++;
  return parts
    .flatMap(({ from, length, edges: own }) =>
      Array.from({ length: own }, (_, index) => from + (index * length) / own),
    )
    .slice(Number(!arc.isClosed))
    .map((way) => stationAt(walls, arc.loop, ruler.parameterAt(ruler.distanceAt(arc.from) + way)).point);
}

function readFrozen(given: unknown, count: number): Frozen {
  if (!Array.isArray(given) || given.length !== count)
    throw unexpected('frozen', given, `a pair of booleans for each of the ${count} vertices`);
  return Array.from(given, (pair, vertex) => {
    if (!Array.isArray(pair) || pair.length !== 2)
      throw unexpected(`frozen[${vertex}]`, pair, 'two booleans, for x and y');
    return [checkBoolean(`frozen[${vertex}][0]`, pair[0]), checkBoolean(`frozen[${vertex}][1]`, pair[1])];
  });
}

/** Twice the area that a closed polygon encloses; positive if it runs anticlockwise. */
const turningOf = (corners: readonly Point[]): number =>
  corners
    .slice(1)
    .reduce(
      (sum, [x, y], index) => sum + (corners[index][0] - x) * (corners[index][1] + y - 2 * corners[0][1]),
      0,
    );

export function readStart(layout: Layout, given: unknown, frozen?: unknown): Start {
  const [arc, ...others] = layout.hidden;
  if (others.length > 0)
    throw invalidInput(
      `hidden names ${layout.hidden.length} separate stretches; a polygon takes the place of one, so use findWallLoss`,
    );
  const fewest = arc.isClosed ? 3 : 1;
  if (given === undefined || typeof given === 'number') {
    if (frozen !== undefined) throw invalidInput('frozen needs the vertices as points; give them');
    const usual = clamp(
      Math.floor((VERTICES_ACROSS * arc.length) / layout.thickness + 0.43),
      FEWEST_SPREAD,
      MOST_SPREAD,
    );
    return {
      chain: new Chain(
        layout,
        spread(layout, checkInteger('vertices', given ?? usual, fewest, MOST_VERTICES)),
      ),
      isReversed: false,
    };
  }
  const points = toPointList('vertices', given);
  checkInteger('the count of vertices', points.length, fewest, MOST_VERTICES);
  const mask = frozen === undefined ? undefined : readFrozen(frozen, points.length);
  const [forward, backward] = [
    new Chain(layout, points, mask),
    new Chain(layout, points.toReversed(), mask?.toReversed()),
  ];
  const [ahead, behind] = [forward, backward].map((chain) => sumOf(chain.edgeLengths(chain.vertices)));
  const isReversed = arc.isClosed
    ? turningOf(forward.cornersOf(points)) * layout.walls.region.loops[arc.loop].signedArea < 0
    : behind < ahead;
  const chain = isReversed ? backward : forward;
  if (chain.edgeLengths(chain.vertices).some((length) => length < COLLAPSED * arc.length))
    throw invalidInput(
      "vertices repeats a point, or has an end of the hidden wall; give each corner between the wall's ends once",
    );
  if (chain.coordinates.length === 0) throw invalidInput('frozen holds every coordinate; leave one free');
  return { chain, isReversed };
}

/** Where on a segment the point that is nearest to another lies. */
export function shareAlong(from: Point, to: Point, point: Point): number {
  const [x, y] = [to[0] - from[0], to[1] - from[1]];
  return clamp(((point[0] - from[0]) * x + (point[1] - from[1]) * y) / (x * x + y * y) || 0, 0, 1);
}

const offLine = (before: Point, point: Point, after: Point): number =>
  distanceBetween(point, between(before, after, shareAlong(before, after, point)));

/** With close neighbours merged, and without those that are in line. Undefined if that changes nothing. */
export function simplified(chain: Chain, found: readonly Point[]): Chain | undefined {
  const { isClosed } = chain.arc;
  const total = sumOf(chain.edgeLengths(found));
  const vertices = [...found];
  while (vertices.length > (isClosed ? 3 : 1)) {
    const corners = chain.cornersOf(vertices);
    const padded = isClosed ? [vertices[vertices.length - 1], ...corners] : corners;
    const gaps = vertices.map((vertex, index) =>
      isClosed || index + 1 < vertices.length ? distanceBetween(vertex, padded[index + 2]) : Infinity,
    );
    const offsets = vertices.map((vertex, index) => offLine(padded[index], vertex, padded[index + 2]));
    const [closest, straightest] = [gaps, offsets].map((all) => all.indexOf(Math.min(...all)));
    if (gaps[closest] < MERGED * total) {
      vertices[(closest + 1) % vertices.length] = between(vertices[closest], padded[closest + 2], 0.5);
      vertices.splice(closest, 1);
    } else if (offsets[straightest] < IN_LINE * total) vertices.splice(straightest, 1);
    else break;
  }
  return vertices.length < found.length ? new Chain(chain.layout, vertices) : undefined;
}
