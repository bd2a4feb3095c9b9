// The user's conditions and data.
import { toMaybeComplex } from '../../common/arrays.js';
import { checkChoice, checkFields, checkNumber, isRecord, suggestion } from '../../common/checks.js';
import { invalidInput, rounded, unexpected } from '../../common/errors.js';
import { toFiniteVector } from '../../common/upload.js';
import type { Cloud } from '../geometry/cloud.js';
import { toPointList } from '../geometry/points.js';
import { Region } from '../geometry/region.js';
import type { Point } from '../geometry/types.js';
import { type Complex, isZero, ONE } from '../green/basis.js';
import { type Datum, DIRICHLET, NEUMANN, type Station, type Weights } from './boundary.js';

/** How a physics spells its conditions and data. */
export interface Vocabulary {
  values: 'real' | 'complex' | 'vector';
  /** The names for a condition on the value alone, and on the slope alone. */
  valueNames: readonly string[];
  slopeNames: readonly string[];
  /** The fields of a mixed condition. */
  fields: readonly [value: string, slope: string];
  /** ik for a normal into the fluid, and −ik for one out of it. */
  impedanceFactor?: number;
}

export interface ConditionSet {
  weightsAt(station: Station): Weights;
  hasFunction: boolean;
  /** The length of a list of conditions. */
  listed?: number;
  /** The tags that have a condition of their own. */
  tags: string[];
}

type Parts = Map<string, Record<string, unknown>>;

export const POTENTIAL: Vocabulary = {
  values: 'real',
  valueNames: ['dirichlet'],
  slopeNames: ['neumann'],
  fields: ['value', 'normalDerivative'],
};

export const acoustic = (impedanceFactor: number): Vocabulary => ({
  ...POTENTIAL,
  values: 'complex',
  valueNames: ['soft', 'dirichlet'],
  slopeNames: ['hard', 'neumann'],
  impedanceFactor,
});

export function toComplex(name: string, value: unknown): Complex {
  if (!isRecord(value)) return [checkNumber(name, value), 0];
  checkFields(name, value, ['re', 'im']);
  return [checkNumber(`${name}.re`, value.re ?? 0), checkNumber(`${name}.im`, value.im ?? 0)];
}

function readWeights(name: string, value: unknown, words: Vocabulary): Weights {
  const { valueNames, slopeNames, fields, impedanceFactor } = words;
  if (!isRecord(value))
    return valueNames.includes(checkChoice(name, value, [...valueNames, ...slopeNames]))
      ? DIRICHLET
      : NEUMANN;
  if (impedanceFactor !== undefined && 'impedance' in value) {
    const [re, im] = toComplex(`${name}.impedance`, checkFields(name, value, ['impedance']).impedance);
    if (re < 0 || isZero([re, im]))
      throw invalidInput(
        `${name}.impedance is ${re} + ${im}i; expected a real part of at least 0, and 'soft' in place of 0`,
      );
    const factor = impedanceFactor / (re * re + im * im);
    return { value: [factor * im, factor * re], slope: ONE };
  }
  checkFields(name, value, impedanceFactor === undefined ? fields : [...fields, 'impedance']);
  const [first, second] = fields.map((field): Complex =>
    words.values === 'complex'
      ? toComplex(`${name}.${field}`, value[field] ?? 0)
      : [checkNumber(`${name}.${field}`, value[field] ?? 0), 0],
  );
  if (isZero(first) && isZero(second))
    throw invalidInput(
      `${name} has ${fields[0]} and ${fields[1]} both 0, so it says nothing; set one of them`,
    );
  return { value: first, slope: second };
}

/** Refuses a tag that no part of the boundary has. */
export function checkTag(name: string, tag: string, medium: Region | Cloud): string {
  const pieces = medium instanceof Region ? medium.loops.flatMap((loop) => loop.pieces) : [];
  if (pieces.some((piece) => piece.tag === tag)) return tag;
  const tags = [...new Set(pieces.flatMap((piece) => piece.tag ?? []))];
  throw invalidInput(
    `${name} has '${tag}', which tags no part of the boundary; ${tags.length > 0 ? suggestion(tag, tags) : 'give the curve a tag, or tags'}`,
  );
}

