// Where the sources go when there are sensors in place of nodes.
import type { Place } from '../../discretization/geometry/outline.js';
import type { Region } from '../../discretization/geometry/region.js';
import { type Basis, wavenumberOf } from '../../discretization/green/basis.js';
import type { SourceGroup } from '../../discretization/green/terms.js';
import { type Choices, chosenSeeds } from '../../discretization/mfs/even-plan.js';
import { evenPlaces, roomAt, seedsWithin } from '../../discretization/mfs/placement.js';
import { sumOf } from '../../numerics/lists.js';

const ROOM_SHARE = 0.5;
/** The places at which an outline's room is measured. */
const TRIALS = 32;

/** Even places on each outline, enough for the wavelength and for sources at the given depths. */
export function measuredPlaces(
  region: Region,
  wavenumber: number,
  { sourceCount }: Choices,
  depth = region.size,
): (outline: number, count?: number) => Place[] {
  const placesOn = (index: number, count: number): Place[] =>
    evenPlaces(region, region.outlines[index], count);
  return (index, count = sourceCount) => {
    if (count !== undefined) return placesOn(index, count);
    const trial = placesOn(index, TRIALS);
    const meanDepth =
      (ROOM_SHARE *
        sumOf(
          roomAt(
            region,
            trial,
            trial.map(() => depth / ROOM_SHARE),
          ),
        )) /
      TRIALS;
    const { length } = region.outlines[index];
    return placesOn(
      index,
      Math.ceil(
        Math.max(region.dimension === 3 ? 16 : 40, (2.5 * length) / meanDepth) +
          (1.2 * wavenumber * length) / Math.PI,
      ),
    );
  };
}

export function sourcesOffBoundary(
  region: Region,
  basis: Basis,
  choices: Choices,
  depth: number,
): SourceGroup[] {
  const placesOn = measuredPlaces(region, wavenumberOf(basis), choices, depth);
  const all = region.outlines.map((_, index) => index);
  const seeds =
    chosenSeeds({ region }, choices, all, placesOn) ??
    all
      .map((index) => placesOn(index))
      .map((places) =>
        seedsWithin(
          region,
          places,
          places.map(() => depth),
          ROOM_SHARE,
        ),
      );
  return [{ basis, seeds: seeds.flat() }];
}
