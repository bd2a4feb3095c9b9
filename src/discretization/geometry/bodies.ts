// The bodies of revolution that users make. The axis is z.
import { checkFields, checkPositive } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import { toFiniteVector } from '../../common/upload.js';
import { toSemiAxes } from './read-curve.js';
import { readRegion } from './read-region.js';
import type { Body, Curve, Point } from './types.js';

interface OnAxis {
  /** A point [0, 0, z] of the axis. Default the origin. */
  center?: ArrayLike<number>;
}

function heightOf(name: string, center: unknown = [0, 0, 0]): number {
  const [x, y, z] = toFiniteVector(`${name}.center`, center, 3);
  if (x === 0 && y === 0) return z;
  throw invalidInput(
    `${name}.center is [${x}, ${y}, ${z}]; a body of revolution lies on the z axis, so expected [0, 0, z]`,
  );
}

const bodyOf = (name: string, fields: object): Body =>
  readRegion(name, { kind: 'revolution', ...fields }).shape as Body;

/** From the top of the axis to its bottom. */
const meridian = (height: number, semiAxes: Point, tag?: string): Curve => ({
  kind: 'arc',
  center: [0, height],
  semiAxes,
  degrees: [90, -90],
  tag,
});

/** The body of any profile of points (r, z), which is closed or has both ends on the axis. Cavities are profiles too. */
export function revolve(fields: { profile: Curve; cavities?: readonly Curve[] } | Curve): Body {
  const isProfile = typeof fields === 'object' && fields !== null && 'kind' in fields;
  return bodyOf(
    'revolve',
    isProfile ? { profile: fields } : checkFields('revolve', fields, ['profile', 'cavities']),
  );
}

/** With `innerRadius` it is a shell. Its surfaces are tagged `outer` and `inner`. */
export function sphere(fields: OnAxis & { radius: number; innerRadius?: number }): Body {
  const { radius, innerRadius, center } = checkFields('sphere', fields, ['radius', 'innerRadius', 'center']);
  const height = heightOf('sphere', center);
  const profile = meridian(height, [checkPositive('sphere.radius', radius), radius], 'outer');
  if (innerRadius === undefined) return bodyOf('sphere', { profile });
  checkSmaller('sphere', 'innerRadius', innerRadius, radius);
  return bodyOf('sphere', { profile, cavities: [meridian(height, [innerRadius, innerRadius], 'inner')] });
}

/** `semiAxes` are across the axis and along it. */
export function spheroid(fields: OnAxis & { semiAxes: ArrayLike<number> }): Body {
  const { semiAxes, center } = checkFields('spheroid', fields, ['semiAxes', 'center']);
  return bodyOf('spheroid', {
    profile: meridian(heightOf('spheroid', center), toSemiAxes('spheroid.semiAxes', semiAxes)),
  });
}

/** A tube of `tubeRadius` round a circle of `radius`. */
export function torus(fields: OnAxis & { radius: number; tubeRadius: number }): Body {
  const { radius, tubeRadius, center } = checkFields('torus', fields, ['radius', 'tubeRadius', 'center']);
  checkSmaller('torus', 'tubeRadius', tubeRadius, checkPositive('torus.radius', radius));
  return bodyOf('torus', {
    profile: { kind: 'circle', center: [radius, heightOf('torus', center)], radius: tubeRadius },
  });
}

/** With `innerRadius` it is a pipe. Its faces are tagged `top`, `side`, `bottom` and `bore`. */
export function cylinder(fields: OnAxis & { radius: number; height: number; innerRadius?: number }): Body {
  const { radius, height, innerRadius, center } = checkFields('cylinder', fields, [
    'radius',
    'height',
    'innerRadius',
    'center',
  ]);
  checkPositive('cylinder.radius', radius);
  const closed = innerRadius !== undefined;
  if (closed) checkSmaller('cylinder', 'innerRadius', innerRadius, radius);
  const [top, bottom] = [1, -1].map(
    (side) => heightOf('cylinder', center) + (side * checkPositive('cylinder.height', height)) / 2,
  );
  const points = [
    [innerRadius ?? 0, top],
    [radius, top],
    [radius, bottom],
    [innerRadius ?? 0, bottom],
  ];
  const tags = ['top', 'side', 'bottom', 'bore'].slice(0, closed ? 4 : 3);
  return bodyOf('cylinder', { profile: { kind: 'polygon', points, closed, tags } });
}

function checkSmaller(name: string, field: string, value: number, radius: number): void {
  if (checkPositive(`${name}.${field}`, value) >= radius)
    throw invalidInput(`${name}.${field} is ${value}; expected less than the radius, ${radius}`);
}
