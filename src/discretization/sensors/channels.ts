// One kind of reading: its sensors, its noise and its numbers.
import { withScope } from '../../../bindings/scope.js';
import { formatShape, isFlat, toFlat, toMaybeComplex } from '../../common/arrays.js';
import { checkNumber, optional } from '../../common/checks.js';
import { invalidInput, rounded } from '../../common/errors.js';
import { checkRange, toPoints } from '../../common/upload.js';
import { planeCoordinates, toDirections, vectorAt, vectorsOf } from '../geometry/points.js';
import type { Vector } from '../geometry/region.js';
import { ORIGIN } from '../green/probes.js';
import type { Seed } from '../green/sites.js';
import type { Sensors } from './types.js';
import { SURVEY_ERROR, type WallPoint, type Walls } from './walls.js';

export interface Sensor extends Seed {
  /** Unless it lies within the domain. */
  wall?: WallPoint;
}

/** Its square, weighted, is still a number. */
export const LARGEST_READING = 1e100;

export const SENSOR_FIELDS = ['points', 'normals', 'noise'];

export function toVectors(name: string, points: unknown): Vector[] {
  return vectorsOf(toPoints(name, points, 2));
}

export function toUnitVectors(name: string, directions: unknown, count: number): Vector[] {
  const matrix = toDirections(name, directions, 2, count);
  return Array.from({ length: count }, (_, row) => vectorAt(matrix, row));
}

export function placeSensors(
  walls: Walls,
  name: string,
  given: Omit<Sensors, 'noise'>,
  isDerivative: boolean,
  field = `${name}.points`,
): Sensor[] {
  const { region } = walls;
  const positions = toVectors(field, given.points);
  const normals = optional(given.normals, (value) =>
    toUnitVectors(`${name}.normals`, value, positions.length),
  );
  const excess = region.excess(planeCoordinates(positions));
  return walls.locate(positions, normals).map(({ distance, isAmbiguous, wall }, index) => {
    const [position, normal] = [positions[index], normals?.[index]];
    if (distance > SURVEY_ERROR * region.size) {
      if (excess[index] > 0)
        throw invalidInput(
          `${field}[${index}] lies ${rounded(distance)} outside the domain; check the units and the origin`,
        );
      if (isDerivative && !normal)
        throw invalidInput(
          `${field}[${index}] lies ${rounded(distance)} off the boundary; move it there, or give ${name}.normals`,
        );
      return { position, normal: normal ?? ORIGIN };
    }
    if (isAmbiguous)
      throw invalidInput(
        `${field}[${index}] lies on a crack, on no side of it; give ${name}.normals, which point out of each face`,
      );
    const isOnCrack = walls.twinOf(wall.loop, wall.t) !== undefined;
    return { position: isOnCrack ? wall.position : position, normal: normal ?? wall.normal, wall };
  });
}

/** One for each reading; NaN where it is not given. A list may also have one for each of `sensors`. */
export function readNoise(name: string, noise: unknown, count: number, sensors = count): Float64Array {
  if (noise === undefined) return new Float64Array(count).fill(NaN);
  if (typeof noise !== 'object') return new Float64Array(count).fill(checkNumber(name, noise, 0));
  const levels = toFlat(name, noise);
  if (levels.length !== count && levels.length !== sensors)
    throw invalidInput(
      `${name} has ${levels.length} entries; expected one number, or ${count}, one for each reading`,
    );
  const stray = levels.findIndex((level) => !(level >= 0 && level < Infinity));
  if (stray >= 0) checkNumber(`${name}[${stray}]`, levels[stray], 0);
  return new Float64Array(count).map((_, index) => levels[index % levels.length]);
}

/** A reading for each sensor or, if `allows` has patterns, rows of them. */
export function readNumbers(
  name: string,
  readings: unknown,
  sensors: number,
  allows: { complex?: boolean; patterns?: boolean } = {},
): { re: Float64Array; im?: Float64Array } {
  const { shape, re, im } = toMaybeComplex(name, readings);
  if (im && !allows.complex) throw invalidInput(`${name} is complex; expected real numbers`);
  if (
    !(isFlat(shape) && re.length === sensors) &&
    !(allows.patterns && shape.length === 2 && shape[1] === sensors)
  ) {
    const rows = allows.patterns
      ? `, or a row of them for each pattern${shape[0] === sensors ? '; transpose it' : ''}`
      : '';
    throw invalidInput(
      `${name} has size ${formatShape(shape)}; expected ${sensors}, one for each point${rows}`,
    );
  }
  for (const part of im ? [re, im] : [re])
    withScope((scope) =>
      checkRange(
        name,
        scope.copyOf(part),
        [-LARGEST_READING, LARGEST_READING],
        `a number within ±${LARGEST_READING}, or NaN for a missing reading`,
      ),
    );
  return { re, im };
}
