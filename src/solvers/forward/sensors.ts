// Measured values and normal derivatives, as probes with their readings.
import { withScope } from '../../../bindings/scope.js';
import { formatShape, toFlat, toMaybeComplex } from '../../common/arrays.js';
import { checkFields, checkPositive } from '../../common/checks.js';
import { invalidInput, rounded } from '../../common/errors.js';
import type { ComplexVector } from '../../common/shapes.js';
import { checkReadings, toPoints } from '../../common/upload.js';
import { toDirections, vectorsOf } from '../../discretization/geometry/points.js';
import type { Region, Vector } from '../../discretization/geometry/region.js';
import { ORIGIN } from '../../discretization/green/probes.js';
import type { Seed } from '../../discretization/green/sites.js';
import { evenPlaces, lift, seedAt } from '../../discretization/mfs/placement.js';
import { SURVEY_ERROR } from '../../discretization/sensors/walls.js';
import type { Readings } from './types.js';

export interface Channel extends ComplexVector {
  name: 'value' | 'normalDerivative';
  /** Lone sensors, or the first of each ring. */
  sensors: Seed[];
  angles: number;
  isRings: boolean;
  noise: number | Float64Array | undefined;
}

const radiusOf = ([x, y]: Vector): number => Math.sqrt(x * x + y * y);

/** In the plane of the outlines. */
const planar = ({ dimension }: Region, positions: Vector[]): number[] =>
  positions.flatMap((position) =>
    dimension === 3 ? [radiusOf(position), position[2]] : position.slice(0, 2),
  );

/** One kind of reading on some walls says nothing of another wall: any condition there would give the same. */
export function leavesWallFree(region: Region, channels: Channel[]): boolean {
  const points = planar(
    region,
    channels[0].sensors.map(({ position }) => position),
  );
  if (channels.length > 1 || region.excess(points, 2).some((excess) => excess < -SURVEY_ERROR * region.size))
    return false;
  return new Set(region.chords.project(points).map(({ outline }) => outline)).size < region.outlines.length;
}

function boundaryNormals(region: Region, positions: Vector[]): Vector[] {
  return region.chords.project(planar(region, positions)).map(({ outline, t }, index) => {
    const { nx, ny } = region.outlines[outline].at(t);
    const [x, y] = positions[index].map((coordinate) => coordinate / (radiusOf(positions[index]) || 1));
    return region.dimension === 3 ? [nx * x, nx * y, ny] : [nx, ny, 0];
  });
}

function sensorsOf(
  region: Region,
  name: Channel['name'],
  { points, rings, normals }: Readings<unknown>,
  rows: number,
): Seed[] {
  if (points === undefined && rings === undefined) {
    const [outline] = region.outlines;
    return evenPlaces(region, outline, rows).map((place) => seedAt(region, place));
  }
  const [field, dimension] =
    points === undefined ? [`${name}.rings`, 2] : [`${name}.points`, region.dimension];
  const placed = (matrix: ReturnType<typeof toPoints>): Vector[] =>
    vectorsOf(matrix).map((vector) => (points === undefined ? lift(region, vector[0], vector[1]) : vector));
  const positions = placed(toPoints(field, points ?? rings, dimension));
  const excess = region.excess(positions.flatMap((position) => position.slice(0, region.dimension)));
  const needsNormals = name === 'normalDerivative' && normals === undefined;
  const stray = excess.findIndex(
    (distance, index) =>
      (needsNormals ? Math.abs(distance) : distance) > SURVEY_ERROR * region.size ||
      (points === undefined && positions[index][0] < 0),
  );
  if (stray >= 0) {
    const fault =
      excess[stray] > 0
        ? `${region.isExterior ? 'inside the body' : 'outside the domain'}; check the units and the origin`
        : `off the boundary; give ${name}.normals`;
    throw invalidInput(
      points === undefined && positions[stray][0] < 0
        ? `${field}[${stray}] has a negative radius`
        : `${field}[${stray}] lies ${rounded(Math.abs(excess[stray]))} ${fault}`,
    );
  }
  const directions = needsNormals
    ? boundaryNormals(region, positions)
    : normals && placed(toDirections(`${name}.normals`, normals, dimension, positions.length));
  return positions.map((position, index) => ({ position, normal: directions?.[index] ?? ORIGIN }));
}

function noiseOf(name: string, noise: unknown, count: number): Channel['noise'] {
  if (noise === undefined) return undefined;
  if (typeof noise !== 'object') return checkPositive(name, noise);
  return toFlat(name, noise, count).map((level, index) => checkPositive(`${name}[${index}]`, level));
}

export function readChannel(
  region: Region,
  name: Channel['name'],
  value: unknown,
  isComplex: boolean,
): Channel {
  const places = region.dimension === 3 ? ['points', 'rings'] : ['points'];
  const given = checkFields(name, value as Readings<unknown>, [
    ...places,
    'readings',
    'noise',
    ...(name === 'value' ? [] : ['normals']),
  ]);
  const { shape, re, im } = toMaybeComplex(`${name}.readings`, given.readings);
  if (im && !isComplex) throw invalidInput(`${name}.readings is complex; expected real numbers`);
  for (const part of im ? [re, im] : [re])
    withScope((scope) => checkReadings(`${name}.readings`, scope.copyOf(part)));
  const isRings = given.points === undefined;
  if (!isRings && given.rings !== undefined)
    throw invalidInput(`${name} has both points and rings; give one`);
  if (isRings && (region.dimension === 2 || (given.rings === undefined && shape.length !== 2)))
    throw invalidInput(
      `${name}.points is missing; expected a point for each reading${region.dimension === 3 ? ', or readings of rings × angles' : ''}`,
    );
  const sensors = sensorsOf(region, name, given, shape[0]);
  const angles = re.length / sensors.length;
  if (
    isRings ? !Number.isInteger(angles) || (shape.length > 1 && shape[0] !== sensors.length) : angles !== 1
  ) {
    const expected = isRings
      ? `a row for each of the ${sensors.length} rings`
      : `${sensors.length}, one for each point`;
    throw invalidInput(`${name}.readings has size ${formatShape(shape)}; expected ${expected}`);
  }
  return {
    name,
    sensors,
    angles,
    isRings,
    re,
    im: im ?? new Float64Array(re.length),
    noise: noiseOf(`${name}.noise`, given.noise, re.length),
  };
}
