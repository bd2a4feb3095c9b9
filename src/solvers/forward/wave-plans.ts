// How a sound field is discretised with sources off its boundary.
import type { Cloud } from '../../discretization/geometry/cloud.js';
import type { Region, Vector } from '../../discretization/geometry/region.js';
import type { Basis } from '../../discretization/green/basis.js';
import { adaptivePlan } from '../../discretization/mfs/adaptive-plan.js';
import { cloudDepths, cloudPlan, movedBy, spreadStations } from '../../discretization/mfs/cloud-plan.js';
import { cornersOf } from '../../discretization/mfs/corners.js';
import {
  type Choices,
  chosenSeeds,
  evenPlan,
  groupsOf,
  offsetCandidates,
  type Recipe,
} from '../../discretization/mfs/even-plan.js';
import { scaledSeeds } from '../../discretization/mfs/placement.js';
import { firstSufficient, type Plan, type Setting, SOURCE_CUT } from '../../discretization/mfs/plan.js';
import { circleNodes, waveCount, waveDepth } from '../../discretization/mfs/wave-bases.js';
import type { Settings } from './settings.js';

/** Half the radius of a sphere, or of any bend. */
const ROOM_SHARE = 0.5;
/** With an array of data the nodes are fixed, so the depth is searched instead. */
const SEARCHED_DEPTHS = [1, 0.7, 0.5, 0.3];

/** The radius of each circle's sources, over its own. */
export function circleRatio({ outlines, isExterior }: Region, outline: number, wavenumber: number): number {
  const radius = outlines[outline].circle?.radius ?? NaN;
  return isExterior || outline > 0
    ? 1 - waveDepth(radius, wavenumber) / radius
    : 1 + waveDepth(radius, wavenumber, 1) / radius;
}

function sourceRecipe(setting: Setting, { choices, isPaper }: Settings, patience: number): Recipe {
  const { region, wavenumber, engine } = setting;
  const shared = {
    angles: 2.4 * wavenumber * region.radius + (engine === 'dense' ? 24 : 60),
    growth: 1.5,
    patience,
    isSquare: isPaper,
  };
  if (engine !== 'circles') {
    const depth = waveDepth(region.radius, wavenumber, region.isExterior ? 0.5 : 1);
    const depths = (patience > 0 ? SEARCHED_DEPTHS : [1]).map((share) => share * depth);
    const count: Recipe['count'] = (outline) =>
      (region.dimension === 2 ? 3 : engine === 'dense' ? 0.6 : 1) * waveCount(outline, wavenumber);
    return { ...shared, count, candidates: offsetCandidates(setting, choices, depths, ROOM_SHARE) };
  }
  const all = region.outlines.map((_, index) => index);
  const ratios = all.map((outline) => circleRatio(region, outline, wavenumber));
  return {
    ...shared,
    count: (outline) =>
      circleNodes(outline.length / (2 * Math.PI), wavenumber, ratios[region.outlines.indexOf(outline)]),
    candidates(_, placesOn) {
      const chosen = chosenSeeds(setting, choices, all, placesOn);
      const seeds =
        chosen ??
        all.map((outline) =>
          scaledSeeds(region, region.outlines[outline], placesOn(outline), ratios[outline]),
        );
      return [
        {
          groups: groupsOf(setting, seeds),
          offset: chosen ? choices.offset?.[0] : Math.abs(1 - ratios[0]) * region.size,
        },
      ];
    },
  };
}

/** Even nodes serve a smooth shape at the least cost; where they fall short, or there are corners, the sources adapt. */
export function sourcePlan(setting: Setting & { needsEven: boolean }, settings: Settings): Plan {
  const { region, boundary, engine, partTags, jumps, tolerance } = setting;
  const even = (patience: number): Plan =>
    evenPlan(setting, settings.choices, sourceRecipe(setting, settings, patience));
  if (setting.needsEven || settings.isPaper) return even(2);
  const adaptive = (): Plan => adaptivePlan(setting, settings.choices.angles);
  if (engine === 'dense' || cornersOf(region, boundary, partTags, jumps).length > 0) return adaptive();
  return firstSufficient(tolerance, () => even(engine === 'circles' ? 1 : 0), adaptive);
}

export function cloudSourcePlan(
  cloud: Cloud,
  basis: Basis,
  { sourceCount, offset }: Choices,
  witnesses?: Vector[],
): Plan {
  const stations = spreadStations(cloud, sourceCount);
  const candidates = (offset ?? cloudDepths(cloud)).map((depth) => ({
    group: { basis, seeds: movedBy(cloud, stations, depth) },
    offset: depth,
  }));
  return cloudPlan(cloud, candidates, SOURCE_CUT, witnesses);
}
