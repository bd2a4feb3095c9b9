// A figure may have been stored or edited, and its fields are written into markup: so each is checked first.
import { checkChoice, checkInteger, checkNumber, isRecord } from '../common/checks.js';
import { invalidInput, unexpected } from '../common/errors.js';
import type { Figure, Mark } from './figure.js';

const FARTHEST = 1e5;
const DEEPEST = 32;

export function checkColor(name: string, value: unknown): string {
  if (typeof value === 'string' && /^#[\da-f]{6}$/i.test(value)) return value;
  throw unexpected(name, value, "a colour such as '#0072b2'");
}

function checkPlaces(name: string, value: unknown, length?: number): void {
  if (!Array.isArray(value) || value.length % 2 === 1 || value.length !== (length ?? value.length))
    throw unexpected(name, value, `a list of ${length ?? 'pairs of'} numbers`);
  const bad = value.findIndex((place) => !(typeof place === 'number' && Math.abs(place) <= FARTHEST));
  if (bad >= 0) checkNumber(`${name}[${bad}]`, value[bad], -FARTHEST, FARTHEST);
}

function checkMark(name: string, mark: Mark, depth: number): void {
  checkChoice(`${name}.kind`, mark?.kind, ['path', 'dots', 'text', 'raster', 'group']);
  if (mark.kind === 'group') {
    checkPlaces(`${name}.offset`, mark.offset, 2);
    checkMarks(`${name}.marks`, mark.marks, depth + 1);
  } else if (mark.kind === 'path') {
    if (!Array.isArray(mark.runs)) throw unexpected(`${name}.runs`, mark.runs, 'a list of lists');
    for (const [index, run] of mark.runs.entries()) checkPlaces(`${name}.runs[${index}]`, run);
    checkColor(`${name}.fill`, mark.fill ?? '#000000');
    checkColor(`${name}.stroke`, mark.stroke ?? '#000000');
    checkNumber(`${name}.opacity`, mark.opacity ?? 1, 0, 1);
    checkNumber(`${name}.width`, mark.width ?? 1, 0, 100);
    checkPlaces(`${name}.dash`, mark.dash ?? [1, 1], 2);
    for (const length of mark.dash ?? []) checkNumber(`${name}.dash`, length, 0.5);
  } else if (mark.kind === 'dots') {
    checkPlaces(`${name}.centers`, mark.centers);
    checkNumber(`${name}.radius`, mark.radius, 0, 100);
    checkColor(`${name}.fill`, mark.fill);
  } else if (mark.kind === 'text') {
    if (typeof mark.text !== 'string') throw unexpected(`${name}.text`, mark.text, 'a string');
    for (const axis of ['x', 'y'] as const) checkNumber(`${name}.${axis}`, mark[axis], -FARTHEST, FARTHEST);
    checkNumber(`${name}.size`, mark.size, 1, 200);
    checkChoice(`${name}.anchor`, mark.anchor, ['start', 'middle', 'end']);
  } else {
    checkPlaces(`${name}.box`, mark.box, 4);
    const length =
      4 * checkInteger(`${name}.rows`, mark.rows, 1) * checkInteger(`${name}.columns`, mark.columns, 1);
    if (!(
      ArrayBuffer.isView(mark.pixels) &&
      mark.pixels.byteLength === length &&
      mark.pixels.length === length
    ))
      throw unexpected(`${name}.pixels`, mark.pixels, `a Uint8Array of length ${length}`);
  }
}

function checkMarks(name: string, marks: Mark[], depth: number): void {
  if (depth > DEEPEST) throw invalidInput(`figure.marks has groups nested more than ${DEEPEST} deep`);
  if (!Array.isArray(marks)) throw unexpected(name, marks, 'a list of marks');
  for (const [index, mark] of marks.entries()) checkMark(`${name}[${index}]`, mark, depth);
}

export function checkFigure(name: string, figure: Figure): Figure {
  if (!isRecord(figure) || !('marks' in figure))
    throw unexpected(name, figure, 'a figure, as plotCurves and the other plots return it');
  if (figure.version !== 1)
    throw unexpected(`${name}.version`, figure.version, '1; a later one needs a later wellposed');
  checkNumber(`${name}.width`, figure.width, 1, FARTHEST);
  checkNumber(`${name}.height`, figure.height, 1, FARTHEST);
  if (typeof figure.title !== 'string') throw unexpected(`${name}.title`, figure.title, 'a string');
  checkMarks(`${name}.marks`, figure.marks, 0);
  return figure;
}
