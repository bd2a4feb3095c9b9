import { checkFields, checkNumber, checkPositive } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import type { MatrixInput } from '../../common/shapes.js';
import { distanceBetween } from '../../discretization/geometry/points.js';
import { isBody, readRegion } from '../../discretization/geometry/read-region.js';
import type { Region } from '../../discretization/geometry/region.js';
import type { Domain, Point } from '../../discretization/geometry/types.js';
import { ORIGIN } from '../../discretization/green/probes.js';
import { type Term, termOf } from '../../discretization/green/terms.js';
import { adaptivePlan } from '../../discretization/mfs/adaptive-plan.js';
import { type Boundary, type Datum, DIRICHLET, samplesOf } from '../../discretization/mfs/boundary.js';
import { cornersOf } from '../../discretization/mfs/corners.js';
import { firstSufficient, type Plan, type Setting } from '../../discretization/mfs/plan.js';
import { readData, readJumps, readParts } from '../../discretization/mfs/read-boundary.js';
import { settingOf } from './choose-engine.js';
import { listOf, toPointWithin } from './emitters.js';
import { clusteredPlan, gradedPlan, type PlateChoices, uniformPlan } from './plate-plans.js';
import { prepared, type SetUp, onceTask } from './run.js';
import { readSettings, type Settings } from './settings.js';
import type { ForwardOptions, ForwardResult, Prepared, RealData, Rotatable } from './types.js';

interface EdgeData {
  /** Default 0. */
  value?: RealData;
  /** Default 0. */
  normalDerivative?: RealData;
}

export interface BiharmonicLoad extends EdgeData {
  /** A tagged part may have data of its own, other than arrays. */
  parts?: Record<string, EdgeData>;
  /** A uniform pressure: rigidity·Δ²u = load. */
  load?: number;
  pointLoads?: readonly { position: ArrayLike<number>; force: number }[];
}

export interface BiharmonicProblem extends BiharmonicLoad {
  domain: Domain;
  /** Points of the boundary at which a function's data jump. */
  jumps?: MatrixInput;
  /** A plate's flexural rigidity. Default 1. */
  rigidity?: number;
}

const METHODS = ['auto', 'uniform', 'graded', 'clustered'] as const;

/** `'uniform'` and `'graded'` are the paper's methods. */
export interface BiharmonicOptions extends ForwardOptions<'biharmonic', (typeof METHODS)[number]>, Rotatable {
  /** The L of the kernels' logarithm ln(d/L). Default the sources' radius over e; the paper's are 1 and that radius. */
  kernelLength?: number;
  /** The power with which `'graded'` draws the nodes to the jumps. Default 1.2. */
  grading?: number;
}

const EDGE_FIELDS = ['value', 'normalDerivative'];
const LOAD_FIELDS = [...EDGE_FIELDS, 'parts', 'load', 'pointLoads'];
/** The fixed clusters suit this many corners; more are left to the adaptive ones. */
const MOST_FIXED_CLUSTERS = 6;

/** Particular solutions. The second plate kernel has the bilaplacian −δ/L². */
function loadTerms(region: Region, { load, pointLoads }: Record<string, unknown>, rigidity: number): Term[] {
  const { size, center } = region;
  const terms = listOf('pointLoads', pointLoads).map((entry, index) => {
    const name = `pointLoads[${index}]`;
    const { position, force } = checkFields(name, entry as Record<string, unknown>, ['position', 'force']);
    const seeds = [{ position: toPointWithin(region, `${name}.position`, position), normal: ORIGIN }];
    return termOf(
      { basis: { kind: 'plate', parameter: size }, seeds },
      [0, (-checkNumber(`${name}.force`, force) * size * size) / rigidity].map((part) =>
        Float64Array.of(part),
      ),
    );
  });
  if (load === undefined) return terms;
  return [
    termOf({ basis: { kind: 'quartic' }, seeds: [{ position: center, normal: ORIGIN }] }, [
      Float64Array.of(checkNumber('load', load) / rigidity),
    ]),
    ...terms,
  ];
}

/** At a node that lies on a jump, the mean of both sides is several times as accurate as either. */
function averagedAt(jumps: readonly Point[], step: number, datum: Datum): Datum {
  if (datum.kind !== 'callback') return datum;
  const call: typeof datum.call = (point, normal) => {
    if (!jumps.some((jump) => distanceBetween(jump, point) < step / 2)) return datum.call(point, normal);
    const sides = [step, -step].map((along) =>
      datum.call([point[0] - along * normal[1], point[1] + along * normal[0]], normal),
    );
    return typeof sides[0] === 'number' && typeof sides[1] === 'number'
      ? (sides[0] + sides[1]) / 2
      : sides[0];
  };
  return { ...datum, call };
}

