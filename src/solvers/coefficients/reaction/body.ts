// A body with its sources and probes, checked.
import { toDense } from '../../../common/arrays.js';
import { checkFields, isRecord } from '../../../common/checks.js';
import { invalidInput, unexpected } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import { toPoints } from '../../../common/upload.js';
import { Drive, DRIVE_FIELDS, readMeshed } from '../../../discretization/fem/drive.js';
import { type Datum, readDatum, readTensor } from '../../../discretization/fem/functions.js';
import { readOrder, Space } from '../../../discretization/fem/space.js';
import { checkFractionalOrder } from './history.js';
import { type OfTime, readModerate, readOfTime } from './of-time.js';
import type { ReactionBody, ReactionProbes, ReactionResolution } from './types.js';

export const BODY_FIELDS = [
  ...DRIVE_FIELDS,
  'fractionalOrder',
  'diffusivity',
  'initial',
  'transientSource',
  'nonlinearSource',
];
export const PROBE_FIELDS = ['points', 'averages', 'noise'];
/** For a domain. A simulation has more, so that it does not share the inversion's errors. */
export const [CELLS, SIMULATION_CELLS] = [600, 1500];
const MOST_COEFFICIENTS = 32;

export interface Body {
  space: Space;
  drive: Drive;
  order: number;
  diffusivity: Datum[];
  initial: Datum;
  separable: { profile: Datum; amplitude: OfTime }[];
  polynomial: Float64Array;
  /** The sources that are callbacks. */
  ofPlaceAndTime?: (point: number[], time: number) => unknown;
  ofValue?: (value: number) => unknown;
  probes: { name: string; count: number; points?: Matrix; averages: Datum[] };
}

function readSeparable({ mesh }: Space, given: unknown): Body['separable'] {
  if (given === undefined || typeof given === 'function') return [];
  if (!isRecord(given) && !Array.isArray(given))
    throw unexpected('transientSource', given, '{ profile, amplitude }, a list of those, or a function');
  return Array.from(Array.isArray(given) ? given : [given], (term: Record<string, unknown>, index) => {
    const name = Array.isArray(given) ? `transientSource[${index}]` : 'transientSource';
    const { profile, amplitude } = checkFields(name, term, ['profile', 'amplitude']);
    return {
      profile: readDatum(mesh, `${name}.profile`, profile),
      amplitude: readOfTime(`${name}.amplitude`, amplitude),
    };
  });
}

function readPolynomial(given: unknown): Float64Array {
  if (given === undefined || typeof given === 'function') return new Float64Array(0);
  const coefficients = readModerate('nonlinearSource', given);
  if (coefficients.length <= MOST_COEFFICIENTS) return coefficients;
  throw invalidInput(
    `nonlinearSource has ${coefficients.length} numbers; expected at most ${MOST_COEFFICIENTS}, the coefficients of 1, u, u², …`,
  );
}

function readProbes({ mesh, dimension }: Space, name: string, given: ReactionProbes): Body['probes'] {
  const { averages = [] } = given;
  if (!Array.isArray(averages))
    throw unexpected(`${name}.averages`, averages, 'a list with a weight for each probe');
  const listed = given.points === undefined ? undefined : toDense(`${name}.points`, given.points);
  // A flat list is one point, or places on an interval.
  const isFlat = listed?.shape.length === 1 && (dimension === 1 || listed.data.length === dimension);
  const points =
    listed &&
    toPoints(
      `${name}.points`,
      isFlat ? { rows: listed.data.length / dimension, columns: dimension, data: listed.data } : listed,
      dimension,
    );
  const count = (points?.rows ?? 0) + averages.length;
  if (count === 0) throw invalidInput(`${name} has no probes; give points or averages`);
  return {
    name,
    count,
    points,
    averages: Array.from(averages, (weight, index) =>
      readDatum(mesh, `${name}.averages[${index}]`, weight, 0),
    ),
  };
}

export function readBody(
  problem: ReactionBody,
  [name, probes]: [name: string, probes: ReactionProbes],
  options: ReactionResolution,
  cells: number,
  maxMemory: number,
): Body {
  const { source, transientSource, nonlinearSource } = problem;
  const order = checkFractionalOrder('fractionalOrder', problem.fractionalOrder);
  if (typeof source === 'function' && source.length > 1)
    throw invalidInput('source takes a point alone; give a function of point and time as transientSource');
  const mesh = readMeshed(problem, { size: options.size, maxMemory }, cells);
  const space = new Space(mesh, readOrder(options.order ?? (mesh.nodes.columns === 2 ? 2 : 1), mesh));
  const drive = new Drive(space, { ...problem });
  if (drive.patterns > 1)
    throw invalidInput(
      `the source or a wall has a list of ${drive.patterns} patterns; expected one, without a list`,
    );
  return {
    space,
    drive,
    order,
    diffusivity: readTensor(mesh, 'diffusivity', problem.diffusivity ?? 1),
    initial: readDatum(mesh, 'initial', problem.initial ?? 0),
    separable: readSeparable(space, transientSource),
    polynomial: readPolynomial(nonlinearSource),
    ofPlaceAndTime: typeof transientSource === 'function' ? transientSource : undefined,
    ofValue: typeof nonlinearSource === 'function' ? nonlinearSource : undefined,
    probes: readProbes(space, name, probes),
  };
}
