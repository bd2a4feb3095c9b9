// One round of Ruppert's refinement. The constrained Delaunay triangulation is made anew, and then gets every circumcentre
// whose triangle no earlier one of the round would have destroyed.
import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { concatenate } from '../../common/arrays.js';
import { WellposedError } from '../../common/errors.js';
import type { Point } from '../geometry/types.js';
import type { Segment, Segments } from './segments.js';

interface Quality {
  sizeAt(point: Point): number;
  /** The most that a circumradius may be, over the shortest edge. */
  ratio: number;
}

/** A triangle may reach this many sizes from its circumcentre. An equilateral one reaches 0.58. */
const REACH = 0.75;

const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/**
 * The vertices, and four more far around them. A slanted wall is straight only to rounding, and on the convex hull it would
 * leave slivers on which the constraining fails or never ends.
 */
function framed({ coordinates, bounds }: Segments): Float64Array {
  const [[left, right], [bottom, top]] = bounds;
  const margin = Math.max(right - left, top - bottom);
  const corners = [left - margin, right + margin].flatMap((x) => [x, bottom - margin, x, top + margin]);
  return concatenate([coordinates, corners]);
}

export class Triangulation {
  /** Each triangle runs clockwise, and half-edge e starts at vertex `triangles[e]`. */
  private readonly triangles: Uint32Array;
  private readonly twins: Int32Array;
  /** The segments, by their half-edge within the body. */
  private readonly walls = new Map<number, Segment>();
  private readonly inside: number[] = [];
  /** For each triangle: the circumcentre and the squared radius. */
  private readonly circles: Float64Array;

