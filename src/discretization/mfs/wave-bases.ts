// The bases of Helmholtz's equation, and how deep their sources go.
import { cos, log, pow, sin } from '../../numerics/elementary.js';
import type { Outline } from '../geometry/outline.js';
import type { Medium, Vector } from '../geometry/region.js';
import type { Basis } from '../green/basis.js';
import { ORIGIN } from '../green/probes.js';
import type { SourceGroup } from '../green/terms.js';

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export const monopoles = (dimension: number, wavenumber: number): Basis => ({
  kind: dimension === 3 ? 'helmholtz-3d' : 'helmholtz-2d',
  parameter: wavenumber,
});

/** ∂G/∂ν − ikG, which has no spurious resonance, without its unit. Below k = 1/size the monopole keeps that weight. */
export function combinedSources({ dimension, size }: Medium, wavenumber: number): Basis {
  const length = Math.min(size, 1 / wavenumber);
  const unit = dimension === 3 ? length : 1;
  return { ...monopoles(dimension, wavenumber), monopole: [0, -unit], dipole: [unit * length, 0] };
}

export const knots = (dimension: number, wavenumber: number): Basis => ({
  kind: dimension === 3 ? 'regular-3d' : 'regular-2d',
  parameter: wavenumber,
});

/** Deeper sources could not radiate the orders up to k·radius that a real field holds. */
export const waveDepth = (radius: number, wavenumber: number, most = 0.5): number =>
  radius * Math.min(most, 2.5 * pow(wavenumber * radius, -2 / 3));

/** The nodes on a circle whose sources lie at `ratio` times its radius. */
export function circleNodes(radius: number, wavenumber: number, ratio: number): number {
  const phase = wavenumber * radius;
  return Math.max(3 * phase + 40, phase + 28 / Math.abs(log(ratio)) + 20);
}

/** The rings on a profile, or the sources along a curve. */
export const waveCount = ({ length }: Outline, wavenumber: number): number =>
  (1.2 * wavenumber * length) / Math.PI + 30;

function planeWaves(wavenumber: number, directions: Vector[]): SourceGroup {
  return {
    basis: { kind: 'standing-wave', parameter: wavenumber },
    seeds: directions.map((normal) => ({ position: ORIGIN, normal })),
  };
}

/** Rings of directions. In mode m each is the cone wave Jₘ(kr·sin b)·exp(ikz·cos b), up to a mixing of b with π − b. */
export function coneWaves(wavenumber: number, count: number): SourceGroup {
  const even = 2 * Math.ceil(count / 2);
  const polar = Array.from({ length: even }, (_, index) => (Math.PI * (index + 0.5)) / even);
  return planeWaves(
    wavenumber,
    polar.map((angle) => [sin(angle), 0, cos(angle)]),
  );
}

/** Lone directions, evenly spread, in opposite pairs. A count of 1 is the seed of a circle of them. */
export function spreadWaves(dimension: number, wavenumber: number, count: number): SourceGroup {
  const half = Math.ceil(count / 2);
  const directions = Array.from({ length: half }, (_, index): Vector => {
    const [angle, z] =
      dimension === 3 ? [GOLDEN_ANGLE * index, (index + 0.5) / half] : [(Math.PI * index) / half, 0];
    return [Math.sqrt(1 - z * z) * cos(angle), Math.sqrt(1 - z * z) * sin(angle), z];
  });
  return planeWaves(
    wavenumber,
    count === 1
      ? directions
      : directions.flatMap(([x, y, z]): Vector[] => [
          [x, y, z],
          [-x, -y, -z],
        ]),
  );
}
