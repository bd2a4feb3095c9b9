// The exact rows that the known parts of a boundary add to a fit.
import { checkNumber } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { cos } from '../../numerics/elementary.js';
import { type Complex, scaled, sizeOfComplex, ZERO } from '../green/basis.js';
import type { Probe } from '../green/probes.js';
import { DIRICHLET, NEUMANN, type Weights } from '../mfs/boundary.js';
import { readConditions, readParts, toComplex, type Vocabulary } from '../mfs/read-boundary.js';
import { LARGEST_READING } from './channels.js';
import { isLoop, lengthOfStretch, pointsAlong, stretchesWhere } from './coverage.js';
import type { WallPoint, Walls } from './walls.js';

export interface KnownRow {
  wall: WallPoint;
  /** Of the size of a value. */
  probe: Probe;
  datum: Complex;
}

const PART_FIELDS = ['condition', 'data', 'value', 'normalDerivative'];
const [FEWEST_ON_EDGE, FEWEST_ON_LOOP, MOST_ON_STRETCH] = [10, 48, 1000];

type Part = Record<string, unknown>;
/** The weights of a row at a point, and the name and value of its data. */
type Demand = [weightsAt: (wall: WallPoint) => Weights, name: string, data: unknown];

function demandsOf(prefix: string, part: Part, tag: string | undefined, words: Vocabulary): Demand[] {
  const { condition, data, value, normalDerivative } = part;
  const hasField = value !== undefined || normalDerivative !== undefined;
  if (hasField === (condition !== undefined || data !== undefined))
    throw invalidInput(
      `${prefix.slice(0, -1)} has ${hasField ? 'both kinds of field' : 'nothing'}; give condition with data, or value and normalDerivative`,
    );
  if (Array.isArray(condition))
    throw unexpected(`${prefix}condition`, condition, 'one condition, or a function');
  const own = tag === undefined ? new Map() : new Map([[tag, part]]);
  const { weightsAt } = readConditions(tag === undefined ? condition : undefined, own, 2, words);
  const demands: Demand[] = [
    [() => DIRICHLET, `${prefix}value`, value],
    [() => NEUMANN, `${prefix}normalDerivative`, normalDerivative],
  ];
  return hasField
    ? demands.filter(([, , given]) => given !== undefined)
    : [[(wall) => weightsAt({ ...wall, index: 0 }), `${prefix}data`, data]];
}

function datumAt(name: string, data: unknown, { position, normal }: WallPoint, words: Vocabulary): Complex {
  if (data === undefined) return ZERO;
  const [own, value] =
    typeof data === 'function'
      ? [`what ${name} returned`, data(position.slice(0, 2), normal.slice(0, 2))]
      : [name, data];
  const [re, im] = words.values === 'complex' ? toComplex(own, value) : [value, 0];
  return [
    checkNumber(own, re, -LARGEST_READING, LARGEST_READING),
    checkNumber(own, im, -LARGEST_READING, LARGEST_READING),
  ];
}

/**
 * Rows about `spacing` apart, and closer at the ends of each edge. `elsewhere` holds where no part does, and `unit`
 * makes a slope comparable to a value.
 */
export function knownRows(
  walls: Walls,
  given: unknown,
  words: Vocabulary,
  { spacing, unit, elsewhere }: { spacing: number; unit: number; elsewhere?: Part },
): KnownRow[] {
  const parts = readParts(given, walls.region, PART_FIELDS);
  const demands = new Map<string | undefined, Demand[]>(
    [...parts].map(([tag, part]) => [tag, demandsOf(`parts.${tag}.`, part, tag, words)]),
  );
  const otherwise = elsewhere && demandsOf('', elsewhere, undefined, words);
  return stretchesWhere(walls, (tag) => demands.has(tag) || otherwise !== undefined).flatMap((stretch) => {
    const wanted = Math.min(MOST_ON_STRETCH, Math.round(lengthOfStretch(walls, stretch) / spacing + 0.1));
    const count = Math.max(
      wanted,
      isLoop(stretch) ? FEWEST_ON_LOOP : FEWEST_ON_EDGE,
      Math.round(FEWEST_ON_LOOP * (stretch.to - stretch.from) + 0.1),
    );
    const points = pointsAlong(
      walls,
      stretch,
      count,
      isLoop(stretch) ? undefined : (share) => (1 - cos(Math.PI * share)) / 2,
    );
    return points.flatMap((wall) =>
      (demands.get(wall.tag) ?? otherwise ?? []).map(([weightsAt, name, data]): KnownRow => {
        const { value, slope } = weightsAt(wall);
        const factor = 1 / (sizeOfComplex(value) + sizeOfComplex(slope) / unit);
        const probe = {
          position: wall.position,
          normal: wall.normal,
          value: scaled(value, factor),
          slope: scaled(slope, factor),
        };
        return { wall, probe, datum: scaled(datumAt(name, data, wall, words), factor) };
      }),
    );
  });
}