  constructor(private readonly segments: Segments) {
    const { list, region } = segments;
    const delaunay = new Delaunator(framed(segments));
    try {
      new Constrainautor(delaunay).constrainAll(list.map(({ start, end }) => [start, end]));
    } catch (cause) {
      throw new WellposedError(
        'INVALID_INPUT',
        'the walls of domain are so near to each other that their chords cross; lower options.size',
        { cause },
      );
    }
    [this.triangles, this.twins] = [delaunay.triangles, delaunay.halfedges];
    const { triangles, twins, walls, inside } = this;
    const count = delaunay.coords.length / 2;
    const directed = new Map(
      list.map((segment) => [
        region.loops[segment.loop].orientation > 0
          ? segment.end * count + segment.start
          : segment.start * count + segment.end,
        segment,
      ]),
    );
    const isOnWall = new Uint8Array(count);
    for (const { start } of list) isOnWall[start] = 1;
    const isInside = new Uint8Array(triangles.length / 3);
    const enter = (triangle: number): void => {
      if (!isInside[triangle]) inside.push(triangle);
      isInside[triangle] = 1;
    };
    for (let edge = 0; edge < triangles.length; edge++) {
      const segment = isOnWall[triangles[edge]]
        ? directed.get(triangles[edge] * count + triangles[next(edge)])
        : undefined;
      if (!segment) continue;
      walls.set(edge, segment);
      enter(Math.floor(edge / 3));
    }
    this.circles = new Float64Array(triangles.length);
    for (const triangle of inside) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (twins[edge] >= 0 && !walls.has(edge)) enter(Math.floor(twins[edge] / 3));
      this.circumscribe(triangle);
    }
  }

  get cells(): Uint32Array {
    const cells = new Uint32Array(3 * this.inside.length);
    this.inside
      .toSorted((a, b) => a - b)
      .forEach((triangle, cell) =>
        cells.set(this.triangles.subarray(3 * triangle, 3 * triangle + 3), 3 * cell),
      );
    return cells;
  }

  /** Adds vertices and splits segments. Returns false if the mesh is good as it is. */
  refine(quality: Quality): boolean {
    const { segments, circles } = this;
    const before = segments.coordinates.length;
    const bad = this.inside
      .filter((triangle) => this.isBad(triangle, quality))
      .sort((a, b) => circles[3 * b + 2] - circles[3 * a + 2] || a - b);
    const [isGone, split] = [new Uint8Array(circles.length / 3), new Set<Segment>()];
    const halves: Segment[] = [];
    for (const triangle of bad) {
      if (isGone[triangle]) continue;
      const centre: Point = [circles[3 * triangle], circles[3 * triangle + 1]];
      const { cavity, encroached } = this.cavityOf(triangle, centre);
      if (encroached.length === 0) {
        segments.add(centre);
        for (const other of cavity) isGone[other] = 1;
      }
      for (const edge of encroached) {
        const segment = this.walls.get(edge) as Segment;
        if (split.has(segment)) continue;
        split.add(segment);
        halves.push(...segments.split(segment));
        for (const other of this.cavityOf(
          Math.floor(edge / 3),
          segments.coordinates.slice(-2) as unknown as Point,
        ).cavity)
          isGone[other] = 1;
      }
    }
    segments.list = [...segments.list.filter((segment) => !split.has(segment)), ...halves];
    return segments.coordinates.length > before;
  }

  private circumscribe(triangle: number): void {
    const { coordinates: all } = this.segments;
    const [a, b, c] = [
      2 * this.triangles[3 * triangle],
      2 * this.triangles[3 * triangle + 1],
      2 * this.triangles[3 * triangle + 2],
    ];
    const [bx, by, cx, cy] = [
      all[b] - all[a],
      all[b + 1] - all[a + 1],
      all[c] - all[a],
      all[c + 1] - all[a + 1],
    ];
    const [first, second, divisor] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
    const [x, y] = [(cy * first - by * second) / divisor, (bx * second - cx * first) / divisor];
    this.circles[3 * triangle] = all[a] + x;
    this.circles[3 * triangle + 1] = all[a + 1] + y;
    this.circles[3 * triangle + 2] = x * x + y * y;
  }

  /** A thin triangle that spans a sharp corner cannot be mended. */
  private isBad(triangle: number, { sizeAt, ratio }: Quality): boolean {
    const { segments, triangles } = this;
    const radius = Math.sqrt(this.circles[3 * triangle + 2]);
    let [shortest, least, x, y] = [0, Infinity, 0, 0];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const length = segments.distance(triangles[edge], triangles[next(edge)]);
      if (length < least) [shortest, least] = [edge, length];
      x += segments.coordinates[2 * triangles[edge]] / 3;
      y += segments.coordinates[2 * triangles[edge] + 1] / 3;
    }
    if (radius > REACH * sizeAt([x, y])) return true;
    if (radius <= ratio * least) return false;
    const [from, to] = [triangles[shortest], triangles[next(shortest)]];
    const corner = segments.shells.get(from);
    if (corner === undefined || corner !== segments.shells.get(to) || this.walls.has(shortest)) return true;
    return Math.abs(segments.distance(from, corner) / segments.distance(to, corner) - 1) > 0.02;
  }

  /** The triangles whose circles hold a point, and the segments round them that it is too near to, or beyond. */
  private cavityOf(first: number, [x, y]: Point): { cavity: number[]; encroached: number[] } {
    const { triangles, twins, circles, walls } = this;
    const { coordinates: all } = this.segments;
    const [cavity, encroached]: number[][] = [[first], []];
    for (const triangle of cavity) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (walls.has(edge)) {
          const [from, to] = [2 * triangles[edge], 2 * triangles[next(edge)]];
          const [ax, ay, bx, by] = [all[from] - x, all[from + 1] - y, all[to] - x, all[to + 1] - y];
          if (ax * bx + ay * by < 0 || ax * by - ay * bx >= 0) encroached.push(edge);
          continue;
        }
        const other = Math.floor(twins[edge] / 3);
        const [dx, dy] = [circles[3 * other] - x, circles[3 * other + 1] - y];
        if (dx * dx + dy * dy < 1.000001 * circles[3 * other + 2] && !cavity.includes(other))
          cavity.push(other);
      }
    }
    return { cavity, encroached };
  }
}
