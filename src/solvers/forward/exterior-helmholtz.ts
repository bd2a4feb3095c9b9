import { checkFields, checkPositive } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { Cloud } from '../../discretization/geometry/cloud.js';
import type { Medium } from '../../discretization/geometry/region.js';
import type { Body, BoundaryCloud, Curve } from '../../discretization/geometry/types.js';
import type { Basis } from '../../discretization/green/basis.js';
import type { AcousticCondition } from '../../discretization/mfs/condition-types.js';
import { readMedium } from '../../discretization/mfs/field.js';
import { acoustic } from '../../discretization/mfs/read-boundary.js';
import { combinedSources, monopoles, waveDepth } from '../../discretization/mfs/wave-bases.js';
import { boundaryReader, CONDITION_FIELDS, LOAD_FIELDS, SET_UP_FIELDS } from './boundary-reader.js';
import { settingOf } from './choose-engine.js';
import { type Incident, incidentTerms } from './emitters.js';
import { fitReadings, isMeasured, MEASURED_FIELDS, measuredRegion } from './measured.js';
import { sourcesOffBoundary } from './measured-sources.js';
import { prepared, type SetUp, onceTask } from './run.js';
import { readSettings } from './settings.js';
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

interface Surroundings {
  /** A closed curve is a cylinder's cross-section. Several bodies share the z axis. */
  body: Body | Curve | readonly Body[] | readonly Curve[] | BoundaryCloud;
  wavenumber: number;
}

export interface ExteriorLoad extends Load<ComplexData> {
  /** The total field then meets the condition, and the result is the scattered part. */
  incident?: Incident;
}

export type ExteriorHelmholtzProblem = Surroundings &
  Conditions<AcousticCondition, ComplexData> &
  Pick<ExteriorLoad, 'incident'>;
export type HolographyProblem = Surroundings & Measurements<ComplexReadings>;

const METHODS = ['combined', 'monopole'] as const;
type Method = (typeof METHODS)[number];

/** `'monopole'` is the paper's method. */
export type ExteriorHelmholtzOptions = ForwardOptions<'helmholtz', Method>;

const basisOf = (medium: Medium, wavenumber: number, method: string): Basis =>
  method === 'monopole' ? monopoles(medium.dimension, wavenumber) : combinedSources(medium, wavenumber);

function setUp(
  problem: ExteriorHelmholtzProblem,
  options: ExteriorHelmholtzOptions,
  fields: string[],
): SetUp<'helmholtz'> {
  const medium = readMedium(
    'body',
    checkFields('problem', problem, ['body', 'wavenumber', ...fields]).body,
    true,
  );
  const wavenumber = checkPositive('wavenumber', problem.wavenumber);
  if (problem.condition === undefined && problem.parts === undefined)
    throw invalidInput(
      "condition is missing; expected 'soft', 'hard', { impedance } or { value, normalDerivative }",
    );
  const settings = readSettings(options, medium, METHODS, ['monopole']);
  const basis = basisOf(medium, wavenumber, settings.method);
  const boundaryFor = boundaryReader(
    problem,
    medium,
    acoustic(wavenumber),
    Math.min(medium.size, 1 / wavenumber),
  );
  return {
    equation: 'helmholtz',
    medium,
    settings,
    loadFields: [...LOAD_FIELDS, 'incident'],
    pose(load) {
      const [boundary, physics] = boundaryFor(load, incidentTerms(medium, wavenumber, load.incident));
      if (medium instanceof Cloud)
        return { boundary, plan: () => cloudSourcePlan(medium, basis, settings.choices) };
      return {
        boundary,
        plan: () =>
          sourcePlan(settingOf(medium, boundary, { ...physics, basis, wavenumber }, settings), settings),
      };
    },
  };
}

export function* exteriorHelmholtzTask(
  problem: Surroundings,
  options: object,
): Task<ForwardResult<'helmholtz'> | MeasuredResult<'helmholtz'>> {
  if (!isMeasured(problem))
    return yield* onceTask(setUp(problem, options, [...CONDITION_FIELDS, 'incident']), problem);
  const region = measuredRegion(
    'body',
    checkFields('problem', problem, ['body', 'wavenumber', ...MEASURED_FIELDS]).body,
    true,
  );
  const wavenumber = checkPositive('wavenumber', problem.wavenumber);
  return fitReadings('helmholtz', region, problem, options, METHODS, (choices, method) =>
    sourcesOffBoundary(
      region,
      basisOf(region, wavenumber, method),
      choices,
      waveDepth(region.radius, wavenumber),
    ),
  );
}

/**
 * Sound radiated or scattered by a body: ∇²u + k²u = 0 outside it, with outgoing waves exp(+ikr). Given microphone
 * readings in place of a condition, it finds the field back to the body's surface.
 */
export function solveExteriorHelmholtz(
  problem: HolographyProblem,
  options?: MeasuredOptions<'helmholtz', Method>,
): MeasuredResult<'helmholtz'>;
export function solveExteriorHelmholtz(
  problem: ExteriorHelmholtzProblem,
  options?: ExteriorHelmholtzOptions,
): ForwardResult<'helmholtz'>;
export function solveExteriorHelmholtz(
  problem: Surroundings,
  options: object = {},
): ForwardResult<'helmholtz'> | MeasuredResult<'helmholtz'> {
  return finish(exteriorHelmholtzTask(problem, options));
}

/** For many incident fields, or sets of data, at one wavenumber. */
export function prepareExteriorHelmholtz(
  problem: Omit<ExteriorHelmholtzProblem, 'data' | 'incident'>,
  options: ExteriorHelmholtzOptions = {},
): Prepared<ExteriorLoad, ForwardResult<'helmholtz'>> {
  return prepared(setUp(problem, options, SET_UP_FIELDS));
}
