// Text to rows of cells, each row with its line number.
import type { WellposedError } from '../../common/errors.js';
import { unreadable } from '../failures.js';
import { MAX_TABLE_CELLS, MAX_TABLE_LINES, tooLarge } from '../limits.js';
import { type Delimiter, DELIMITERS } from './options.js';

export interface Row {
  /** Counts from 1. */
  line: number;
  /** Trimmed, and without their quotes. */
  cells: string[];
  startsQuoted: boolean;
  /** A blank line, or only delimiters. A lone `""`, as pandas writes a missing value, is not empty. */
  isEmpty: boolean;
}

/** Spreadsheet errors such as #N/A and #DIV/0! are cells, not comments. A Markdown fence is one. */
const COMMENT_LINE = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|!|```)/;
const COMMENT_AFTER_NUMBER = /(?<=\d)[ \t]+#(?!N\/A|[A-Z/0]+[!?])/;

/** `column` counts from 0, and the message from 1. */
export function cellError(row: Pick<Row, 'line'>, column: number, problem: string): WellposedError {
  return unreadable(`line ${row.line}, column ${column + 1}: ${problem}`);
}

export const filledCount = ({ cells }: Row): number => cells.filter((cell) => cell !== '').length;

/** The number of cells up to the last that holds anything. */
export const filledWidth = ({ cells }: Pick<Row, 'cells'>): number =>
  cells.findLastIndex((cell) => cell !== '') + 1;

export function checkCellCount(count: number): void {
  if (count > MAX_TABLE_CELLS) throw tooLarge(`the table has over ${MAX_TABLE_CELLS} cells; save it as NPY`);
}

/** Counts first, so that no split under any delimiter makes more strings than the limits allow. */
export function splitLines(text: string): string[] {
  const counts = new Int32Array(128);
  for (let index = 0, previous = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 128 && (code !== 32 || previous !== 32)) counts[code]++;
    previous = code;
  }
  const countOf = (character: string): number => counts[character.charCodeAt(0)];
  if (countOf('\n') > MAX_TABLE_LINES)
    throw tooLarge(`the table has over ${MAX_TABLE_LINES} lines; save it as NPY`);
  checkCellCount(Math.max(...DELIMITERS.map(countOf), countOf('"') / 2));
  return text.split('\n');
}

/** Undefined if a quoted cell is still open at the end. */
function splitQuoted(text: string, delimiter: Delimiter): string[] | undefined {
  const cells: string[] = [];
  const separators = delimiter === ' ' ? ' \t' : delimiter;
  let [cell, isOpen, wasQuoted, isBlank] = ['', false, false, true];
  for (let index = 0; index <= text.length; index++) {
    const character = text.charAt(index);
    if (isOpen && character === '"') {
      isOpen = text[index + 1] === '"';
      if (isOpen) cell += text[++index];
    } else if (!isOpen && (character === '' || separators.includes(character))) {
      if (delimiter !== ' ' || cell !== '' || wasQuoted) cells.push(cell.trim());
      [cell, wasQuoted, isBlank] = ['', false, true];
    } else if (character === '"' && isBlank) isOpen = wasQuoted = true;
    else {
      cell += character;
      isBlank &&= character.trim() === '';
    }
  }
  return isOpen ? undefined : cells;
}

function withoutComment(line: string): string {
  const unquoted = line.lastIndexOf('"') + 1;
  const start = line.slice(unquoted).search(COMMENT_AFTER_NUMBER);
  return start < 0 ? line : line.slice(0, unquoted + start);
}

/** The cells of one line; undefined if it ends inside a quoted cell. A comment has none. */
export function splitLine(line: string, delimiter: Delimiter): string[] | undefined {
  if (COMMENT_LINE.test(line)) return [];
  const text = line.includes('#') ? withoutComment(line) : line;
  if (text.includes('"')) return splitQuoted(text, delimiter);
  return delimiter === ' ' ? text.trim().split(/[ \t]+/) : text.split(delimiter).map((cell) => cell.trim());
}

/** All rows but the comments. */
export function splitRows(lines: readonly string[], delimiter: Delimiter): Row[] {
  const rows: Row[] = [];
  for (let index = 0; index < lines.length; index++) {
    const first = index;
    let cells = splitLine(lines[index], delimiter);
    // A quoted cell may span lines. It ends on one with an odd number of quotes.
    if (!cells) {
      do index++;
      while (index < lines.length && lines[index].split('"').length % 2 === 1);
      cells = splitLine(lines.slice(first, index + 1).join('\n'), delimiter);
    }
    if (!cells) {
      const column = (splitLine(`${lines[first]}"`, delimiter)?.length ?? 1) - 1;
      throw cellError(
        { line: first + 1 },
        column,
        'a quote opens here and never closes; is the file truncated?',
      );
    }
    if (cells.length === 0) continue;
    const isEmpty = cells.every((cell) => cell === '') && lines[first] !== '""';
    rows.push({ line: first + 1, cells, startsQuoted: lines[first].startsWith('"'), isEmpty });
  }
  return rows;
}
