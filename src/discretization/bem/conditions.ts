// What holds on each named part of the walls.
import { checkChoice, checkFields, isRecord } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { readPatterns, readWallField, type RuledWalls, type WallField } from './wall-functions.js';

/** Each list has one entry for all patterns, or one for each. */
export interface Condition {
  value?: WallField[];
  flux?: WallField[];
  coefficient?: WallField[];
  ambient?: WallField[];
}

const FIELDS = ['value', 'flux', 'coefficient', 'ambient'] as const;

export function readCondition(ruled: RuledWalls, name: string, given: unknown): Condition {
  if (typeof given === 'string')
    return checkChoice(name, given, ['grounded', 'insulated']) === 'grounded'
      ? { value: [() => 0] }
      : { flux: [() => 0] };
  if (!isRecord(given))
    throw unexpected(name, given, "'grounded', 'insulated', { value } or { flux, coefficient, ambient }");
  checkFields(name, given, FIELDS);
  const present = FIELDS.filter((field) => given[field] !== undefined);
  if (present.includes('value') && present.length > 1)
    throw invalidInput(
      `${name} has both value and ${present[1]}; a wall whose potential is given takes nothing else`,
    );
  return Object.fromEntries(
    present.map((field) => [
      field,
      field === 'coefficient'
        ? [readWallField(ruled, `${name}.${field}`, given[field], 0)]
        : readPatterns(`${name}.${field}`, given[field], (own, one) => readWallField(ruled, own, one)),
    ]),
  );
}

/** Where parts overlap, each gives its own fields. */
export function mergeConditions(named: readonly [name: string, condition: Condition][]): Condition {
  named.forEach(([name, condition], index) => {
    const rival = named
      .slice(0, index)
      .find(
        ([, other]) =>
          condition.value || other.value || FIELDS.some((field) => condition[field] && other[field]),
      );
    if (rival)
      throw invalidInput(
        `parts.${rival[0]} and parts.${name} overlap, and say different things there; keep them apart`,
      );
  });
  return Object.assign({}, ...named.map(([, condition]) => condition));
}

export const fieldsOf = (condition: Condition): WallField[] =>
  FIELDS.flatMap((field) => condition[field] ?? []);

/** The length that all the lists of patterns share. */
export function countPatterns(lists: readonly [name: string, length: number][]): number {
  const [first, ...rest] = lists.filter(([, length]) => length > 1);
  const other = rest.find(([, length]) => length !== first[1]);
  if (other)
    throw invalidInput(
      `${other[0]} has ${other[1]} patterns, but ${first[0]} has ${first[1]}; expected as many`,
    );
  return first?.[1] ?? 1;
}

export const patternListsOf = (name: string, condition: Condition): [string, number][] =>
  FIELDS.map((field) => [`${name}${field}`, condition[field]?.length ?? 0]);
