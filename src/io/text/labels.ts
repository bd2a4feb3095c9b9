// The names and units of a table's columns, from the lines above its data.
import { isFilledValue, isValue, narrow } from './number.js';
import type { Delimiter } from './options.js';
import { filledCount, type Row, splitLine } from './split.js';

export interface Label {
  name: string;
  unit: string;
}

const BRACKETED = /^[([{](.*)[)\]}]$/;
const LONGEST_UNIT = 40;
const SYMBOL = /^[pnµμumcdhkMG]?(m|s|g|A|K|V|W|J|N|Pa|Hz|Ω|Ω|[oO]hms?|S|F|H|C|T|L|l|rad|bar|mol|eV|dB|Gy)$/;
const UNIT_WORD =
  /^(°.?|℃|%|-|–|1|deg(rees?)?[ _]?[CF]?|radians?|sec(onds?)?|min(utes?)?|h|hr|hours?|days?|in(ch)?|ft|psi|ppm|rpm|px|pixels?|counts?|a\.u\.|volts?|kelvin|celsius|(milli|centi)?met(er|re)s?)$/i;
/** Where a spreadsheet would start a formula. One that splits at semicolons or tabs may do so inside quotes. */
const FORMULA = /(^|[;\t\r\n])(?=[ "]*[-=+@\uff0b\uff0d\uff1d\uff20])/g;
const COMMENT_MARK = /^\s*(#+|%+|\/\/|!)/;

/** Whether a cell is in brackets, or made of common units such as `W/m^2`. */
function isUnit(cell: string): boolean {
  if (BRACKETED.test(cell) || UNIT_WORD.test(cell)) return true;
  if (cell.length > LONGEST_UNIT) return false;
  const factors = cell.split(/[/*·. ()]/).filter((factor) => factor !== '');
  const isKnown = (factor: string): boolean =>
    UNIT_WORD.test(factor) || SYMBOL.test(factor.replace(/\^-?\d$|-\d$|⁻?[¹²³]$|(?<=m)[23]$/, ''));
  return factors.length > 0 && factors.every(isKnown);
}

/** T is more often a temperature than a tesla, so it counts for neither side. */
function isUnitsRow({ cells }: Row): boolean {
  const telling = cells.filter((cell) => cell !== '' && cell !== 'T');
  const others = telling.filter((cell) => !isUnit(cell));
  const margin = telling.length - 2 * others.length;
  return margin > 0 || (margin === 0 && others.length > 0 && others.every((cell) => cell.length > 1));
}

/** `x (mm)` as `x` and `mm`. Unless `isEager`, `u(x)` stays whole, since it may name a function. */
export function splitLabel(label: string, isEager = false): Label {
  const cell = narrow(label);
  const opener = { ')': '(', ']': '[' }[cell.slice(-1)];
  let start = -1;
  for (let index = cell.length - 1, depth = 0; opener && start < 0 && index > 0; index--) {
    if (cell[index] === cell.at(-1)) depth++;
    else if (cell[index] === opener && --depth === 0) start = index;
  }
  const unit = cell.slice(start + 1, -1).trim();
  const isSplit = start > 0 && (isEager || /\s/.test(cell[start - 1]) || (unit !== '1' && isUnit(unit)));
  return isSplit ? { name: cell.slice(0, start).trim(), unit } : { name: label, unit: '' };
}

/** Where spaces separate cells, they may also stand inside names: `x (mm)  wall depth (mm)`. */
function regroup(row: Row, text: string, width: number): Row {
  if (row.cells.length <= width) return row;
  const candidates = [text.trim().split(/\s{2,}|\t/), text.trim().split(/\s(?![\s([])/)];
  const cells = candidates.find(({ length }) => length === width);
  return cells ? { ...row, cells: cells.map((cell) => cell.trim()) } : row;
}

export interface Header {
  header?: Row;
  units?: Row;
}

/** Where a header is looked for. */
interface Heading {
  lines: readonly string[];
  delimiter: Delimiter;
  /** The cells that a row of data needs. */
  width: number;
  dataLine: number;
}

/** A line read as names, though it be a comment, as `numpy.savetxt` writes its header. */
export function rowOfNames({ lines, delimiter, width }: Heading, line: number): Row {
  const whole = lines[line - 1];
  // A lone mark before the delimiter is itself a name, as in `#,x,y`.
  const [, mark, rest] = (delimiter !== ' ' && /^(#|%)([\t;|,].*)$/.exec(whole)) || ['', '', whole];
  const text = rest.replace(COMMENT_MARK, '');
  const cells = splitLine(text, delimiter) ?? [];
  if (mark && cells.length === width) cells[0] = mark;
  else if (mark) cells.shift();
  const row = { line, cells, startsQuoted: whole.startsWith('"'), isEmpty: false };
  return delimiter === ' ' ? regroup(row, text, width) : row;
}

/** The last two comments right above the data, if they have a word for each column. */
function commentedRows(heading: Heading): Row[] {
  const rows: Row[] = [];
  for (let line = heading.dataLine - 1; line > 0 && rows.length < 2; line--) {
    const text = heading.lines[line - 1];
    if (/^[-\s#%/!=]*$/.test(text)) continue;
    const row = rowOfNames(heading, line);
    if (!COMMENT_MARK.test(text) || filledCount(row) !== heading.width || row.cells.some(isFilledValue))
      break;
    rows.unshift(row);
  }
  return rows;
}

/** The row of names is the one before the units, or else the last that has a cell for each column. */
export function findHeader(above: readonly Row[], heading: Heading): Header {
  const { lines, delimiter, width } = heading;
  const isRule = ({ line }: Row): boolean => /^[-=_+|\s]{3,}$/.test(lines[line - 1]);
  const spans = (row: Row): boolean =>
    row.cells.length >= (row.startsQuoted ? width - 1 : width) &&
    (delimiter !== ' ' || width === 1 || row.cells.length <= width);
  const namesColumns = (row: Row): boolean =>
    spans(row) && filledCount(row) >= Math.min(width, row.cells[0] === '' ? 1 : 2);
  const rows = above
    .filter((row) => !isRule(row))
    .map((row) => (delimiter === ' ' ? regroup(row, lines[row.line - 1], width) : row));
  let block = rows.slice(
    rows.findLastIndex((row) => !namesColumns(row) && !(spans(row) && isUnitsRow(row))) + 1,
  );
  // A title such as `Run 4` may have a cell for each column too.
  const commented = block.every(({ cells }) => cells.some(isFilledValue)) ? commentedRows(heading) : [];
  if (commented.length > 0) block = commented;
  const units = block.findIndex((row, index) => index > 0 && isUnitsRow(row));
  return units > 0 ? { header: block[units - 1], units: block[units] } : { header: block.at(-1) };
}

/** An apostrophe keeps a name as text where it would be taken for a formula or a number. */
export function guardName(name: string): string {
  const guarded = name.replace(FORMULA, "$1'");
  return isValue(guarded) || /^[(\u2212]?\.?\d/.test(guarded) ? `'${guarded}` : guarded;
}

function unguardName(cell: string): string {
  const name = cell.replace(/(^|[;\t\n])'/g, '$1');
  return guardName(name) === cell ? name : cell;
}

export function labelOf(column: number, header?: Row, units?: Row): Label {
  const { name, unit } = splitLabel(unguardName(header?.cells[column] ?? '').replace(/\s+/g, ' '));
  const below = units?.cells[column] ?? '';
  return { name, unit: unit || (BRACKETED.exec(below)?.[1].trim() ?? below) };
}
