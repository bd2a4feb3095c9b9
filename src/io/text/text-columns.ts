// Columns of labels, dates and notes beside the numbers, and the rows that they make hard to tell from data.
import { describe } from '../../common/errors.js';
import { isFilledValue, isValue, isWord } from './number.js';
import { cellError, filledCount, type Row } from './split.js';

const SUMMARY =
  /^(grand |sub)?(totals?|sum(me)?|mean|average|avg|median|std\.? ?(dev)?|min|max|gesamt|mittelwert):?$/i;

const isHeaderLike = ({ cells }: Row): boolean =>
  !cells.some(isFilledValue) && cells.filter(isWord).length > 1;

/** The columns with at least as many words as numbers, in the rows below the last that could be a header. */
export function findTextColumns(rows: readonly Row[]): Set<number> {
  const balance: (number | undefined)[] = [];
  const worded = new Set<number>();
  for (let index = rows.length - 1; index >= 0; index--) {
    const { cells } = rows[index];
    if (!cells.some(isFilledValue)) {
      if (balance.length > 0 && isHeaderLike(rows[index])) break;
      continue;
    }
    cells.forEach((cell, column) => {
      const isText = isWord(cell);
      if (isText) worded.add(column);
      balance[column] = (balance[column] ?? 0) + (isText ? 1 : /\d/.test(cell) ? -1 : 0);
    });
  }
  return new Set([...worded].filter((column) => (balance[column] as number) >= 0));
}

/** Beside a column of labels, a setting such as `Exposure,0.5` passes for data. A wider header below it shows that it is none. */
export function countSettings(rows: readonly Row[]): number {
  const header = rows.findIndex((row) => isHeaderLike(row) && filledCount(row) > 2);
  const width = header > 0 ? filledCount(rows[header]) : 0;
  const isSetting = (row: Row): boolean => isWord(row.cells[0]) && filledCount(row) < width;
  return header > 0 && rows.slice(0, header).every(isSetting) ? header : 0;
}

/** Refuses a first row such as `sensor,1,2,3`, which may name the columns by numbers. */
export function refuseNumberedHeader([first, ...rest]: readonly Row[], text: ReadonlySet<number>): void {
  const isWhole = ({ cells }: Row): boolean =>
    cells.every((cell, column) => text.has(column) || /^\d*$/.test(cell));
  const styleOf = ({ cells }: Row): number => (cells[0] ? 1 + Number(/\d/.test(cells[0])) : 0);
  const differs = <Trait>(traitOf: (row: Row) => Trait): boolean => {
    const own = traitOf(first);
    return rest.every((row) => traitOf(row) !== own);
  };
  const isLabelOdd =
    text.has(0) && (differs(styleOf) || /^(name|label|id|sensor|sample)s?$/i.test(first.cells[0]));
  if (rest.length === 0 || !(isLabelOdd || (isWhole(first) && differs(isWhole)))) return;
  throw cellError(
    first,
    0,
    `${describe(first.cells.join(','))} may be data or the names of the columns; ` +
      `set options.headerLine to ${first.line} for names, or options.skipLines to ${first.line - 1} for data`,
  );
}

/** Refuses a row such as `Total,12.5` below labelled readings. */
export function refuseSummary(rows: readonly Row[], text: ReadonlySet<number>): void {
  const labelOf = ({ cells }: Row): number =>
    cells.findIndex((cell, column) => text.has(column) && SUMMARY.test(cell));
  const first = rows.findLastIndex((row) => labelOf(row) < 0) + 1;
  if (first === 0 || first === rows.length) return;
  const [row, column] = [rows[first], labelOf(rows[first])];
  throw cellError(
    row,
    column,
    `the row ${describe(row.cells[column])} may be a reading or a summary of those above; ` +
      `set options.lastLine to ${row.line - 1} to drop it, or to ${rows.at(-1)?.line} to keep it`,
  );
}

/** Whether a row has a label, and nothing where the numbers are. */
export const lacksReadings = ({ cells }: Row, text: ReadonlySet<number>): boolean =>
  cells.every((cell, column) => text.has(column) || cell === '') && !cells.every(isValue);
