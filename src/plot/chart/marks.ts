// Short ways to write the commonest marks.
import type { Box, PathMark, TextMark } from '../figure.js';
import { INK } from '../style.js';

export const textAt = (
  text: string,
  x: number,
  y: number,
  size: number,
  anchor: TextMark['anchor'],
): TextMark => ({
  kind: 'text',
  text,
  x,
  y,
  size,
  anchor,
});

export const hairlines = (runs: number[][], stroke = INK): PathMark => ({
  kind: 'path',
  runs,
  stroke,
  width: 1,
});

export function ringOf([left, top, width, height]: Box): number[] {
  const [right, bottom] = [left + width, top + height];
  return [left, top, right, top, right, bottom, left, bottom, left, top];
}
