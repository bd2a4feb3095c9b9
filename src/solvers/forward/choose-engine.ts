// Chooses the engine that a shape and its conditions allow.
import { invalidInput } from '../../common/errors.js';
import type { Region } from '../../discretization/geometry/region.js';
import type { Point } from '../../discretization/geometry/types.js';
import type { Basis } from '../../discretization/green/basis.js';
import { type Boundary, ROWS_PER_STATION, samplesOf } from '../../discretization/mfs/boundary.js';
import { evenPlaces, stationsAt } from '../../discretization/mfs/placement.js';
import type { Setting } from '../../discretization/mfs/plan.js';
import type { ConditionSet } from '../../discretization/mfs/read-boundary.js';
import { pointsOfRings } from '../../discretization/mfs/systems.js';
import type { Settings } from './settings.js';

/** The points at which a function's condition is compared round the axis, on each of some rings. */
const [RINGS_COMPARED, ANGLES_COMPARED, POINTS_ON_CIRCLE] = [48, 180, 2048];

function variesWithAngle(region: Region, { hasFunction, listed, weightsAt }: ConditionSet): boolean {
  if (!hasFunction) return listed !== undefined && region.dimension === 2;
  return region.outlines.some((outline) => {
    const stations = stationsAt(
      region,
      evenPlaces(region, outline, region.dimension === 3 ? RINGS_COMPARED : POINTS_ON_CIRCLE),
    );
    return (
      region.dimension === 3
        ? stations.map((station) => pointsOfRings([station], ANGLES_COMPARED))
        : [stations]
    ).some((ring) => {
      const [first, ...rest] = ring.map(weightsAt).map(({ value, slope }) => [...value, ...slope]);
      return rest.some((weights) =>
        weights.some((weight, index) => Math.abs(weight - first[index]) > 1e-12 * Math.abs(first[index])),
      );
    });
  });
}

export interface Physics {
  basis: Basis;
  wavenumber: number;
  conditions?: ConditionSet;
  partTags: readonly string[];
  jumps: readonly Point[];
}

/** `needsEven` says that only nodes at equal steps will do: the options or an array fix them, or rings cannot be used. */
export function settingOf(
  region: Region,
  boundary: Boundary,
  physics: Physics,
  settings: Settings,
): Setting & { needsEven: boolean } {
  const { conditions, ...rest } = physics;
  const { choices, isDense, isEven, tolerance, maxMemory } = settings;
  const isLopsided =
    conditions !== undefined &&
    (region.dimension === 3 || region.isConcentric) &&
    variesWithAngle(region, conditions);
  const isSmall = region.outlines.length * ROWS_PER_STATION[boundary.equation] <= 2;
  const keepsCircles =
    choices.sources === undefined && choices.sourceCount === undefined && choices.factorization === undefined;
  const engine =
    isDense || isLopsided
      ? 'dense'
      : region.dimension === 3
        ? 'rings'
        : region.isConcentric && isSmall && keepsCircles
          ? 'circles'
          : 'dense';
  if (choices.rotation && engine === 'dense' && region.dimension === 2)
    throw invalidInput(
      'options.rotation turns the sources of a disk, which this problem does not use; leave it out',
    );
  const needsEven = isEven || samplesOf(boundary) !== undefined || (isLopsided && region.dimension === 3);
  return { ...rest, region, boundary, engine, tolerance, maxMemory, needsEven };
}
