// Electrodes that are given by their middles and widths.
import { checkFields, checkPositive } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import { toFiniteVector } from '../../common/upload.js';
import { cos, sin } from '../../numerics/elementary.js';
import { toPointList } from '../geometry/points.js';
import type { Circle, Point } from '../geometry/types.js';

export interface PlacedElectrode {
  point: Point;
  width: number;
}

const MOST_ELECTRODES = 1024;

export function checkElectrodeCount(count: number): void {
  if (count < 2 || count > MOST_ELECTRODES)
    throw invalidInput(`electrodes has ${count} entries; expected 2 to ${MOST_ELECTRODES}`);
}

/** `circle` is the outer wall, if that is one. */
export function readElectrodePlaces(
  given: unknown,
  circle?: Pick<Circle, 'center' | 'radius'>,
): PlacedElectrode[] {
  const { points, degrees, width } = checkFields('electrodes', given as Record<string, unknown>, [
    'points',
    'degrees',
    'width',
  ]);
  if ((points === undefined) === (degrees === undefined))
    throw invalidInput('electrodes needs either points or degrees; give one of them');
  if (degrees !== undefined && !circle)
    throw invalidInput('electrodes.degrees is for a domain that is a circle; give electrodes.points');
  const middles =
    degrees !== undefined && circle
      ? Array.from(toFiniteVector('electrodes.degrees', degrees), (own): Point => {
          const [{ center, radius }, angle] = [circle, (own * Math.PI) / 180];
          return [center[0] + radius * cos(angle), center[1] + radius * sin(angle)];
        })
      : toPointList('electrodes.points', points);
  checkElectrodeCount(middles.length);
  const widths = typeof width === 'object' && toFiniteVector('electrodes.width', width, middles.length);
  return middles.map((point, index) => ({
    point,
    width: widths
      ? checkPositive(`electrodes.width[${index}]`, widths[index])
      : checkPositive('electrodes.width', width),
  }));
}

export const strayElectrode = (index: number, distance: string): Error =>
  invalidInput(
    `electrodes.points[${index}] lies ${distance} off the boundary; check the units and the origin`,
  );

export const overlappingElectrodes = (first: number, second: number): Error =>
  invalidInput(`the electrodes ${first} and ${second} overlap; check their places and widths, and the units`);
