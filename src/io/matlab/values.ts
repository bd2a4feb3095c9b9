// MATLAB's column-major values as entries, whichever version of the file stored them.
import { formatShape, sizeOf } from '../../common/arrays.js';
import { toRowMajor } from '../binary/order.js';
import { fromCodes } from '../binary/strings.js';
import type { Collection } from '../collection.js';
import { type Entry, numericEntry } from '../entry.js';
import { damaged, UnsupportedVariable } from '../failures.js';

/** What a character may take while text is put together, each being a string at worst. */
export const CHARACTER_BYTES = 48;

export function unsupportedClass(className: string): UnsupportedVariable {
  return new UnsupportedVariable(
    `a MATLAB object of class '${className}' is not read; convert it with double, char or struct before saving`,
  );
}

/** Stands for a cell array or struct without members, so that its name is not lost. */
export const emptyEntry = (shape: number[]): Entry =>
  numericEntry(sizeOf(shape) === 0 ? shape : [0, 0], new Float64Array(0));

/** The name of one element of a struct array. A lone struct is not numbered. */
export const elementName = (name: string, index: number, count: number): string =>
  count === 1 ? name : `${name}.${index}`;

function checkSize(name: string, shape: number[], values: Float64Array): void {
  if (values.length === sizeOf(shape)) return;
  throw damaged(
    'MAT',
    `'${name}' is declared ${formatShape(shape)} but is truncated or padded to ${values.length} values`,
  );
}

/** `parts` holds the real values, and the imaginary ones if there are any. */
export function addNumeric(into: Collection, name: string, shape: number[], parts: Float64Array[]): void {
  for (const part of parts) checkSize(name, shape, part);
  const [re, im] = parts.map((part) => toRowMajor(part, shape));
  into.add(name, numericEntry(shape, re, im));
}

/** The rows of a character matrix become lines. */
export function addCharacters(into: Collection, name: string, shape: number[], codes: Float64Array): void {
  const lines: string[] = [];
  if (codes.length > 0) {
    checkSize(name, shape, codes);
    into.checkRoom(CHARACTER_BYTES * codes.length);
    const ordered = toRowMajor(codes, shape);
    const width = shape[shape.length - 1];
    for (let start = 0; start < ordered.length; start += width) {
      lines.push(fromCodes(ordered.subarray(start, start + width)));
    }
  }
  into.add(name, { kind: 'text', text: lines.join('\n') });
}
