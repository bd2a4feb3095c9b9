// How a sound field within a domain is discretised with functions that are regular everywhere.
import type { Cloud } from '../../discretization/geometry/cloud.js';
import type { Place } from '../../discretization/geometry/outline.js';
import type { Region, Vector } from '../../discretization/geometry/region.js';
import type { SourceGroup } from '../../discretization/green/terms.js';
import { cloudPlan, spreadStations } from '../../discretization/mfs/cloud-plan.js';
import { type Choices, chosenSeeds, evenPlan, groupsOf } from '../../discretization/mfs/even-plan.js';
import type { Engine } from '../../discretization/mfs/layout.js';
import { seedAt, seedsWithin } from '../../discretization/mfs/placement.js';
import type { Plan, Setting } from '../../discretization/mfs/plan.js';
import {
  circleNodes,
  combinedSources,
  coneWaves,
  knots,
  spreadWaves,
  waveCount,
  waveDepth,
} from '../../discretization/mfs/wave-bases.js';
import { circleRatio } from './wave-plans.js';

export interface Regular {
  basis: 'knots' | 'waves';
  /** The sources for each hole: none, the default count, or this many. */
  holeSources: boolean | number;
  choices: Choices;
}

/** Where the singular values of knots and waves turn to rounding; the blocks of circles gather more of it. */
const [REGULAR_CUT, CIRCLE_CUT] = [1e-14, 1e-13];
const HOLE_ROOM_SHARE = 0.5;

/** The outlines that a field may have a source behind: holes, cavities, and any profile that leaves the axis free. */
export const holesOf = ({ outlines, dimension }: Region): number[] =>
  outlines.flatMap(({ closed }, index) => (index > 0 || (dimension === 3 && closed) ? [index] : []));

export function regularGroups(
  region: Region,
  engine: Engine,
  wavenumber: number,
  { basis, holeSources, choices }: Regular,
  placesOn: (outline: number, count?: number) => Place[],
): SourceGroup[] {
  const { dimension, outlines } = region;
  const holes = holeSources === false ? [] : holesOf(region);
  const holePlaces = (outline: number): Place[] =>
    engine === 'circles' || (dimension === 2 && holeSources === true)
      ? placesOn(outline)
      : placesOn(
          outline,
          holeSources === true ? Math.ceil(0.7 * placesOn(outline).length) : Number(holeSources),
        );
  const depthIn = (outline: number): number =>
    waveDepth(dimension === 2 ? outlines[outline].length / (2 * Math.PI) : region.radius, wavenumber);
  const singular =
    holes.length === 0
      ? []
      : groupsOf(
          { engine, basis: combinedSources(region, wavenumber) },
          chosenSeeds({ region }, choices, holes, holePlaces) ??
            holes.map((outline) => {
              const places = holePlaces(outline);
              return seedsWithin(
                region,
                places,
                places.map(() => depthIn(outline)),
                HOLE_ROOM_SHARE,
              );
            }),
        );
  // In the plane, a hole's sources stand in for its knots.
  const places = outlines.flatMap((_, outline) =>
    dimension === 2 && holes.includes(outline) ? [] : [placesOn(outline)],
  );
  if (basis === 'knots')
    return [
      ...groupsOf(
        { engine, basis: knots(dimension, wavenumber) },
        places.map((own) => own.map((place) => seedAt(region, place))),
      ),
      ...singular,
    ];
  if (engine === 'circles') return [...places.map(() => spreadWaves(2, wavenumber, 1)), ...singular];
  return [
    dimension === 3 ? coneWaves(wavenumber, places[0].length) : spreadWaves(2, wavenumber, places[0].length),
    ...singular,
  ];
}

export function regularPlan(setting: Setting, regular: Regular, patience: number): Plan {
  const { region, engine, wavenumber } = setting;
  const angles = 2.2 * wavenumber * region.radius + (engine === 'dense' ? 20 : 40);
  const hasSourceCircle = engine === 'circles' && region.outlines.length > 1 && regular.holeSources !== false;
  const onCircles = hasSourceCircle
    ? Math.max(
        angles,
        circleNodes(
          region.outlines[1].length / (2 * Math.PI),
          wavenumber,
          circleRatio(region, 1, wavenumber),
        ),
      )
    : angles;
  return evenPlan(setting, regular.choices, {
    count: (outline) =>
      engine === 'circles'
        ? onCircles
        : (region.dimension === 2 ? 2 : engine === 'dense' ? 0.6 : 1) * waveCount(outline, wavenumber),
    angles,
    growth: 1.5,
    patience,
    isSquare: regular.basis === 'knots',
    cut: engine === 'circles' ? CIRCLE_CUT : REGULAR_CUT,
    candidates: (_, placesOn) => [{ groups: regularGroups(region, engine, wavenumber, regular, placesOn) }],
  });
}

export function cloudRegularPlan(
  cloud: Cloud,
  wavenumber: number,
  { basis, choices }: Regular,
  witnesses: Vector[] | undefined,
): Plan {
  const seeds = spreadStations(cloud, choices.sourceCount);
  const group =
    basis === 'knots'
      ? { basis: knots(cloud.dimension, wavenumber), seeds }
      : spreadWaves(cloud.dimension, wavenumber, Math.max(seeds.length, 2));
  return cloudPlan(cloud, [{ group }], REGULAR_CUT, witnesses);
}