export function readParts(value: unknown, medium: Region | Cloud, allowed: readonly string[]): Parts {
  if (value === undefined) return new Map();
  if (!isRecord(value)) throw unexpected('parts', value, 'an object with a field for each tag');
  return new Map(
    Object.entries(value).map(([tag, part]) => [
      checkTag('parts', tag, medium),
      checkFields(`parts.${tag}`, part as Record<string, unknown>, allowed),
    ]),
  );
}

export function readConditions(
  condition: unknown,
  parts: Parts,
  dimension: number,
  words: Vocabulary,
): ConditionSet {
  const read = (name: string, value: unknown): ((station: Station) => Weights) => {
    if (typeof value === 'function')
      return ({ position, normal }) =>
        readWeights(
          `what ${name} returned`,
          value(position.slice(0, dimension), normal.slice(0, dimension)),
          words,
        );
    if (Array.isArray(value) && name === 'condition') {
      const list = Array.from(value, (entry, index) => readWeights(`${name}[${index}]`, entry, words));
      return ({ index }) => list[index];
    }
    const weights = readWeights(name, value, words);
    return () => weights;
  };
  const whole = read('condition', condition ?? words.valueNames[0]);
  const given = [...parts].filter(([, part]) => part.condition !== undefined);
  const own = new Map<string | undefined, typeof whole>(
    given.map(([tag, part]) => [tag, read(`parts.${tag}.condition`, part.condition)]),
  );
  return {
    weightsAt: (station) => (own.get(station.tag) ?? whole)(station),
    hasFunction: [condition, ...given.map(([, part]) => part.condition)].some(
      (value) => typeof value === 'function',
    ),
    listed: Array.isArray(condition) ? condition.length : undefined,
    tags: given.map(([tag]) => tag),
  };
}

function readDatum(name: string, value: unknown, values: Vocabulary['values']): Datum {
  if (value === undefined) return { name, kind: 'constant', values: [] };
  if (typeof value === 'function') return { name, kind: 'callback', call: value as () => unknown };
  if (values === 'vector' && typeof value !== 'object')
    throw unexpected(name, value, 'a vector [x, y, z], a function or an array of them');
  if (typeof value !== 'object') return { name, kind: 'constant', values: [checkNumber(name, value)] };
  const isNumber = isRecord(value) && (typeof value.re === 'number' || typeof value.im === 'number');
  if (isNumber && values === 'complex') return { name, kind: 'constant', values: toComplex(name, value) };
  const samples = isNumber ? undefined : toMaybeComplex(name, value);
  if (!samples || (samples.im && values !== 'complex'))
    throw invalidInput(`${name} is complex; expected real numbers`);
  if (values === 'vector' && samples.re.length === 3)
    return { name, kind: 'constant', values: [...toFiniteVector(name, value)] };
  return { name, kind: 'samples', ...samples };
}

/** The data of the given fields, on the whole boundary and on each part. */
export function readData(
  load: Record<string, unknown>,
  parts: Parts,
  fields: readonly string[],
  values: Vocabulary['values'],
): (tag: string | undefined) => Datum[] {
  const whole = fields.map((field) => readDatum(field, load[field], values));
  const own = new Map<string | undefined, Datum[]>();
  for (const [tag, part] of parts) {
    const data = fields.map((field, index) =>
      part[field] === undefined ? whole[index] : readDatum(`parts.${tag}.${field}`, part[field], values),
    );
    const array = data.find((datum) => datum.kind === 'samples' && !whole.includes(datum));
    if (array)
      throw invalidInput(
        `${array.name} is an array; a part takes a constant or a function, and an array covers the whole boundary`,
      );
    own.set(tag, data);
  }
  return (tag) => own.get(tag) ?? whole;
}

export function readJumps(value: unknown, medium: Region | Cloud): Point[] {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return [];
  if (!(medium instanceof Region))
    throw invalidInput('jumps needs a boundary of curves, not one of points; leave it out');
  const jumps = toPointList('jumps', value);
  const excess = medium.excess(jumps.flat(), 2);
  const stray = excess.findIndex((distance) => Math.abs(distance) > 10 * medium.slack);
  if (stray >= 0)
    throw invalidInput(
      `jumps[${stray}] is ${rounded(Math.abs(excess[stray]))} away from the boundary; expected a point on it`,
    );
  return jumps;
}
