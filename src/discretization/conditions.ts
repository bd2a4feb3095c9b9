// What holds on each named part of the walls.
import { checkChoice, checkFields, isRecord } from '../common/checks.js';
import { invalidInput, unexpected } from '../common/errors.js';

/** One for all patterns, or one for each. */
export function readPatterns<Each>(
  name: string,
  given: unknown,
  read: (name: string, one: unknown) => Each,
): Each[] {
  if (!Array.isArray(given)) return [read(name, given)];
  if (given.length === 0) throw unexpected(name, given, 'an entry for each pattern');
  return Array.from(given, (one, pattern) => read(`${name}[${pattern}]`, one));
}

export const inPattern = <Each>(list: readonly Each[], pattern: number): Each =>
  list[list.length > 1 ? pattern : 0];

/** Each list has one entry for all patterns, or one for each. */
export interface ConditionOf<Field> {
  value?: Field[];
  flux?: Field[];
  coefficient?: Field[];
  ambient?: Field[];
}

const FIELDS = ['value', 'flux', 'coefficient', 'ambient'] as const;

/** `read` takes the least value that is allowed, if there is one. */
export function readCondition<Field>(
  name: string,
  given: unknown,
  read: (name: string, one: unknown, lowest?: number) => Field,
): ConditionOf<Field> {
  if (typeof given === 'string')
    return checkChoice(name, given, ['grounded', 'insulated']) === 'grounded'
      ? { value: [read(name, 0)] }
      : { flux: [read(name, 0)] };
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
        ? [read(`${name}.${field}`, given[field], 0)]
        : readPatterns(`${name}.${field}`, given[field], (own, one) => read(own, one)),
    ]),
  );
}

/** Where parts overlap, each gives its own fields. */
export function mergeConditions<Field>(
  named: readonly [name: string, condition: ConditionOf<Field>][],
): ConditionOf<Field> {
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

export const fieldsOf = <Field>(condition: ConditionOf<Field>): Field[] =>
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

export const patternListsOf = (name: string, condition: ConditionOf<unknown>): [string, number][] =>
  FIELDS.map((field) => [`${name}${field}`, condition[field]?.length ?? 0]);
