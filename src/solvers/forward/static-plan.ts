// How a potential or an elastic field is posed and discretised.
import { invalidInput } from '../../common/errors.js';
import { readRegion, isBody } from '../../discretization/geometry/read-region.js';
import type { Region } from '../../discretization/geometry/region.js';
import { adaptivePlan } from '../../discretization/mfs/adaptive-plan.js';
import { evenPlan, offsetCandidates } from '../../discretization/mfs/even-plan.js';
import type { Plan, Setting } from '../../discretization/mfs/plan.js';
import { pow } from '../../numerics/elementary.js';
import { type BoundaryFor, LOAD_FIELDS } from './boundary-reader.js';
import { settingOf } from './choose-engine.js';
import type { SetUp } from './run.js';
import type { Settings } from './settings.js';

export const STATIC_METHODS = ['adaptive', 'collocation'] as const;

/** The offsets that are tried fall from twice the size by factors of √2. */
const OFFSETS_TRIED = 10;
/** An offset is cut to this share of the room in a hole or a bend. */
const ROOM_SHARE = 0.8;
/** A dense system of rings starts coarser, since its cost grows with the cube of all the nodes. */
const [FIRST_RINGS, FIRST_DENSE_RINGS] = [32, 16];

export function readBodies(value: unknown, isExterior: boolean): Region {
  if (isBody(isExterior && Array.isArray(value) ? value[0] : value))
    return readRegion('body', value, isExterior);
  throw invalidInput(
    'body is not a body of revolution; make one with sphere, spheroid, torus, cylinder or revolve',
  );
}

function staticPlan(setting: Setting & { needsEven: boolean }, { isPaper, choices }: Settings): Plan {
  if (!setting.needsEven && !isPaper) return adaptivePlan(setting, choices.angles);
  const { size, radius, isExterior } = setting.region;
  const rings = setting.engine === 'dense' ? FIRST_DENSE_RINGS : FIRST_RINGS;
  const offsets = Array.from(
    { length: OFFSETS_TRIED },
    (_, index) => (isExterior ? ROOM_SHARE : 2) * size * pow(2, -index / 2),
  );
  return evenPlan(setting, choices, {
    count: ({ length }) => rings * Math.max(1, length / Math.PI / size),
    angles: Math.max(choices.count ?? 0, (1.5 * rings * radius) / size, rings),
    growth: 1.5,
    patience: 2,
    isSquare: isPaper,
    candidates: offsetCandidates(setting, choices, offsets, ROOM_SHARE),
  });
}

export function staticSetUp<Kind extends 'laplace' | 'elasticity'>(
  equation: Kind,
  { region, basis, boundaryFor }: { region: Region; basis: Setting['basis']; boundaryFor: BoundaryFor },
  settings: Settings,
  planOf = staticPlan,
): SetUp<Kind> {
  return {
    equation,
    medium: region,
    settings,
    loadFields: LOAD_FIELDS,
    pose(load) {
      const [boundary, physics] = boundaryFor(load);
      return {
        boundary,
        plan: () =>
          planOf(settingOf(region, boundary, { ...physics, basis, wavenumber: 0 }, settings), settings),
      };
    },
  };
}