function planOf(
  setting: Setting & { needsEven: boolean },
  { method }: Settings,
  choices: PlateChoices,
): Plan {
  const { region, boundary, partTags, jumps, tolerance, engine } = setting;
  if (method !== 'auto' && method !== 'uniform' && samplesOf(boundary))
    throw invalidInput(
      `options.method is '${method}', which places its own nodes; give the data as functions`,
    );
  if (method === 'clustered' && setting.needsEven)
    throw invalidInput(
      "options.method is 'clustered', which places its own nodes and sources; leave out the options for them",
    );
  if (method === 'uniform' || (method === 'auto' && setting.needsEven)) return uniformPlan(setting, choices);
  const corners = cornersOf(region, boundary, partTags, jumps);
  if (method === 'graded') return gradedPlan(setting, corners, choices);
  if (corners.length === 0 && engine === 'circles') return uniformPlan(setting, choices);
  const isSimple =
    region.outlines.length === 1 &&
    corners.length > 0 &&
    corners.length <= MOST_FIXED_CLUSTERS &&
    corners.every(({ turn }) => turn > -1e-9);
  return firstSufficient(
    tolerance,
    ...(isSimple ? [() => clusteredPlan(setting, corners, choices)] : []),
    () => adaptivePlan(setting),
  );
}

function setUp(
  problem: BiharmonicProblem,
  options: BiharmonicOptions,
  fields: string[],
): SetUp<'biharmonic'> {
  const { domain, rigidity = 1 } = checkFields('problem', problem, [
    'domain',
    'jumps',
    'rigidity',
    ...fields,
  ]);
  if (isBody(domain))
    throw invalidInput(
      'domain is a body of revolution; expected a plane shape, such as a circle or a polygon',
    );
  const region = readRegion('domain', domain);
  checkPositive('rigidity', rigidity);
  const jumps = readJumps(problem.jumps, region);
  const settings = readSettings(
    options,
    region,
    METHODS,
    ['uniform', 'graded'],
    ['rotation', 'kernelLength', ...(options?.method === 'graded' ? ['grading'] : [])],
  );
  const kernelLength =
    options.kernelLength === undefined
      ? undefined
      : checkPositive('options.kernelLength', options.kernelLength);
  const choices = {
    ...settings.choices,
    kernelLength,
    grading:
      options.grading === undefined ? undefined : checkNumber('options.grading', options.grading, 1, 8),
  };
  const isAveraged =
    jumps.length > 0 && (settings.method === 'uniform' || (settings.method === 'auto' && settings.isEven));
  return {
    equation: 'biharmonic',
    medium: region,
    settings,
    loadFields: LOAD_FIELDS,
    pose(load) {
      if (LOAD_FIELDS.every((field) => load[field] === undefined))
        throw invalidInput('nothing drives the field; give value, normalDerivative or a load');
      const parts = readParts(load.parts, region, EDGE_FIELDS);
      const dataAt = readData(load, parts, EDGE_FIELDS, 'real');
      const boundary: Boundary = {
        equation: 'plate',
        dimension: 2,
        isComplex: false,
        slopeUnit: region.size,
        weightsAt: () => DIRICHLET,
        dataAt: isAveraged
          ? (tag) => dataAt(tag).map((datum) => averagedAt(jumps, 1e-9 * region.size, datum))
          : dataAt,
        known: loadTerms(region, load, rigidity),
      };
      // Any curve of sources has a capacity above half the size, so a quarter is never a singular length.
      const physics = {
        basis: { kind: 'plate', parameter: kernelLength ?? region.size / 4 },
        wavenumber: 0,
        partTags: [...parts.keys()],
        jumps,
      } as const;
      return {
        boundary,
        plan: () => planOf(settingOf(region, boundary, physics, settings), settings, choices),
      };
    },
  };
}

export function biharmonicTask(
  problem: BiharmonicProblem,
  options: BiharmonicOptions,
): Task<ForwardResult<'biharmonic'>> {
  return onceTask(setUp(problem, options, LOAD_FIELDS), problem);
}

/** Δ²u = 0, or a load, with u and ∂u/∂n given on the boundary: a clamped plate, slow viscous flow, or a stress function. */
export function solveBiharmonic(
  problem: BiharmonicProblem,
  options: BiharmonicOptions = {},
): ForwardResult<'biharmonic'> {
  return finish(biharmonicTask(problem, options));
}

/** For many loads on one domain. */
export function prepareBiharmonic(
  problem: Omit<BiharmonicProblem, keyof BiharmonicLoad>,
  options: BiharmonicOptions = {},
): Prepared<BiharmonicLoad, ForwardResult<'biharmonic'>> {
  return prepared(setUp(problem, options, []));
}
