import { checkFields, checkInteger, checkPositive } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { Cloud } from '../../discretization/geometry/cloud.js';
import type { Region, Vector } from '../../discretization/geometry/region.js';
import type { Body, BoundaryCloud, Domain } from '../../discretization/geometry/types.js';
import { movedBy, spreadStations } from '../../discretization/mfs/cloud-plan.js';
import type { AcousticCondition } from '../../discretization/mfs/condition-types.js';
import type { Choices } from '../../discretization/mfs/even-plan.js';
import { readMedium } from '../../discretization/mfs/field.js';
import { witnessesOf } from '../../discretization/mfs/placement.js';
import { firstSufficient, type Plan, type Setting } from '../../discretization/mfs/plan.js';
import { acoustic } from '../../discretization/mfs/read-boundary.js';
import { placesSources } from '../../discretization/mfs/source-options.js';
import { combinedSources, waveDepth } from '../../discretization/mfs/wave-bases.js';
import { boundaryReader, CONDITION_FIELDS, LOAD_FIELDS, SET_UP_FIELDS } from './boundary-reader.js';
import { settingOf } from './choose-engine.js';
import { listOf, type PointSource, pointSourceTerm } from './emitters.js';
import { cloudRegularPlan, holesOf, type Regular, regularGroups, regularPlan } from './interior-plans.js';
import { fitReadings, isMeasured, MEASURED_FIELDS, measuredRegion } from './measured.js';
import { measuredPlaces, sourcesOffBoundary } from './measured-sources.js';
import { prepared, type SetUp, onceTask } from './run.js';
import { readSettings, type Settings } from './settings.js';
import type {
  ComplexData,
  ComplexReadings,
  Conditions,
  ForwardOptions,
  ForwardResult,
  Load,
  MeasuredOptions,
  MeasuredResult,
  Measurements,
  Prepared,
} from './types.js';
import { cloudSourcePlan, sourcePlan } from './wave-plans.js';

interface Enclosure {
  domain: Domain | Body | BoundaryCloud;
  wavenumber: number;
}

export interface InteriorLoad extends Load<ComplexData> {
  /** Within the domain. The result includes their direct field. */
  pointSources?: readonly PointSource[];
}

export type InteriorHelmholtzProblem = Enclosure &
  Conditions<AcousticCondition, ComplexData> &
  Pick<InteriorLoad, 'pointSources'>;
export type MeasuredInteriorProblem = Enclosure & Measurements<ComplexReadings>;

const METHODS = ['auto', 'waves', 'knots', 'sources'] as const;
type Method = (typeof METHODS)[number];

/** `'knots'` is the paper's method. `'auto'` tries waves, and then sources outside the domain. */
export interface InteriorHelmholtzOptions extends ForwardOptions<'helmholtz', Method> {
  /** Whether knots and waves get singular sources in each hole, or how many. By default waves do, and knots do not. */
  holeSources?: boolean | number;
}

const WITNESSES = 12;

function regularOf(
  medium: Region | Cloud,
  method: string,
  choices: Choices,
  holeSources: unknown = method !== 'knots',
): Regular {
  if (typeof holeSources !== 'boolean') checkInteger('options.holeSources', holeSources, 1);
  const hasSources = holeSources !== false && !(medium instanceof Cloud) && holesOf(medium).length > 0;
  if ((method === 'knots' || method === 'waves') && placesSources(choices) && !hasSources)
    throw invalidInput(
      `the options place sources, but '${method}' has them only in holes, with options.holeSources; leave them out, or use the method 'sources'`,
    );
  return {
    basis: method === 'knots' ? 'knots' : 'waves',
    holeSources: holeSources as boolean | number,
    choices,
  };
}

function* watched(plan: Plan, witnesses: Vector[]): Plan {
  let next = plan.next(undefined as never);
  while (!next.done) next = plan.next(yield { ...next.value, witnesses });
  return next.value;
}

function regionPlan(setting: Setting & { needsEven: boolean }, settings: Settings, regular: Regular): Plan {
  const { method, choices, tolerance } = settings;
  if (method === 'knots' || method === 'waves') return regularPlan(setting, regular, 2);
  // On circles sources cost no more than waves, and they can represent more.
  if (method === 'sources' || placesSources(choices) || setting.engine === 'circles')
    return sourcePlan(setting, settings);
  return firstSufficient(
    tolerance,
    () => regularPlan(setting, regular, 0),
    () => sourcePlan(setting, settings),
  );
}

