import { checkBoolean, checkFields } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import type { VectorInput } from '../../common/shapes.js';
import type { Region } from '../../discretization/geometry/region.js';
import type { Body } from '../../discretization/geometry/types.js';
import type { Basis } from '../../discretization/green/basis.js';
import type { PotentialCondition } from '../../discretization/mfs/condition-types.js';
import { POTENTIAL } from '../../discretization/mfs/read-boundary.js';
import { boundaryReader, CONDITION_FIELDS, SET_UP_FIELDS } from './boundary-reader.js';
import { fitReadings, isMeasured, MEASURED_FIELDS } from './measured.js';
import { sourcesOffBoundary } from './measured-sources.js';
import { prepared, type SetUp, onceTask } from './run.js';
import { readSettings } from './settings.js';
import { readBodies, STATIC_METHODS, staticSetUp } from './static-plan.js';
import type {
  Conditions,
  ForwardOptions,
  ForwardResult,
  Load,
  MeasuredOptions,
  MeasuredResult,
  Measurements,
  Prepared,
  RealData,
  Rotatable,
} from './types.js';

interface PotentialSpace {
  /** A list only for an exterior problem. */
  body: Body | readonly Body[];
  /** Whether the field lies outside the body, and dies away far from it. */
  exterior?: boolean;
}

export type PotentialProblem = PotentialSpace & Conditions<PotentialCondition, RealData>;
export type MeasuredPotentialProblem = PotentialSpace & Measurements<VectorInput>;

/** `'collocation'` is the paper's method. */
export type PotentialOptions = ForwardOptions<'laplace', 'adaptive' | 'collocation'> & Rotatable;

export interface PotentialResult extends ForwardResult<'laplace'> {
  /** Of an exterior field: −∮ ∂u/∂n. Times the permittivity it is the charge, and for u = 1 the capacitance. */
  charge?: number;
}

const LAPLACE: Basis = { kind: 'laplace-3d' };

const regionOf = ({ body, exterior = false }: PotentialSpace): Region =>
  readBodies(body, checkBoolean('exterior', exterior));

function setUp(problem: PotentialProblem, options: PotentialOptions, fields: string[]): SetUp<'laplace'> {
  const region = regionOf(checkFields('problem', problem, ['body', 'exterior', ...fields]));
  const settings = readSettings(options, region, STATIC_METHODS, ['collocation'], ['rotation']);
  const boundaryFor = boundaryReader(problem, region, POTENTIAL, region.size);
  return staticSetUp('laplace', { region, basis: LAPLACE, boundaryFor }, settings);
}

function withCharge(result: ForwardResult<'laplace'>): PotentialResult {
  const { isExterior, terms } = result.field;
  return isExterior
    ? {
        ...result,
        charge: terms.reduce(
          (total, { strengths }) => strengths[0].reduce((sum, strength) => sum + strength, total),
          0,
        ),
      }
    : result;
}

export function* potentialTask(
  problem: PotentialSpace,
  options: object,
): Task<PotentialResult | MeasuredResult<'laplace'>> {
  if (!isMeasured(problem))
    return withCharge(yield* onceTask(setUp(problem, options, CONDITION_FIELDS), problem));
  const region = regionOf(checkFields('problem', problem, ['body', 'exterior', ...MEASURED_FIELDS]));
  return fitReadings('laplace', region, problem as object, options, [], (choices) =>
    sourcesOffBoundary(region, LAPLACE, choices, region.size),
  );
}

/**
 * Laplace's equation in or round a body of revolution. The data may vary freely with the angle. Given measured values
 * or normal derivatives in place of a condition, it finds the field up to the walls that have no sensor.
 */
export function solveAxisymmetricPotential(
  problem: MeasuredPotentialProblem,
  options?: MeasuredOptions<'laplace', never>,
): MeasuredResult<'laplace'>;
export function solveAxisymmetricPotential(
  problem: PotentialProblem,
  options?: PotentialOptions,
): PotentialResult;
export function solveAxisymmetricPotential(
  problem: PotentialSpace,
  options: object = {},
): PotentialResult | MeasuredResult<'laplace'> {
  return finish(potentialTask(problem, options));
}

/** For many sets of data under one condition. */
export function prepareAxisymmetricPotential(
  problem: Omit<PotentialProblem, 'data'>,
  options: PotentialOptions = {},
): Prepared<Load<RealData>, PotentialResult> {
  const { solve } = prepared(setUp(problem, options, SET_UP_FIELDS));
  return Object.freeze({ solve: (load: Load<RealData>) => withCharge(solve(load)) });
}
