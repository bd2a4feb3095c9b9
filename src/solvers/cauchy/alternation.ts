// From a survey to the two problems of the alternating iteration.
import { toFlat } from '../../common/arrays.js';
import { checkNumber, optional } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { type Probe, Probes, slopeProbe, valueProbe } from '../../discretization/green/probes.js';
import { plainDesign } from '../../discretization/inversion/design.js';
import { Inversion } from '../../discretization/inversion/evidence.js';
import type { Table } from '../../discretization/inversion/noise.js';
import { LARGEST_READING } from '../../discretization/sensors/channels.js';
import type { WallPoint } from '../../discretization/sensors/walls.js';
import type { Alternation, HalfProblem } from './alternating.js';
import type { Layouts } from './ladder.js';
import type { Survey } from './survey.js';
import type { LaplaceCauchyOptions } from './types.js';

export const ALTERNATING_OPTIONS = ['relaxation', 'floor', 'start'];

const FLOORS = [1e-4, 1e-6, 1e-8];
const LEAST_FLOOR = 1e-16;

export type AlternationFor = (table: Table & { level: number }, rungs: readonly number[]) => Alternation;

function readFloors({
  floor,
  regularization = 'gcv',
}: LaplaceCauchyOptions): Pick<Alternation, 'floors' | 'isFixed'> {
  if (regularization === 'gcv')
    return {
      floors: floor === undefined ? FLOORS : [checkNumber('options.floor', floor, LEAST_FLOOR, 1)],
      isFixed: false,
    };
  if (typeof regularization !== 'number')
    throw unexpected(
      'options.regularization',
      regularization,
      "'gcv' or a number, for an alternating method",
    );
  if (floor !== undefined)
    throw invalidInput('options.regularization is fixed, so options.floor has no use; leave it out');
  return { floors: [Math.max(regularization, LEAST_FLOOR)], isFixed: true };
}

export function alternationReader(
  survey: Survey,
  layouts: Layouts,
  hidden: WallPoint[],
  options: LaplaceCauchyOptions,
  maxMemory: number,
): AlternationFor {
  const { rows, unit } = survey;
  const { method, relaxation = 1.5, start } = options;
  if (!(checkNumber('options.relaxation', relaxation) > 0 && relaxation < 2))
    throw unexpected(
      'options.relaxation',
      relaxation,
      'a number between 0 and 2, beyond which the iteration diverges',
    );
  const floors = readFloors(options);
  const isExtra = rows.map((row) => survey.knowledge.isExtra(row));
  const checked = [...rows.keys()].filter((row) => isExtra[row] && rows[row].kind === 'value');
  if (hidden.length === 0 || checked.length === 0)
    throw invalidInput(
      `options.method is '${method}', which needs a wall with both value and normal derivative, and one with neither; use 'direct'`,
    );
  const guess = optional(start, (given) =>
    (typeof given === 'number'
      ? new Float64Array(hidden.length).fill(given)
      : toFlat('options.start', given, hidden.length)
    ).map((entry) => checkNumber('options.start', entry, -LARGEST_READING, LARGEST_READING)),
  );

  const [values, slopes] = [
    hidden.map(({ position }) => valueProbe(position)),
    hidden.map(({ position, normal }) => slopeProbe(position, normal, unit)),
  ];
  const halfOf = (
    left: 'value' | 'slope',
    taken: Probe[],
    handover: Probe[],
  ): ((table: Table, rungs: readonly number[]) => HalfProblem) => {
    const own = [...rows.keys()].filter((row) => !isExtra[row] || rows[row].kind !== left);
    const probes = new Probes([...own.map((row) => rows[row].probe), ...taken]);
    const inversion = new Inversion(
      { sizes: layouts.sizes, designAt: (rungs) => plainDesign(layouts.at(rungs).blocks, probes) },
      maxMemory,
    );
    return ({ re, missing }, rungs) => {
      const weights = Float64Array.from(probes.list, (_, index) => Number(!missing[own[index]]));
      return {
        factors: inversion.factorsAt(rungs, weights, false),
        data: Float64Array.from(own, (row) => re[row]),
        handover,
      };
    };
  };
  const [withValues, withSlopes] = [halfOf('slope', slopes, values), halfOf('value', values, slopes)];
  const relaxesSlope = method === 'alternating';
  return (table, rungs) => {
    const [first, second] = (relaxesSlope ? [withValues, withSlopes] : [withSlopes, withValues]).map((half) =>
      half(table, rungs),
    );
    const present = checked.filter((row) => !table.missing[row]);
    if (present.length === 0)
      throw invalidInput('all the readings of value are NaN; the iteration needs them');
    return {
      halves: [first, second],
      judged: relaxesSlope ? 1 : 0,
      check: {
        probes: present.map((row) => rows[row].probe),
        data: Float64Array.from(present, (row) => table.re[row]),
      },
      start:
        guess?.map((entry) => (relaxesSlope ? unit * entry : entry - table.level)) ??
        new Float64Array(hidden.length),
      relaxation,
      ...floors,
    };
  };
}
