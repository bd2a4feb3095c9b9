import { toMatrix } from '../../common/arrays.js';
import { checkInteger, isRecord, suggestion } from '../../common/checks.js';
import { describe, invalidInput, unexpected } from '../../common/errors.js';
import { type Label, splitLabel } from './labels.js';
import type { Table } from './read-table.js';
import { cellError } from './split.js';

/** The names that a message may list. */
const MOST_LISTED = 200;

const fold = (name: string): string => name.normalize('NFKC').replace(/[\s_]+/g, '');
const foldCase = (name: string): string => fold(name).toLowerCase();
const spell = ({ name, unit }: Label): string => (unit ? `${name} (${unit})` : name);

function indexOf({ names, units }: Table, wanted: string): number {
  const shown = names.map((name, index) => spell({ name, unit: units[index] }));
  const labels = shown.map((label) => splitLabel(label, true));
  const { name, unit } = splitLabel(wanted.trim(), true);
  const matching = (fits: (index: number) => boolean): number[] => [...names.keys()].filter(fits);
  // The closest kind of match wins, so that `t` and `T` can be two columns.
  const [found] = [fold, foldCase]
    .flatMap((plain) => [
      matching((index) => plain(names[index]) === plain(wanted)),
      matching(
        (index) => plain(labels[index].name) === plain(name) && fold(labels[index].unit) === fold(unit),
      ),
      matching((index) => plain(labels[index].name) === plain(name) && !(unit && labels[index].unit)),
    ])
    .filter(({ length }) => length > 0 && name !== '');
  if (found?.length === 1) return found[0];
  if (found) {
    const [first, second] = found.map((index) => `${describe(shown[index])} (index ${index})`);
    throw invalidInput(
      `the column ${describe(wanted)} may be ${first} or ${second}; give its unit or its index`,
    );
  }
  const namesake = labels.findIndex((label) => name !== '' && foldCase(label.name) === foldCase(name));
  const known = names.filter((other) => other !== '').slice(0, MOST_LISTED);
  let mend = `no line names its columns, so give an index from 0 to ${names.length - 1}, or set options.headerLine`;
  if (namesake >= 0) mend = `it has ${describe(shown[namesake])}, and units are not converted`;
  else if (known.length > 0)
    mend = suggestion(
      name,
      known.map((other) => other.slice(0, 64)),
    );
  throw invalidInput(`the table has no column ${describe(wanted)}; ${mend}`);
}

function checkTable(table: Table): Float64Array {
  const isLabels = (list: unknown): boolean =>
    Array.isArray(list) &&
    list.length === table.columns &&
    list.findIndex((item) => typeof item !== 'string') < 0;
  const isTable =
    isRecord(table) && isLabels(table.names) && isLabels(table.units) && Array.isArray(table.textColumns);
  if (!isTable) throw unexpected('table', table, 'what readTable returns');
  return toMatrix('table', table).data;
}

/**
 * A copy of one column, by its index from 0, or by its name whatever the case, spacing or bracketed unit.
 * A missing cell is NaN. A column of text is refused.
 */
export function columnOf(table: Table, column: string | number): Float64Array {
  const data = checkTable(table);
  if (typeof column !== 'string' && typeof column !== 'number')
    throw unexpected('column', column, 'a name, or an index from 0');
  const index =
    typeof column === 'string'
      ? indexOf(table, column)
      : checkInteger('column', column, 0, table.columns - 1);
  const text = table.textColumns.find((candidate) => candidate?.index === index);
  if (text) {
    const problem = `${describe(text.cell)} is not a number, so the column ${describe(column)} cannot be read`;
    throw cellError(text, text.column - 1, `${problem}; correct it, or choose another column`);
  }
  return new Float64Array(table.rows).map((_, row) => data[row * table.columns + index]);
}
