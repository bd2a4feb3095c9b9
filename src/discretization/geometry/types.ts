// Shapes as plain data. A `tag` names a part of the boundary, so that it can have a condition of its own.
import type { MatrixInput } from '../../common/shapes.js';

/** (x, y), or (r, z) on a profile. */
export type Point = readonly [number, number];

/** Starts at angle 0, and runs anticlockwise. */
export interface Circle {
  kind: 'circle';
  center: Point;
  radius: number;
  tag?: string;
}

/** Starts at the end of its first axis, which is turned anticlockwise from the x axis by `degrees`. */
export interface Ellipse {
  kind: 'ellipse';
  center: Point;
  semiAxes: Point;
  degrees: number;
  tag?: string;
}

/** center + semiAxes·(cos t, sin t), with t from the first of `degrees` to the second. */
export interface Arc {
  kind: 'arc';
  center: Point;
  semiAxes: Point;
  degrees: Point;
  tag?: string;
}

/** Straight edges, or a cubic spline, through points. `tags` has an entry for each edge. */
export interface Polygon {
  kind: 'polygon' | 'spline';
  points: readonly Point[];
  closed: boolean;
  tag?: string;
  tags?: readonly (string | null)[];
}

/** The interpolant of a smooth curve: trigonometric at even steps if closed, else polynomial at Chebyshev points. */
export interface SampledCurve {
  kind: 'sampled';
  points: readonly Point[];
  closed: boolean;
  tag?: string;
}

/** Open curves joined end to end. It is closed if the last ends where the first starts. */
export interface Path {
  kind: 'path';
  pieces: readonly Curve[];
  tag?: string;
}

export type Curve = Circle | Ellipse | Arc | Polygon | SampledCurve | Path;

/** A region of the plane: the inside of a closed curve, less any holes. */
export type Domain = Curve | { outer: Curve; holes?: readonly Curve[] };

/** What profiles in the (r, z) half-plane sweep out round the z axis. */
export interface Body {
  kind: 'revolution';
  profile: Curve;
  cavities?: readonly Curve[];
}

/** A boundary known only by points on it, in the plane or in space, and their outward normals. */
export interface BoundaryCloud {
  points: MatrixInput;
  normals: MatrixInput;
}
