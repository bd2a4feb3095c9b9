// Errors at a place in a text.
import type { WellposedError } from '../../common/errors.js';
import { unreadable } from '../failures.js';

/** Both count from 1. */
export function locate(text: string, position: number): string {
  let [line, lineStart] = [1, 0];
  for (let index = 0; index < position; index++) {
    const code = text.charCodeAt(index);
    if (code !== 10 && (code !== 13 || text.charCodeAt(index + 1) === 10)) continue;
    line++;
    lineStart = index + 1;
  }
  return `line ${line}, column ${position - lineStart + 1}`;
}

export const errorAt = (text: string, position: number, problem: string): WellposedError =>
  unreadable(`${locate(text, position)}: ${problem}`);
