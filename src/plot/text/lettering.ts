// A line of text as the strokes of a pen.
import type { TextMark } from '../figure.js';
import { advanceOf, glyphsOf, spansOf, widthOf } from './text.js';

/** In ems. */
export const PEN_WIDTH = 0.085;

const CUBIC_STEPS = 8;
/** A circle has 0.552; letters are a little squarer. */
const FULLNESS = 0.58;
const CAPITAL_LIFT = 0.19;
const ANCHORS = { start: 0, middle: 0.5, end: 1 };

function addCubic(run: number[], controls: number[]): void {
  const points = [...run.slice(-2), ...controls];
  for (let step = 1; step <= CUBIC_STEPS; step++) {
    const [t, s] = [step / CUBIC_STEPS, 1 - step / CUBIC_STEPS];
    for (const axis of [0, 1]) {
      const [a, b, c, d] = [0, 2, 4, 6].map((first) => points[first + axis]);
      run.push(s * s * s * a + 3 * s * t * (s * b + t * c) + t * t * t * d);
    }
  }
}

function addQuarter(run: number[], isAlongX: boolean, [x, y]: number[]): void {
  const [fromX, fromY] = run.slice(-2);
  const corner = isAlongX ? [x, fromY] : [fromX, y];
  const towards = (end: number[]): number[] => end.map((own, axis) => own + FULLNESS * (corner[axis] - own));
  addCubic(run, [...towards([fromX, fromY]), ...towards([x, y]), x, y]);
}

const traced = new Map<string, number[][]>();

/** In ems. */
function runsOfGlyph(glyph: string): number[][] {
  const runs = traced.get(glyph) ?? [];
  if (runs.length > 0) return runs;
  for (const [, command, list] of glyph.matchAll(/([MLCXY])([^MLCXY]+)/g)) {
    const numbers = list.split(' ').map((number) => Number(number) / 100);
    const run = runs[runs.length - 1];
    if (command === 'M') runs.push(numbers);
    else if (command === 'L') run.push(...numbers);
    else if (command === 'C') addCubic(run, numbers);
    else addQuarter(run, command === 'X', numbers);
  }
  traced.set(glyph, runs);
  return runs;
}

export function strokesOf({ text, x, y, size, anchor, isUpright }: TextMark): number[][] {
  const strokes: number[][] = [];
  let pen = -ANCHORS[anchor] * widthOf(text, 1);
  let letter = { middle: pen, isTall: false };
  for (const { text: part, scale, rise } of spansOf(text)) {
    for (const glyph of glyphsOf(part)) {
      const [runs, advance] = [runsOfGlyph(glyph), scale * advanceOf(glyph)];
      const isTall = runs.some((run) => run.some((value, index) => index % 2 === 1 && value > 0.6));
      const start = advance === 0 ? letter.middle : pen;
      const base = rise + (advance === 0 && isTall && letter.isTall ? CAPITAL_LIFT : 0);
      for (const run of runs) {
        const stroke: number[] = [];
        for (let at = 0; at < run.length; at += 2) {
          const [along, up] = [size * (start + scale * run[at]), size * (base + scale * run[at + 1])];
          stroke.push(...(isUpright ? [x - up, y - along] : [x + along, y - up]));
        }
        strokes.push(stroke);
      }
      if (advance > 0) letter = { middle: pen + advance / 2, isTall };
      pen += advance;
    }
  }
  return strokes;
}