function cloudPlanOf(
  cloud: Cloud,
  wavenumber: number,
  { method, choices, tolerance }: Settings,
  regular: Regular,
): Plan {
  const inside = movedBy(
    cloud,
    spreadStations(cloud, WITNESSES),
    -Math.min(0.8 / wavenumber, cloud.size / 4),
  ).map(({ position }) => position);
  const witnesses = inside.length > 0 ? inside : undefined;
  const sources = (): Plan => cloudSourcePlan(cloud, combinedSources(cloud, wavenumber), choices, witnesses);
  if (method === 'sources' || placesSources(choices)) return sources();
  return firstSufficient(
    tolerance,
    () => cloudRegularPlan(cloud, wavenumber, regular, witnesses),
    ...(method === 'auto' ? [sources] : []),
  );
}

function setUp(
  problem: InteriorHelmholtzProblem,
  options: InteriorHelmholtzOptions,
  fields: string[],
): SetUp<'helmholtz'> {
  const medium = readMedium(
    'domain',
    checkFields('problem', problem, ['domain', 'wavenumber', ...fields]).domain,
    false,
  );
  const wavenumber = checkPositive('wavenumber', problem.wavenumber);
  const settings = readSettings(
    options,
    medium,
    METHODS,
    ['knots', 'waves'],
    medium instanceof Cloud ? [] : ['holeSources'],
  );
  const regular = regularOf(medium, settings.method, settings.choices, options.holeSources);
  const boundaryFor = boundaryReader(
    problem,
    medium,
    acoustic(-wavenumber),
    Math.min(medium.size, 1 / wavenumber),
  );
  return {
    equation: 'helmholtz',
    medium,
    settings,
    loadFields: [...LOAD_FIELDS, 'pointSources'],
    pose(load) {
      const known = listOf('pointSources', load.pointSources).map((source, index) =>
        pointSourceTerm(medium, wavenumber, `pointSources[${index}]`, source),
      );
      const [boundary, physics] = boundaryFor(load, known);
      if (medium instanceof Cloud)
        return { boundary, plan: () => cloudPlanOf(medium, wavenumber, settings, regular) };
      const setting = settingOf(
        medium,
        boundary,
        { ...physics, basis: combinedSources(medium, wavenumber), wavenumber },
        settings,
      );
      return {
        boundary,
        plan: () => watched(regionPlan(setting, settings, regular), witnessesOf(medium, wavenumber)),
      };
    },
  };
}

export function* interiorHelmholtzTask(
  problem: Enclosure,
  options: object,
): Task<ForwardResult<'helmholtz'> | MeasuredResult<'helmholtz'>> {
  if (!isMeasured(problem))
    return yield* onceTask(setUp(problem, options, [...CONDITION_FIELDS, 'pointSources']), problem);
  const region = measuredRegion(
    'domain',
    checkFields('problem', problem, ['domain', 'wavenumber', ...MEASURED_FIELDS]).domain,
    false,
  );
  const wavenumber = checkPositive('wavenumber', problem.wavenumber);
  return fitReadings('helmholtz', region, problem, options, METHODS, (choices, method) =>
    method === 'sources' || (method === 'auto' && placesSources(choices))
      ? sourcesOffBoundary(
          region,
          combinedSources(region, wavenumber),
          choices,
          waveDepth(region.radius, wavenumber, 1),
        )
      : regularGroups(
          region,
          'dense',
          wavenumber,
          regularOf(region, method, choices),
          measuredPlaces(region, wavenumber, choices),
        ),
  );
}

/**
 * The field of ∇²u + k²u = 0 inside a room, a cavity or a pipe's cross-section. Given readings on part of the wall or
 * within the domain in place of a condition, it finds the rest of the field.
 */
export function solveInteriorHelmholtz(
  problem: MeasuredInteriorProblem,
  options?: MeasuredOptions<'helmholtz', Method>,
): MeasuredResult<'helmholtz'>;
export function solveInteriorHelmholtz(
  problem: InteriorHelmholtzProblem,
  options?: InteriorHelmholtzOptions,
): ForwardResult<'helmholtz'>;
export function solveInteriorHelmholtz(
  problem: Enclosure,
  options: object = {},
): ForwardResult<'helmholtz'> | MeasuredResult<'helmholtz'> {
  return finish(interiorHelmholtzTask(problem, options));
}

/** For many sets of data, or of point sources, at one wavenumber. */
export function prepareInteriorHelmholtz(
  problem: Omit<InteriorHelmholtzProblem, 'data' | 'pointSources'>,
  options: InteriorHelmholtzOptions = {},
): Prepared<InteriorLoad, ForwardResult<'helmholtz'>> {
  return prepared(setUp(problem, options, SET_UP_FIELDS));
}
