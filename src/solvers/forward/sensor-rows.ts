// From channels of readings to the rows of a fit, and back.
import type { ComplexVector } from '../../common/shapes.js';
import type { Region } from '../../discretization/geometry/region.js';
import {
  AXES,
  ORIGIN,
  type Probe,
  Probes,
  slopeProbe,
  valueProbe,
} from '../../discretization/green/probes.js';
import type { Term } from '../../discretization/green/terms.js';
import { respond } from '../../discretization/mfs/respond.js';
import { pointsOfRings } from '../../discretization/mfs/systems.js';
import { sumOf } from '../../numerics/lists.js';
import type { Channel } from './sensors.js';

export const isPresent = ({ re, im }: Channel, index: number): boolean =>
  !Number.isNaN(re[index] + im[index]);

/** Each reading's weight: by its noise, or by the size of its channel. */
export function weightsOf(channels: Channel[], region: Region): Float64Array[] {
  const sizes = channels.map((channel) => {
    const squares = channel.re
      .map((re, index) => re * re + channel.im[index] * channel.im[index])
      .filter((square) => !Number.isNaN(square));
    return Math.sqrt(sumOf(squares) / squares.length);
  });
  // A channel of zeros, such as an insulated wall's, takes its size from the other.
  const fallback = (channel: number): number =>
    (sizes[1 - channel] || 1) * (channels[channel].name === 'value' ? region.size : 1 / region.size);
  return channels.map(({ re, noise }, channel) =>
    re.map(
      (_, index) =>
        1 / (typeof noise === 'object' ? noise[index] : (noise ?? (sizes[channel] || fallback(channel)))),
    ),
  );
}

/** The rows of the fit: one for each ring if all are whole and alike, and otherwise one for each reading. */
export function rowsOf(
  channels: Channel[],
  weights: Float64Array[],
  isRings: boolean,
): { probes: Probe[]; data: ComplexVector } {
  const rows = channels.flatMap((channel, which) => {
    const { name, sensors, angles, re, im } = channel;
    const step = isRings ? angles : 1;
    return (isRings ? sensors : pointsOfRings(sensors, angles)).flatMap(({ position, normal }, index) => {
      if (!isPresent(channel, index * step)) return [];
      const weight = weights[which][index * step];
      const weighted = (part: Float64Array): number[] =>
        Array.from(part.subarray(index * step, (index + 1) * step), (reading) => weight * reading);
      return [
        {
          probe: name === 'value' ? valueProbe(position, weight) : slopeProbe(position, normal, weight),
          re: weighted(re),
          im: weighted(im),
        },
      ];
    });
  });
  return {
    probes: rows.map(({ probe }) => probe),
    data: {
      re: Float64Array.from(rows.flatMap(({ re }) => re)),
      im: Float64Array.from(rows.flatMap(({ im }) => im)),
    },
  };
}

export function fittedAt({ name, sensors, angles }: Channel, terms: Term[]): ComplexVector {
  const all = pointsOfRings(sensors, angles);
  const points = {
    rows: all.length,
    columns: 3,
    data: Float64Array.from(all.flatMap(({ position }) => position)),
  };
  const probes = new Probes(
    name === 'value' ? [valueProbe(ORIGIN)] : AXES.map((axis) => slopeProbe(ORIGIN, axis)),
  );
  const readings = respond(terms, probes, points);
  const along = (part: 're' | 'im'): Float64Array =>
    Float64Array.from(all, ({ normal }, index) =>
      readings.reduce((total, own, axis) => total + normal[axis] * own[part][index], 0),
    );
  return name === 'value' ? readings[0] : { re: along('re'), im: along('im') };
}
