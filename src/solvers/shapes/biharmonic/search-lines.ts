// The lines on which a boundary is sought.
import { toDense } from '../../../common/arrays.js';
import { checkFields, checkNumber } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import { toFiniteVector } from '../../../common/upload.js';
import { toPoint, toPointList } from '../../../discretization/geometry/points.js';
import type { Point } from '../../../discretization/geometry/types.js';
import type { SearchLines } from './types.js';

export interface Line {
  origin: Point;
  direction: Point;
  from: number;
  to: number;
}

export const pointOn = ({ origin: [x, y], direction: [dx, dy] }: Line, t: number): [number, number, 0] => [
  x + t * dx,
  y + t * dy,
  0,
];

export function readLines(given: SearchLines): Line[] {
  const fields = ['origins', 'directions', 'range'] as const;
  checkFields('lines', given, fields);
  const lists = fields.map((field) =>
    toDense(`lines.${field}`, given[field]).shape.length === 1
      ? [toPoint(`lines.${field}`, given[field])]
      : toPointList(`lines.${field}`, given[field]),
  );
  const count = Math.max(...lists.map(({ length }) => length));
  lists.forEach(({ length }, index) => {
    if (length !== 1 && length !== count)
      throw invalidInput(
        `lines.${fields[index]} has ${length} rows; expected 1, or ${count}, one for each line`,
      );
  });
  return Array.from({ length: count }, (_, line) => {
    const [origin, [dx, dy], [from, to]] = lists.map((list) => list[line % list.length]);
    const length = Math.sqrt(dx * dx + dy * dy);
    if (length === 0 || from === to)
      throw invalidInput(
        `line ${line} has ${length === 0 ? 'the direction (0, 0)' : `the range ${from} to ${to}`}; expected a stretch to search`,
      );
    return { origin, direction: [dx / length, dy / length], from, to };
  });
}

/** One number for all lines, or one for each. */
export const perLine = (name: string, value: unknown, { length }: readonly Line[]): Float64Array =>
  typeof value === 'object'
    ? toFiniteVector(name, value, length).slice()
    : new Float64Array(length).fill(checkNumber(name, value));

export const middlesOf = (lines: readonly Line[]): Float64Array =>
  Float64Array.from(lines, ({ from, to }) => (from + to) / 2);

/** The least t of each line, and the greatest. */
export const limitsOf = (lines: readonly Line[]): Float64Array[] =>
  [Math.min, Math.max].map((pick) => Float64Array.from(lines, ({ from, to }) => pick(from, to)));
