// Triangles for any plane domain, to a size and a least angle.
import { checkFields, checkNumber, checkPositive, optional } from '../../common/checks.js';
import { invalidInput, rounded, WellposedError } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { MatrixInput } from '../../common/shapes.js';
import { checkMaxMemory } from '../../common/solver.js';
import { pow, sin } from '../../numerics/elementary.js';
import { circle } from '../geometry/curves.js';
import { distanceBetween, nameOfPoint, planeCoordinates, toPointList } from '../geometry/points.js';
import { isBody, readRegion } from '../geometry/read-region.js';
import type { Region } from '../geometry/region.js';
import type { Domain, Point } from '../geometry/types.js';
import { createMesh } from './check.js';
import { Triangulation } from './delaunay.js';
import { Segments } from './segments.js';
import type { Mesh } from './types.js';

export interface Grading {
  points: MatrixInput;
  /** At a distance d from a point, in radii of the domain, the size is multiplied by d to the power 1 − exponent. Default 0.5. */
  exponent?: number;
}

export interface TriangulateOptions {
  /** The usual length of an edge: a number, or a function of a point. By default about 2000 triangles fill the domain. */
  size?: number | ((point: number[]) => number);
  /** The least angle, except in sharper corners of the domain. Default 28, at most 32. */
  minDegrees?: number;
  grading?: Grading;
  maxMemory?: number;
}

const [USUAL_CELLS, MOST_ROUNDS, BYTES_A_NODE] = [2000, 400, 600];
const EQUILATERAL = Math.sqrt(3) / 4;

function readSize(
  region: Region,
  size: TriangulateOptions['size'] & {},
  grading: unknown,
): (point: Point) => number {
  const plain =
    typeof size === 'function'
      ? (point: Point): number => {
          const value = size([point[0], point[1]]);
          return value > 0 && value < Infinity
            ? value
            : checkPositive(`options.size at ${nameOfPoint(point)}`, value);
        }
      : (): number => size;
  if (grading === undefined) return plain;
  const { points, exponent = 0.5 } = checkFields('options.grading', grading as Grading, [
    'points',
    'exponent',
  ]);
  const [centres, power] = [
    toPointList('options.grading.points', points),
    checkNumber('options.grading.exponent', exponent, 0.2, 1),
  ];
  return (point) => {
    const share = plain(point) / region.size;
    const nearest = centres.reduce(
      (least, centre) => Math.min(least, distanceBetween(centre, point) / region.size),
      1,
    );
    return region.size * Math.min(share, Math.max(share * pow(nearest, 1 - power), pow(share, 1 / power)));
  };
}

/** Equilateral triangles wherever the size is the usual one, so that only the rim is left to refine. */
function addLattice(segments: Segments, size: number, sizeAt: (point: Point) => number): void {
  const { region } = segments;
  const [[left, right], [bottom, top]] = segments.bounds;
  const rise = 2 * EQUILATERAL * size;
  if ((right - left) * (top - bottom) > 2e7 * size * rise) return;
  for (let row = 1; bottom + row * rise < top; row++) {
    const points: Point[] = [];
    for (let x = left + size * (0.27 + (row & 1) / 2); x < right; x += size)
      points.push([x, bottom + row * rise]);
    const excess = points.length > 0 ? region.excess(planeCoordinates(points)) : [];
    points.forEach(
      (point, index) => excess[index] < -0.6 * size && sizeAt(point) > 0.999 * size && segments.add(point),
    );
  }
}

/** Without a size it makes about `cells` triangles. */
export function triangulated(domain: Domain, options: TriangulateOptions, cells = USUAL_CELLS): Mesh {
  const given = checkFields('options', options, ['size', 'minDegrees', 'grading', 'maxMemory']);
  if (isBody(domain))
    throw invalidInput('domain lies in space; expected a plane shape, such as a polygon or { outer, holes }');
  const region = readRegion('domain', domain);
  const area = region.loops.reduce((sum, loop) => sum + loop.orientation * loop.signedArea, 0);
  const size =
    typeof given.size === 'function'
      ? given.size
      : (optional(given.size, (value) => checkPositive('options.size', value)) ??
        Math.sqrt(area / EQUILATERAL / cells));
  const degrees = checkNumber('options.minDegrees', given.minDegrees ?? 28, 0, 32);
  const maxMemory = checkMaxMemory(given.maxMemory);
  const requireRoom = (nodes: number): void =>
    requireMemory(
      `a mesh of ${rounded(nodes)} nodes`,
      BYTES_A_NODE * nodes,
      maxMemory,
      'raise options.size, or maxMemory',
    );
  const wanted = readSize(region, size, given.grading);
  const sizeAt = (point: Point): number => {
    // The rim is laid out before anything else can tell that a function asks for too much.
    if (++asked % 0x10000 === 0 && !isLaidOut) requireRoom(asked);
    return wanted(point);
  };
  let [asked, isLaidOut] = [0, false];
  if (typeof size === 'number') requireRoom(area / (2 * EQUILATERAL * size * size));

  const segments = new Segments(region, sizeAt);
  isLaidOut = true;
  if (typeof size === 'number') addLattice(segments, size, sizeAt);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    requireRoom(segments.coordinates.length / 2);
    const triangulation = new Triangulation(segments);
    if (triangulation.refine({ sizeAt, ratio: 0.5 / sin((degrees * Math.PI) / 180) })) continue;
    const boundaries = new Map<string, number[]>();
    for (const { tag = 'boundary', start, end } of segments.list.sort(
      (a, b) => a.loop - b.loop || a.from - b.from,
    ))
      boundaries
        .set(tag, boundaries.get(tag) ?? [])
        .get(tag)
        ?.push(start, end);
    const nodes = {
      rows: segments.coordinates.length / 2,
      columns: 2,
      data: new Float64Array(segments.coordinates),
    };
    return createMesh({ nodes, cells: triangulation.cells, boundaries: Object.fromEntries(boundaries) });
  }
  throw new WellposedError(
    'NO_CONVERGENCE',
    `the mesh had not reached angles of ${degrees}° after ${MOST_ROUNDS} rounds; lower options.minDegrees`,
  );
}

/** Each tag of the domain names a boundary, and what has none is called `boundary`. Curves become chords. */
export const triangulate = (domain: Domain, options: TriangulateOptions = {}): Mesh =>
  triangulated(domain, options);

/** Its boundary is called `boundary`. */
export function diskMesh(options: TriangulateOptions & { center?: ArrayLike<number>; radius: number }): Mesh {
  const { center, radius, ...rest } = checkFields('options', options, [
    'center',
    'radius',
    'size',
    'minDegrees',
    'grading',
    'maxMemory',
  ]);
  return triangulate(circle({ center, radius }), rest);
}
