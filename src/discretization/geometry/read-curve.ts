// Checks the fields of a curve, and returns a copy with its defaults filled in.
import {
  checkBoolean,
  checkChoice,
  checkFields,
  checkNumber,
  checkPositive,
  isRecord,
} from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { distanceBetween, extentOf, toPoint, toPointList } from './points.js';
import type { Curve, Point, Polygon, SampledCurve } from './types.js';

const FIELDS = {
  circle: ['center', 'radius'],
  ellipse: ['center', 'semiAxes', 'degrees'],
  arc: ['center', 'semiAxes', 'radius', 'degrees'],
  polygon: ['points', 'closed', 'tags'],
  spline: ['points', 'closed', 'tags'],
  sampled: ['points', 'closed'],
  path: ['pieces'],
};
const DEEPEST_PATH = 16;
/** Points this close, as a share of the curve's extent, are one point. */
export const COINCIDENT = 1e-10;

function checkTag(name: string, tag: unknown): string {
  if (typeof tag !== 'string' || tag === '') throw unexpected(name, tag, 'a name');
  return tag;
}

export function toSemiAxes(name: string, value: unknown): Point {
  const [first, second] = toPoint(name, value).map((axis, index) => checkPositive(`${name}[${index}]`, axis));
  return [first, second];
}

function readPoints(
  name: string,
  curve: Record<string, unknown>,
  kind: (Polygon | SampledCurve)['kind'],
): Polygon | SampledCurve {
  const closed = checkBoolean(`${name}.closed`, curve.closed ?? true);
  const points = toPointList(`${name}.points`, curve.points);
  const tolerance = COINCIDENT * extentOf(points);
  // Outlines are often saved with the first point again at the end.
  if (closed && distanceBetween(points[0], points[points.length - 1]) <= tolerance) points.pop();
  if (points.length < (closed ? 3 : 2)) {
    throw invalidInput(
      `${name} has too few distinct points; ${closed ? 'a closed curve needs 3' : 'an open curve needs 2'}`,
    );
  }
  const repeated = points.findIndex(
    (point, index) => index > 0 && distanceBetween(point, points[index - 1]) <= tolerance,
  );
  if (repeated > 0) {
    throw invalidInput(
      `${name}.points[${repeated}] repeats the point before it, (${points[repeated].join(', ')}); remove one`,
    );
  }
  if (kind === 'sampled' || curve.tags === undefined) return { kind, points, closed };
  const edges = points.length - (closed ? 0 : 1);
  if (!Array.isArray(curve.tags) || curve.tags.length !== edges)
    throw unexpected(
      `${name}.tags`,
      curve.tags,
      `a list with a name, or null, for each of the ${edges} edges`,
    );
  const tags = Array.from(curve.tags, (tag, edge) =>
    tag === null || tag === undefined ? null : checkTag(`${name}.tags[${edge}]`, tag),
  );
  return { kind, points, closed, tags };
}

function readUntagged(
  name: string,
  curve: Record<string, unknown>,
  kind: Curve['kind'],
  depth: number,
): Curve {
  if (kind === 'path') {
    if (!Array.isArray(curve.pieces) || curve.pieces.length === 0 || depth > DEEPEST_PATH)
      throw unexpected(`${name}.pieces`, curve.pieces, 'a list of open curves');
    return {
      kind,
      pieces: Array.from(curve.pieces, (piece, index) =>
        readCurve(`${name}.pieces[${index}]`, piece, depth + 1),
      ),
    };
  }
  if (kind === 'polygon' || kind === 'spline' || kind === 'sampled') return readPoints(name, curve, kind);
  const center = toPoint(`${name}.center`, curve.center ?? [0, 0]);
  if (kind === 'circle') return { kind, center, radius: checkPositive(`${name}.radius`, curve.radius) };
  if (curve.radius !== undefined && curve.semiAxes !== undefined)
    throw invalidInput(`${name} has both radius and semiAxes; give one`);
  const radius = curve.radius === undefined ? undefined : checkPositive(`${name}.radius`, curve.radius);
  const semiAxes = toSemiAxes(`${name}.semiAxes`, curve.semiAxes ?? (radius && [radius, radius]));
  if (kind === 'ellipse')
    return { kind, center, semiAxes, degrees: checkNumber(`${name}.degrees`, curve.degrees ?? 0) };
  const degrees = toPoint(`${name}.degrees`, curve.degrees);
  if (degrees[0] === degrees[1] || Math.abs(degrees[1] - degrees[0]) > 360)
    throw invalidInput(
      `${name}.degrees is [${degrees.join(', ')}]; expected two different angles, at most 360 apart`,
    );
  return { kind, center, semiAxes, degrees };
}

export function readCurve(name: string, value: unknown, depth = 0): Curve {
  if (!isRecord(value))
    throw unexpected(name, value, 'a curve, such as circle({ radius }) or polygon({ points })');
  const kind = checkChoice(`${name}.kind`, value.kind, Object.keys(FIELDS) as Curve['kind'][]);
  checkFields(name, value, ['kind', 'tag', ...FIELDS[kind]]);
  const curve = readUntagged(name, value, kind, depth);
  return value.tag === undefined ? curve : { ...curve, tag: checkTag(`${name}.tag`, value.tag) };
}
