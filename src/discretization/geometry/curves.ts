// The curves that users make. Each function checks its input at once, and returns plain data.
import { checkFields, checkFunction, checkInteger, isRecord } from '../../common/checks.js';
import { invalidInput, rounded, unexpected } from '../../common/errors.js';
import type { MatrixInput } from '../../common/shapes.js';
import { Chords } from './chords.js';
import { heal } from './cracks.js';
import { sampleParameter, seriesTrace } from './interpolants.js';
import { chainOf } from './pieces.js';
import { distanceBetween, extentOf, toPoint } from './points.js';
import { readCurve } from './read-curve.js';
import { outlineOf } from './read-region.js';
import type { Arc, Circle, Curve, Ellipse, Path, Point, Polygon, SampledCurve } from './types.js';

interface Placed {
  /** Default the origin. */
  center?: ArrayLike<number>;
  tag?: string;
}

export interface ThroughPoints {
  points: MatrixInput;
  tag?: string;
  /** A name, or null, for the edge that starts at each point. */
  tags?: readonly (string | null)[];
}

export interface ParametricOptions {
  /** The parameter's first and last values. Default [0, 2π]. */
  range?: readonly [number, number];
  /** The points to keep. By default as many as give the curve to rounding. */
  samples?: number;
  tag?: string;
}

const [FEWEST_SAMPLES, MOST_SAMPLES] = [32, 4096];
/** The samples suffice when they give the curve at these parameters, none of theirs, to this share of its coordinates. */
const OFF_SAMPLES = Array.from({ length: 24 }, (_, index) => ((index + 1) * Math.SQRT2) % 1);
const RESOLVED = 1e-13;

function made<Made extends Curve>(
  name: string,
  kind: Made['kind'],
  fields: unknown,
  fixed: object = {},
): Made {
  if (!isRecord(fields))
    throw unexpected(
      `the argument of ${name}`,
      fields,
      name === 'circle' ? '{ radius, center }' : 'an object with named fields',
    );
  const implied = { ...fixed, kind };
  for (const [key, value] of Object.entries(implied))
    if (fields[key] !== undefined && fields[key] !== value)
      throw unexpected(`${name}.${key}`, fields[key], `${value}, or no such field`);
  const curve = readCurve(name, { ...fields, ...implied }) as Made;
  if (kind !== 'circle' && kind !== 'ellipse')
    new Chords([outlineOf(name, heal(chainOf(name, curve)).chain)]).refuseCrossings();
  return curve;
}

/** A list of points stands for { points }. */
const withPoints = (fields: unknown): unknown => (Array.isArray(fields) ? { points: fields } : fields);

export function circle(fields: Placed & { radius: number }): Circle {
  return made('circle', 'circle', fields);
}

/** `degrees` turns it anticlockwise. */
export function ellipse(fields: Placed & { semiAxes: ArrayLike<number>; degrees?: number }): Ellipse {
  return made('ellipse', 'ellipse', fields);
}

/** Part of a circle or of an ellipse, from the first angle to the second. */
export function arc(
  fields: Placed & ({ radius: number } | { semiAxes: ArrayLike<number> }) & { degrees: ArrayLike<number> },
): Arc {
  return made('arc', 'arc', fields);
}

/** Closed, with straight edges. An edge that the next one retraces is a crack. */
export function polygon(fields: ThroughPoints | readonly ArrayLike<number>[]): Polygon {
  return made('polygon', 'polygon', withPoints(fields));
}

/** Open, with straight edges. */
export function polyline(fields: ThroughPoints | readonly ArrayLike<number>[]): Polygon {
  return made('polyline', 'polygon', withPoints(fields), { closed: false });
}

/** The cubic spline through points; closed unless `closed` is false. */
export function spline(
  fields: (ThroughPoints & { closed?: boolean }) | readonly ArrayLike<number>[],
): Polygon {
  return made('spline', 'spline', withPoints(fields));
}

/** Open curves joined end to end, each in either direction. */
export function path(fields: { pieces: readonly Curve[]; tag?: string } | readonly Curve[]): Path {
  return made('path', 'path', Array.isArray(fields) ? { pieces: fields } : fields);
}

/** Samples a smooth function, so that the curve is data. It is closed if the function ends where it starts. */
export function parametricCurve(
  trace: (t: number) => ArrayLike<number>,
  options: ParametricOptions = {},
): SampledCurve {
  checkFunction('the first argument of parametricCurve', trace);
  const {
    range = [0, 2 * Math.PI],
    samples,
    tag,
  } = checkFields('options', options, ['range', 'samples', 'tag']);
  const [from, to] = toPoint('options.range', range);
  const at = (share: number): Point => {
    const t = from + share * (to - from);
    return toPoint(`parametricCurve's value at t = ${rounded(t)}`, trace(t));
  };
  const closed = distanceBetween(at(0), at(1)) <= 1e-9 * extentOf([0, 0.21, 0.43, 0.77].map(at));
  const sampled = (count: number): Point[] =>
    Array.from({ length: count }, (_, index) => at(sampleParameter(index, count, closed)));
  if (samples !== undefined)
    return made('parametricCurve', 'sampled', {
      points: sampled(checkInteger('options.samples', samples, 3, MOST_SAMPLES)),
      closed,
      tag,
    });
  for (let count = FEWEST_SAMPLES; count <= MOST_SAMPLES; count *= 2) {
    const points = sampled(count);
    const [curve, tolerance] = [seriesTrace(points, closed), RESOLVED * extentOf([...points, [0, 0]])];
    if (OFF_SAMPLES.every((share) => distanceBetween(curve.at(share), at(share)) <= tolerance))
      return made('parametricCurve', 'sampled', { points, closed, tag });
  }
  throw invalidInput(
    `parametricCurve needs more than ${MOST_SAMPLES} samples, so the function is not smooth; join its smooth pieces with path, or set options.samples to round it off`,
  );
}
